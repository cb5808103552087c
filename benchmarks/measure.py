"""Timing, peak memory, and a result with its target."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

CLTBASE = Path(sys.executable).with_name("cltbase")
Command = list[str | Path]


@dataclass(frozen=True)
class Result:
    name: str
    ours: float
    baseline: float
    unit: str
    most: float

    @property
    def met(self) -> bool:
        return self.ours <= self.most * self.baseline

    def __str__(self) -> str:
        ours, baseline = (f"{float(f'{value:.3g}'):g} {self.unit}" for value in (self.ours, self.baseline))
        ratio = f"{self.ours / self.baseline:8.2f}{self.most:9.2f}"
        return f"{self.name:52}{ours:>12}{baseline:>12}{ratio}{'' if self.met else '  MISSED'}"


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def medians(repeats: int, *actions: Callable[[], object]) -> list[float]:
    """The actions take turns, so that a busy spell of the machine slows them alike."""
    rounds = [[seconds(action) for action in actions] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def _environment(data: Path | None) -> dict[str, str]:
    return dict(os.environ) | ({"CLTBASE_DATA": str(data)} if data else {})


def run(command: Command, data: Path | None = None) -> str:
    done = subprocess.run(command, env=_environment(data), capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{command[:2]} failed:\n{done.stderr[-2000:]}")
    return done.stdout


def peak_mb(command: Command, data: Path | None = None) -> float:
    """The highest resident memory of any one process of the command. Watching costs time, so it is not timed."""
    peak = 0
    quiet = subprocess.DEVNULL
    with psutil.Popen(command, env=_environment(data), stdout=quiet, stderr=quiet) as parent:
        while parent.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, *(process.memory_info().rss for process in [parent, *parent.children(True)]))
            time.sleep(0.005)
    if parent.returncode:
        sys.exit(f"{command[:2]} failed.")
    return peak / 1e6
