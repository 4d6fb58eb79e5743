"""Server CPU for each kind of request, in multiples of `GET /`, with 10,000 bookmarks on SQLite."""

import json
import random
from collections.abc import Callable
from pathlib import Path
from statistics import median

from . import library
from .harness import Installation, Server, report

SIZE = 10_000
ROUNDS = 7
REQUESTS_IN_A_ROUND = 200

Request = Callable[[], tuple[str, bytes | None]]


def measure(binary: Path) -> None:
    rng = random.Random(4)

    def save() -> tuple[str, bytes]:
        link = {"url": f"https://new.example/{rng.random()}", "title": library.words(rng, 7)}
        return "/bookmarks?scrape=false", json.dumps(link | {"tags": rng.sample(library.TAGS, 2)}).encode()

    kinds: dict[str, Request] = {
        "GET /": lambda: ("/", None),
        "get": lambda: (f"/bookmarks/{rng.randint(1, SIZE)}", None),
        "list of 50": lambda: ("/bookmarks?sort=oldest", None),
        # Each of these words is in 0.5% to 33% of the articles, so the search returns a full page of results.
        "search": lambda: (f"/bookmarks?q={rng.choice(library.WORDS[100:8000])}", None),
        "search for one of the commonest words": lambda: (f"/bookmarks?q={rng.choice(library.WORDS[:20])}", None),
        "save": save,
    }
    with Installation(binary) as installation:
        installation.serve().client.fill(library.export(SIZE, article_words=500))
        server = installation.serve()
        rounds = [{name: _cpu(server, request) for name, request in kinds.items()} for _ in range(ROUNDS)]
    for name in kinds:
        ratio, cpu = median(one[name] / one["GET /"] for one in rounds), median(one[name] for one in rounds)
        report(name, f"{ratio:5.1f} x  {cpu * 1e3:.3f} ms")


def _cpu(server: Server, request: Request) -> float:
    before = server.cpu_seconds()
    for _ in range(REQUESTS_IN_A_ROUND):
        server.client.seconds(*request())
    return (server.cpu_seconds() - before) / REQUESTS_IN_A_ROUND
