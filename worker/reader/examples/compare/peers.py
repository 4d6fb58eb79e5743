"""Prints the CPU seconds that a Python extractor takes over some pages: peers.py trafilatura|sumy FILE..."""

import importlib
import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

EXAMPLE_WORKER = Path(__file__).resolve().parents[4] / "examples" / "python-worker"


def seconds(read: Callable[[str], object], pages: list[str]) -> float:
    read(pages[0])  # Whatever is loaded on first use is not counted.
    start = time.process_time()
    for page in pages:
        read(page)
    return time.process_time() - start


def main(peer: str, *files: str) -> None:
    logging.disable()
    pages = [Path(file).read_text(encoding="utf-8-sig", errors="replace") for file in files]
    if peer == "trafilatura":
        print(seconds(importlib.import_module("trafilatura").extract, pages))
        return
    sys.path.insert(0, str(EXAMPLE_WORKER))
    worker = importlib.import_module("worker")
    by_url = {f"https://a.example/{number}": page for number, page in enumerate(pages)}
    with patch.object(worker, "fetch", by_url.get):
        print(seconds(worker.summarize, list(by_url)))


if __name__ == "__main__":
    main(*sys.argv[1:])
