"""Fits the models that tell content from the rest of a page."""

import numpy as np

import forest
import lexicons
import variants
from cases import FOLDS, Case, Reader, Table, words
from labels import content_shares
from lexicons import Page

SET_WEIGHTS = {"news": 3, "bare": 0.4, "foreign": 0.5, "shortened": 0.5}
SAMPLING = 150  # a block that makes up at least 1/150 of the content is always in the sample
TREES = {
    "num_iterations": 160,
    "learning_rate": 0.12,
    "num_leaves": 40,
    "min_data_in_leaf": 80,
    "min_sum_hessian_in_leaf": 20,
    "feature_fraction": 0.35,
    "lambda_l2": 30,
    "extra_trees": True,
}


def labelled(case: Case, outline: Table) -> Page:
    """Labels a page's blocks. Each weighs the F1 that a mistake on it would cost. Light ones are sampled."""
    texts = [block["text"] for block in outline.header["blocks"]]
    shares = content_shares(texts, case.text)
    lengths = np.array([len(words(text)) + 1 for text in texts])
    found, wanted = float(shares @ lengths), len(words(case.text))
    # Where the true text is mostly not in the markup, the page teaches little.
    trust = 1 if case.set == "shortened" else min(1, found / max(wanted, 1))
    costs = np.minimum(lengths / (found + 50), 0.15) * trust**2 * SET_WEIGHTS.get(case.set, 1)
    chances = np.minimum(1, costs * SAMPLING)
    sample = np.flatnonzero(np.random.default_rng(len(texts)).random(len(texts)) < chances)
    return Page(case, outline.header, sample.tolist(), shares[sample], costs[sample] / chances[sample])


def fit_forest(reader: Reader, stage: str, pages: list[Page]) -> None:
    tables = reader.held_out(stage, [page.case for page in pages])
    examples = [
        forest.examples_of(page.case.fold, page.labels, page.weights, table.rows[page.sample])
        for page, table in zip(pages, tables, strict=True)
    ]
    forest.fit_each_fold(reader, stage, tables[0].header["features"], np.concatenate(examples), TREES)


def prepare(reader: Reader, cases: list[Case]) -> list[Page]:
    cases = cases + variants.for_extraction(cases, reader.work / "variants")
    return [page for page in map(labelled, cases, reader.run("outline", FOLDS, cases)) if page.sample]


def fit(reader: Reader, cases: list[Case]) -> None:
    """Each stage is fitted on the earlier stages' output for sites that those stages have not seen."""
    pages = prepare(reader, cases)
    real = [page for page in pages if page.case in cases]
    lexicons.fit(reader, "markup_words", real, lexicons.markup_bags, c=0.02)
    lexicons.fit(reader, "text_words", real, lexicons.text_bags, c=0.15)
    fit_forest(reader, "blocks", pages)
    fit_forest(reader, "context", pages)
