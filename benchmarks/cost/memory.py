"""Measures the idle and peak memory of the single process."""

import time
from pathlib import Path

from . import library, site
from .harness import Client, Installation, Server, report

IDLE_SECONDS = 15


def measure_idle(binary: Path) -> None:
    with site.serve(paragraphs=30) as base, Installation(binary) as installation:
        importer = installation.serve()
        importer.client.fill(library.export(10_000, article_words=500))
        _report_idle("idle after importing 10,000 articles", importer)

        server = installation.serve()
        server.client.json("/bookmarks")
        _report_idle("idle after a start and a list", server)

        server.client.import_links(f"{base}/0", 200)
        for word in library.WORDS[:200]:
            server.client.json(f"/bookmarks?q={word}")
        _wait_for_summaries(server.client)
        _report_idle("idle after 200 summaries and 200 searches", server)


def measure_peak(binary: Path) -> None:
    with site.serve(paragraphs=5) as base, Installation(binary) as installation:
        server, started = installation.serve(), time.perf_counter()
        server.client.import_links(f"{base}/0", 100_000)
        done = _wait_for_summaries(server.client)
        figures = f"{server.megabytes('VmHWM'):.0f} MB  {done} done in {time.perf_counter() - started:.0f} s"
        report("peak while summarising an import of 100,000", figures)


def _report_idle(name: str, server: Server) -> None:
    time.sleep(IDLE_SECONDS)
    report(name, f"{server.megabytes('VmRSS'):.1f} MB  {server.megabytes('RssAnon'):.1f} of it anonymous")


def _wait_for_summaries(client: Client) -> int:
    while (stats := client.json("/bookmarks/stats"))["pending"]:
        time.sleep(2)
    return int(stats["done"])
