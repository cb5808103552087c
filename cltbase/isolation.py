"""Work on untrusted input runs in a worker process, so that a hang or a crash costs that input only.

Workers are plain subprocesses: unlike multiprocessing, they ask nothing of the calling program, and can be started
from a thread, from Streamlit or from a cluster's worker. A worker is reused, and ends when its parent does.
"""

import atexit
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Any, TypeAlias

from cltbase.model.errors import CltbaseError

START_SECONDS = 30
_CLOCK_SECONDS = 0.1
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# The exit status of a worker that ended itself at its memory limit.
OVER_MEMORY = 86
Worker: TypeAlias = "subprocess.Popen[bytes]"
Heartbeat = Callable[[int, int], None]


class TookTooLong(CltbaseError):
    """`step` is the last one that the worker reported."""

    def __init__(self, step: int) -> None:
        super().__init__("it took too long.")
        self.step = step


class OutOfMemory(CltbaseError):
    """The worker reached its pool's limit."""


class Pool:
    """At most `size` workers, each with at most `memory_mb` in all. Further calls wait for their turn."""

    def __init__(self, size: int, memory_mb: int) -> None:
        self.size, self.memory_mb = size, memory_mb
        self._start_afresh()
        atexit.register(self.close)
        if hasattr(os, "register_at_fork"):
            # A forked child must not share its parent's pipes.
            os.register_at_fork(after_in_child=self._start_afresh)

    def _start_afresh(self) -> None:
        self.turns = threading.Semaphore(self.size)
        self.idle: list[Worker] = []

    def close(self) -> None:
        while self.idle:
            _close(self.idle.pop())


# One more than an ingest uses, so that a page can be shown meanwhile.
READERS = Pool(CORES + 1, 3072)


def call(
    function: str, *arguments: Any, seconds: float, on_heartbeat: Heartbeat | None = None, pool: Pool = READERS
) -> Any:
    """Runs "module:function" with the arguments and a last one, `heartbeat(step, steps)`, that restarts the clock.

    Each heartbeat is passed on to `on_heartbeat`, in the calling thread.
    """
    with pool.turns:
        worker = _worker(pool)
        try:
            kind, value, reusable = _exchange(
                worker, (function, arguments, seconds + START_SECONDS), seconds, on_heartbeat
            )
        except BaseException:
            _close(worker)
            raise
        if reusable:
            pool.idle.append(worker)
        else:
            _close(worker)
    if kind == "memory":
        raise OutOfMemory(f"it needs more than the limit of {pool.memory_mb} MB of memory.")
    if kind == "stopped":
        raise OutOfMemory(
            f"its reader stopped unexpectedly, or needed more than {pool.memory_mb} MB. Check that it opens elsewhere."
        )
    if kind == "error":
        raise CltbaseError(value)
    return value


class _Clock:
    """Kills a worker that is still busy at the `deadline`, which may be moved. A timer for each page costs too much."""

    def __init__(self, worker: Worker) -> None:
        self.deadline, self.late, self.stopped = math.inf, False, threading.Event()
        threading.Thread(target=self._run, args=(worker,), daemon=True).start()

    def _run(self, worker: Worker) -> None:
        while not self.late and not self.stopped.wait(_CLOCK_SECONDS):
            if time.monotonic() > self.deadline:
                self.late = True
                worker.kill()

    def close(self) -> None:
        self.stopped.set()


def _exchange(worker: Worker, request: object, seconds: float, on_heartbeat: Heartbeat | None) -> tuple[str, Any, bool]:
    """The kind of the worker's last reply, its value, and whether the worker can serve again."""
    assert worker.stdin and worker.stdout
    with suppress(OSError):
        pickle.dump(request, worker.stdin)
        worker.stdin.flush()
    step, for_starting = 0, START_SECONDS
    with closing(_Clock(worker)) as clock:
        while True:
            # Before the first heartbeat, the worker may still be importing.
            clock.deadline = time.monotonic() + seconds + for_starting
            try:
                kind, value, reusable = pickle.load(worker.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                if clock.late:
                    raise TookTooLong(step) from None
                with suppress(subprocess.TimeoutExpired):
                    worker.wait(1)
                return "memory" if worker.returncode == OVER_MEMORY else "stopped", None, False
            clock.deadline = math.inf
            if kind != "heartbeat":
                return kind, value, reusable
            step, for_starting = value[0], 0
            if on_heartbeat:
                on_heartbeat(*value)


def _worker(pool: Pool) -> Worker:
    with suppress(IndexError):
        while (worker := pool.idle.pop()).poll() is not None:
            _close(worker)
        return worker
    command = [sys.executable, "-P", "-m", "cltbase.worker_process", str(os.getpid()), str(pool.memory_mb)]
    # BLAS would reserve memory for a thread on each core, and no worker needs it.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    )


def _close(worker: Worker) -> None:
    worker.kill()
    with suppress(OSError, ValueError):
        worker.communicate()
