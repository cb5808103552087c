"""A changed target on the Select page, beside the API's select and a rerun of an empty Streamlit app."""

import logging
import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from streamlit import config
from streamlit.testing.v1 import AppTest

import cltbase
from benchmarks import corpus
from benchmarks.measure import Result, medians

_APP = Path(__file__).parents[1] / "dashboard" / "app.py"


def _redraw() -> Result:
    """Every span is new, so that no cache could answer."""
    page, empty = AppTest.from_file(_APP, default_timeout=120).run(), AppTest.from_string("").run()
    spans = (4 + step / 100 for step in count())

    def change_span() -> None:
        page.query_params.update(element="floor", span=f"{next(spans):g}", dead="1.5", live="2")
        page.run()

    ours, select, rerun = medians(
        15, change_span, lambda: cltbase.select(cltbase.Targets("floor", span=next(spans), dead=1.5, live=2)), empty.run
    )
    assert not page.exception and not page.error
    name = f"redraw, {cltbase.products(all_issues=True).height} documents / select + empty rerun"
    return Result(name, 1000 * ours, 1000 * (select + rerun), "ms", 3)


def run(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    logging.disable(logging.WARNING)
    # As the dashboard is launched. AppTest would otherwise rewrite the pages' source on every run.
    config.set_option("runner.magicEnabled", False)
    os.environ["CLTBASE_DATA"] = str(scratch / "redraw")
    yield _redraw()
    cltbase.ingest(*corpus.distinct(pdfs, 45, scratch))
    yield _redraw()
