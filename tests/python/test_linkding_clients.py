"""Runs linkding's clients against a real server."""

import asyncio

import pytest
from aiolinkding import async_get_client
from aiolinkding.errors import InvalidTokenError, RequestError, UnknownEndpointError

from support import eventually
from support.site import SENTENCES


@pytest.fixture
def api(database, serve):
    return serve(**database)


def test_aiolinkding_manages_bookmarks(api, site):
    token, url = api.log_in(), site.add("/tides")

    async def use():
        client = await async_get_client(api.url, token)
        bookmarks = client.bookmarks
        made = await bookmarks.async_create(url, notes="for Tuesday", tag_names=["sea"], unread=True)
        summary = api.settled(made)["summary"]
        read = await bookmarks.async_get_single(made["id"])
        assert (read["title"], read["description"], read["unread"]) == ("Why tides lag", summary, True)

        changed = await bookmarks.async_update(made["id"], title="Mine", tag_names=["moon"])
        assert (changed["title"], changed["notes"], changed["tag_names"]) == ("Mine", "for Tuesday", ["moon"])
        assert (await bookmarks.async_get_all(query="harbour #moon", limit=1))["results"] == [changed]

        await bookmarks.async_archive(made["id"])
        assert [(await bookmarks.async_get_all())["count"], (await bookmarks.async_get_archived())["count"]] == [0, 1]
        await bookmarks.async_unarchive(made["id"])
        assert (await bookmarks.async_get_archived())["count"] == 0

        tags = (await client.tags.async_get_all())["results"]
        assert [tag["name"] for tag in tags] == ["sea", "moon"]
        assert await client.tags.async_get_single(tags[0]["id"]) == tags[0]
        assert (await client.user.async_get_profile())["enable_sharing"] is False

        await bookmarks.async_delete(made["id"])
        with pytest.raises(UnknownEndpointError):
            await bookmarks.async_get_single(made["id"])

    asyncio.run(use())


def test_aiolinkding_tells_errors_apart(api):
    token = api.log_in()

    async def use():
        with pytest.raises(InvalidTokenError):
            await (await async_get_client(api.url, "0" * 40)).bookmarks.async_get_all()
        with pytest.raises(RequestError, match="url"):
            await (await async_get_client(api.url, token)).bookmarks.async_create("file:///notes.txt")

    asyncio.run(use())


def test_the_extension_saves_edits_finds_and_deletes(api, site):
    api.session.headers["Authorization"] = f"Token {api.log_in()}"
    api.save(site.add("/other"), scrape=False, tags=["deep sea"])
    url = site.add("/tides?day=2")

    def check():
        return api.call("GET", "/api/bookmarks/check/", params={"url": url})

    def save(form, tags):
        fields = {name: form[name] or "" for name in ["title", "description", "notes"]}
        body = {"url": url, "tag_names": tags.split(" "), "unread": False, "shared": False, **fields}
        return api.call("POST", "/api/bookmarks/?disable_scraping&disable_html_snapshot", expect=201, json=body)

    assert len(api.call("GET", "/api/bookmarks/?limit=1")["results"]) == 1
    assert api.call("GET", "/api/user/profile/")["enable_sharing"] is False
    [suggested] = api.call("GET", "/api/tags/?limit=5000")["results"]

    eventually("the page's title", lambda: check()["metadata"]["title"])
    popup = check()
    assert (popup["bookmark"], popup["metadata"]["url"], popup["metadata"]["title"]) == (None, url, "Why tides lag")
    assert api.call("GET", "/bookmarks/stats")["total"] == 1
    saved = api.settled(save(popup["metadata"] | {"notes": "for Tuesday"}, f"{suggested['name']} moon"))
    assert any(sentence in saved["summary"] for sentence in SENTENCES)

    known = check()["bookmark"]
    assert known["description"] == saved["summary"]
    assert save(known | {"notes": ""}, " ".join([*known["tag_names"], "tides"]))["id"] == saved["id"]
    edited = api.settled(saved)
    assert (edited["note"], edited["description"], edited["tags"]) == ("", None, ["deep sea", "moon", "tides"])

    assert [found["url"] for found in api.call("GET", "/api/bookmarks/?q=why+ti&limit=5")["results"]] == [url]
    api.call("DELETE", f"/api/bookmarks/{saved['id']}/", expect=204)
    assert check()["bookmark"] is None
