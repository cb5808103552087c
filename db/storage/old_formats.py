"""What the folders of earlier formats lack, made up for while they are read.

Format 2 adds tables, columns and entered facts, none of which a folder must have, so format 1 is read as it stands.
What it lacks is in its corrections: they name no file, and an acceptance has only the finding's id, which changes
with the message. That is made up for while reading, and written down before the first change to the folder.

Format 3 says which printed values each fact uses, and where a value stands in its sentence. Format 2 kept only each
value's state. Until the document is read again, the rest is told from the places.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import make_layup, parse_layers, parse_layup
from cltbase.model.records import Fact, Facts, Finding
from cltbase.pipeline.amendments.amendment import GONE, Amendment, about
from cltbase.pipeline.coverage.typed_sources import ValueFinder

# The bundled findings of format 1, which no folder holds a copy of. id: (kind, line)
# fmt: off
_BUNDLED_FINDINGS = {
    "003e520a": ("missing_page", 108), "e2313986": ("missing_page", 1132), "017cff5a": ("local_below_global", 1209),
    "471c978b": ("missing_page", 1314), "697e2fab": ("wrong_unit", 354), "fd103bb5": ("blank_page", 229),
    "e71ba47d": ("damaged_row", 369), "bf4aac29": ("damaged_row", 372), "cd75fec0": ("damaged_row", 373),
    "4546532e": ("damaged_row", 374), "e723f2fc": ("damaged_row", 375), "fedd9ac2": ("damaged_row", 376),
    "072c1312": ("damaged_row", 377), "991f6bb0": ("damaged_row", 378), "5f3d30b4": ("inferred_class", 487),
    "a2f43087": ("blank_page", 816), "43941600": ("blank_page", 862), "c12b953c": ("unreadable_row", 254),
    "26edee31": ("outside_limits", 294), "4ff991d9": ("breaks_bound", 310), "d69c1821": ("scrambled_table", 1125),
    "af795daf": ("doubtful_layers", 1186), "760dfd94": ("doubtful_layers", 1192), "11821d4a": ("doubtful_layers", 1198),
}
# fmt: on
_ON_FACTS = ("override", "add", "drop")


def upgraded(corrections: Sequence[Amendment], read: Facts, bundled: bool) -> list[Amendment]:
    """With what can be told from the facts as they were read. A bundled document has only ever had one file."""
    findings = {row.finding_id: about(row) for row in read.findings}
    if bundled:
        findings = {
            key: {"kind": kind, "source_line": str(line)} for key, (kind, line) in _BUNDLED_FINDINGS.items()
        } | findings

    def one(correction: Amendment) -> Amendment:
        if "layup" in correction.new:
            correction = replace(correction, new=correction.new | {"layup": _unmistakable(correction.new["layup"])})
        if correction.action == "accept" and correction.key in findings:
            return replace(correction, file=read.document.sha256, about=findings[correction.key])
        return replace(correction, file=read.document.sha256) if bundled else correction

    return [correction if correction.file else one(correction) for correction in corrections]


def identified(
    corrections: Sequence[Amendment], read: Facts, corrected: Facts, worked_out: Collection[str]
) -> list[Amendment]:
    """For an acceptance of a warning that an earlier correction caused: format 1 kept that warning nowhere.

    If its id is gone, it is about one of the warnings that the corrections cause today, or its cause is gone too.
    Where there are more of those than acceptances, it is not known which was seen, and all stay open.
    `worked_out` are the kinds of warning that are worked out from the facts.
    """
    ids, accepted = {row.finding_id for row in corrected.findings}, {row.key for row in corrections}
    first_cause = min((row.id for row in corrections if row.action in _ON_FACTS), default=None)
    nameless = [
        row
        for row in corrections
        if row.action == "accept" and not row.about and row.key not in ids and first_cause and row.id > first_cause
    ]
    stored = {(row.kind, row.source) for row in read.findings}
    caused = [
        row
        for row in corrected.findings
        if row.kind in worked_out and (row.kind, row.source) not in stored and row.finding_id not in accepted
    ]
    found = iter(map(about, caused if len(caused) <= len(nameless) else ()))
    return [
        replace(row, file=read.document.sha256, about=next(found, GONE)) if row in nameless else row
        for row in corrections
    ]


def _unmistakable(typed: str) -> str:
    """Format 1 took a lay-up such as 30-30-30-30, which now has to say that its layers cross."""
    try:
        meant = make_layup(*parse_layers(typed))
    except CltbaseError:
        return typed
    with suppress(CltbaseError):
        if parse_layup(typed) == meant:
            return typed
    return "-".join(f"{mm:g}{way.lower()}" for mm, way in zip(meant.layers_mm, meant.orientations, strict=True))


def with_value_ids(read: Facts) -> Facts:
    """Shares out the values that format 2 counted as read or held back, so that their states stay as they were."""
    if not read.coverage or read.coverage[0].start is not None:
        return read
    finder = ValueFinder(read)
    errors = [row for row in read.findings if row.severity == "error"]
    owned: dict[int, list[int]] = defaultdict(list)
    for state, records in (("read", list(read.declared())), ("held_back", errors)):
        owners = {position: record for record in records for position in finder.values_of(record)}
        for value in (value for value in read.coverage if value.state == state and owners):
            nearest = (
                value.position if value.position in owners else min(owners, key=lambda at: abs(at - value.position))
            )
            owned[id(owners[nearest])].append(value.position)
    return Facts.of(
        replace(row, source=replace(row.source, values=tuple(owned[id(row)])))
        if isinstance(row, Fact | Finding)
        else row
        for row in read
    )
