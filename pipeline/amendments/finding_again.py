"""What an amendment is about, in a reading that may have changed since it was made."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from cltbase.model.column_text import from_text
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of, show, subject_of, value_of
from cltbase.model.records import FACT_TABLES, TABLES, Fact, Facts, Finding, PrintedValue
from cltbase.model.tables import SOURCE, Citation

from .amendment import Amendment, about, guard_of
from .typed_values import check_table

# The parts of a key that are a reader's wording, or that a better reader may add or find to be printed after all.
_WORDED = ("condition", "designation", "description", "example", "position", "orientations")
# Tables in which a printed value gives one fact. A cell of spacings gives one for each fastener.
_ONE_A_PLACE = ("properties", "layups", "sound_examples")
_SEVERITY_ORDER = {"info": 0, "warning": 1, "error": 2}


def find_fact(facts: Facts, table: str, key: str) -> Fact:
    """By its key, or by a beginning that no other key has."""
    check_table(table)
    rows: dict[str, Fact] = {key_of(row): row for row in facts.table(table)}
    starting = [name for name in rows if name.startswith(f"{key} ")]
    if key not in rows and len(starting) != 1:
        raise unknown(f"key in {table}", key, starting or rows)
    return rows[key if key in rows else starting[0]]


def corrected_fact(facts: Facts, amendment: Amendment) -> Fact | None:
    """The fact with the correction's key, or else the only one that can be the same under another key."""
    check_table(amendment.table)
    rows: list[Fact] = facts.table(amendment.table)
    if named := [row for row in rows if key_of(row) == amendment.key]:
        return named[0]
    unclaimed = [row for row in rows if not row.correction]
    said = {name: text for name, text in amendment.old.items() if name not in _WORDED}
    if amendment.about:
        was = place_of(amendment.about)
        unclaimed = [row for row in unclaimed if same_spot(row.source, was)]
    same = [row for row in unclaimed if said and said.items() <= guard_of(row).items()]
    if amendment.about and not same:
        # Both its key and its value may be read otherwise. The same printed words then tell it.
        subject = amendment.old.get("property", amendment.table)
        same = [row for row in unclaimed if was.text and row.source.text == was.text and subject_of(row) == subject]
        same = same if amendment.table in _ONE_A_PLACE else []
    return same[0] if len(same) == 1 else None


def place_of(about: Mapping[str, str]) -> Citation:
    return Citation.of({column.name: from_text(column, about.get(column.name, "")) for column in SOURCE})


def same_spot(one: Citation, other: Citation) -> bool:
    """In one file: the same line, or the same page with boxes that meet."""
    if (one.page, one.line) != (other.page, other.line):
        return False
    if not (one.box and other.box and len(one.box) == len(other.box) == 4):
        return True
    lefts, tops, rights, bottoms = zip(one.box, other.box, strict=True)
    return max(lefts) < min(rights) and max(tops) < min(bottoms)


def value_names(values: Sequence[PrintedValue]) -> dict[int, str]:
    """By position, a name that outlasts a new reading: "4: 1.2 #2" is the second 1.2 on page or line 4."""
    seen: Counter[str] = Counter()
    names = {}
    for value in values:
        name = f"{value.source.page or value.source.line}: {show(value.number)}"
        seen[name] += 1
        names[value.position] = f"{name} #{seen[name]}"
    return names


def held_fact(table: str | None, row: str | None) -> Fact | None:
    """The row that a finding holds. A column that was added since it was stored is null."""
    if not (table and row):
        return None
    try:
        if table not in FACT_TABLES:
            raise KeyError(table)
        fact: Fact = TABLES[table].from_row(json.loads(row))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CltbaseError("The row that the finding holds is damaged. Run `cltbase reread`.") from None
    return fact


def accepted_finding(findings: Sequence[Finding], amendment: Amendment, same_file: bool) -> Finding | None:
    """The open finding with the accepted id, or else the one that has taken its place under another message."""
    waiting = [row for row in findings if not row.accepted]
    if named := [row for row in waiting if row.finding_id == amendment.key]:
        return named[0]
    if not amendment.about:
        return None
    was, kind = place_of(amendment.about), amendment.about.get("kind")
    held = held_fact(amendment.about.get("held_table"), amendment.about.get("held_row"))
    # Accepting loads a held row, so that must be the very row that the user saw.
    alike = [row for row in waiting if _says(held_fact(row.held_table, row.held_row)) == _says(held)]
    if same_file and (keyed := [row for row in alike if row.key == amendment.about.get("key")]):
        return keyed[0]
    if not same_file:
        return next((row for row in alike if row.kind == kind and was.text and row.source.text == was.text), None)
    severity = _SEVERITY_ORDER.get(amendment.about.get("severity", ""), 0)
    here = [
        row
        for row in alike
        if same_spot(row.source, was)
        and (
            row.kind == kind or (was.text and row.source.text == was.text and _SEVERITY_ORDER[row.severity] == severity)
        )
    ]
    return max(here, key=lambda row: (row.kind == kind, _likeness(row.source.text, was.text)), default=None)


def _says(fact: Fact | None) -> tuple[str, str, str] | None:
    return (fact.TABLE, key_of(fact), value_of(fact)) if fact else None


def _likeness(one: str | None, other: str | None) -> float:
    return SequenceMatcher(None, one or "", other or "").ratio()


def pinned(corrections: Sequence[Amendment], read: Facts, corrected: Facts, stale: set[int]) -> list[Amendment]:
    """Each correction that applies, with its file and its subject, so that it outlasts a new reading."""
    findings = {row.finding_id: row for row in corrected.findings}

    def one(correction: Amendment) -> Amendment:
        has_fact = correction.action in ("override", "drop") and correction.table in FACT_TABLES
        subject = corrected_fact(read, correction) if has_fact else findings.get(correction.key)
        described = correction.about or (about(subject) if subject else {})
        return replace(correction, file=correction.file or read.document.sha256, about=described)

    return [correction if correction.id in stale else one(correction) for correction in corrections]
