"""Whether the time to read a text grows in step with its size."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Result, medians
from cltbase.pipeline.worker import extract_file

_COVER = (
    "European Technical Assessment ETA-99/0100 of 1 March 2020\n\nTrade name\tTestwood CLT\n"
    "This European Technical Assessment is issued on the basis of\tEAD 130005-00-0304\n\n1 Technical description\n\n"
)


def _layups(count: int) -> str:
    return "Name\tThickness\tLayers\n" + "".join(f"P{n}\t{100 + n % 40}\t40-{20 + n % 40}-40\n" for n in range(count))


def run(pdfs: list[Path], scratch: Path) -> Iterator[Result]:
    for name, body, size in (
        ("tabs in a line", lambda count: "a" + "\t" * count + "b", 10_000),
        ("lay-ups", _layups, 400),
    ):
        texts = ((_COVER + body(count)).encode() for count in (10 * size, size))
        large, small = medians(3, *(partial(extract_file, "a.txt", text, lambda page, pages: None) for text in texts))
        yield Result(f"Read {10 * size:,} {name}, against {size:,}", large, small, "s", 12)
