"""Runs the named parts of the benchmark, or all of them."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import meaning, memory, pipeline, requests, scale, search

PARTS: dict[str, Callable[[Path], None]] = {
    "requests": requests.measure,
    "import-sqlite": partial(scale.measure_import, postgres=False),
    "import-postgres": partial(scale.measure_import, postgres=True),
    "reads-sqlite": partial(scale.measure_reads, postgres=False),
    "reads-postgres": partial(scale.measure_reads, postgres=True),
    "search-sqlite": partial(search.measure_cost, postgres=False),
    "search-postgres": partial(search.measure_cost, postgres=True),
    "search-scale-sqlite": partial(search.measure_scale, postgres=False),
    "search-scale-postgres": partial(search.measure_scale, postgres=True),
    "meaning-sqlite": partial(meaning.measure_searches, postgres=False),
    "meaning-postgres": partial(meaning.measure_searches, postgres=True),
    "embedding": meaning.measure_embedding,
    "latency": pipeline.measure_latency,
    "throughput": pipeline.measure_throughput,
    "idle": memory.measure_idle,
    "memory": memory.measure_peak,
}

parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
parser.add_argument("binary", type=Path)
parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
arguments = parser.parse_args()
if unknown := set(arguments.parts) - PARTS.keys():
    parser.error(f"no such part: {', '.join(sorted(unknown))}")
for name in arguments.parts or PARTS:
    print(f"\n== {name}", flush=True)
    PARTS[name](arguments.binary.resolve())
