"""Loads texts together with the labels that their authors gave them."""

import json
import lzma
import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlsplit

LABEL_NAMES = {"keywords", "news_keywords", "article:tag"}
# Matches badges, URLs, code and markup, which an extracted article would not contain.
NOT_PROSE = re.compile(r"```.*?```|!\[[^\]]*\]|\]\([^)]*\)|https?://\S+|<[^>\n]*>", re.DOTALL)


@dataclass(frozen=True)
class Page:
    url: str
    title: str
    text: str
    labels: tuple[str, ...]
    # Pages of one source tend to carry the same labels, so they are held out together.
    source: str


def normalise(labels: Iterable[str]) -> tuple[str, ...]:
    normalised = (" ".join(label.lower().split()) for label in labels)
    return tuple(dict.fromkeys(label for label in normalised if 0 < len(label) <= 100))


class Head(HTMLParser):
    """A page's title and its publisher's keywords."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.title = ""
        self.labels: list[str] = []
        self.feed(html.partition("</head>")[0])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        if tag == "meta" and (values.get("name") or values.get("property") or "").lower() in LABEL_NAMES:
            self.labels += (values.get("content") or "").split(",")

    def handle_data(self, data: str) -> None:
        if self.lasttag == "title" and not self.title:
            self.title = data.strip()


def web_pages(cases: Path) -> Iterator[Page]:
    """Reads the pages that have `url`, `html` and `text` from a file of xz-compressed JSON lines."""
    with lzma.open(cases, "rt") as lines:
        for case in map(json.loads, lines):
            if all(case.get(field) for field in ("url", "html", "text")):
                head = Head(case["html"])
                yield Page(case["url"], head.title, case["text"], normalise(head.labels), urlsplit(case["url"]).netloc)


def crates(folder: Path) -> Iterator[Page]:
    """Reads the README and keywords of one crate from each repository, from a folder of unpacked crates."""
    seen = set()
    for readme in sorted(folder.glob("*/README.md")):
        package = tomllib.loads(readme.with_name("Cargo.toml").read_text())["package"]
        name = package["name"]
        owner, _, repository = urlsplit(package.get("repository", name)).path.strip("/").partition("/")
        if (place := (owner, repository.split("/")[0].removesuffix(".git"))) not in seen:
            seen.add(place)
            title = f"{name}: {package.get('description', '')}".strip()
            text = NOT_PROSE.sub(" ", readme.read_text(errors="replace"))
            yield Page(
                f"https://{owner.lower()}.example/{name}", title, text, normalise(package.get("keywords", [])), owner
            )
