"""Runs the design tests on a seeded sample of Cosmic Ray's mutants of design/, and prints those that survive."""

import argparse
import ast
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from cosmic_ray.commands import init
from cosmic_ray.mutating import mutate_and_test
from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import MutationSpec, TestOutcome, WorkerOutcome

import cltbase

ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = ("model", "pipeline", "db", "design", "dashboard", "extracted")
_LEAST_CAUGHT = 0.9
_SECONDS = 900
# The slowest tests are left out, and so is what cannot reach a mutant. Either can only lower the score.
_QUICK = "not agree and not command"
_OF_BEAMS = ("test_beam", "test_factors", "test_plate")
# "FAILED tests/design/test_rules.py::test_bearing"
_FAILED_FILE = re.compile(r"^(?:FAILED|ERROR) (tests/\S+?\.py)", re.MULTILINE)


def _work_on_copy(folder: Path) -> None:
    """The checkout is never changed. The copy goes before the installed package, as a folder of links."""
    copy = shutil.copytree(ROOT, folder / "checkout", ignore=shutil.ignore_patterns(".*", "__pycache__"))
    for beside in ROOT.parent.glob("shared"):
        (folder / beside.name).symlink_to(beside.resolve())
    package = folder / "path" / "cltbase"
    package.mkdir(parents=True)
    for target in (*(copy / "cltbase").iterdir(), *(copy / name for name in _FOLDERS)):
        (package / target.name).symlink_to(target)
    os.environ["PYTHONPATH"] = str(package.parent)
    os.chdir(copy)
    # A mutant may keep its file's size and second, so only a checksum tells that the bytecode is stale.
    subprocess.run([sys.executable, "-m", "compileall", "-q", "--invalidation-mode=checked-hash", "."], check=True)
    os.environ["CLTBASE_BUILT_FOLDER"] = str(cltbase.init(data=folder / "data"))


def _annotations(module: Path) -> Iterator[ast.expr]:
    for node in ast.walk(ast.parse(module.read_text("utf-8"))):
        yield from filter(None, (getattr(node, "annotation", None), getattr(node, "returns", None)))


def _mutants() -> list[MutationSpec]:
    """Without those in type annotations, which fail on import and would flatter the tests."""
    modules = sorted(Path("design").rglob("*.py"))
    with use_db("mutants.sqlite") as session:
        init(modules, session, {})
        found = [item.mutations[0] for item in session.work_items]
    typed = {
        module: [((a.lineno, a.col_offset), (a.end_lineno or 0, a.end_col_offset or 0)) for a in _annotations(module)]
        for module in modules
    }
    found = [m for m in found if not any(start <= m.start_pos < end for start, end in typed[m.module_path])]
    return sorted(found, key=lambda m: (m.module_path, m.start_pos, m.operator_name))


def _pytest(files: list[str]) -> list[str]:
    return [sys.executable, "-m", "pytest", "-xq", "--tb=no", "-p", "no:cacheprovider", "-k", _QUICK, *files]


def _first_order(files: list[str], folder: str) -> list[str]:
    of_beams = [name for name in files if Path(name).name.startswith(_OF_BEAMS)]
    chosen = of_beams if folder == "continuous" else files
    return sorted(chosen, key=lambda name: ("properties" in name or "dropped" in name, name in of_beams))


def _survivors(sample: list[MutationSpec], files: list[str]) -> Iterator[str]:
    """The test file that caught a folder's last mutant is tried first on its next."""
    orders: dict[str, list[str]] = {}
    for number, mutant in enumerate(sample, 1):
        print(f"{number} of {len(sample)}", end="\r", file=sys.stderr, flush=True)
        folder = mutant.module_path.parent.name
        order = orders.setdefault(folder, _first_order(files, folder))
        result = mutate_and_test([mutant], shlex.join(_pytest(order)), _SECONDS)
        if result.worker_outcome != WorkerOutcome.NORMAL:
            sys.exit(f"A mutant of {mutant.module_path} could not be tested.\n{result.output}")
        if result.test_outcome == TestOutcome.SURVIVED:
            changed = [line for line in result.diff.splitlines() if line[:1] in "+-" and line[:3] not in ("+++", "---")]
            yield "\n".join([f"{mutant.module_path}:{mutant.start_pos[0]}", *changed])
        elif caught := _FAILED_FILE.search(result.output):
            order.sort(key=lambda name: name != caught[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        _work_on_copy(Path(folder))
        files = sorted(map(str, Path("tests/design").rglob("test_*.py")))
        if subprocess.run(_pytest(files)).returncode:
            sys.exit("The tests fail without a mutant.")
        mutants = _mutants()
        sample = sorted(random.Random(options.seed).sample(mutants, options.count), key=lambda m: m.module_path)
        caught = len(sample)
        for survivor in _survivors(sample, files):
            caught -= 1
            print(survivor, end="\n\n", flush=True)
        os.chdir(ROOT)
    print(f"Caught {caught} of {len(sample)}, drawn from {len(mutants)} mutants with the seed {options.seed}.")
    sys.exit(caught < _LEAST_CAUGHT * len(sample))


if __name__ == "__main__":
    main()
