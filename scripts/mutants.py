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
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from cosmic_ray.commands import init
from cosmic_ray.mutating import mutate_and_test
from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import MutationSpec, TestOutcome, WorkerOutcome
from coverage import CoverageData

import cltbase

ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = ("model", "pipeline", "db", "design", "dashboard", "extracted")
_TESTS = (
    "tests/design", "tests/cltbase/test_projects.py", "tests/cltbase/test_project_edits.py",
    "tests/cltbase/test_tender.py",
)  # fmt: skip
_PYTEST = (sys.executable, "-m", "pytest", "-xq", "--tb=no", "-p", "no:cacheprovider")
# The slowest tests are left out, and a mutant gets a share of the others' time. Either can only lower the score.
_QUICK = "not agree and not command and not kill and not prints_on"
_SHARE_OF_TIME = 0.15
_LEAST_CAUGHT = 0.9
_TIMEOUT_SECONDS = 300
# "0.12s call     tests/design/test_rules.py::test_bearing"
_DURATION = re.compile(r"^([\d.]+)s call +(.+)$", re.MULTILINE)


def _work_on_copy(folder: Path) -> None:
    """The checkout is never changed. Links make the copy a whole package, which goes before the installed one."""
    copy = shutil.copytree(ROOT, folder / "checkout", ignore=shutil.ignore_patterns(".*", "__pycache__"))
    for beside in ROOT.parent.glob("shared"):
        (folder / beside.name).symlink_to(beside.resolve())
    for name in _FOLDERS:
        (copy / "cltbase" / name).symlink_to(copy / name)
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, (str(copy), os.environ.get("PYTHONPATH"))))
    os.environ["CLTBASE_BUILT_FOLDER"] = str(cltbase.init(data=folder / "data"))
    os.chdir(copy)
    # A mutant may keep its file's size and second, so only a checksum tells that the bytecode is stale.
    subprocess.run([sys.executable, "-m", "compileall", "-q", "--invalidation-mode=checked-hash", "design"], check=True)
    tested = subprocess.check_output([sys.executable, "-c", "import cltbase.design as d; print(d.__file__)"], text=True)
    if not Path(tested.strip()).resolve().is_relative_to(copy.resolve()):
        sys.exit(f"The tests would import {tested.strip()}, and see no mutant.")


def _mutants() -> list[MutationSpec]:
    """Without those in type annotations, which fail on import and would flatter the tests."""
    modules = sorted(Path("design").rglob("*.py"))
    with use_db("mutants.sqlite") as session:
        init(modules, session, {})
        found = [item.mutations[0] for item in session.work_items]
    typed = {module: list(_annotations(module)) for module in modules}
    found = [m for m in found if not any(_holds(annotation, m) for annotation in typed[m.module_path])]
    return sorted(found, key=lambda m: (m.module_path, m.start_pos, m.operator_name))


def _nodes(module: Path) -> Iterator[ast.AST]:
    return ast.walk(ast.parse(module.read_text("utf-8")))


def _annotations(module: Path) -> Iterator[ast.expr]:
    for node in _nodes(module):
        yield from filter(None, (getattr(node, "annotation", None), getattr(node, "returns", None)))


def _holds(node: ast.expr | ast.stmt, mutant: MutationSpec) -> bool:
    return (node.lineno, node.col_offset) <= mutant.start_pos < (node.end_lineno or 0, node.end_col_offset or 0)


def _statement_lines(mutant: MutationSpec) -> range | None:
    """Of the statement that holds the mutant; None outside a function's body, where it runs on import."""
    around = [node for node in _nodes(mutant.module_path) if isinstance(node, ast.stmt) and _holds(node, mutant)]
    if not any(isinstance(node, ast.FunctionDef) for node in around[:-1]):
        return None
    return range(around[-1].lineno, (around[-1].end_lineno or 0) + 1)


@dataclass(frozen=True)
class Baseline:
    """A run without a mutant: how long each test takes, and which lines it reaches."""

    seconds: dict[str, float]
    coverage: CoverageData

    @classmethod
    def run(cls) -> "Baseline":
        measured = ("--cov=design", "--cov-context=test", "--cov-report=", "--durations=0", "--durations-min=0")
        result = subprocess.run([*_PYTEST, *measured, "-k", _QUICK, *_TESTS], capture_output=True, text=True)
        if result.returncode:
            sys.exit(f"The tests fail without a mutant.\n{result.stdout[-2000:]}{result.stderr}")
        coverage = CoverageData()
        coverage.read()
        return cls({test: float(seconds) for seconds, test in _DURATION.findall(result.stdout)}, coverage)

    def tests_for(self, mutant: MutationSpec) -> list[str]:
        """Those that reach it, the quickest first."""
        by_line = self.coverage.contexts_by_lineno(str(mutant.module_path.resolve()))
        contexts = (context for line in _statement_lines(mutant) or by_line for context in by_line.get(line, ()))
        reaching = {context.rpartition("|")[0] for context in contexts} & self.seconds.keys()
        ordered = sorted(reaching, key=lambda test: (self.seconds[test], test))
        spent = accumulate((self.seconds[test] for test in ordered), initial=0.0)
        allowed = _SHARE_OF_TIME * sum(self.seconds.values())
        return [test for test, before in zip(ordered, spent, strict=False) if before < allowed]


def _survival(mutant: MutationSpec, tests: list[str]) -> str | None:
    """The change that no test noticed, or None if one did."""
    command = [*_PYTEST, "-p", "no:cov", *tests] if tests else [sys.executable, "-c", ""]
    result = mutate_and_test([mutant], shlex.join(command), _TIMEOUT_SECONDS)
    if result.worker_outcome != WorkerOutcome.NORMAL or "no tests ran" in result.output:
        sys.exit(f"A mutant of {mutant.module_path} could not be tested.\n{result.output}")
    if result.test_outcome != TestOutcome.SURVIVED:
        return None
    changed = [line for line in result.diff.splitlines() if line[:1] in "+-" and line[:3] not in ("+++", "---")]
    return "\n".join([f"{mutant.module_path}:{mutant.start_pos[0]} survives {len(tests)} tests", *changed])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        _work_on_copy(Path(folder))
        baseline, mutants = Baseline.run(), _mutants()
        caught = options.count
        for number, mutant in enumerate(random.Random(options.seed).sample(mutants, options.count), 1):
            print(f"{number} of {options.count}", end="\r", file=sys.stderr, flush=True)
            if survival := _survival(mutant, baseline.tests_for(mutant)):
                caught -= 1
                print(survival, end="\n\n", flush=True)
        os.chdir(ROOT)
    print(f"Caught {caught} of {options.count}, drawn from {len(mutants)} mutants with the seed {options.seed}.")
    sys.exit(caught < _LEAST_CAUGHT * options.count)


if __name__ == "__main__":
    main()
