"""The diff of the wording, on small made-up issues."""

from dataclasses import replace

import pytest

import cltbase
from cltbase.db.changes.clause_diff import clause_changes
from tests.support.documents import facts_of, text

NOTCHES = "2.1 Notches\n\nA notch shall be at most 30 mm deep, see Figure 2. Its corner is rounded.\n\n"
LINTELS = "2.2 Lintels\n\nA lintel of Testwood CLT needs a ratio ≥ 4. It is glued in the works.\n\n"
WIDE, NARROW = "3.1 Wide faces\n\nScrews carry load.", "3.2 Narrow faces\n\nHoles are drilled."


def changes(old, new, keep_text=True, **cover):
    sides = [facts_of(*text(old)), facts_of(*text(new, **cover))]
    for facts in () if keep_text else sides:
        facts.clauses = [replace(clause, text=None) for clause in facts.clauses]
    found = clause_changes(*sides)
    return [(row.change, row.clause.heading, row.numbers_changed, [(e.old, e.new) for e in row.edits]) for row in found]


@pytest.mark.parametrize("keep_text", [True, False])
def test_moving_renumbering_and_wrapping_are_no_change(keep_text):
    moved = LINTELS.replace("2.2", "4.1") + NOTCHES.replace("2.1", "4.2").replace("Figure 2", "\nFigure 7")
    assert changes(NOTCHES + LINTELS, moved, keep_text) == []


@pytest.mark.parametrize(
    ("old", "new", "numbers_changed"),
    [("30 mm", "25 mm", True), ("30 mm", "30 cm", True), ("≥ 4", "≤ 4", True), ("rounded.", "square.", False)],
)
def test_the_words_that_differ_are_given(old, new, numbers_changed):
    ((change, _, numbered, edits),) = changes(NOTCHES + LINTELS, (NOTCHES + LINTELS).replace(old, new))
    assert (change, numbered, edits) == ("changed", numbers_changed, [(old, new)])


def test_changed_numbers_come_first_and_are_all_that_is_shown_without_text():
    new = NOTCHES.replace("rounded", "square") + LINTELS.replace("≥ 4", "≥ 5")
    assert changes(NOTCHES + LINTELS, new, keep_text=False) == [
        ("changed", "Lintels", True, [("4", "5")]),
        ("changed", "Notches", False, []),
    ]


def test_two_numbers_that_swap_places_have_changed():
    rule = "2 Gaps\n\nA gap is {} mm inside and {} mm outside.\n"
    assert changes(rule.format(3, 6), rule.format(6, 3), keep_text=False) == [
        ("changed", "Gaps", True, [("3; 6", "6; 3")])
    ]


def test_a_sentence_that_moves_to_another_clause_is_a_change():
    rule = " Nails are barred."
    found = changes(f"{WIDE}{rule}\n\n{NARROW}", f"{WIDE}\n\n{NARROW}{rule}")
    assert [edits for *_, edits in found] == [[(rule.strip(), "")], [("", rule.strip())]]


def test_a_clause_that_is_split_keeps_its_numbers():
    found = changes(
        "2 Design\n\nIt is glued. A gap is 3 mm.\n", "2 Design\n\nIt is glued.\n\n3 Gaps\n\nA gap is 3 mm.\n"
    )
    assert found == [("added", "Gaps", False, [("", "Gaps")])]


def test_a_new_trade_name_is_one_change():
    found = changes(LINTELS, LINTELS.replace("Testwood", "Proofwood"), name="Proofwood CLT", issued="2 May 2024")
    assert found == [("changed", "Cover", False, [("Testwood", "Proofwood")])]


def test_a_clause_on_a_page_that_one_file_lacks_is_unverifiable():
    pages = [
        f"Page {n} of 6 | 1 March 2020\n\n{n} Part {name}\n\nIt has {n}0 mm.\n\n" for n, name in enumerate("ABCDE", 2)
    ]
    whole, torn = text("".join(pages)), text("".join(pages[:2] + pages[3:]))
    for sides in ((whole, torn), (torn, whole)):
        (row,) = cltbase.diff(*sides).clauses.to_dicts()
        assert (row["change"], row["heading"]) == ("unverifiable", "Part C") and "Page 4 is missing" in row["reason"]


def test_only_fail_on_wording_stops_at_a_changed_word(cli, tmp_path):
    for name, body in (("old.txt", NOTCHES), ("new.txt", NOTCHES.replace("rounded", "<b>square</b> & <script>"))):
        (tmp_path / name).write_bytes(text(f"The thermal conductivity is 0.12 W/(m·K).\n\n{body}")[1])
    files, report = (tmp_path / "old.txt", tmp_path / "new.txt"), tmp_path / "changes.html"
    cli("diff", *files, "--fail-on", "change")
    (row,) = cli(
        "diff", *files, "--clauses", "--format", "json", "--fail-on", "wording", "--report", report, status=3
    ).json()
    assert (row["heading"], row["old"], row["old_source_line"]) == ("Notches", "rounded.", 11)
    assert "<del>rounded.</del>" in report.read_text("utf-8") and "<script>" not in report.read_text("utf-8")
