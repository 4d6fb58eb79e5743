"""Derives more training cases from the labelled pages, of kinds that the labelled set lacks."""

import codecs
import html
import random
import re
from dataclasses import replace
from pathlib import Path

from cases import Case, words


def rot13(text: str) -> str:
    return codecs.encode(text, "rot13")


def bare(case: Case, folder: Path) -> Case:
    """The start of the true text with nothing around it, as in a converted document or a small page."""
    paragraphs = case.text.split("\n\n")[: random.Random(case.path.name).choice([1, 2, 3, 5, 8, 20, 60])]

    def markup(paragraph: str) -> str:
        lines = html.escape(paragraph).splitlines()
        if len(lines) > 1:
            return "<ul>" + "".join(f"<li>{line.removeprefix('- ')}" for line in lines) + "</ul>"
        tag = "h2" if len(paragraph) < 60 and not paragraph.endswith((".", ":")) else "p"
        return f"<{tag}>{html.escape(paragraph)}</{tag}>"

    path = folder / f"bare-{case.path.name}"
    path.write_text("".join(map(markup, paragraphs)))
    return replace(case, path=path, set="bare", text="\n\n".join(paragraphs))


def foreign(case: Case, folder: Path) -> Case:
    """The page in a language whose words no lexicon knows: ROT13."""

    def translate(text: str) -> str:
        return html.escape(rot13(html.unescape(text)))

    page = re.sub(
        r"(?si)<(script|style)\b.*?</\1>|(?<=>)([^<]+)|(<meta [^>]*(?:title|description)[^>]*content=\")([^\"]*)",
        lambda match: match[0] if match[1] else (match[3] or "") + translate(match[2] or match[4]),
        case.path.read_text(),
    )
    path = folder / f"foreign-{case.path.name}"
    path.write_text(page)
    references = tuple(map(rot13, case.references))
    return replace(case, path=path, set="foreign", text=rot13(case.text), references=references)


def plain(case: Case, folder: Path) -> Case:
    """The page's true text as a plain text, with no title or description."""
    path = folder / f"plain-{case.name}.txt"
    path.write_text(case.text[:12_000])
    return replace(case, path=path, set="plain")


def shortened(case: Case, folder: Path) -> Case:
    """An article cut to its first paragraphs, so that the rest of the page has more text than it does."""
    truth = " ".join(words(case.text))
    seen = 0

    def cut(paragraph: re.Match[str]) -> str:
        nonlocal seen
        inner = words(html.unescape(re.sub(r"<[^>]*>", "", paragraph[2])))
        is_content = len(inner) > 1 and " ".join(inner[:8]) in truth
        seen += len(inner) * is_content
        return "" if is_content and seen - len(inner) > 70 else paragraph[0]

    path = folder / f"shortened-{case.path.name}"
    path.write_text(re.sub(r"(?s)<(p|h[2-4]|li)(?: [^>]*)?>(.{0,4000}?)</\1>", cut, case.path.read_text()))
    return replace(case, path=path, set="shortened")


def for_extraction(pages: list[Case], folder: Path) -> list[Case]:
    folder.mkdir(parents=True, exist_ok=True)
    news = [case for case in pages if case.set == "news"]
    kinds = [(bare, pages[::5]), (foreign, dict.fromkeys(pages[1::6] + news[::3])), (shortened, news)]
    return [make(case, folder) for make, cases in kinds for case in cases]


def for_summaries(pages: list[Case], folder: Path) -> list[Case]:
    folder.mkdir(parents=True, exist_ok=True)
    return [plain(case, folder) for case in pages[::3]] + [foreign(case, folder) for case in pages[1::3]]
