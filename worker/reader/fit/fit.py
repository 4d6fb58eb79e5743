"""Fits every model in ../models to a folder of labelled pages and texts. See docs/developing/summaries.md.

With --answers, each case is also read by models that were fitted without its site, for cross-validated figures.
"""

import argparse
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import cases
import extraction
import listings
import summary_sentences
import summary_words
import variants

CRATE = Path(__file__).resolve().parents[1]


def build_features_example() -> Path:
    command = ["cargo", "build", "--release", "--example", "features", "--message-format", "json-render-diagnostics"]
    messages = subprocess.run(command, cwd=CRATE, stdout=subprocess.PIPE, check=True).stdout.splitlines()
    return next(Path(message["executable"]) for message in map(json.loads, messages) if message.get("executable"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--answers", type=Path, help="where to write each case's text and summary, as JSON lines")
    parser.add_argument("--work", type=Path, help="an empty folder in which to keep the models of each fold")
    arguments = parser.parse_args()
    everything = cases.load(arguments.folder)
    pages = [case for case in everything if case.is_page]
    with tempfile.TemporaryDirectory() as temporary:
        reader = cases.Reader(build_features_example(), arguments.work or Path(temporary))
        extraction.fit(reader, pages)
        summarised = [case for case in everything if case.references]
        summarised += variants.for_summaries([case for case in summarised if case.is_page], reader.work / "variants")
        listings.fit(reader, summarised)
        summary_words.fit(reader, summarised)
        summary_sentences.fit(reader, summarised)
        shutil.copytree(reader.models(cases.FOLDS), CRATE / "models", dirs_exist_ok=True)
        if arguments.answers:
            answers = zip(everything, reader.held_out("article", everything), strict=True)
            lines = (json.dumps({"source": case.path.name} | table.header) + "\n" for case, table in answers)
            arguments.answers.write_text("".join(lines))


if __name__ == "__main__":
    main()
