"""Continuous panels: the start of `select` for three spans in fire, and how the time grows with the candidates."""

import random
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import CLTBASE, Command, Result, medians, run
from cltbase import Targets, init
from cltbase.api.store import warehouse
from cltbase.design.candidates import Candidate
from cltbase.design.evaluate import evaluate
from cltbase.design.product import Product
from cltbase.model.layup import Layup, alternating

_THREE_SPANS = {"spans": "4.5+3.8+4.2", "dead": "1.5", "live": "2", "fire": "60"}
_FEW, _MANY = 500, 20_000


def _candidates(count: int) -> list[Candidate]:
    """Symmetric lay-ups of three to nine layers, seeded."""
    chance = random.Random(1)
    halves = [tuple(float(chance.randint(20, 40)) for _ in range(chance.randint(2, 5))) for _ in range(count)]
    return [Candidate(Layup(half + half[-2::-1], alternating(2 * len(half) - 1))) for half in halves]


def three_spans(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    folder = init(data=scratch / "beams")
    select: Command = [CLTBASE, "select", "floor", *(f"--{name}={value}" for name, value in _THREE_SPANS.items())]
    ours, imports = medians(
        11, lambda: run(select, folder), lambda: run([sys.executable, "-c", "import polars, duckdb"])
    )
    yield Result("select, three spans in fire / polars and duckdb", ours, imports, "s", 2.5)

    current = warehouse(folder)
    product = Product(current.facts_of(current.document("klh")), Targets.of("floor", _THREE_SPANS))
    few, many = medians(5, *(partial(evaluate, product, _candidates(count)) for count in (_FEW, _MANY)))
    yield Result(f"  a lay-up among {_MANY:,} / among {_FEW}", 1e6 * many / _MANY, 1e6 * few / _FEW, "µs", 1)
