"""Fits the models that rate how well a sentence would read in a summary.

They learn from sentence_grades.txt, which is model-labelled: a language model read each page's title and some of its
shortlisted sentences, and graded each sentence. A line has the name of a case, then `key:grade` for each sentence:

    a  says what the page is about, so a summary can open with it
    b  is worth quoting after an opening, and makes sense alone
    d  is worth quoting, but depends on the sentence before it
    x  is poor: a warm-up, a notice, a fragment, a minor detail, or one entry of a list
"""

import zlib
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression

import forest
import lexicons
from cases import FOLDS, Case, Floats, Reader, Table, words
from variants import rot13

# For each model, the grades that count as a yes.
LEXICONS = {"opening_terms": "a", "standalone_terms": "ab"}
FORESTS = {"sentence_opens": "a", "sentence_stands_alone": "ab", "sentence_is_relevant": "abd"}
SET_WEIGHTS = {"plain": 0.5, "foreign": 0.5}
MIN_SITES = 8
REGULARISATION = 0.15
TREES = {
    "num_iterations": 240,
    "learning_rate": 0.08,
    "num_leaves": 24,
    "min_data_in_leaf": 15,
    "feature_fraction": 0.3,
    "lambda_l2": 5,
    "extra_trees": True,
}
YIELD_TREES = {
    "objective": "l2",
    "num_iterations": 96,
    "learning_rate": 0.06,
    "num_leaves": 16,
    "min_data_in_leaf": 150,
    "feature_fraction": 0.3,
}


@dataclass(frozen=True)
class Sentence:
    case: Case
    grade: str
    terms: list[str]
    features: Floats


def key(sentence: str) -> str:
    """Names a sentence within its page by a hash of its words."""
    return f"{zlib.crc32(' '.join(words(sentence)).encode()) & 0xFFFFFF:06x}"


def load_grades() -> dict[str, dict[str, str]]:
    lines = (line.split() for line in Path(__file__).with_name("sentence_grades.txt").read_text().splitlines())
    return {name: dict(entry.split(":") for entry in entries) for name, *entries in lines}


def graded(cases: list[Case], tables: list[Table]) -> list[Sentence]:
    """The shortlisted sentences that have a grade. A variant of a page takes the grades of that page."""
    grades, sentences = load_grades(), []
    for case, table in zip(cases, tables, strict=True):
        for sentence, features in zip(table.header.get("sentences", []), table.rows, strict=True):
            text = rot13(sentence["text"]) if case.set == "foreign" else sentence["text"]
            if grade := grades.get(case.name, {}).get(key(text)):
                sentences.append(Sentence(case, grade, sentence["terms"], features))
    return sentences


def fit_lexicon(reader: Reader, name: str, sentences: list[Sentence], positive: str) -> None:
    """Weighs terms by logistic regression. Terms that few sites use are left out, since they belong to a subject."""
    for fold in range(FOLDS + 1):
        seen = [sentence for sentence in sentences if sentence.case.fold != fold]
        sites = defaultdict(set)
        for sentence in seen:
            for term in sentence.terms:
                sites[term].add(sentence.case.site)
        columns = {term: column for column, term in enumerate(sorted(t for t in sites if len(sites[t]) >= MIN_SITES))}
        matrix = sparse.lil_matrix((len(seen), len(columns)))
        for row, sentence in enumerate(seen):
            matrix[row, [columns[term] for term in sentence.terms if term in columns]] = 1
        model = LogisticRegression(C=REGULARISATION, solver="liblinear", random_state=0)
        model.fit(matrix.tocsr(), [sentence.grade in positive for sentence in seen])
        weights = zip(columns, model.coef_[0].round(2), strict=True)
        reader.save(fold, name, lexicons.write(entry for entry in weights if abs(entry[1]) >= lexicons.MIN_WEIGHT))


def fit_forest(reader: Reader, name: str, features: list[str], sentences: list[Sentence], positive: str) -> None:
    def example(sentence: Sentence) -> Floats:
        label, weight = np.array([[sentence.grade in positive], [SET_WEIGHTS.get(sentence.case.set, 1)]], np.float32)
        return forest.examples_of(sentence.case.fold, label, weight, sentence.features[np.newaxis])

    forest.fit_each_fold(reader, name, features, np.concatenate(list(map(example, sentences))), TREES)


def yield_examples(case: Case, table: Table) -> Floats:
    """By what share each sentence's overlap with the written summaries exceeds the expected overlap."""
    references = [Counter(words(reference)) for reference in case.references]
    texts = [Counter(words(sentence["text"])) for sentence in table.header["sentences"]]
    actual = np.array([[(text & gist).total() for gist in references] for text in texts], np.float32).mean(axis=1)
    expected = np.array([sentence["expected_hits"] for sentence in table.header["sentences"]], np.float32) + 0.01
    # Only differences between the sentences of one text affect the choice, so the text's own level is divided out.
    level = (actual.sum() + 5) / (expected.sum() + 5)
    return forest.examples_of(case.fold, actual / level / expected - 1, expected, table.rows)


def fit(reader: Reader, cases: list[Case]) -> None:
    """The lexicons come first, because the trees take their scores as features."""
    originals = [case for case in cases if case.is_original]
    sentences = graded(originals, reader.held_out("sentences", originals))
    for name, positive in LEXICONS.items():
        fit_lexicon(reader, name, sentences, positive)
    tables = reader.held_out("sentences", cases)
    features = next(table.header["features"] for table in tables if table.rows.size)
    sentences = graded(cases, tables)
    for name, positive in FORESTS.items():
        fit_forest(reader, name, features, sentences, positive)
    yields = [yield_examples(case, table) for case, table in zip(cases, tables, strict=True) if table.rows.size]
    forest.fit_each_fold(reader, "sentence_yield", features, np.concatenate(yields), YIELD_TREES)
