"""The command line. Each command is a thin wrapper on a function of the API."""

import atexit
import gc
import io
import os
import sys

from cltbase.model.errors import CltbaseError

from . import changes, clauses, data, design, facts, fasteners, importing, plates, projects, reviewing  # noqa: F401
from .app import app
from .optional_imports import do_without
from .output import remark


def main() -> None:
    # No calculation here needs BLAS, and starting its threads is a large part of a quick command's time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage. Searching them again and again, and once more at exit, is wasted.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if sys.argv[1:2] == ["ingest"]:
        # Wherever they are installed, pandera imports these as well, which takes longer than reading an assessment.
        do_without("pandas", "hypothesis")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        # On Windows, Typer would expand %NAME% and * in every argument, also in a reason or a query.
        app(windows_expand_args=False)
    except CltbaseError as error:
        remark(f"Error: {error}")
        sys.exit(1)
