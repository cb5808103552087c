"""Regenerates extracted/ from the text conversions of the bundled assessments: make extracted."""

import re
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import cltbase
from cltbase.db.storage.amendment_files import ENTRIES
from cltbase.db.storage.csv_files import document_files
from cltbase.db.storage.document_folders import BUNDLED, read_document_facts
from cltbase.db.storage.reviewed import reviewed
from cltbase.db.storage.summaries import SUMMARIES, with_written
from cltbase.model.records import Clause, Fact, Facts, PrintedValue, PropertyFact
from cltbase.model.tables import Record

# Assessments forbid partial reproduction, so a bundled note only points to its footnote,
# and a value as printed ends where a sentence begins.
FOOTNOTE_TEXT = re.compile(r"(Footnote \S+\)): [^¶]*?(?= ¶|$)")
SENTENCE = re.compile(r",?(?: [A-Za-z]+){8,}.*")


def without_sentences(record: Record) -> Record:
    if isinstance(record, Fact) and record.note:
        record = replace(record, note=FOOTNOTE_TEXT.sub(r"\1 applies: see the assessment", record.note))
    if isinstance(record, PropertyFact) and record.source.text:
        record = replace(record, source=replace(record.source, text=SENTENCE.sub(" …", record.source.text)))
    if isinstance(record, Clause):
        record = replace(record, text=None)
    if isinstance(record, PrintedValue):
        record = replace(record, header=None, context=None)
    return record


def bundled_facts(document: Path) -> Facts:
    """The entries stay in their own file, and what they cover counts as read."""
    paths = list(document.iterdir())
    stored, entered = read_document_facts(paths), reviewed(paths).facts
    summaries = BUNDLED / document.name / SUMMARIES
    clauses = with_written(entered.clauses, summaries) if summaries.exists() else entered.clauses
    return Facts.of(map(without_sentences, replace(stored, clauses=clauses, coverage=entered.coverage)))


def bundle(folder: Path, target: Path) -> None:
    """A file's name begins with its product id, as in klh_eta-06-0138_2012.txt."""
    with tempfile.TemporaryDirectory() as data:
        cltbase.init(empty=True, data=data)
        for file in sorted(folder.glob("*.txt")):
            (result,) = cltbase.ingest(file, product=file.name.partition("_")[0], data=data)
            if result.status != "loaded":
                sys.exit(f"{file}: {result.message}")
        documents = sorted(path.parent for path in Path(data, "extracted").glob("*/documents.csv"))
        if not documents:
            sys.exit(f"{folder} holds no text conversions. Name their parent folder: make extracted ASSESSMENTS=...")
        made = {document.name: document_files(bundled_facts(document)) for document in documents}
    # Only now, so that a failure above leaves the bundled facts as they were.
    for stale in target.glob("*/*.csv"):
        stale.unlink()
    for name, files in made.items():
        (target / name).mkdir(exist_ok=True)
        for file_name, content in files.items():
            (target / name / file_name).write_bytes(content)
    for left in target.iterdir():
        if left.is_dir() and not (left / "documents.csv").exists() and not (left / ENTRIES).exists():
            shutil.rmtree(left)


if __name__ == "__main__":
    bundle(Path(sys.argv[1]), BUNDLED)
