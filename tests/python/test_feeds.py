"""Reads the feeds with a real feed parser."""

import html
from xml.etree import ElementTree

import feedparser


def read(api, address):
    response = api.session.get(address, headers={"Authorization": None})
    ElementTree.fromstring(response.content)  # Checks the XML strictly, since feedparser is lenient.
    feed = feedparser.parse(response.content, response_headers={"content-type": response.headers["Content-Type"]})
    assert (feed.bozo, feed.version) == (False, "rss20"), feed.get("bozo_exception")
    return feed.entries


def test_an_entry_has_title_link_summary_date_and_tags(database, serve, site):
    api = serve(**database)
    api.log_in()
    bookmark = api.settled(api.save(site.add("/tides?a=1&b=2"), tags=["deep sea", "R&D"], shared=True))
    api.call("PATCH", "/account", json={"sharing": True})
    feeds = api.call("POST", "/account/feed-key")["feeds"]

    for address in [feeds["all"], feeds["all"] + "?q=harbour", feeds["shared"], api.url + "/feeds/shared"]:
        [entry] = read(api, address)
        assert (entry.title, entry.link, entry.summary) == ("Why tides lag", bookmark["url"], bookmark["summary"])
        assert [tag.term for tag in entry.tags] == ["deep sea", "R&D"]
        assert bookmark["created"].startswith("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*entry.published_parsed))
    assert read(api, feeds["unread"]) == []


def test_any_text_makes_a_valid_feed_and_stays_text(database, serve, site):
    api = serve(**database)
    markup = "<script>alert(1)</script> ]]> &amp; <b>潮 🌊"
    awkward = "".join(map(chr, [*range(0xA1), 0x2028, 0xFFFE, 0xFFFF, 0x10FFFF]))
    api.save(site.url + "/awkward?\ufffe<", scrape=False, title=awkward, description=awkward, tags=[awkward])
    api.save(site.url + "/markup", scrape=False, description=markup)
    address = api.call("POST", "/account/feed-key")["feeds"]["all"]

    entries = read(api, address)

    assert len(entries) == 2
    assert "<" not in entries[0].summary
    assert html.unescape(entries[0].summary) == markup
    assert read(api, address + "?q=nothing%00%01%3C") == []
