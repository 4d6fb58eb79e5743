"""Measures the latency from a save to its summary, and the number of summaries a second."""

import json
import sys
import time
from pathlib import Path
from statistics import median

from . import site
from .harness import Client, Installation, report

PYTHON_WORKER = Path(__file__).parents[2] / "examples/python-worker/worker.py"
WINDOW_SECONDS = 10


def measure_latency(binary: Path) -> None:
    for name, split in (("one process", False), ("Postgres and RabbitMQ", True)):
        with site.serve(paragraphs=5) as base, Installation(binary, postgres=split, rabbitmq=split) as installation:
            server = installation.serve("api" if split else "serve")
            if split:
                installation.start(binary, "worker")
            events, saves, summaries = server.connect().open("/bookmarks/events"), [], []
            for number in range(60):
                time.sleep(0.05)
                started = time.perf_counter()
                saves.append(server.client.seconds("/bookmarks", json.dumps({"url": f"{base}/0/{number}"}).encode()))
                while b'"status":"done"' not in events.readline():
                    pass
                summaries.append(time.perf_counter() - started)
        ratio = median(summaries) / median(saves)
        report(f"save to summary, {name}", f"{ratio:5.1f} x  {median(summaries) * 1e3:.1f} ms")


def measure_throughput(binary: Path) -> None:
    python = _pages_a_second(binary, [sys.executable, PYTHON_WORKER])
    own = _pages_a_second(binary, [binary, "worker"])
    report("one worker against the Python example", f"{own / python:5.1f} x  {own:.0f} and {python:.1f} pages/s")
    one, two = (_pages_a_second(binary, [binary, "worker"], workers=count, concurrency="16") for count in (1, 2))
    report("two workers against one, 16 fetches each", f"{two / one:5.2f} x  {two:.0f} and {one:.0f} pages/s")


def _pages_a_second(binary: Path, worker: list[str | Path], *, workers: int = 1, concurrency: str = "") -> float:
    with site.serve(paragraphs=5) as base, Installation(binary, postgres=True, rabbitmq=True) as installation:
        client = installation.serve("api").client
        client.import_links(f"{base}/200", 10_000)
        for _ in range(workers):
            installation.start(*worker, quiet=True, GISTMARK_WORKER_CONCURRENCY=concurrency)
        while not _done(client):
            time.sleep(0.2)
        time.sleep(2)
        before, started = _done(client), time.perf_counter()
        time.sleep(WINDOW_SECONDS)
        return (_done(client) - before) / (time.perf_counter() - started)


def _done(client: Client) -> int:
    return int(client.json("/bookmarks/stats")["done"])
