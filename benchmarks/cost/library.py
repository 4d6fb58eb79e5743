"""Generates libraries whose words and tags follow Zipf's law, as real ones do."""

import itertools
import json
import random
from datetime import UTC, datetime, timedelta

SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]
WORDS = ["".join(parts) for parts in random.Random(1).sample(list(itertools.product(SYLLABLES, repeat=3)), 50_000)]
WEIGHTS = list(itertools.accumulate(1 / rank for rank in range(1, len(WORDS) + 1)))
TAGS = WORDS[:300]
#: Twenty bookmarks contain this word, and twenty have it as a tag, however large the library is.
RARE = "zyzzyva"


def words(rng: random.Random, count: int) -> str:
    return " ".join(rng.choices(WORDS, cum_weights=WEIGHTS, k=count))


def paragraphs(rng: random.Random, count: int) -> list[str]:
    """Returns paragraphs of 50 words each."""
    return [" ".join(f"{words(rng, length).capitalize()}." for length in (14, 20, 16)) for _ in range(count)]


def export(size: int, *, article_words: int) -> bytes:
    """Returns a library of fetched pages, in gistmark's JSON export format."""
    rng, start = random.Random(2), datetime(2020, 1, 1, tzinfo=UTC)
    entries = []
    for number in range(size):
        rare = [RARE] if number % (size // 20) == 7 else []
        text = paragraphs(rng, article_words // 50)
        entries.append(
            {
                "url": f"https://{words(rng, 1)}.example/{words(rng, 1)}/{number}",
                "tags": rng.choices(TAGS, cum_weights=WEIGHTS[: len(TAGS)], k=2) + rare,
                "unread": number % 10 == 0,
                "created": (start + timedelta(minutes=number)).isoformat(),
                "page": {"title": words(rng, 7), "summary": text[0], "text": "\n\n".join(text + rare)},
                "fetch": {"status": "failed" if rare else "done", "link_state": "unknown"},
            }
        )
    return json.dumps({"format": "gistmark", "version": 1, "bookmarks": entries}).encode()


def browser_export(size: int) -> bytes:
    """Returns links with titles and tags, in the Netscape HTML format that browsers export."""
    rng = random.Random(3)
    links = (
        f'<DT><A HREF="https://{words(rng, 1)}.example/new/{number}" ADD_DATE="{1_600_000_000 + number}"'
        f' TAGS="{rng.choice(TAGS)},{rng.choice(TAGS)}">{words(rng, 7)}</A>'
        for number in range(size)
    )
    return "\n".join(["<!DOCTYPE NETSCAPE-Bookmark-file-1>", "<DL><p>", *links, "</DL>"]).encode()
