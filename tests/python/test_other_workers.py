"""Tests that a worker needs only the required fields of the two messages."""

import json
import sys
from itertools import combinations

import pytest

from support import ROOT
from support.site import ARTICLE, SENTENCES

TWO_SENTENCES = [" ".join(pair) for pair in combinations(SENTENCES, 2)]


@pytest.fixture
def api(serve, queues, postgres_url):
    """Starts only the api, so nothing is fetched unless the test starts a worker."""
    return serve("api", DATABASE_URL=postgres_url, **queues.settings)


@pytest.fixture
def python_worker(processes, queues, tmp_path):
    # These variables stop NLTK from finding data that the user has downloaded.
    no_nltk_data = {"HOME": str(tmp_path), "NLTK_DATA": str(tmp_path)}
    script = ROOT / "examples/python-worker/worker.py"
    return processes.start(sys.executable, script, **queues.settings, **no_nltk_data)


def test_summaries_arrive_from_the_python_worker_alone(api, python_worker, site):
    bookmarks = [api.save(site.add(f"/tides/{number}")) for number in range(5)]

    for bookmark in map(api.settled, bookmarks):
        assert bookmark["status"] == "done"
        assert bookmark["summary"] in TWO_SENTENCES


def test_a_page_that_the_python_worker_cannot_read_ends_without_a_summary(api, python_worker, site):
    urls = [f"{site.url}/missing", site.add("/heron.png", b"\x89PNG", "image/png"), site.add("/empty", "")]

    for bookmark in [api.settled(api.save(url)) for url in urls]:
        assert bookmark["status"] == "done"
        assert not bookmark["summary"]


@pytest.mark.parametrize(
    ("content_type", "meta"), [("text/html; charset=windows-1252", ""), ("text/html", '<meta charset="windows-1252">')]
)
def test_the_python_worker_answers_with_the_two_fields_in_any_charset(python_worker, queues, site, content_type, meta):
    page = f"{meta}<article><p>{SENTENCES[2]}</p></article>".encode("windows-1252")
    url = site.add("/cafe", page, content_type)

    queues.publish("tasks.queue", json.dumps({"url": url, "unknown": True}))

    assert json.loads(queues.take("scrapingresult.queue")) == {"url": url, "summary": SENTENCES[2]}


def test_the_python_worker_moves_an_invalid_task_to_the_dead_queue(python_worker, queues, site):
    queues.publish("tasks.queue", "not JSON")
    queues.publish("tasks.queue", json.dumps({"url": site.add("/tides", ARTICLE)}))

    assert queues.take("dead.queue") == b"not JSON"
    assert json.loads(queues.take("scrapingresult.queue"))["summary"] in TWO_SENTENCES


def test_a_result_published_by_hand_finds_its_bookmark(api, queues):
    bookmark = api.save("www.example.com")

    queues.publish("scrapingresult.queue", '{"url": "www.example.com", "summary": "a search engine"}')

    settled = api.settled(bookmark)
    assert (settled["status"], settled["summary"]) == ("done", "a search engine")
