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
    chance = random.Random(4)

    def save() -> tuple[str, bytes]:
        link = {"url": f"https://new.example/{chance.random()}", "title": library.words(chance, 7)}
        return "/bookmarks?scrape=false", json.dumps(link | {"tags": chance.sample(library.TAGS, 2)}).encode()

    kinds: dict[str, tuple[Request, str]] = {
        "GET /": (lambda: ("/", None), ""),
        "get": (lambda: (f"/bookmarks/{chance.randint(1, SIZE)}", None), "5"),
        "list of 50": (lambda: ("/bookmarks?sort=oldest", None), "25"),
        # Words that from one article in three to one in two hundred hold, so that each page is full.
        "search": (lambda: (f"/bookmarks?q={chance.choice(library.WORDS[100:8000])}", None), "35"),
        "search for one of the commonest words": (
            lambda: (f"/bookmarks?q={chance.choice(library.WORDS[:20])}", None),
            "",
        ),
        "save": (save, "20"),
    }
    with Installation(binary) as installation:
        installation.serve().client.fill(library.export(SIZE, article_words=500))
        server = installation.serve()
        rounds = [{name: _cpu(server, request) for name, (request, _) in kinds.items()} for _ in range(ROUNDS)]
    for name, (_, target) in kinds.items():
        ratio, cpu = median(one[name] / one["GET /"] for one in rounds), median(one[name] for one in rounds)
        report(name, f"{ratio:5.1f} x  {cpu * 1e3:.3f} ms", target)


def _cpu(server: Server, request: Request) -> float:
    before = server.cpu_seconds()
    for _ in range(REQUESTS_IN_A_ROUND):
        server.client.seconds(*request())
    return (server.cpu_seconds() - before) / REQUESTS_IN_A_ROUND
