"""The reader of lists by itself, in this process. What the import makes of them is in tests/cltbase/test_import.py."""

import io

import pytest
import xlsxwriter

from cltbase import CltbaseError
from cltbase.pipeline.importing.layup_list import read_layup_list
from cltbase.pipeline.importing.results import Role
from tests.support.layup_lists import random_list, workbook

DOUBLED = "30+30-40-30+30"


def read(content, **names):
    roles = {name.replace("_to_", ":"): Role(role) for name, role in names.items()}
    return read_layup_list(content.encode() if isinstance(content, str) else content, roles, lambda *_: None)


def layups(content, **names):
    found = read(content, **names)
    assert found.unclear is None
    return [entry.problem or f"{entry.layup}{' assumed' * entry.inferred}" for entry in found.entries]


@pytest.mark.parametrize("content", [
    "name,t1,t2,t3,t4,t5,o1,o2,o3,o4,o5\nP,30,30,40,30,30,0,0,90,0,0",
    "name,t,t,t,t,t,t,t,o,o,o,o,o,o,o\nP,30,30,40,30,30,,,0,0,90,0,0,,",
    "name,t,t.1,t.2,t.3,t.4,o,o.1,o.2,o.3,o.4\nP,30,30,40,30,30,0.0,0.0,90.0,0.0,0.0",
    "name,t0,t1,t2,t3,t4,t5,a0,a1,a2,a3,a4,a5\nP,30,30,40,30,30,0,0,0,90,0,0,0",
    "name,t1,t3,t2,t4,t5,o1,o2,o3,o4,o5\nP,30,40,30,30,30,L,L,T,L,L",
    "Typ;d1;α1;d2;α2;d3;α3;d4;α4;d5;α5\nP;30;0°;30;0°;40;90°;30;0°;30;0°",
    ";Lage 1;;Lage 2;;Lage 3;;Lage 4;;Lage 5;\nTyp;d;Richtung;d;Richtung;d;Richtung;d;Richtung;d;Richtung\n"
    "P;30;längs;30;längs;40;quer;30;längs;30;längs",
    "Type,Layer 1 (L),Layer 2 (L),Layer 3 (T),Layer 4 (L),Layer 5 (L)\nP,30,30,40,30,30",
    "Type,t1 (0°),t2 (0°),t3 (90°),t4 (0°),t5 (0°)\nP,30,30,40,30,30",
    "Type,L1,L2,Q3,L4,L5\nP,30,30,40,30,30",
    "Type,L,L,C,L,C,L,L\nP,30,30,40,,,30,30",
    "Type,Layers,,,,,Weight\n,0,0,90,0,0,kg/m²\nP,30,30,40,30,30,75",
    "Panels\nTotal,Item,Layer,Build-up (mm),,,,,Widths (m)\n,,,L,C,L,C,L,\n160,P,5,30+30,40,30+30,,,2.4 to 3.1",
    "Type,Layers,1,2,3,4,5\nP,3,2x30,40,2 x 30,,",
    "Type,Layer 1,Layer 2,Layer 3,Layer 4,Layer 5\nP,30L,30L,40T,30L,30L",
    "Type,t1 [cm],t2 [cm],t3 [cm],t4 [cm],t5 [cm],Grain,Total [mm]\nP,3,3,4,3,3,LLTLL,160",
    "Type,t1,b1,t2,b2,t3,b3,t4,b4,t5,b5,Grain\nP,30,120,30,120,40,100,30,120,30,120,LL-T-LL",
    "Type,Material,Lay-up,Pattern\nP,CLT,30-30-40-30-30,LLTLL",
    "Type,Lay-up,Orientation\nP,30+30-40-30+30,LTL",
    "Type,Lay-up,Orientation\nP,30+30+40+30+30,LLTLL",
    "Nom;Épaisseur;Pli 1;Pli 2;Pli 3;Pli 4;Pli 5;Sens\nP;160;30;30;40;30;30;0/0/90/0/0",
    "Typ;Aufbau;;;;;Gewicht\n;DL;DQ;DL;DQ;DL;\nP;2 x 30;40;2 x 30;;;75",
    "Name,t1,t2,t3,t4,t5\nDirection,0,0,90,0,0\nP,30,30,40,30,30\nTotal,30,30,40,30,30",
    'name,layers,angles\nP,"[30, 30, 40, 30, 30]","[0, 0, 90, 0, 0]"',
    "P;5;3E-02;3.00E-02;0.04;0.03;0.03;0;0;90;0;0;C24",
    "P,160,30,30,40,30,30,0,0,90,0,0",
    "P;5;0,03;0,03;0,04;0,03;0,03;0;0;90;0;0;C24",
    'sep=;\nname;layers\nP;="30+30-40-30+30"',
])  # fmt: skip
def test_a_doubled_cover_is_read_from_any_layout(content):
    assert layups(content) == [DOUBLED]


def test_random_lists_come_back_the_same_or_are_refused():
    right = 0
    for seed in range(600):
        content, panels = random_list(seed)
        try:
            found = read(content)
        except CltbaseError:
            continue
        assert found.unclear or {entry.line for entry in found.entries} == set(panels), seed
        for entry in filter(lambda entry: entry.layup, found.entries):
            panel = panels[entry.line]
            assert (entry.layup.layers_mm, entry.layup.orientations) == (panel.layers, panel.turns), seed
            assert entry.designation == panel.name and entry.cover_direction != "width", seed
        right += bool(found.entries) and all(entry.layup for entry in found.entries)
    # Refusing everything is no way to pass. About one list in twelve has codes of its own, which must be named.
    assert right > 500


def test_each_column_is_accounted_for():
    assert read("name,grade,t,t,t,o,o,o,Total\nP,E1,35,35,35,0,90,0,105\nsee the maker's site").notes == (
        "Columns: A “name”: designation; C “t” to E “t”: layers; F “o” to H “o”: orientations; "
        "I “Total”: total thickness; B “grade”: not used.",
        "Lines that hold no lay-up: 3 (“see the maker's site”).",
    )


@pytest.mark.parametrize(("content", "column"), [
    ("name,t1,t2,t3,t4,t5,k1,k2,k3,k4,k5\nP,30,30,40,30,30,1,1,2,1,1", "G “k1”"),
    ("name,t1,t2,t3,t4,t5,k1,k2,k3,k4,k5\nP,30,30,40,30,30,0,0,1.571,0,0", "G “k1”"),
    ("name,layers,k\nP,30-30-40-30-30,AABAA", "C “k”"),
    ("name,layers,k\nP,30-30-40-30-30,11211", "C “k”"),
    ("name,layers,k\nP,30-30-40-30-30,0/45/90/45/0", "C “k”"),
    ("name,layers,k\nP,30-40-30,TT", "C “k”"),
    ("name,layers,grain\nP,30-30-40-30-30,see drawing", "C “grain”"),
    ("name,layers,remark\nP,30-30-40-30-30,double outer layers", "C “remark”"),
    ("name,layers,Doubled\nP,30-30-40-30-30,yes", "C “Doubled”"),
    ("name,layers,Cross layers\nP,30-30-40-30-30,3", "C “Cross layers”"),
    ("name,Lay-up (L-L-T-L-L)\nP,30-30-40-30-30", "B “Lay-up"),
    ("name,Layers,,,,\n,A,A,B,A,A\nP,30,30,40,30,30", "D “Layers B”"),
    ("name,layers,top,bottom\nP,30-30-40-30-30,LTLTL,LLTLL", "D “bottom”"),
])  # fmt: skip
def test_an_unused_column_that_could_hold_directions_stops_the_list(content, column):
    found = read(content)
    assert column in found.unclear and "could hold the directions" in found.unclear and not found.entries


@pytest.mark.parametrize(
    "content",
    [
        "name,a,b,c,d,e\nP,40,20,40,20,30",
        "name,Outer layer,Middle layer,Inner layer\nP,40,20,30",
        "name,Layer 1,Layer 2 (T),Layer 3,Layer 4,Layer 5\nP,30,30,40,30,30",
        "P;5;0.O4;0.02;0.04;0.02;0.04;0;90;0;90;0\nQ;3;0.O3;0.04;0.03;90;0;90",
        "P,20,20,30,40,40,C24,70",
        "name,layers,name,layers\nA,40-20-40,B,30-30-30",
    ],
)
def test_layers_that_nothing_bears_out_are_not_guessed(content):
    assert read(content).unclear


def test_the_covers_are_not_lost_beside_numbered_layers():
    assert layups("name,Top,Layer 1,Layer 2,Layer 3,Bottom\nP,40,20,30,20,40") == ["40-20-30-20-40 assumed"]


def test_the_user_can_name_the_columns():
    coded = "name,layers,k\nP,30-30-40-30-30,AABAA"
    assert layups(coded, k="orientations") == [DOUBLED]
    assert layups(coded, C="unused") == ["30-30-40-30-30 assumed"]
    assert layups("name,a,b,c,d,e\nP,40,20,40,20,30", B_to_F="layers") == ["40-20-40-20-30 assumed"]
    assert layups("P,30,30,40,30,30", B_to_C="along", D="across", E_to_F="along") == [DOUBLED]
    assert "not orientations" in layups("name,layers,k\nP,30-40-30,0/45/0", k="orientations")[0]
    with pytest.raises(CltbaseError, match="no column 'angle'"):
        read(coded, angle="orientations")


@pytest.mark.parametrize(("heading", "row", "reason"), [
    ("name,layers", "P,40-40-30-40-40-30-40-40", "covers would cross"),
    ("name,layers", "P,40-20-40-30", "covers would cross"),
    ("name,layers", "P,40/40-20-40/40", "mixes separators"),
    ("name,layers", "P,30.10.2030", "is a date"),
    ("name,layers", "P,30-33,5-30", "more cells than the heading"),
    ("name,t1,t2,t3,t4,t5,t6,t7", "P,30,,30,40,30,,30", "is empty"),
    ("name,t1,t2,t3,t4,t5", "P,30,30,4O,30,30", "not the thickness of a layer"),
    ("name,t1,t2,t3,t4,t5,o1,o2,o3,o4,o5", "P,30,30,40,30,30,0,,90,0,0", "has no orientation"),
    ("name,t1,t2,t3,t4,t5,o1,o2,o3,o4,o5", "P,30,30,40,,,0,90,0,90,0", "without a layer"),
    ("name,layers,orientations", "P,30+30-40-30+30,LTLTL", "marked as LLTLL"),
    ("name,layers,No. of layers", "P,30-30-40-30-30,3", "given as 3"),
    ("name,layers,thickness", "P,30-30-40-30-30,150", "given as 150"),
])  # fmt: skip
def test_a_row_that_is_doubtful_or_contradicts_itself_is_left_out(heading, row, reason):
    sound = {"name,layers": "Q,40-20-40\n"}.get(heading, "")
    assert reason in layups(f"{heading}\n{sound}{row}")[-1]


def test_a_new_heading_holds_from_where_it_stands_and_a_faulty_row_is_none():
    content = "Type,L,C,L,C,L\nZ,40,20,40\nPanel B,layers on request\nA,30,30,40,30,30\n,L,L,C,L,L\nP,30,30,40,30,30"
    _, faulty, first, second = layups(content)
    assert (first, second) == ("30-30-40-30-30", DOUBLED) and "not the thickness" in faulty


def test_a_column_for_the_covers_turns_the_panel():
    found = read("name,layers,Cover layer\nA,40-20-40,transverse\nB,40-20-40,L\nC,40-20-40,")
    assert [entry.cover_direction for entry in found.entries] == ["width", "length", None]


def test_a_lone_column_keeps_its_decimal_commas_or_is_refused():
    assert layups("Aufbau\n33,5-30-33,5") == ["33.5-30-33.5 assumed"]
    with pytest.raises(CltbaseError, match="decimal comma"):
        read("12,40-20-40")


def test_a_list_with_its_layers_down_the_rows_is_refused():
    with pytest.raises(CltbaseError, match="transposed"):
        read("Layer,A,B,C\nLayer 1,40,30,40\nLayer 2,20,20,20\nLayer 3,40,30,40")


def test_directions_in_rows_of_their_own_are_not_given_to_the_next_panel():
    with pytest.raises(CltbaseError, match="line 5 gives directions under the layers"):
        read("name,t1,t2,t3,t4,t5\nA,30,30,40,30,30\n,0,0,90,0,0\nB,30,30,40,30,30\n,0,90,0,90,0")


def test_layers_under_a_second_unknown_heading_are_not_passed_over():
    assert layups("name,Layers,,,,\n,A,B,A,B,A\nP,40,20,40,20,40") == ["40-20-40-20-40 assumed"]


def test_other_sheets_are_named_and_do_not_stop_the_list():
    prices = [["Size", "Q1", "Q2", "Q3"], ["small", "51", "53", "58"]]
    found = read(workbook([["Read me"]], [["name", "layers"], ["P", DOUBLED]], prices))
    assert [str(entry.layup) for entry in found.entries] == [DOUBLED]
    assert "“Sheet3” from line 1 is not read" in found.notes[1] and "“Sheet1” holds no lay-ups" in found.notes[2]


def test_a_stray_cell_is_named_before_its_sheet_is_loaded():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["layers", "40-20-40"])
        sheet.write("XFD1048576", "x")
    with pytest.raises(CltbaseError, match="reaches to cell XFD1048576"):
        read(file.getvalue())


def test_rows_are_counted_while_they_are_read():
    # Whoever read on would come upon the overlong cell.
    with pytest.raises(CltbaseError, match="limit of 20,000 lay-ups"):
        read("layers\n" + "20-20-20\n" * 30_000 + "x" * 200_000)


def test_a_faulty_cell_among_repeated_headings_costs_its_row_only():
    first, second = layups("name,t,t,t,t,t,o,o,o,o,o\nA,n/a,35,35,,,0,90,0,,\nB,30,30,40,30,30,0,0,90,0,0")
    assert "'n/a'" in first and second == DOUBLED


def marked_workbook(mark):
    """Three panels, and whatever `mark` does to their sheet."""
    book = xlsxwriter.Workbook(file := io.BytesIO())
    sheet = book.add_worksheet()
    rows = [
        ("Name", "t1", "t2", "t3", "Grain"),
        ("A", 40, 20, 40, "LTL"),
        ("B", 30, 30, 30, "TLT"),
        ("C", 20, 20, 20, "LTL"),
    ]
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)
    mark(book, sheet)
    book.close()
    return read(file.getvalue())


def hide_a_sheet(book, sheet):
    old = book.add_worksheet("Old")
    old.write_column(0, 0, ["layers", "40-40-40"])
    old.hide()


def strike_a_word(book, sheet):
    sheet.write_rich_string(2, 0, book.add_format({"font_strikeout": True}), "B", " withdrawn")


@pytest.mark.parametrize(
    ("mark", "names", "note"),
    [
        (lambda book, sheet: sheet.set_row(2, options={"hidden": True}), "AC", "hidden, and left out: 3 (“B”)"),
        (lambda book, sheet: sheet.write(2, 1, 30, book.add_format({"font_strikeout": True})), "AC", "struck through"),
        (strike_a_word, "AC", "struck through"),
        (hide_a_sheet, "ABC", "“Old” is hidden"),
    ],
)
def test_what_a_workbook_hides_or_strikes_through_is_left_out_and_named(mark, names, note):
    found = marked_workbook(mark)
    assert "".join(entry.designation for entry in found.entries) == names
    assert note in " ".join(found.notes)


def test_a_merged_cell_holds_for_all_that_it_covers():
    def merge(book, sheet):
        sheet.merge_range("B2:B3", 40)
        sheet.merge_range("E3:E4", "TLT")
        sheet.merge_range("B4:D4", 25)

    found = [(str(entry.layup), entry.cover_direction) for entry in marked_workbook(merge).entries]
    assert found == [("40-20-40", "length"), ("40-30-30", "width"), ("25-25-25", "width")]


@pytest.mark.parametrize("row", ["P;40-20-40 ¹⁾;100", "P;40-20-40*;100 1)", "P;40-20-40 (*);100²"])
def test_a_footnote_mark_loses_no_row(row):
    assert layups(f"name;layers;thickness\n{row}") == ["40-20-40 assumed"]
