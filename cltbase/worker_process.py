"""What runs in a worker: it answers its parent's calls, and watches its own memory and its parent's life."""

import faulthandler
import gc
import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, BinaryIO

import psutil

from cltbase.model.errors import CltbaseError

from .isolation import OVER_MEMORY

_WATCH_SECONDS = 0.02
# Each look interrupts the work. With more memory to spare than can be filled in this time, it can wait.
_RELAXED_SECONDS, _AMPLE_BYTES = 0.1, 2 * 2**30
# Left for what can be allocated between two looks.
_MARGIN_BYTES = 32 * 2**20


class Watch:
    """Ends the process while it works, once it is over its memory or its parent is gone. Idle, it costs nothing."""

    def __init__(self, parent_id: int, memory_mb: int) -> None:
        self.most_bytes = memory_mb * 2**20 - _MARGIN_BYTES
        self.working = threading.Event()
        self._self, self._parent = psutil.Process(), psutil.Process(parent_id)
        threading.Thread(target=self._run, daemon=True).start()

    @property
    def used_bytes(self) -> int:
        return int(self._self.memory_info().rss)

    def _orphaned(self) -> bool:
        # Windows never changes a process's parent id, and a virtual environment puts a launcher between the two.
        return not self._parent.is_running() if sys.platform == "win32" else os.getppid() != self._parent.pid

    def _run(self) -> None:
        while self.working.wait():
            spare_bytes = self.most_bytes - self.used_bytes
            if spare_bytes < 0:
                os._exit(OVER_MEMORY)
            if self._orphaned():
                os._exit(1)
            time.sleep(_WATCH_SECONDS if spare_bytes < _AMPLE_BYTES else _RELAXED_SECONDS)

    def refuse_large_allocations(self) -> None:
        """Linux can also refuse memory beforehand. It counts what is reserved, of which libraries leave much unused."""
        if sys.platform == "linux":
            import resource

            now = self._self.memory_info()
            _, hard = resource.getrlimit(resource.RLIMIT_DATA)
            with suppress(ValueError):
                resource.setrlimit(resource.RLIMIT_DATA, (now.data + self.most_bytes - now.rss, hard))


def _answer(
    name: str, arguments: tuple[Any, ...], heartbeat: Callable[[int, int], None], watch: Watch
) -> tuple[str, Any]:
    module, _, attribute = name.partition(":")
    try:
        function: Callable[..., Any] = getattr(import_module(module), attribute)
        watch.refuse_large_allocations()
        return "result", function(*arguments, heartbeat)
    except CltbaseError as error:
        return "error", str(error)
    except MemoryError:
        return "memory", None
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        return "error", f"it could not be read ({cause}). This is a fault in cltbase: please report it."


def _serve_one(requests: BinaryIO, replies: BinaryIO, watch: Watch) -> None:
    name, arguments, seconds = pickle.load(requests)
    wound_up = -math.inf

    def reply(kind: str, value: Any, reusable: bool) -> None:
        pickle.dump((kind, value, reusable), replies, protocol=5)
        replies.flush()

    def wind_up() -> None:
        """Code that holds the interpreter's lock stops the watch, but not this timer. Each new one starts a thread."""
        nonlocal wound_up
        if time.monotonic() > wound_up + 1:
            wound_up = time.monotonic()
            faulthandler.dump_traceback_later(seconds + 5, exit=True)

    def heartbeat(step: int, steps: int) -> None:
        wind_up()
        reply("heartbeat", (step, steps), True)

    wind_up()
    watch.working.set()
    kind, value = _answer(name, arguments, heartbeat, watch)
    # Memory that a library keeps would count against the next call.
    reply(kind, value, kind != "memory" and watch.used_bytes < watch.most_bytes / 2)
    watch.working.clear()
    faulthandler.cancel_dump_traceback_later()


def serve(parent_id: int, memory_mb: int) -> None:
    watch = Watch(parent_id, memory_mb)
    # Reading makes many objects and hardly a cycle.
    gc.set_threshold(500_000)
    # Whatever a library prints must not end up among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests = os.fdopen(0, "rb")
    while requests.peek(1):
        _serve_one(requests, replies, watch)


if __name__ == "__main__":
    serve(*map(int, sys.argv[1:]))
