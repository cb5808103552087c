"""Work on untrusted input runs in a worker process, so that a hang or a crash costs that input only.

Workers are plain subprocesses: unlike multiprocessing, they ask nothing of the calling program, and can be started
from a thread, from Streamlit or from a cluster's worker. A worker is reused, and ends when its parent does.
"""

import atexit
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from cltbase.model.errors import CltbaseError

MEMORY_MB = 3072
START_SECONDS = 30
_idle: list["subprocess.Popen[bytes]"] = []


class TookTooLong(CltbaseError):
    """`step` is the last one that the worker reported."""

    def __init__(self, step: int) -> None:
        super().__init__("it took too long.")
        self.step = step


def call(function: str, *arguments: Any, seconds: float) -> Any:
    """Runs "module:function" with the arguments and a last one, `beat(step, steps)`, that restarts the clock."""
    worker = _worker()
    assert worker.stdin and worker.stdout
    step, late = 0, threading.Event()

    def stop() -> None:
        late.set()
        worker.kill()

    try:
        pickle.dump((function, arguments), worker.stdin)
        worker.stdin.flush()
        while True:
            # Before the first beat, the worker may still be importing.
            clock = threading.Timer(seconds + (0 if step else START_SECONDS), stop)
            clock.start()
            try:
                kind, value = pickle.load(worker.stdout)
            finally:
                clock.cancel()
            if kind != "beat":
                break
            step = value
    except BaseException as error:
        _close(worker)
        if not isinstance(error, EOFError | OSError | pickle.UnpicklingError):
            raise
        if late.is_set():
            raise TookTooLong(step) from None
        raise CltbaseError(
            f"its reader stopped unexpectedly, or needed more than {MEMORY_MB} MB. Check that it opens elsewhere."
        ) from None
    _idle.append(worker)
    if kind == "error":
        raise CltbaseError(value)
    return value


def _worker() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (worker := _idle.pop()).poll() is not None:
            _close(worker)
        return worker
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )


def _close(worker: "subprocess.Popen[bytes]") -> None:
    worker.kill()
    with suppress(OSError, ValueError):
        worker.communicate()


@atexit.register
def _close_all() -> None:
    while _idle:
        _close(_idle.pop())


if hasattr(os, "register_at_fork"):
    # A forked child must not share its parent's pipes.
    os.register_at_fork(after_in_child=_idle.clear)


def _serve() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_MB * 2**20,) * 2)
    gc.set_threshold(50_000)
    # Whatever a library prints must not end up among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def reply(kind: str, value: Any) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    requests = os.fdopen(0, "rb")
    while requests.peek(1):
        name, arguments = pickle.load(requests)
        module, _, attribute = name.partition(":")
        try:
            function: Callable[..., Any] = getattr(import_module(module), attribute)
            reply("result", function(*arguments, lambda step, steps: reply("beat", step)))
        except CltbaseError as error:
            reply("error", str(error))
        except MemoryError:
            reply("error", f"it needs more than the limit of {MEMORY_MB} MB of memory.")
        except Exception as error:
            reply(
                "error",
                f"it could not be read ({type(error).__name__}: {error}). This is a fault in cltbase: "
                f"please report it.",
            )


if __name__ == "__main__":
    _serve()
