"""Measures search by meaning with the default model, which it downloads: its speed, scaling and memory."""

import json
import random
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import quote

import psycopg

from . import library
from .harness import Client, Installation, Server, report
from .search import LARGE, NEIGHBOUR, SMALL

TEXTS, ROUNDS, REPEATS = 100, 5, 40
DIMENSIONS, MAX_TOKENS = 384, 256
# The generated words are no language, so the model would be left out of a search for them alone.
ENGLISH = "why the tide comes later each day"


def measure_embedding(binary: Path) -> None:
    """Times both runtimes on the same texts in turns. gistmark's time includes importing and indexing them."""
    with Installation(binary) as installation:
        server = _serve(installation)
        embed = _reference(next(Path(installation.settings["GISTMARK_DATA_DIR"], "models").iterdir()))
        rng, ours, theirs = random.Random(4), [], []
        for turn in range(ROUNDS):
            texts = [library.words(rng, 120) for _ in range(TEXTS)]
            entries = [{"url": f"https://texts.example/{turn}/{n}", "content": text} for n, text in enumerate(texts)]
            started = server.cpu_seconds()
            server.client.json("/bookmarks/import?scrape=false", json.dumps(entries).encode())
            server.client.wait_until_indexed()
            ours.append(server.cpu_seconds() - started)
            started = time.process_time()
            for text in texts:
                embed(text)
            theirs.append(time.process_time() - started)
    ratio = median(a / b for a, b in zip(ours, theirs, strict=True))
    times = f"{median(ours) / TEXTS * 1e3:.1f} ms and {median(theirs) / TEXTS * 1e3:.1f} ms"
    report(f"CPU for {MAX_TOKENS} tokens, against onnxruntime", f"{ratio:5.2f} x  {times}")


def measure_searches(binary: Path, *, postgres: bool) -> None:
    with (
        Installation(binary, postgres=postgres) as small,
        Installation(binary, postgres=postgres) as large,
        Installation(binary, postgres=postgres) as alone,
    ):
        few, many, by_itself = _filled(small, SMALL), _filled(large, LARGE), _filled(alone, NEIGHBOUR)
        neighbour = many.connect(large.add_account("neighbour"))
        large.fill_for_search(neighbour, library.export(NEIGHBOUR, article_words=100))
        for installation in (small, large, alone):
            installation.analyse()
        queries = {"English words": "", "and a rare word": library.RARE, "and a common word": library.WORDS[0]}
        for name, word in queries.items():
            path = f"/bookmarks?match=best&q={quote(f'{ENGLISH} {word}')}"
            _compare(name, path, few.client, many.client)
        _compare("1,000 beside 100,000, against alone", path, by_itself.client, neighbour)
        report("memory with 100,000", f"{many.megabytes('VmRSS'):.0f} MB, at most {many.megabytes('VmHWM'):.0f} MB")


def _compare(name: str, path: str, base: Client, other: Client) -> None:
    pairs = [(base.seconds(path), other.seconds(path)) for _ in range(REPEATS)]
    first, second = (median(times) for times in zip(*pairs, strict=True))
    report(name, f"{second / first:5.1f} x  {second * 1e3:.2f} ms")


def _serve(installation: Installation) -> Server:
    server = Server(installation.start(installation.binary, GISTMARK_MEANING="on"), installation.token)
    while (status := server.client.json("/settings/meaning"))["state"] != "ready":
        if status["failure"]:
            raise RuntimeError(status["failure"])
        time.sleep(0.1)
    return server


def _filled(installation: Installation, size: int) -> Server:
    """Returns a server whose bookmarks all have vectors. The model would take long, so most are random bytes."""
    server = Server(installation.start(installation.binary, GISTMARK_MEANING="off"), installation.token)
    installation.fill_for_search(server.client, library.export(size, article_words=100))
    server.stop()
    server = _serve(installation)
    while not server.client.json("/settings/meaning")["embedded"]:
        time.sleep(0.1)
    server.stop()
    _store_random_vectors(installation)
    return _serve(installation)


def _store_random_vectors(installation: Installation) -> None:
    url, rng = installation.settings["DATABASE_URL"], random.Random(5)
    file = Path(installation.settings["GISTMARK_DATA_DIR"], "gistmark.db")
    connection: Any = psycopg.connect(url) if url else sqlite3.connect(file)
    with closing(connection):
        waiting = connection.execute("SELECT bookmark_id, owner_id FROM vector_queue").fetchall()
        rows = [(bookmark, owner, rng.randbytes(DIMENSIONS)) for bookmark, owner in waiting]
        insert = "INSERT INTO vectors (bookmark_id, owner_id, version, text_hash, vector) VALUES (?, ?, 1, 0, ?)"
        connection.cursor().executemany(insert.replace("?", "%s") if url else insert, rows)
        connection.execute("DELETE FROM vector_queue")
        connection.commit()


def _reference(folder: Path) -> Callable[[str], object]:
    """Returns a function that runs the model in onnxruntime, on one thread."""
    # Only this part needs these, which benchmarks/requirements.txt lists.
    import numpy
    import onnxruntime
    import tokenizers

    tokenizer = tokenizers.Tokenizer.from_file(str(folder / "tokenizer.json"))
    tokenizer.no_padding()
    tokenizer.enable_truncation(MAX_TOKENS)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    session = onnxruntime.InferenceSession(folder / "onnx/model_quantized.onnx", options)

    def embed(text: str) -> object:
        ids = numpy.array([tokenizer.encode(text).ids])
        inputs = {"input_ids": ids, "attention_mask": numpy.ones_like(ids), "token_type_ids": numpy.zeros_like(ids)}
        return session.run(None, inputs)[0].mean(axis=1)

    return embed
