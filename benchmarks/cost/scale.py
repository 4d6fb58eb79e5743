"""Compares the time of imports and reads between libraries of 100,000 and 10,000 bookmarks."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from . import library
from .harness import Installation, Server, report

SMALL, LARGE = 10_000, 100_000
REPEATS = 40


def measure_import(binary: Path, *, postgres: bool) -> None:
    seconds = {}
    for size in (SMALL, LARGE):
        with Installation(binary, postgres=postgres) as installation, ThreadPoolExecutor() as pool:
            server, file = installation.serve(), library.browser_export(size)
            importing = pool.submit(server.connect().seconds, "/bookmarks/import?scrape=false", file)
            saves: list[float] = []
            reads: list[float] = []
            while not importing.done():
                link = json.dumps({"url": f"https://meanwhile.example/{len(saves)}"}).encode()
                saves.append(server.client.seconds("/bookmarks?scrape=false", link))
                reads.append(server.client.seconds("/bookmarks"))
                time.sleep(0.2)
            seconds[size], peak = importing.result(), server.megabytes("VmHWM")
    report("import", f"{seconds[LARGE] / seconds[SMALL]:5.1f} x  {seconds[LARGE]:.1f} s")
    report("  peak memory", f"{peak:.0f} MB")
    report("  slowest save and read meanwhile", f"{max(saves) * 1e3:.0f} ms, {max(reads) * 1e3:.0f} ms")


def measure_reads(binary: Path, *, postgres: bool) -> None:
    with Installation(binary, postgres=postgres) as small, Installation(binary, postgres=postgres) as large:
        servers = [_filled(small, SMALL), _filled(large, LARGE)]
        paths = [_paths(server, size) for server, size in zip(servers, (SMALL, LARGE), strict=True)]
        for name in paths[0]:
            # The libraries alternate, so that other load on the machine affects both equally.
            pairs = [
                [
                    server.client.seconds(server_paths[name].format(id=1 + turn * 97))
                    for server, server_paths in zip(servers, paths, strict=True)
                ]
                for turn in range(REPEATS)
            ]
            few, many = (median(times) for times in zip(*pairs, strict=True))
            report(name, f"{many / few:5.1f} x  {many * 1e3:.2f} ms")


def _filled(installation: Installation, size: int) -> Server:
    server = installation.serve()
    server.client.fill(library.export(size, article_words=50))
    installation.analyse()
    return server


def _paths(server: Server, size: int) -> dict[str, str]:
    deep = "/bookmarks?size=1000"
    for _ in range(size * 9 // 10_000):
        deep = "/bookmarks?" + urlsplit(server.client.json(deep)["_links"]["next"]["href"]).query
    return {
        "list": "/bookmarks",
        "a page 90% down the list": deep.replace("size=1000", "size=50"),
        "list by title": "/bookmarks?sort=title",
        "unread, not archived": "/bookmarks?unread=true&archived=false",
        "a rare status, not archived": "/bookmarks?status=failed&archived=false",
        "a common tag": f"/bookmarks?tag={library.TAGS[0]}",
        "a rare tag": f"/bookmarks?tag={library.RARE}",
        "a common and a rare tag": f"/bookmarks?tag={library.TAGS[0]}&tag={library.RARE}",
        "a rare tag by title": f"/bookmarks?tag={library.RARE}&sort=title",
        "a rare word": f"/bookmarks?q={library.RARE}",
        "related": "/bookmarks/{id}/related",
        "duplicates of one": "/bookmarks/{id}/duplicates",
        "all duplicates": "/bookmarks/duplicates",
    }
