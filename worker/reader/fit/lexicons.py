"""Fits the weights of words in markup and in text, by logistic regression."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression

from cases import FOLDS, Case, Floats, Reader

MIN_SITES = 12  # a word that fewer sites use would not carry over to other sites
MIN_WEIGHT = 0.04


@dataclass(frozen=True)
class Page:
    case: Case
    outline: dict[str, Any]
    sample: list[int]  # the blocks to learn from
    labels: Floats  # one for each of those
    weights: Floats


def markup_bags(page: Page, block: int) -> Iterable[list[str]]:
    """The words of each element around a block, up to but not including `<body>`."""
    element = page.outline["elements"][page.outline["blocks"][block]["element"]]
    while element["parent"]:
        yield element["words"]
        element = page.outline["elements"][element["parent"]]


def text_bags(page: Page, block: int) -> Iterable[list[str]]:
    return [page.outline["blocks"][block]["sample"]]


def write(weights: Iterable[tuple[str, float]]) -> str:
    return "".join(f"{word} {weight:.3g}\n" for word, weight in sorted(weights))


def fit(
    reader: Reader, name: str, pages: list[Page], bags: Callable[[Page, int], Iterable[list[str]]], c: float
) -> None:
    """Length and link share are fitted alongside and then dropped, so that words get no credit for them."""
    columns: dict[str, int] = {}
    sites = defaultdict(set)
    entries, folds = [], []
    plain: list[list[float]] = []
    for page in pages:
        for block in page.sample:
            for bag in bags(page, block):
                for word in map(str.lower, bag):
                    sites[word].add((page.case.fold, page.case.site))
                    entries.append((len(plain), columns.setdefault(word, len(columns)), len(bag) ** -0.5))
            described = page.outline["blocks"][block]
            plain.append([np.log(len(described["text"])), 3 * described["link_share"]])
            folds.append(page.case.fold)
    row, column, value = np.array(entries).T
    counts = sparse.csr_matrix((value, (row.astype(int), column.astype(int))), (len(plain), len(columns)))
    labels = np.concatenate([page.labels for page in pages]) > 0.5
    weights = np.concatenate([page.weights for page in pages])
    for fold in range(FOLDS + 1):
        known = [word for word in columns if sum(other != fold for other, _ in sites[word]) >= MIN_SITES]
        matrix = sparse.hstack([counts[:, [columns[word] for word in known]], np.array(plain)], format="csr")
        rows = np.array(folds) != fold
        model = LogisticRegression(C=c, solver="liblinear", tol=0.01)
        model.fit(matrix[rows], labels[rows], weights[rows] / weights.mean())
        fitted = zip(known, model.coef_[0][: len(known)].round(2), strict=True)
        reader.save(fold, name, write((word, weight) for word, weight in fitted if abs(weight) >= MIN_WEIGHT))
