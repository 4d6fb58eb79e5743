"""Crashes and restarts the test's own Postgres and RabbitMQ, while the gistmark processes keep running."""

import time
from contextlib import ExitStack

import pytest

from support import eventually
from support.process import GISTMARK
from support.site import ARTICLE
from throwaway import start_postgres, start_rabbitmq


@pytest.fixture
def cleanup():
    with ExitStack() as cleanup:
        yield cleanup


def save_pages(api, site, names):
    for name in names:
        api.save(site.add(f"/{name}", ARTICLE.replace("Why tides lag", name)))


def assert_all_are_summarised(api, names):
    eventually("every summary", lambda: api.call("GET", "/bookmarks/stats")["done"] >= len(names))
    bookmarks = api.call("GET", "/bookmarks?sort=oldest")["_embedded"]["bookmarks"]
    assert [(bookmark["title"], bookmark["status"]) for bookmark in bookmarks] == [(name, "done") for name in names]


def test_a_crash_of_postgres_loses_no_acknowledged_save(cleanup, serve, site):
    postgres = start_postgres(cleanup)
    api = serve(DATABASE_URL=postgres.url, GISTMARK_LEASE_SECS="3")
    before = [f"heron{number}" for number in range(20)]
    save_pages(api, site, before)

    postgres.crash()

    assert "database" in api.call("POST", "/bookmarks", expect=503, json={"url": site.url})["detail"]
    assert api.call("GET", "/health", expect=503)["database"] == "down"
    api.call("GET", "/health/live", expect=204)

    # The api pings a connection only after it has been idle for 250 ms, and this small Postgres can restart sooner.
    time.sleep(0.5)
    postgres.start()

    eventually("the api to be ready", lambda: api.session.get(f"{api.url}/health").ok)
    save_pages(api, site, ["otter"])
    assert_all_are_summarised(api, [*before, "otter"])


def test_a_crash_of_rabbitmq_blocks_no_save_and_loses_no_task(cleanup, serve, processes, site):
    rabbitmq = start_rabbitmq(cleanup)
    # No lease expires during the test, so it passes only if the queued tasks survive the crash.
    settings = {"AMQP_URL": rabbitmq.url, "GISTMARK_FETCH_ALLOW": "127.0.0.1", "GISTMARK_LEASE_SECS": "600"}
    api = serve("api", **settings)
    save_pages(api, site, ["heron", "egret"])
    eventually("both tasks to be sent", lambda: api.process.output().count("sent a task") == 2)

    rabbitmq.crash()

    save_pages(api, site, ["otter", "eel"])
    assert api.call("GET", "/health")["broker"] == "down"
    processes.start(GISTMARK, "worker", **settings)

    rabbitmq.start()

    assert_all_are_summarised(api, ["heron", "egret", "otter", "eel"])
    assert api.call("GET", "/health")["broker"] == "up"
