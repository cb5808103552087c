"""Finding clauses: by words and phrases, and for a value that no reader found."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from cltbase.model.clauses import SPACINGS, cite_clause
from cltbase.model.records import Clause
from cltbase.model.tables import FACES, FASTENERS

_MOST_POINTED_TO = 2
# '"end grain"', or what stands between commas. The comma of "1,3" and "k_c,90" parts nothing.
_PART = re.compile(r'["“„]([^"“”]+)["”“]|((?:[^,"“”„]|,(?=\d))+)')
# "1.3", "1,3"
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
# A shorter word must stand whole, so that "end" does not find "endless".
_SHORTEST_STEM = 4


@dataclass(frozen=True)
class Term:
    """A word or a phrase. A `number` also matches a clause's values, however they are printed."""

    pattern: re.Pattern[str]
    number: float | None

    @classmethod
    def of(cls, text: str) -> "Term":
        words = r"[\s-]+".join(map(_word_pattern, text.split()))
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
        return cls(re.compile(words, re.IGNORECASE), number)

    def is_in(self, clause: Clause) -> bool:
        texts = (clause.clause, clause.heading, *clause.topics, clause.summary, clause.text)
        return self.number in (clause.numbers or ()) or any(self.pattern.search(text) for text in texts if text)


def _word_pattern(word: str) -> str:
    """ "notch" finds "notches" and the reverse, "lay-up" finds "layup", and "1,3" finds "1.3" but not "1.35"."""
    spelt = "".join({"-": r"[\s-]?", ",": "[.,]", ".": "[.,]"}.get(sign, re.escape(sign)) for sign in word)
    start = r"(?<![^\W_])" * word[0].isalnum() + r"(?<!\d[.,])" * word[0].isdigit()
    if word[-1].isdigit():
        return rf"{start}{spelt}(?![.,]?\d)"
    if not word[-1].isalpha():
        return start + spelt
    if len(word) < _SHORTEST_STEM:
        return rf"{start}{spelt}s?(?![^\W_])"
    singulars = [re.escape(word[: -len(ending)]) + r"\b" for ending in ("s", "es") if word.lower().endswith(ending)]
    return start + "(?:" + "|".join([rf"{spelt}\w*", *singulars]) + ")"


def search_terms(search: str, known: Callable[[], Sequence[Clause]]) -> list[Term]:
    """Words in a row are a phrase if they are in quotes, or if one of the `known` clauses has them in a row."""
    terms: list[Term] = []
    for quoted, bare in _PART.findall(search):
        words = (quoted or bare).split()
        phrase = Term.of(" ".join(words))
        is_phrase = len(words) > 1 and (quoted or any(map(phrase.is_in, known())))
        terms += [phrase] if is_phrase else map(Term.of, words)
    return terms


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


def excerpt(text: str | None, search: str | None, topic: str | None) -> str:
    """The sentences with the searched phrase, or else with one of its words, or else those on the topic."""
    if text is None:
        return ""
    from cltbase.pipeline.outline.topics import topics_of

    lines, words = text.split("\n"), (search or "").replace('"', " ").replace(", ", " ").split()
    sentences = lines[1:] or lines
    for terms in ([Term.of(" ".join(words))], list(map(Term.of, words))) if words else ():
        if hits := [line for line in lines if any(term.pattern.search(line) for term in terms)]:
            return " ".join(hits)
    return " ".join([line for line in sentences if topic and topic in topics_of([line])] or sentences)
