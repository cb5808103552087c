"""From format 1 to format 2.

Format 2 adds tables, columns and entered facts, none of which a folder must have, so format 1 is read as it stands.
What it lacks is in its corrections: they name no file, and an acceptance has only the finding's id, which changes
with the message. That is made up for while reading, and written down before the first change to the folder.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import make_layup, parse_layers, parse_layup
from cltbase.model.records import FACT_TABLES, Facts

from .corrections import GONE, Correction, about
from .matching_corrections import corrected_fact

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


def upgraded(corrections: Sequence[Correction], read: Facts, bundled: bool) -> list[Correction]:
    """With what can be told from the facts as they were read. A bundled document has only ever had one file."""
    findings = {row.finding_id: about(row) for row in read.findings}
    if bundled:
        findings = {
            key: {"kind": kind, "source_line": str(line)} for key, (kind, line) in _BUNDLED_FINDINGS.items()
        } | findings

    def one(correction: Correction) -> Correction:
        if "layup" in correction.new:
            correction = replace(correction, new=correction.new | {"layup": _unmistakable(correction.new["layup"])})
        if correction.action == "accept" and correction.key in findings:
            return replace(correction, file=read.document.sha256, about=findings[correction.key])
        return replace(correction, file=read.document.sha256) if bundled else correction

    return [correction if correction.file else one(correction) for correction in corrections]


def identified(
    corrections: Sequence[Correction], read: Facts, corrected: Facts, worked_out: Collection[str]
) -> list[Correction]:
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


def pinned(corrections: Sequence[Correction], read: Facts, corrected: Facts, stale: set[int]) -> list[Correction]:
    """Each correction that applies, with its file and its subject, so that it outlasts a new reading."""
    findings = {row.finding_id: row for row in corrected.findings}

    def one(correction: Correction) -> Correction:
        has_fact = correction.action in ("override", "drop") and correction.table in FACT_TABLES
        subject = corrected_fact(read, correction) if has_fact else findings.get(correction.key)
        described = correction.about or (about(subject) if subject else {})
        return replace(correction, file=correction.file or read.document.sha256, about=described)

    return [correction if correction.id in stale else one(correction) for correction in corrections]
