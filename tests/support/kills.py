"""Kills cltbase at random steps of a change, and checks that the old data or the new is left.

    python -m tests.support.kills 200

Each run is a fork of this process, which has imported everything and computed nothing: polars does not survive a fork
once it has been used. For the same reason of speed, files are read in the process itself, and only once.
"""

import json
import os
import random
import shutil
import signal
import sys
import tempfile
import traceback
from collections import Counter
from functools import cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import cltbase
from cltbase import isolation
from cltbase.api.documents.workers import EXTRACT
from cltbase.api.store import warehouse
from tests.support.paths import FABLEWOOD_2023, FIRST, SECOND

LIST = ("list.csv", b"name,layers\nA,40-30-40\nB,30-30-30-30-30")
CHANGES = {
    "ingest": lambda data: cltbase.ingest(SECOND, data=data),
    "correct": lambda data: cltbase.correct(
        FABLEWOOD_2023, "override", "properties", "lambda", {"value": 0.14}, reason="erratum", data=data
    ),
    "import": lambda data: cltbase.import_layups(LIST, "fablewood", data=data),
    "remove": lambda data: cltbase.remove(FABLEWOOD_2023, data=data),
}
# Python announces each of these to an audit hook before it happens.
EVENTS = {"open", "os.mkdir", "os.rename", "os.remove", "os.rmdir"}


def forked(work):
    """What `work` returns in a child process, or None if that is killed."""
    reading, writing = os.pipe()
    if child := os.fork():
        os.close(writing)
        with os.fdopen(reading) as pipe:
            answer = pipe.read()
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -signal.SIGKILL), "The child failed."
        return json.loads(answer) if answer else None
    try:
        os.write(writing, json.dumps(work()).encode())
        os._exit(0)
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def steps_of(change, data, fatal=None):
    """Makes the change, and counts its steps that write. Just before the `fatal` one, the process is killed."""
    steps = 0

    def step():
        nonlocal steps
        if steps == fatal:
            os.kill(os.getpid(), signal.SIGKILL)
        steps += 1

    def hook(event, arguments):
        only_reads = event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if event in EVENTS and not only_reads and ".pyc" not in str(arguments[0]):
            step()

    sync = os.fsync
    os.fsync = lambda descriptor: step() or sync(descriptor)
    sys.addaudithook(hook)
    CHANGES[change](data)
    return steps


def state(data):
    """A checksum of the facts that are served and of the stored files."""
    facts = warehouse(data).facts
    files = [path for folder in ("extracted", "sources") for path in sorted((data / folder).rglob("*"))]
    contents = [(str(path.relative_to(data)), path.read_bytes()) for path in files if path.is_file()]
    return sha256(repr((facts, contents)).encode()).hexdigest()


@cache
def _called(function, arguments):
    module, _, name = function.partition(":")
    return getattr(import_module(module), name)(*arguments, lambda *_: None)


def call_here(function, *arguments, **_):
    return _called(function, arguments) if "worker" in function else _called.__wrapped__(function, arguments)


def warm_up():
    isolation.call = call_here
    for name in ("ingest", "correct", "import_layups", "remove"):
        getattr(cltbase, name)
    for module in ("cltbase.pipeline.validation.schemas", "cltbase.db.storage.bulky_tables", "pyarrow", "filelock"):
        import_module(module)
    for path in (FIRST, SECOND):
        call_here(EXTRACT, path.name, path.read_bytes())


def run(count, scratch):
    start, data = scratch / "start", scratch / "data"
    # What a killed process leaves among the temporary files goes with the rest.
    tempfile.tempdir = str(scratch)

    def fresh():
        shutil.rmtree(data, ignore_errors=True)
        shutil.copytree(start, data)

    old = forked(lambda: cltbase.init(empty=True, data=start) and cltbase.ingest(FIRST, data=start) and state(start))
    outcomes, rng = Counter(), random.Random(count)
    for change in CHANGES:
        fresh()
        steps = forked(lambda: steps_of(change, data))  # noqa: B023
        states = {old: "old", forked(lambda: state(data)): "new"}
        assert len(states) == 2, f"{change} changed nothing."
        shuffled = rng.sample(range(steps), steps)
        for fatal in (shuffled * count)[: count // len(CHANGES)]:
            fresh()
            assert forked(lambda: steps_of(change, data, fatal)) is None, "It was not killed."  # noqa: B023
            outcomes[f"{change} {states.get(forked(lambda: state(data)), f'BROKEN at step {fatal}')}"] += 1
    return outcomes


if __name__ == "__main__":
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        found = run(int(sys.argv[1]), Path(folder))
    print(json.dumps(found, sort_keys=True))
    sys.exit(any("BROKEN" in outcome for outcome in found))
