"""Fits the model of which words a person's summary uses."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import mean

import numpy as np

import forest
import lexicons
from cases import FOLDS, Case, Floats, Reader, Table, words

COMMON_WORDS = 2500
REFERENCE_WORDS = 45  # as in src/summary/select.rs
SET_WEIGHTS = {"abstracts": 0.4, "descriptions": 0.25}
TREES = {
    "num_iterations": 64,
    "learning_rate": 0.13,
    "num_leaves": 20,
    "min_data_in_leaf": 150,
    "feature_fraction": 0.6,
}


def described(reader: Reader, pages: list[Case]) -> list[Case]:
    """The text of each page whose author wrote a description for it, and did not just copy its start."""
    cases = []
    for page, article in zip(pages, reader.held_out("article", pages), strict=True):
        description, text = article.header["description"] or "", words(page.text)
        if len(words(description)) >= 14 and len(text) > 200 and " ".join(words(description)[:8]) not in " ".join(text):
            path = reader.work / f"described-{page.path.stem}.txt"
            path.write_text(page.text[:6000])
            cases.append(replace(page, path=path, set="descriptions", references=(description,)))
    return cases


def commonness(pages: list[Case]) -> dict[str, float]:
    by_site = {page.site: set(words(page.text)[:1000]) for page in pages}
    counts = Counter(word for vocabulary in by_site.values() for word in sorted(vocabulary))
    return {word: count / len(by_site) for word, count in counts.most_common(COMMON_WORDS)}


def affinity(texts: list[Case], common: dict[str, float]) -> dict[str, float]:
    """Only for words so common that they belong to no subject: "who" is a summary's word, and "however" is not."""
    used: dict[str, float] = defaultdict(float)
    expected: dict[str, float] = defaultdict(float)
    for case in texts:
        text, weight = words(case.text)[:1200], SET_WEIGHTS.get(case.set, 1) ** 2 / len(case.references)
        counts = Counter(word for reference in case.references for word in words(reference))
        for word, count in Counter(text).items():
            used[word] += weight * counts[word]
            expected[word] += weight * count / len(text) * counts.total()
    return {word: math.log((used[word] + 2) / (0.7 * expected[word] + 2)) for word in common if common[word] > 0.2}


def examples_of(case: Case, table: Table) -> Floats:
    references = [Counter(words(reference)) for reference in case.references]
    used = np.array([[counts[word.lower()] >= times for counts in references] for word, times in table.header["uses"]])
    weights = np.full(len(used), SET_WEIGHTS.get(case.set, 1) * math.sqrt(len(references)), np.float32)
    # A longer summary uses more of every word.
    offset = math.log(mean(counts.total() for counts in references) / REFERENCE_WORDS)
    return forest.examples_of(case.fold, used.mean(axis=1), weights, table.rows, offset)


def fit(reader: Reader, pages: list[Case], texts: list[Case]) -> None:
    texts, common = texts + described(reader, pages), commonness(pages)
    for fold in range(FOLDS + 1):
        seen = [case for case in texts if case.fold != fold]
        reader.save(fold, "common_words", lexicons.write(common.items()))
        reader.save(fold, "summary_affinity", lexicons.write(affinity(seen, common).items()))
    tables = reader.held_out("summary_words", texts)
    examples = np.concatenate(list(map(examples_of, texts, tables)))
    forest.fit_each_fold(reader, "summary_words", tables[0].header["features"], examples, TREES)
