"""The diff of the wording, and the coverage, on the five real assessments."""

import random

import pytest

import cltbase
from cltbase.db.changes.clause_diff import clause_changes
from tests.support import real_texts
from tests.support.real_texts import STEMS, clauses_of, real, source

pytestmark = pytest.mark.usefixtures("shared")
each_document = pytest.mark.parametrize("code", STEMS)


@each_document
def test_any_one_value_that_changes_shows_as_a_changed_number(code):
    for found in random.Random(code).sample(real_texts.values_in(code), 4):
        changes = clause_changes(real(code), clauses_of(code, real_texts.with_value_changed(found)))
        line = found.string.count("\n", 0, found.start()) + 1
        assert [change.numbers_changed for change in changes] == [True], f"{found[0]} in line {line}"
        assert changes[0].old.source_line <= line <= changes[0].old.end_line


@each_document
def test_a_sentence_with_a_value_shows_in_the_coverage_wherever_it_is_put(code):
    chance, lines = random.Random(code), source(code).split("\n")
    for at in sorted(chance.sample(range(len(lines)), 25), reverse=True):
        space = chance.choice(["", "\n"])
        lines.insert(at, f"{space}The overhang is limited to {7000 + at} mm.{space}")
    text = "\n".join(lines)
    added = {(line.split()[-2], number) for number, line in enumerate(text.split("\n"), 1) if "overhang" in line}
    found = {(f"{value.number:g}", value.source.line) for value in clauses_of(code, text).coverage}
    assert len(added) == 25 and added <= found


@each_document
def test_new_line_breaks_and_numbering_show_nothing(code):
    chance = random.Random(code)
    text = real_texts.rewrapped(real_texts.renumbered(source(code), chance.randint(1, 2)), chance.randint(50, 120))
    assert text.count("\n") > source(code).count("\n") + 20
    assert clause_changes(real(code), clauses_of(code, text)) == []


# The old line, the new line, and words that the diff must show on either side. None where a side lacks the clause.
# fmt: off
KLH_CHANGES = {
    "rolling shear under a point load": (959, 794, "0.8 MPa", ""),
    "shear of the two directions": (961, 794, "Superposition", ""),
    "torsional stiffness": (695, 569, "40 %", ""),
    "gaps": (435, 336, "elsewhere", "5 %"),
    "cladding": (1217, 1021, "", "1 000 kg/m³"),
    "reaction to fire": (520, 421, "420", "380"),
    "end grain": (1310, 1233, "cross", "end"),
    "moisture in production": (444, 344, "", "Production"),
    "finger joints": (445, 345, "EN 385", "EN 14080"),
    "impact and bond integrity": (520, 427, "", "Soft body"),
    "plant and trade name": (33, 12, "", "Wiesenau"),
    "held-back build-ups": (None, 1125, "", "WTW16.05"),
}
# fmt: on


@pytest.fixture(scope="module")
def klh():
    return clause_changes(real("K12"), real("K22"))


@pytest.fixture(scope="module")
def bundled_klh(bundled_folder):
    return cltbase.diff("klh", data=bundled_folder).clauses


def holds(clause, line):
    return clause is None if line is None else clause is not None and clause.source_line <= line <= clause.end_line


@pytest.mark.parametrize("name", KLH_CHANGES)
def test_the_klh_issues_differ_in_prose(klh, bundled_klh, name):
    old_line, new_line, old_words, new_words = KLH_CHANGES[name]
    change = [change for change in klh if holds(change.old, old_line) and holds(change.new, new_line)][-1]
    assert change.change != "unverifiable"
    assert old_words in " ".join(edit.old for edit in change.edits)
    assert new_words in " ".join(edit.new for edit in change.edits)

    bundled = bundled_klh.filter(new_source_line=change.new.source_line, heading=change.new.heading)
    assert bundled.select("change", "numbers_changed").rows() == [(change.change, change.numbers_changed)]


def test_what_stands_on_the_pages_that_the_old_klh_file_lacks_is_unverifiable(klh):
    unverifiable = {change.new.heading.rpartition(": ")[2] for change in klh if change.change == "unverifiable"}
    assert {"Combined shear stresses", "Bolts and dowels", "Intended use"} <= unverifiable


# The first lines of the clauses whose numbers the re-typesetting changed, model-labelled.
RETYPESET = {
    # The scrambled page of build-ups is left out, and the shifted row of charring rates mended.
    "K22": {994, 1078},
    # The inclination is printed once for all its rows.
    "K12": {1195},
    # The damaged lay-ups are rebuilt, and a fraction lost its bar.
    "DX": {277, 578},
    "HO": set(),
    # The lists and the nested table of the footnotes are left out.
    "LE": {287, 306},
}


@each_document
def test_a_text_and_its_pdf_differ_in_no_number_that_the_typesetting_kept(code):
    changes = clause_changes(real(code), real_texts.retypeset(code))
    assert {change.old and change.old.source_line for change in changes if change.numbers_changed} <= RETYPESET[code]
