"""Compares best matching with exact matching, and with itself in a library that is ten times as large."""

import json
import os
import random
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from . import library
from .harness import Client, Installation, Server, report

SMALL, LARGE, NEIGHBOUR = 10_000, 100_000, 1_000
REPEATS = 60
SAVES = 600
#: A build of the first release. Where it is given, costs are relative to it, and the large library starts on it.
RELEASED = os.environ.get("GISTMARK_RELEASED_BIN")


def _typo(rng: random.Random) -> str:
    word = rng.choice(library.WORDS[100:8000])
    return word[:2] + word[3] + word[2] + word[4:]


QUERIES: dict[str, Callable[[random.Random], str]] = {
    "a rare word": lambda _: library.RARE,
    "a usual word": lambda rng: rng.choice(library.WORDS[100:8000]),
    "two usual words": lambda rng: "+".join(rng.sample(library.WORDS[100:1000], 2)),
    "a typo": _typo,
    "one of the commonest words": lambda rng: rng.choice(library.WORDS[:20]),
    "three of the commonest words": lambda rng: "+".join(rng.sample(library.WORDS[:20], 3)),
    "a sentence of ten words": lambda rng: library.words(rng, 10).replace(" ", "+"),
    "a usual word and a common tag": lambda rng: f"{rng.choice(library.WORDS[100:1000])}+%23{library.TAGS[0]}",
}


def measure_cost(binary: Path, *, postgres: bool) -> None:
    """Best matching against exact matching, and a save against the first release's, with 10,000 articles."""
    before = Path(RELEASED) if RELEASED else binary
    with Installation(before, postgres=postgres) as old, Installation(binary, postgres=postgres) as new:
        export, servers = library.export(SMALL, article_words=500), [old.serve(), new.serve()]
        for installation, server in zip((old, new), servers, strict=True):
            installation.fill_for_search(server.client, export)
            installation.analyse()
        for name, query in QUERIES.items():
            exact, best = _medians(query, [(servers[0].client, ""), (servers[1].client, "&match=best")])
            report(name, f"{best / exact:5.1f} x  {best * 1e3:.2f} ms")
        if RELEASED:
            _compare_saves(servers)


def measure_scale(binary: Path, *, postgres: bool) -> None:
    with (
        Installation(binary, postgres=postgres) as small,
        Installation(binary, postgres=postgres) as alone,
        Installation(Path(RELEASED) if RELEASED else binary, postgres=postgres) as large,
    ):
        server = large.serve()
        large.fill_for_search(server.client, library.export(LARGE, article_words=100))
        server = _upgrade(large, server, binary)
        clients = [small.serve().client, server.client, alone.serve().client, server.connect(large.add_account("b"))]
        for installation, at, size in ((small, 0, SMALL), (alone, 2, NEIGHBOUR), (large, 3, NEIGHBOUR)):
            installation.fill_for_search(clients[at], library.export(size, article_words=100))
            installation.analyse()
        report("", "100,000 against 10,000   1,000 beside 100,000 against alone")
        for name, query in QUERIES.items():
            few, many, by_itself, beside = _medians(query, [(client, "&match=best") for client in clients])
            report(name, f"{many / few:5.1f} x  {many * 1e3:6.2f} ms        {beside / by_itself:5.1f} x")
        report("peak memory since the start", f"{server.megabytes('VmHWM'):.0f} MB")


def _upgrade(installation: Installation, old: Server, binary: Path) -> Server:
    old.stop()
    installation.binary, started = binary, time.perf_counter()
    server = installation.serve()
    found = server.client.json(f"/bookmarks?q={library.RARE}&match=best")["_embedded"]["bookmarks"]
    report("from a start to the first results", f"{time.perf_counter() - started:.1f} s, {len(found)} found")
    server.client.wait_until_indexed()
    report("  and until all is indexed", f"{time.perf_counter() - started:.0f} s")
    return server


def _medians(query: Callable[[random.Random], str], targets: list[tuple[Client, str]]) -> list[float]:
    """The targets take turns with each query, so that other load on the machine affects them equally."""
    rng = random.Random(5)
    queries = [query(rng) for _ in range(REPEATS)]
    turns = [[client.seconds(f"/bookmarks?q={text}{more}") for client, more in targets] for text in queries]
    return [median(times) for times in zip(*turns, strict=True)]


def _compare_saves(servers: list[Server]) -> None:
    rng, before = random.Random(6), [server.cpu_seconds() for server in servers]
    links = [{"url": f"https://new.example/{n}", "title": library.words(rng, 7)} for n in range(SAVES)]
    bodies = [json.dumps(link | {"tags": rng.sample(library.TAGS, 2)}).encode() for link in links]
    turns = [[server.client.seconds("/bookmarks?scrape=false", body) for server in servers] for body in bodies]
    old, new = (median(times) for times in zip(*turns, strict=True))
    report("a save", f"{new / old:5.2f} x  {new * 1e3:.2f} ms")
    servers[1].client.wait_until_indexed()
    old, new = (server.cpu_seconds() - start for server, start in zip(servers, before, strict=True))
    report("  the server's CPU, with indexing", f"{new / old:5.2f} x")
