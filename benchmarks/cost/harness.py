"""Starts gistmark with a temporary database and queues, and provides a client for it."""

import http.client
import json
import os
import re
import sqlite3
import subprocess
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pika
import psycopg

POSTGRES = os.environ.get("TEST_DATABASE_URL", "postgres://postgres@127.0.0.1/postgres")
RABBITMQ = os.environ.get("TEST_AMQP_URL", "amqp://guest:guest@127.0.0.1:5672/%2f")
RUN = os.environ.get("TEST_RUN_ID", "0")


def report(name: str, figure: str) -> None:
    print(f"{name:<44} {figure}", flush=True)


class Client:
    """An HTTP client that reuses one connection."""

    def __init__(self, address: str, token: str) -> None:
        self.connection = http.client.HTTPConnection(address, timeout=1800)
        self.headers = {"Authorization": f"Bearer {token}"}

    def open(self, path: str, body: bytes | None = None) -> http.client.HTTPResponse:
        self.connection.request("GET" if body is None else "POST", path, body, self.headers)
        response = self.connection.getresponse()
        if response.status >= 300:
            raise RuntimeError(f"{path}: {response.status} {response.read()!r}")
        return response

    def seconds(self, path: str, body: bytes | None = None) -> float:
        started = time.perf_counter()
        self.open(path, body).read()
        return time.perf_counter() - started

    def json(self, path: str, body: bytes | None = None) -> Any:
        return json.load(self.open(path, body))

    def import_links(self, folder: str, count: int) -> None:
        """Imports links, without waiting for them to be fetched."""
        self.json("/bookmarks/import", "\n".join(f"{folder}/{number}" for number in range(count)).encode())

    def fill(self, export: bytes) -> None:
        """Imports a library, and waits until it is fully indexed."""
        self.json("/bookmarks/import", export)
        # This request blocks for several seconds while the similarity index is behind.
        while self.seconds("/bookmarks/duplicates") > 5:
            pass
        self.wait_until_indexed()

    def wait_until_indexed(self) -> None:
        while self.json("/bookmarks/stats").get("indexing"):
            time.sleep(0.5)


class Server:
    def __init__(self, process: subprocess.Popen[str], token: str) -> None:
        assert process.stdout
        self.process, self.pid, self.token = process, process.pid, token
        self.address = urlsplit(process.stdout.readline().split()[-1]).netloc
        self.client = self.connect()

    def connect(self, token: str | None = None) -> Client:
        return Client(self.address, token or self.token)

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()

    def cpu_seconds(self) -> float:
        # Computes the clock id as clock_getcpuclockid(3) does on Linux. The clock covers all threads, in nanoseconds.
        return time.clock_gettime((~self.pid << 3) | 2)

    def megabytes(self, field: str) -> float:
        """`VmRSS` is the memory in use, `RssAnon` the part that no file backs, and `VmHWM` the peak."""
        found = re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{self.pid}/status").read_text())
        assert found
        return int(found[1]) * 1024 / 1e6


class Installation(ExitStack):
    """An empty library with one account. Its processes and data are removed when its `with` block ends."""

    def __init__(self, binary: Path, *, postgres: bool = False, rabbitmq: bool = False) -> None:
        super().__init__()
        self.binary = binary
        self.settings = {
            "DATABASE_URL": self.enter_context(_database()) if postgres else "",
            "AMQP_URL": RABBITMQ if rabbitmq else "",
            "GISTMARK_QUEUE_PREFIX": self.enter_context(_queue_prefix()) if rabbitmq else "",
            "GISTMARK_DATA_DIR": self.enter_context(tempfile.TemporaryDirectory()),
            "GISTMARK_LISTEN": "127.0.0.1:0",
            "GISTMARK_FETCH_ALLOW": "127.0.0.1",
            "GISTMARK_HOST_DELAY_MS": "0",
            "GISTMARK_HOST_CONCURRENCY": "1000",
            "GISTMARK_LOG_LEVEL": "error",
        }
        self.token = self.add_account("bench")

    def add_account(self, name: str) -> str:
        """Returns a token of the new account."""
        self._run("user", "add", name, "--password-stdin")
        return self._run("token", "create", name).strip()

    def fill_for_search(self, client: Client, export: bytes) -> None:
        """Like `Client.fill`, without the similarity index, which no search reads and which takes most of the time."""
        client.json("/bookmarks/import", export)
        url, file = self.settings["DATABASE_URL"], Path(self.settings["GISTMARK_DATA_DIR"], "gistmark.db")
        database: Any = psycopg.connect(url) if url else sqlite3.connect(file, timeout=60)
        with closing(database):
            database.execute("DELETE FROM unindexed")
            database.commit()
        client.wait_until_indexed()

    def analyse(self) -> None:
        """Does on Postgres what autovacuum would do within a minute of an import."""
        if url := self.settings["DATABASE_URL"]:
            with psycopg.connect(url, autocommit=True) as database:
                database.execute("VACUUM ANALYZE")

    def _run(self, *arguments: str) -> str:
        environment = os.environ | self.settings
        command = [str(self.binary), *arguments]
        return subprocess.check_output(command, input="a password", text=True, env=environment, stderr=subprocess.PIPE)

    def start(self, *command: str | Path, quiet: bool = False, **settings: str) -> subprocess.Popen[str]:
        output = subprocess.DEVNULL if quiet else subprocess.PIPE
        environment = os.environ | self.settings | settings
        process = self.enter_context(subprocess.Popen(command, env=environment, stdout=output, text=True))
        self.callback(process.kill)
        return process

    def serve(self, role: str = "serve") -> Server:
        return Server(self.start(self.binary, role), self.token)


@contextmanager
def _database() -> Iterator[str]:
    name = f"gistmark_test_{RUN}_{uuid.uuid4().hex[:8]}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(POSTGRES)._replace(path=name).geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def _queue_prefix() -> Iterator[str]:
    prefix = f"gistmark-test-{RUN}-{uuid.uuid4().hex[:8]}."
    try:
        yield prefix
    finally:
        with pika.BlockingConnection(pika.URLParameters(RABBITMQ)) as connection:
            for queue in ("tasks", "scrapingresult", "dead"):
                connection.channel().queue_delete(f"{prefix}{queue}.queue")
