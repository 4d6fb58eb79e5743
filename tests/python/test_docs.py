"""Checks that every relative link in the Markdown files points to a file and a heading that exist."""

import re
import subprocess
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest

from support import ROOT

CODE_BLOCK = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
INLINE_CODE = re.compile(r"`[^`]*`")
LINK_TARGET = re.compile(r"\]\(([^)\s]+)[^)]*\)")
HEADING = re.compile(r"^#+ +(.+)$", re.MULTILINE)


def anchors(markdown):
    """Returns the anchors that GitHub gives to the headings. A repeated heading gets the suffix -1, -2 and so on."""
    headings = HEADING.findall(CODE_BLOCK.sub("", markdown))
    slugs = Counter(re.sub(r"[^\w -]", "", LINK_TARGET.sub("", text).lower()).replace(" ", "-") for text in headings)
    return {f"{slug}-{number}" if number else slug for slug, count in slugs.items() for number in range(count)}


def broken_links(file):
    """Returns the file's relative links whose file or heading does not exist."""
    prose = INLINE_CODE.sub("", CODE_BLOCK.sub("", file.read_text(encoding="utf-8")))
    return [link for link in LINK_TARGET.findall(prose) if not urlsplit(link).scheme and not resolves(file, link)]


def resolves(file, link):
    path, _, anchor = unquote(link).partition("#")
    target = file.parent / path if path else file
    if anchor and target.suffix == ".md" and target.is_file():
        return anchor in anchors(target.read_text(encoding="utf-8"))
    return target.exists()


def test_every_relative_link_resolves():
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.md"]
    names = subprocess.check_output(command, cwd=ROOT, text=True).strip("\0").split("\0")

    assert "README.md" in names
    assert [f"{name}: {link}" for name in names for link in broken_links(ROOT / name)] == []


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("[a](other.md#whats-in-q) [b](other.md#whats-in-q-1) [c](https://a.example/none.md)", []),
        ("`[a](none.md)`\n```\n[b](none.md)\n```", []),
        ("[a](none.md) ![b](none.png) [c](#none)", ["none.md", "none.png", "#none"]),
        ("[a](other.md#a-comment)", ["other.md#a-comment"]),
    ],
)
def test_broken_links_are_detected(tmp_path, markdown, expected):
    (tmp_path / "other.md").write_text("# What's in `q`?\n## What's in `q`?\n```sh\n# a comment\n```\n")
    (tmp_path / "page.md").write_text(markdown)

    assert broken_links(tmp_path / "page.md") == expected
