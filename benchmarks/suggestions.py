"""How often the review's suggestions are right: python -m benchmarks.suggestions FOLDER_OF_TEXT_CONVERSIONS

Each wording and symbol of a property that a document uses is hidden in turn, and the document is read without it. The
values that it then loses should be suggested as what they were. Any suggestion for another open value is wrong, unless
it repeats the property's value.
"""

import sys
from collections import Counter
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cltbase.model.records import Facts
from cltbase.pipeline import vocabulary
from cltbase.pipeline.notation import labels, left_over
from cltbase.pipeline.suggestions import properties
from cltbase.pipeline.suggestions.context import passages
from cltbase.pipeline.suggestions.properties import NUMERIC, Experience, property_drafts
from cltbase.pipeline.worker import extract_file


def read(path: Path) -> Facts:
    return extract_file(path.name, path.read_bytes(), lambda page, pages: None)


def _forget() -> None:
    for module in (vocabulary, labels, left_over, properties):
        for function in vars(module).values():
            if hasattr(function, "cache_clear") and function is not vocabulary.languages:
                function.cache_clear()


@contextmanager
def hidden(table: MutableMapping[str, Any], key: str) -> Iterator[None]:
    whole = dict(table)
    del table[key]
    _forget()
    yield
    table.clear()
    table.update(whole)
    _forget()


def used_wordings(facts: Facts) -> Iterator[tuple[Any, str]]:
    """Those that stand in a row or a sentence which gave a property."""
    positions = {
        position for row in facts.properties if row.property in NUMERIC for position in row.source.values or ()
    }
    texts = [p.text for p in passages(facts) if any(value.position in positions for value in p.values)]
    naming = [f"property.{name}" for name in vocabulary.members("property") if name in NUMERIC]
    english = vocabulary.languages()[0].meanings
    parts = [name for name in english if any(f"<{name}>" in wording for own in naming for wording in english[own])]
    for meaning in dict.fromkeys(naming + parts):
        for wording in list(english[meaning]):
            pattern = vocabulary._pattern(wording)[0]
            if any(pattern.search(text.lower()) for text in texts):
                yield english[meaning], wording
    printed = {symbol for text in texts for symbol in labels.symbols_in(properties.SUBSCRIPT.sub(r"_{\1}", text))}
    yield from ((labels._BY_SYMBOL, symbol) for symbol in sorted(printed & labels._BY_SYMBOL.keys()))


def judged(facts: Facts, whole: Facts, others: list[Facts], is_hidden: bool) -> Iterator[tuple[str, str]]:
    """What is suggested for each open value, with its text. `whole` is the document as read with all wordings."""
    right = [row for row in whole.properties if row.property in NUMERIC]
    truth = {position: row.property for row in right for position in row.source.values or ()}
    was_read = {value.position for value in whole.coverage if value.state == "read"}
    lost = {value.position for value in facts.coverage if value.state != "read"} & was_read & truth.keys()
    if is_hidden and not lost:
        return
    experience = Experience.of([row for other in others for row in other.properties], facts.properties)
    for spot in (spot for passage in passages(facts) for spot in passage.spots if spot.value.state != "read"):
        wanted, number = truth.get(spot.value.position), spot.value.number
        drafts = property_drafts(spot, experience)
        # What is suggested whatever is hidden has been counted once, for the document as read.
        if is_hidden and spot.value.position not in lost and drafts[0].property not in map(truth.get, lost):
            continue
        repeated = {row.property for row in right if number in (row.value_min, row.value_max, *(row.allowed or ()))}
        good = {wanted} if wanted else repeated
        text = f"{drafts[0].property} {drafts[0].score:.1f} for {wanted}: {number:g} in {spot.passage.text[:150]}"
        if spot.value.position in lost:
            yield "lost", text
        if drafts[0].preselected:
            yield f"preselected {'right' if drafts[0].property in good else 'wrong'}", text
        if starred := {draft.property for draft in drafts if draft.starred}:
            yield f"starred {'right' if starred & good else 'wrong'}", text


def measure(folder: Path) -> Iterator[tuple[str, str]]:
    documents = {path: read(path) for path in sorted(folder.glob("*.txt"))}
    for path, whole in documents.items():
        others = [other for other in documents.values() if other is not whole]
        yield from ((f"as read, {verdict}", text) for verdict, text in judged(whole, whole, others, False))
        for table, wording in list(used_wordings(whole)):
            yield "wordings hidden", wording
            with hidden(table, wording):
                yield from judged(read(path), whole, others, True)


if __name__ == "__main__":
    for verdict, count in sorted(Counter(verdict for verdict, _ in measure(Path(sys.argv[1]))).items()):
        print(f"{count:5} {verdict}")
