"""The commands as whole processes: ingest beside a plain pdfplumber loop, and the start of the quick ones."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import corpus
from benchmarks.measure import CLTBASE, Result, medians, peak_mb, run, seconds

_REPEATS = 3
_PLAIN_LOOP = """
import sys, pdfplumber
for name in sys.argv[1:]:
    with pdfplumber.open(name) as pdf:
        for page in pdf.pages:
            page.extract_tables()
            page.close()
"""


def _new(scratch: Path) -> Path:
    """A data folder that does not exist yet, so that the time includes making the warehouse."""
    return Path(tempfile.mkdtemp(dir=scratch)) / "data"


def _empty(scratch: Path) -> Path:
    run([CLTBASE, "init", "--empty"], folder := _new(scratch))
    return folder


def _ingest_beside_loop(files: list[Path], most: float, scratch: Path) -> Iterator[Result]:
    folders = [_empty(scratch) for _ in range(_REPEATS)]
    unused = iter(folders)
    ours, plain = medians(
        _REPEATS,
        lambda: run([CLTBASE, "ingest", *files], next(unused)),
        lambda: run([sys.executable, "-c", _PLAIN_LOOP, *files]),
    )
    yield Result(f"ingest {len(files)} PDFs / plain pdfplumber", ours, plain, "s", most)
    (again,) = medians(3, lambda: run([CLTBASE, "ingest", *files], folders[0]))
    yield Result("  the same files again / the first time", again, ours, "s", 1 / 5)
    yield Result("  peak memory / 500 MB", peak_mb([CLTBASE, "ingest", *files], _empty(scratch)), 500, "MB", 1)


def ingest(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    yield from _ingest_beside_loop(pdfs, 0.35, scratch)
    yield from _ingest_beside_loop(corpus.distinct(pdfs, 50, scratch), 0.15, scratch)

    longest = max(pdfs, key=corpus.pages)
    short, long = (corpus.lengthened(longest, copies, scratch) for copies in (2, 499 // corpus.pages(longest)))
    folders = {file: _empty(scratch) for file in (short, long)}
    per_page = {
        file: 1000 * seconds(lambda: run([CLTBASE, "ingest", file], folder)) / corpus.pages(file)  # noqa: B023
        for file, folder in folders.items()
    }
    name = f"a page of {corpus.pages(long)} in one file / of {corpus.pages(short)}"
    yield Result(name, per_page[long], per_page[short], "ms", 1)
    yield Result("  peak memory / 500 MB", peak_mb([CLTBASE, "ingest", long], _empty(scratch)), 500, "MB", 1)


def start(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    run([CLTBASE, "init"], folder := _new(scratch))
    compare, select, imports = medians(
        11,
        lambda: run([CLTBASE, "compare"], folder),
        lambda: run([CLTBASE, "select", "floor", "--span", "5", "--live", "2", "--fire", "60"], folder),
        lambda: run([sys.executable, "-c", "import polars, duckdb"]),
    )
    yield Result("compare / importing polars and duckdb", compare, imports, "s", 2)
    yield Result("select / importing polars and duckdb", select, imports, "s", 2)
