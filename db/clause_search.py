"""Finding clauses: by words, and for a value that no reader found."""

from collections.abc import Callable, Iterable

from cltbase.model.clauses import SPACINGS, cite_clause
from cltbase.model.facts import show
from cltbase.model.records import Clause
from cltbase.model.tables import FACES, FASTENERS

_MOST_POINTED_TO = 2


def matches(clause: Clause, search: str) -> bool:
    """Whether the clause has every word. A number must be one of its values, with either decimal mark, or its own."""
    words = search.casefold().split()
    text = " ".join([clause.heading, *clause.topics, clause.text or ""]).casefold() if words else ""
    numbers = {*map(show, clause.numbers or ()), clause.clause} if words else set()
    spelt = text.replace("-", " ")
    return all(_number(word) in numbers or word in numbers or word.replace("-", " ") in spelt for word in words)


def _number(word: str) -> str:
    try:
        return show(float(word.replace(",", ".")))
    except ValueError:
        return word


def on_property(clauses: Iterable[Clause], name: str) -> str | None:
    """Where a property that was not found may stand, among one document's open clauses."""
    return _cited([clause for clause in clauses if name in clause.mentions], lambda clause: clause.status == "unread")


def on_spacing(clauses: Iterable[Clause], fastener: str, face: str) -> str | None:
    """The same for the distances of a fastener. A clause that names no fastener or no face may hold for any."""

    def may_hold(clause: Clause, name: str, names: tuple[str, ...]) -> bool:
        return name in clause.mentions or set(names).isdisjoint(clause.mentions)

    found = [
        clause
        for clause in clauses
        if SPACINGS in clause.mentions and may_hold(clause, fastener, FASTENERS) and may_hold(clause, face, FACES)
    ]
    return _cited(found, lambda clause: (fastener in clause.mentions) * 2 + (face in clause.mentions))


def _cited(clauses: list[Clause], fit: Callable[[Clause], int]) -> str | None:
    return "; ".join(map(cite_clause, sorted(clauses, key=fit, reverse=True)[:_MOST_POINTED_TO])) or None


def excerpt(text: str | None, numbers: Iterable[float] | None, search: str | None, topic: str | None) -> str:
    """The sentences with a searched word, or else those on the topic. Without text, the numbers."""
    if text is None:
        return "; ".join(dict.fromkeys(map(show, numbers or ())))
    from cltbase.pipeline.outline.topics import topics_of

    lines, words = text.split("\n"), (search or "").casefold().split()
    sentences = lines[1:] or lines
    hits = [line for line in lines if any(word in line.casefold() for word in words)]
    return " ".join(hits or [line for line in sentences if topic and topic in topics_of([line])] or sentences)
