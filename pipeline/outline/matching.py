"""The runs in which two sequences differ, in about linear time."""

from collections.abc import Hashable, Iterator, Sequence

from rapidfuzz.distance import Indel


def differing_runs(old: Sequence[Hashable], new: Sequence[Hashable]) -> Iterator[tuple[range, range]]:
    """Each pair is what the first has, and the second in its place, between two stretches that they share."""
    was = now = 0
    for start, new_start, size in Indel.opcodes(list(old), list(new)).as_matching_blocks():
        if (start, new_start) != (was, now):
            yield range(was, start), range(now, new_start)
        was, now = start + size, new_start + size
