"""Fits the model that predicts which words of a text a written summary uses."""

import math
from collections import Counter, defaultdict
from statistics import mean

import numpy as np

import forest
import lexicons
from cases import FOLDS, Case, Floats, Reader, Table, words

COMMON_WORDS = 2500
REFERENCE_WORDS = 42  # as in src/summary/coverage.rs
SET_WEIGHTS = {"abstracts": 0.5, "genres": 1.5, "plain": 0.5, "foreign": 0.5}
# A word that fewer sites use belongs to a subject, so its affinity would not carry over to other pages.
MIN_COMMONNESS = 0.05
TREES = {
    "num_iterations": 80,
    "learning_rate": 0.12,
    "num_leaves": 32,
    "min_data_in_leaf": 150,
    "feature_fraction": 0.5,
    "lambda_l2": 20,
}


def commonness(pages: list[Case]) -> dict[str, float]:
    """The share of sites that use each of the commonest words."""
    by_site = {page.site: set(words(page.text)[:1000]) for page in pages}
    counts = Counter(word for vocabulary in by_site.values() for word in sorted(vocabulary))
    return {word: count / len(by_site) for word, count in counts.most_common(COMMON_WORDS)}


def affinity(cases: list[Case], common: dict[str, float]) -> dict[str, float]:
    """How much more often summaries use a word than texts do: "including" more, and "however" less."""
    used: dict[str, float] = defaultdict(float)
    expected: dict[str, float] = defaultdict(float)
    for case in cases:
        text, weight = words(case.text)[:1200], SET_WEIGHTS.get(case.set, 1) ** 2 / len(case.references)
        counts = Counter(word for reference in case.references for word in words(reference))
        for word, count in Counter(text).items():
            used[word] += weight * counts[word]
            expected[word] += weight * count / len(text) * counts.total()
    known = [word for word in common if common[word] > MIN_COMMONNESS]
    return {word: math.log((used[word] + 3) / (0.7 * expected[word] + 3)) for word in known}


def examples_of(case: Case, table: Table) -> Floats:
    references = [Counter(words(reference)) for reference in case.references]
    used = np.array([[counts[word.lower()] >= times for counts in references] for word, times in table.header["uses"]])
    labels = used.mean(axis=1)
    weights = np.full(len(used), SET_WEIGHTS.get(case.set, 1) * math.sqrt(len(references)), np.float32)
    # A longer summary uses more of every word.
    offset = math.log(mean(counts.total() for counts in references) / REFERENCE_WORDS)
    # Most words are in no summary. A third of those, at three times the weight, teach as much in less time.
    sample = (labels > 0) | (np.random.default_rng(len(used)).random(len(used)) < 1 / 3)
    weights[labels == 0] *= 3
    return forest.examples_of(case.fold, labels[sample], weights[sample], table.rows[sample], offset)


def fit(reader: Reader, cases: list[Case]) -> None:
    originals = [case for case in cases if case.is_original]
    common = commonness([case for case in originals if case.is_page])
    for fold in range(FOLDS + 1):
        seen = [case for case in originals if case.fold != fold]
        reader.save(fold, "common_words", lexicons.write(common.items()))
        reader.save(fold, "summary_affinity", lexicons.write(affinity(seen, common).items()))
    tables = [
        (case, table) for case, table in zip(cases, reader.held_out("words", cases), strict=True) if table.rows.size
    ]
    examples = np.concatenate([examples_of(case, table) for case, table in tables])
    forest.fit_each_fold(reader, "summary_words", tables[0][1].header["features"], examples, TREES)
