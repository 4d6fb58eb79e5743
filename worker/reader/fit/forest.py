"""Fits gradient-boosted trees, and writes them as `src/model/forest.rs` reads them."""

from typing import Any

import lightgbm
import numpy as np

from cases import FOLDS, Floats, Reader

SETTINGS = {
    "objective": "cross_entropy",
    "max_depth": 6,  # the depth of the trees in src/model/forest.rs
    "max_bin": 63,
    "bin_construct_sample_cnt": 30_000,
    "num_threads": 1,
    "force_col_wise": True,
    "deterministic": True,
    "verbose": -1,
}


def prefix_order(node: dict[str, Any], bias: float) -> str:
    if "leaf_value" in node:
        return f"{node['leaf_value'] + bias:.3f}"
    split = f"{node['split_feature']}>{round(node['threshold'], 7):.5g}"
    return f"{split} {prefix_order(node['left_child'], bias)} {prefix_order(node['right_child'], bias)}"


def examples_of(fold: int, labels: Floats, weights: Floats, rows: Floats, offset: float = 0) -> Floats:
    """`offset` is a part of the score that is known while fitting, so that the trees need not account for it."""
    constants = np.full((len(labels), 2), [fold, offset])
    return np.column_stack([constants, labels, weights, rows]).astype(np.float32)


def fit_each_fold(reader: Reader, name: str, features: list[str], examples: Floats, settings: dict[str, Any]) -> None:
    folds, offsets, labels, weights = examples[:, :4].T
    mean = np.average(labels, weights=weights)
    bias = 0 if settings.get("objective") == "l2" else float(np.log(mean / (1 - mean)))
    for fold in range(FOLDS + 1):
        seen = folds != fold
        data = lightgbm.Dataset(
            examples[seen, 4:], labels[seen], weight=weights[seen] / weights.mean(), init_score=offsets[seen] + bias
        )
        trees = lightgbm.train(SETTINGS | settings, data).dump_model()["tree_info"]
        lines = [prefix_order(tree["tree_structure"], 0 if index else bias) for index, tree in enumerate(trees)]
        reader.save(fold, name, "\n".join([" ".join(features), *lines, ""]))
