"""Fits the model that recognises a listing: a front page, a shop's category or a page of search results."""

import numpy as np

import forest
from cases import Case, Reader

KINDS = {"listing", "collection"}
TREES = {
    "num_iterations": 160,
    "learning_rate": 0.06,
    "num_leaves": 8,
    "min_data_in_leaf": 10,
    "feature_fraction": 0.4,
    "lambda_l2": 3,
    "extra_trees": True,
}


def fit(reader: Reader, cases: list[Case]) -> None:
    pages = [case for case in cases if case.is_page and case.is_original]
    tables = [
        (page, table) for page, table in zip(pages, reader.held_out("listing", pages), strict=True) if table.rows.size
    ]
    examples = [
        forest.examples_of(page.fold, np.array([page.kind in KINDS], np.float32), np.ones(1, np.float32), table.rows)
        for page, table in tables
    ]
    forest.fit_each_fold(reader, "page_is_listing", tables[0][1].header["features"], np.concatenate(examples), TREES)
