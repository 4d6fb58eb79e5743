"""Fixtures for real servers and processes. Each test gets its own, and fails if one cannot be set up."""

import os
from urllib.parse import urlsplit

import psycopg
import pytest

from support import unique_name
from support.api import Api
from support.process import GISTMARK, Processes
from support.queues import Queues
from support.site import Site

SERVER_URL = os.environ.get("TEST_DATABASE_URL", "postgres://postgres@127.0.0.1/postgres")


@pytest.fixture
def site():
    with Site() as site:
        yield site
        site.shutdown()


@pytest.fixture
def queues(processes):
    queues = Queues()
    yield queues
    processes.stop()  # A running process would declare the queues again.
    queues.delete()


@pytest.fixture
def postgres_url():
    """An empty database."""
    name = unique_name("_")
    with psycopg.connect(SERVER_URL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(SERVER_URL)._replace(path=name).geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def database(request):
    """Settings for `serve`. A test that uses this fixture runs once on each database."""
    return {"DATABASE_URL": request.getfixturevalue("postgres_url")} if request.param == "postgres" else {}


@pytest.fixture
def processes(tmp_path):
    processes = Processes(tmp_path)
    yield processes
    processes.stop()


@pytest.fixture
def serve(processes, tmp_path):
    """`serve(role, NAME="value")` starts gistmark, on SQLite unless told otherwise, and returns a client for it."""
    defaults = {
        "GISTMARK_LISTEN": "127.0.0.1:0",
        "GISTMARK_DATA_DIR": str(tmp_path / "data"),
        "GISTMARK_FETCH_ALLOW": "127.0.0.1",
        "GISTMARK_HOST_DELAY_MS": "0",
    }
    return lambda role="serve", **settings: Api(processes.start(GISTMARK, role, **(defaults | settings)))
