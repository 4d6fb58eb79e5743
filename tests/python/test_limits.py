"""Each limit refuses oversized input and names itself, while the process has little memory to spare."""

import http.client
import json
import resource

import pytest

from support import TIMEOUT_SECONDS

MEBIBYTE = 1 << 20
MEMORY_CAP = 400 * MEBIBYTE
URL = "https://a.example/"


@pytest.fixture
def api(serve):
    """A server that cannot allocate more than the cap. Past it, the process would abort and the test fail."""
    api = serve(MALLOC_ARENA_MAX="2", TOKIO_WORKER_THREADS="2")
    resource.prlimit(api.process.child.pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    yield api
    assert api.call("GET", "/bookmarks/stats")["total"] == 0


def test_requests(api):
    deep = [f"t{nth}" + "/a" * 499 for nth in range(300)]
    many = [f"t{nth}" for nth in range(90_000)]
    for path, body, status, limit in [
        ("/bookmarks", {"url": URL, "tags": deep}, 422, "32 levels"),
        ("/bookmarks", {"url": URL, "tags": many}, 422, "limit of 500"),
        ("/bookmarks", {"url": URL, "tags": ["a" * 900_000]}, 422, "1 KiB"),
        ("/bookmarks", {"url": URL + "a" * 900_000}, 422, "16 KiB"),
        *[
            ("/bookmarks", {"url": URL, field: "a" * 900_000}, 422, "256 KiB")
            for field in ("title", "description", "note")
        ],
        ("/bookmarks", {"url": URL, "note": "a" * MEBIBYTE}, 413, "1 MiB"),
        ("/bookmarks", {"url": URL, "html": "a" * 3 * MEBIBYTE}, 413, "3 MiB"),
        ("/bookmarks/bulk", {"action": "untag", "all": True, "tags": many}, 422, "limit of 500"),
        ("/bookmarks/1/merge", {"ids": list(range(100_000))}, 422, "at most 100"),
        ("/tags/rename", {"from": "a", "to": deep[0]}, 422, "32 levels"),
        ("/searches", {"name": "a" * 900_000, "query": ""}, 422, "256 characters"),
        ("/searches", {"name": "a", "query": "a " * 400_000}, 422, "4096 characters"),
        ("/api/bookmarks/", {"url": URL, "tag_names": many}, 400, "limit of 500"),
        ("/api/tags/", {"name": deep[0]}, 400, "32 levels"),
    ]:
        assert limit in json.dumps(api.call("POST", path, expect=status, json=body)), path
    assert "100 tag parameters" in api.call("GET", "/bookmarks?" + "tag=a&" * 5000, expect=422)["detail"]


def test_rows_of_an_import(api):
    commas = "a," * (8 * MEBIBYTE)
    distinct = ",".join(map(str, range(500_000)))
    for file, limit in [
        (f'[{{"url": "{URL}", "tags": [{"1," * (8 * MEBIBYTE)}1]}}]', "100,000 items"),
        (f'[{{"url": "{URL}", "tags": "{commas}"}}]', "limit of 1 KiB"),
        (f'<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><DT><A HREF="{URL}" TAGS="{distinct}">A</A></DL>', "limit of 500"),
        (f'[{{"url": "{URL}", "title": "{commas}"}}]', "256 KiB"),
        (f'[{{"url": "{URL}", "note": "{commas * 3}"}}]', "32 MiB"),
    ]:
        response = api.session.post(api.url + "/bookmarks/import?scrape=false", data=file, timeout=TIMEOUT_SECONDS)
        assert limit in response.text, (file[:60], response.text[:500])


def test_an_import_that_declares_too_much_is_refused_before_it_is_sent(api):
    connection = http.client.HTTPConnection("127.0.0.1", api.port, timeout=TIMEOUT_SECONDS)
    connection.request("POST", "/bookmarks/import", headers={"Content-Length": str(257 * MEBIBYTE)})

    response = connection.getresponse()

    assert (response.status, b"256 MiB" in response.read()) == (413, True)
    connection.close()
