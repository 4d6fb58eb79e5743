"""The labelled pages and texts, their folds, and the reader that computes their features."""

import json
import re
import subprocess
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import numpy as np
from numpy.typing import NDArray

FOLDS = 5
Floats = NDArray[np.float32]


@dataclass(frozen=True)
class Case:
    path: Path
    set: str
    site: str
    text: str
    references: tuple[str, ...]  # written summaries
    kind: str  # such as "article" or "listing"
    name: str  # shared by the variants made from this case

    @property
    def is_page(self) -> bool:
        return self.path.suffix == ".html"

    @property
    def is_original(self) -> bool:
        return self.path.stem == self.name

    @property
    def fold(self) -> int:
        return zlib.crc32(self.site.encode()) % FOLDS


@dataclass(frozen=True)
class Table:
    """The reader's output for one case: a JSON header, and a row of features for each item."""

    header: dict[str, Any]
    rows: Floats


def words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def site_of(url: str) -> str:
    """An approximation of the registered name: `news.example.co.uk` gives `example`."""
    labels = (urlsplit(url).hostname or url).split(".")[:-1]
    return next((label for label in reversed(labels) if label not in {"co", "com", "org", "ac", "gov", "edu"}), url)


def load(folder: Path) -> list[Case]:
    """Each NAME.html or NAME.txt in the folder, with the truth in NAME.json."""
    cases = []
    for path in sorted([*folder.glob("*.html"), *folder.glob("*.txt")]):
        truth = json.loads(path.with_suffix(".json").read_text())
        site = site_of(truth["url"]) if truth.get("url") else path.stem
        references = tuple(truth["references"] if "references" in truth else filter(None, [truth.get("gist")]))
        cases.append(Case(path, truth["set"], site, truth["text"], references, truth.get("type", "article"), path.stem))
    return cases


@dataclass(frozen=True)
class Reader:
    """The `features` example, and a folder with one set of models for each fold, fitted without that fold."""

    binary: Path
    work: Path

    def models(self, fold: int) -> Path:
        """Fold number `FOLDS` holds no case, so its models are fitted on all."""
        folder = self.work / f"fold-{fold}"
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def save(self, fold: int, name: str, text: str) -> None:
        (self.models(fold) / f"{name}.txt").write_text(text)

    def held_out(self, stage: str, cases: Sequence[Case]) -> list[Table]:
        """The stage's output for each case, from models that never saw the case's site."""
        tables: dict[Case, Table] = {}
        for fold in range(FOLDS):
            members = [case for case in cases if case.fold == fold]
            tables |= zip(members, self.run(stage, fold, members), strict=True)
        return [tables[case] for case in cases]

    def run(self, stage: str, fold: int, cases: Sequence[Case]) -> list[Table]:
        command = [self.binary, Path(stage), self.models(fold), *(case.path for case in cases)]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if done.returncode:
            raise SystemExit(f"{self.binary} failed at the stage {stage}")
        output = done.stdout
        tables, at = [], 0
        while at < len(output):
            end = output.index(b"\n", at) + 1
            header = json.loads(output[at:end])
            values = np.frombuffer(output, np.float32, header["values"], end)
            tables.append(Table(header, values.reshape(-1, len(header.get("features") or [None]))))
            at = end + values.nbytes
        return tables
