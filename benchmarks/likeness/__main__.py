"""Scores suggested tags and related bookmarks against the labels that texts' own authors gave them."""

import argparse
import json
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from cost.harness import Client, Installation

from .labelled import Page, crates, web_pages

FOLDS = 5
# A request that took this long gave up waiting for the index.
LONGEST_WAIT_SECONDS = 10


@dataclass(frozen=True)
class Trial:
    """gistmark's suggestions for one page that was imported without its labels."""

    page: Page
    suggested: list[str]
    most_used: list[str]
    related: list[Page]
    others: list[Page]


def entry(page: Page, *, with_labels: bool, with_text: bool) -> dict[str, Any]:
    read = {"title": page.title, "text": page.text if with_text else None}
    return {"url": page.url, "tags": page.labels if with_labels else [], "page": read}


def list_all(client: Client, path: str) -> list[dict[str, Any]]:
    answer = client.json(path)
    rest = list_all(client, answer["_links"]["next"]["href"]) if "next" in answer["_links"] else []
    return [*answer["_embedded"]["bookmarks"], *rest]


def run_fold(binary: Path, pages: list[Page], fold: int, *, with_text: bool) -> list[Trial]:
    held_out = {page for page in pages if page.labels and zlib.crc32(page.source.encode()) % FOLDS == fold}
    tagged = [page for page in pages if page.labels and page not in held_out]
    most_used = [label for label, _ in Counter(label for page in tagged for label in page.labels).most_common(3)]
    entries = [entry(page, with_labels=page not in held_out, with_text=with_text) for page in pages]
    by_url, trials = {page.url: page for page in pages}, []
    with Installation(binary) as installation:
        client = installation.serve().client
        file = {"format": "gistmark", "version": 1, "bookmarks": entries}
        client.json("/bookmarks/import?scrape=false", json.dumps(file).encode())
        while client.seconds("/bookmarks/duplicates") > LONGEST_WAIT_SECONDS:
            pass
        client.wait_until_indexed()
        for bookmark in list_all(client, "/bookmarks?size=1000"):
            if (page := by_url[bookmark["url"]]) in held_out:
                path = f"/bookmarks/{bookmark['id']}"
                related = [by_url[other["url"]] for other in list_all(client, f"{path}/related")]
                trials.append(Trial(page, client.json(f"{path}/suggested-tags")["tags"], most_used, related, tagged))
    return trials


def precision(tags: list[str], page: Page, first: int) -> float:
    """Returns the share of the first tags that are labels of the page. A missing tag counts as wrong."""
    return sum(tag in page.labels for tag in tags[:first]) / first


def share_a_label(page: Page, other: Page) -> bool:
    return not set(page.labels).isdisjoint(other.labels)


def report(name: str, trials: list[Trial]) -> None:
    print(f"{name}: {len(trials)} held out")
    for first in (1, 3):
        ours = mean(precision(trial.suggested, trial.page, first) for trial in trials)
        baseline = mean(precision(trial.most_used, trial.page, first) for trial in trials)
        print(f"  precision of the first {first}: {ours:.1%} suggested, {baseline:.1%} most used")
    given = [tag in trial.page.labels for trial in trials for tag in trial.suggested]
    answered = mean(bool(trial.suggested) for trial in trials)
    print(f"  precision of the {len(given)} tags given: {sum(given) / max(len(given), 1):.1%}")
    print(f"  pages that get any tag: {answered:.1%}")
    pairs = [(trial.page, other) for trial in trials for other in trial.related[:3] if other in trial.others]
    related = mean(share_a_label(*pair) for pair in pairs)
    chance = mean(share_a_label(trial.page, other) for trial in trials for other in trial.others)
    print(f"  share a label: {related:.1%} of {len(pairs)} related pairs, {chance:.1%} of all pairs", flush=True)


def show(trial: Trial) -> None:
    print(f"{trial.page.title:.100}\n  labels: {trial.page.labels}\n  suggested: {trial.suggested}")
    print(*(f"  related: {other.title:.90}" for other in trial.related[:3]), sep="\n")


parser = argparse.ArgumentParser(prog="python3 -m likeness", description=__doc__)
parser.add_argument("binary", type=Path)
parser.add_argument("data", type=Path, help="a .jsonl.xz file of web pages, or a folder of unpacked crates")
parser.add_argument("--show", action="store_true", help="print every answer")
arguments = parser.parse_args()
library = list(crates(arguments.data) if arguments.data.is_dir() else web_pages(arguments.data))
print(f"{len(library)} bookmarks")
for name, with_text in [("title and text", True), ("title alone", False)]:
    folds = (run_fold(arguments.binary.resolve(), library, fold, with_text=with_text) for fold in range(FOLDS))
    trials = [trial for fold in folds for trial in fold]
    for trial in trials if arguments.show else []:
        show(trial)
    report(name, trials)
