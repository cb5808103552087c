"""All floor checks with fire on 100,000 lay-ups, beside the limitstates package."""

import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import measure
from benchmarks.measure import Result
from cltbase import Targets
from cltbase.api.store import warehouse
from cltbase.design.candidates import Candidate
from cltbase.design.evaluate import evaluate
from cltbase.design.product import Product
from cltbase.model.layup import Layup, alternating

COUNT = 100_000
_HERE = Path(__file__).parent
# Its charring needs an older numpy than cltbase uses.
_ENVIRONMENT = _HERE.parent / ".venv-limitstates"
_BASELINE = ["limitstates==0.3.1", "numpy==2.2.6"]


def _layers() -> list[tuple[float, ...]]:
    """Symmetric lay-ups of three to nine layers, seeded."""
    chance = random.Random(1)
    halves = [tuple(float(chance.randint(20, 40)) for _ in range(chance.randint(2, 5))) for _ in range(COUNT)]
    return [half + half[-2::-1] for half in halves]


def _our_seconds() -> float:
    """From bare lay-ups to each one's status, governing check and utilisation."""
    current = warehouse(None)
    facts = current.facts_of(current.document("klh"))
    candidates = [Candidate(Layup(layers, alternating(len(layers)))) for layers in _layers()]

    def check_all() -> object:
        result = evaluate(Product(facts, Targets("floor", span=5, dead=1.5, live=2, fire="REI 60")), candidates)
        return result.status, result.governing, result.utilisation

    return measure.seconds(check_all)


def run(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    python = _ENVIRONMENT / "bin" / "python"
    if not python.exists():
        measure.run([sys.executable, "-m", "venv", _ENVIRONMENT])
    measure.run([python, "-m", "pip", "install", "--quiet", *_BASELINE])
    (sample := scratch / "layers.json").write_text(json.dumps(_layers()))
    theirs = float(measure.run([python, _HERE / "limitstates_loop.py", sample]))
    ours: measure.Command = [sys.executable, "-m", __name__]
    seconds = float(measure.run(ours, scratch / "checks"))
    yield Result("floor checks of a lay-up / limitstates", 1e6 * seconds / COUNT, 1e6 * theirs / COUNT, "µs", 1 / 3)
    yield Result("  peak memory / 1000 MB", measure.peak_mb(ours, scratch / "checks"), 1000, "MB", 1)


if __name__ == "__main__":
    print(_our_seconds())
