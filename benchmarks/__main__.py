"""Runs the benchmarks, and prints each result beside its target. The exit status is 1 if one is missed."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks import beams, checks, commands, growth, redraw

PARTS = {
    "ingest": commands.ingest,
    "growth": growth.run,
    "start": commands.start,
    "beams": beams.three_spans,
    "checks": checks.run,
    "redraw": redraw.run,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, help="a folder of assessment PDFs")
parser.add_argument("--only", choices=PARTS, action="append")
options = parser.parse_args()
pdfs = sorted(options.folder.glob("*.pdf"))
if not pdfs:
    sys.exit(f"{options.folder} holds no PDF. Run: make bench PDFS=<a folder of assessment PDFs>")

print(f"{os.cpu_count()} cores, {len(pdfs)} PDFs\n")
print(f"{'':52}{'cltbase':>12}{'baseline':>12}{'ratio':>8}{'at most':>9}")
missed = False
with tempfile.TemporaryDirectory() as scratch:
    for name in options.only or PARTS:
        for result in PARTS[name](pdfs, Path(scratch)):
            print(result, flush=True)
            missed |= not result.met
sys.exit(missed)
