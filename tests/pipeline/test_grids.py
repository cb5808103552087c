import math

import pytest
from reportlab.lib.pagesizes import A4, landscape

import cltbase
from cltbase.pipeline.document import Table
from cltbase.pipeline.extraction.extractors import extract_facts
from cltbase.pipeline.extraction.identity.cover import Cover
from cltbase.pipeline.reading.joining import join_tables
from tests.support.tables import ALL, RULES, THIN, grids, read, rules, table, texts

ROWS = [
    ["Property", "Wall", "Floor", "Roof"],
    ["Density", "", "420", "11 500"],
    ["Modulus of elasticity parallel to the grain of the boards", "2.5", "", "0.4"],
    ["Boards", "", "", ""],
    ["Zugfestigkeit rechtwinklig zur Faserrichtung", "", "", "7"],
    ["Width", "20 to 45 mm", "–", "3"],
]
WIDTHS = [140, 80, 80, 80]
SMALL = [["Layer", "Thickness"], ["Cover", "40"], ["Core", "20"]]
PROSE = "the boards are dried and planed before they are glued"


def caption(y=752, x=60):
    return texts((x, y, "Table 1: Values"))


@pytest.mark.parametrize("ruling", RULES)
@pytest.mark.parametrize(
    ("align", "valign", "font"), [(0, "TOP", "Helvetica"), (1, "MIDDLE", "Times-Roman"), (2, "BOTTOM", "Helvetica")]
)
def test_the_grid_is_the_same_whatever_the_rules(ruling, align, valign, font):
    assert grids(read([table(ROWS, WIDTHS, rules(ruling), align=align, valign=valign, font=font)])) == [ROWS]


@pytest.mark.parametrize("ruling", ["none", "columns", "three rules"])
def test_rows_without_padding_are_told_from_wrapped_labels(ruling):
    rows = [*ROWS[:3], ["Length", "1", "2", "3"]]
    assert grids(read([table(rows, WIDTHS, rules(ruling), padding=0)])) == [rows]


@pytest.mark.parametrize("ruling", ["grid", "columns", "three rules", "ruled header", "none"])
def test_a_second_header_line_stays_under_its_spanning_header(ruling):
    rows = [["Property", "Characteristic values by class", "", ""], ["", "C16", "C24", "C30"], *ROWS[1:3]]
    style = [*rules(ruling, 2), ("SPAN", (1, 0), (-1, 0)), ("SPAN", (0, 0), (0, 1))]
    document = read([table(rows, WIDTHS, style, align=1)])
    assert grids(document) == [rows]
    spanning = document.tables[0].rows[0][1]
    assert [cell.under(spanning) for cell in document.tables[0].rows[1]] == [False, True, True, True]


def test_a_short_rule_shows_how_far_a_header_spans():
    rows = [
        ["", "Wall", "", "Floor", ""],
        ["Panel", "dry", "wet", "dry", "wet"],
        ["A", "1", "2", "3", "4"],
        ["B", "5", "6", "7", "8"],
    ]

    def underlines(canvas):
        canvas.line(163, 724, 255, 724)
        canvas.line(263, 724, 355, 724)

    (found,) = read([table(rows, [100, *[50] * 4], rules("three rules", 2)), underlines]).tables
    assert [[header.text for header in found.rows[0] if header.under(cell)] for cell in found.rows[2][1:]] == [
        ["Wall"],
        ["Wall"],
        ["Floor"],
        ["Floor"],
    ]


def test_rules_drawn_dot_by_dot_part_rows_of_text():
    rows = [["Surface", "planed on two sides"], ["glue", "as deposited"]]

    def dots(canvas):
        for x in range(60, 260, 3):
            canvas.rect(x, 729, 0.6, 0.6, stroke=0, fill=1)

    style = [("BOX", *ALL, *THIN), ("LINEAFTER", *ALL, *THIN)]
    assert grids(read([table(rows, [100, 100], style, padding=0), dots])) == [rows]


def test_a_column_that_is_blank_all_the_way_keeps_its_place():
    rows = [ROWS[0], ["a", "", "1", "2"], ["b", "", "3", ""], ["c", "", "", "4"]]
    assert grids(read([table(rows, WIDTHS, rules("ruled header in a frame"))])) == [rows]


def test_a_lone_remark_stays_in_its_row():
    rows = [["Panel", "Depth", "Remark"], ["A", "60", ""], ["B", "80", "Walls only"], ["C", "90", ""]]
    (found,) = read([table(rows, [80] * 3, rules("columns"))]).tables
    assert [row[2].text for row in found.rows] == ["Remark", "", "Walls only", ""]


def test_wrapped_text_in_a_ruled_row_stays_one_cell():
    rows = [["Item", "Text"], ["Resistance to fire of walls and floors with no cladding", f"Tested as {PROSE}"]]
    assert grids(read([table(rows, [90, 110], rules("grid"))])) == [rows]


def test_dot_leaders_are_no_part_of_a_cell():
    rows = [
        ["Layer", "Thickness"],
        ["Cover . . . . . . . . . . . . . . . .", "40"],
        ["Core . . . . . . . . . . . . . . . . .", "20"],
    ]
    assert grids(read([table(rows, [125, 80], rules("three rules"))])) == [SMALL]


def test_a_table_in_one_column_of_prose_takes_nothing_from_the_other():
    column = texts(*((50, 760 - 12 * line, PROSE) for line in range(14)))
    document = read([column, table(SMALL, [100, 100], rules("three rules"), at=(330, 740))])
    assert grids(document) == [SMALL]
    assert " ".join(paragraph.text for paragraph in document.paragraphs) == " ".join([PROSE] * 14)


def test_two_pages_on_one_sheet_are_read_one_after_the_other():
    sheet = [draw for x in (40, 460) for draw in (caption(552, x), table(SMALL, [90, 90], [], size=6, at=(x, 540)))]
    assert grids(read(sheet, size=landscape(A4))) == [SMALL, SMALL]


@pytest.mark.parametrize("ruling", ["grid", "none"])
def test_a_table_runs_on_over_the_fold_of_a_sheet(ruling):
    more = [["Edge", "30"], ["Centre", "10"]]
    halves = [table(rows, [90, 90], rules(ruling), at=(x, 540)) for rows, x in ((SMALL, 40), (more, 40 + A4[1] / 2))]
    assert under_headers(read([caption(552, 40), *halves], size=landscape(A4)))[-1] == {
        "Layer": "Centre",
        "Thickness": "10",
    }


def test_a_column_that_is_blank_after_a_page_break_keeps_its_place():
    rows = [ROWS[0], ["Width", "1", "2", "3"], ["Depth", "4", "5", "6"]]
    more = [["Length", "7", "", "8"], ["Height", "9", "", "10"]]
    document = read([table(rows, WIDTHS, [], at=(60, 140))], [table(more, WIDTHS, [])])
    assert under_headers(document)[-1] == {"Property": "Height", "Wall": "9", "Roof": "10"}


def under_headers(document):
    (joined,) = (block for block in join_tables(document.blocks) if isinstance(block, Table))
    header, *body = joined.rows
    return [{top.text: cell.text for cell in row for top in header if top.under(cell)} for row in body]


def test_a_wide_table_with_a_gap_in_the_middle_of_its_sheet_stays_whole():
    rows = [[*row, *row] for row in SMALL]
    assert grids(read([caption(552), table(rows, [200, 240, 100, 100], [], at=(60, 540))], size=landscape(A4))) == [
        rows
    ]


def test_a_line_chart_is_no_table():
    def chart(canvas):
        canvas.grid(range(100, 401, 60), range(500, 661, 40))
        canvas.lines(
            [
                (100 + n, 580 + 60 * math.sin(n / 30), 110 + n, 580 + 60 * math.sin((n + 10) / 30))
                for n in range(0, 300, 10)
            ]
        )

    scales = [(x, 498 + 40 * n, str(step * n)) for x, step in ((80, 10), (410, 2)) for n in range(5)]
    assert grids(read([chart, texts(*scales, (110, 640, "Wall"), (170, 640, "Floor"))])) == []


def test_a_bar_chart_is_no_table():
    def bars(canvas):
        canvas.setFillGray(0.6)
        for n, length in enumerate((90, 200, 140, 60)):
            canvas.rect(120, 600 - 20 * n, length, 12, stroke=0, fill=1)

    labels = [
        piece
        for n, length in enumerate((90, 200, 140, 60))
        for piece in ((60, 602 - 20 * n, f"Panel {n}"), (125 + length, 602 - 20 * n, str(length)))
    ]
    assert grids(read([bars, texts(*labels)])) == []


@pytest.mark.parametrize(
    "lines",
    [
        [("•", "12 boards in a layer"), ("•", "3 layers at least"), ("•", "2 glue lines")],
        [("(a)", "12 boards in a layer"), ("(b)", "3 layers at least"), ("(c)", "2 glue lines")],
        [("k = 1 + 0.025 n", "(1)"), ("f = 32 / d", "(2)"), ("R = 12 d", "(3)")],
        [("b", "Width of a board"), ("t", "Thickness of a layer"), ("n", "Number of layers")],
    ],
    ids=["bullets", "letters", "formulas", "legend"],
)
def test_lists_and_formulas_stay_paragraphs(lines):
    document = read(
        [
            texts(
                *(
                    (x, 600 - 14 * n, text)
                    for n, line in enumerate(lines)
                    for x, text in zip((60, 190), line, strict=True)
                )
            )
        ]
    )
    assert grids(document) == []
    assert all(text in " ".join(paragraph.text for paragraph in document.paragraphs) for line in lines for text in line)


def test_a_ruled_running_header_is_no_table_and_a_caption_reaches_past_it():
    def header(page):
        return table(
            [["Testwood", f"Sheet {page}"], ["Assessment", "Issue 2"]], [200, 200], rules("grid"), at=(60, 770)
        )

    document = read(
        [header(1), texts((60, 400, PROSE))],
        [header(2), caption(90)],
        [header(3), table(SMALL, [90, 90], rules("grid"), at=(60, 700))],
    )
    assert grids(document) == [SMALL] and document.tables[0].caption == "Table 1: Values"


def test_short_tables_in_the_same_place_on_each_page_are_no_running_header():
    pages = [
        [table([["Panel", "Depth"], [f"P{depth}", str(depth)]], [90, 90], rules("grid"))] for depth in (60, 80, 100)
    ]
    assert len(grids(read(*pages))) == 3


def real_tables(shared, name, page):
    return [found for found in cltbase.inspect(shared / "real-pages" / name)["tables"] if found["page"] == page]


def test_real_rows_that_are_ruled_only_between_groups(shared):
    (found,) = real_tables(shared, "span-tables.pdf", 5)
    spans, *body = found["rows"][-25:]
    assert spans[5:] == ["2", "2.5", "3", "3.5", "4", "4.5", "5", "5.5", "6", "6.5", "7", "7.5"]
    assert [row[0] for row in body if row[0]] == ["One", "Two", "Three"] and all(row[1] and row[-1] for row in body)
    assert (body[11][1], *body[11][5:8]) == ("E1 175", "", "", "0.11")


def test_real_pairs_of_label_and_value_in_one_ruled_row(shared):
    rows = real_tables(shared, "data-sheet.pdf", 1)[0]["rows"]
    assert [len(row) for row in rows] == [2] * 9 and all(label.endswith(":") and value for label, value in rows)
    assert rows[2][1].startswith("GL24h ")


def test_a_real_caption_at_the_foot_of_the_page_before(shared):
    assert real_tables(shared, "evaluation-report.pdf", 6)[0]["caption"].startswith("Table No. 1")


GROUPED = [
    ["Class", "Property", "Value"],
    ["C24", "Bending strength", "24 MPa"],
    ["", "Shear modulus", "690 MPa"],
    ["", "Tensile strength along the grain", "14 MPa"],
    ["C30", "Compressive strength along the grain", "24 MPa"],
    ["", "Bending strength", "30 MPa"],
    ["", "Shear modulus", "750 MPa"],
]
SPANS = [("SPAN", (0, 1), (0, 3)), ("SPAN", (0, 4), (0, 6))]


def labels_of_rows(document):
    return [row[0].text for row in document.tables[0].rows[1:]]


@pytest.mark.parametrize(
    ("ruling", "valign"), [("rows", "TOP"), ("rows", "MIDDLE"), ("rows", "BOTTOM"), ("three rules", "MIDDLE")]
)
def test_a_label_holds_for_all_the_rows_of_its_group_without_a_vertical_rule(ruling, valign):
    document = read([table(GROUPED, [60, 180, 80], [*rules(ruling), *SPANS], valign=valign)])
    assert grids(document) == [GROUPED] and not document.doubts
    assert labels_of_rows(document) == ["C24"] * 3 + ["C30"] * 3


def test_labels_that_could_be_in_the_middle_or_at_the_foot_of_their_rows_hold_them_back():
    document = read([table(GROUPED, [60, 180, 80], [*rules("three rules"), *SPANS], valign="BOTTOM")])
    facts = extract_facts(document, Cover())
    assert not facts.properties and "unclear_rows" in {finding.kind for finding in facts.findings}


def test_a_label_beside_numbers_is_for_its_own_row_alone():
    rows = [["Source", "2020", "2021"], ["", "1", "2"], ["Actual", "3", "4"], ["", "5", "6"]]
    assert labels_of_rows(read([table(rows, [100, 60, 60], rules("three rules"))])) == ["", "Actual", ""]


@pytest.mark.parametrize("align", [0, 1, 2])
def test_headers_that_repeat_show_how_far_those_above_them_span(align):
    rows = [["", "Wide", "", "Narrow", ""], ["Distance", "Screws", "Dowels", "Screws", "Dowels"]]
    rows += [["a1", "4", "5", "10", "4"], ["a2", "2.5", "3", "3", "4"]]
    style = [*rules("three rules", 2), ("SPAN", (1, 0), (2, 0)), ("SPAN", (3, 0), (4, 0))]
    (found,) = read([table(rows, [70] * 5, style, align=align)]).tables
    over = [head.text for cell in found.rows[2][1:] for head in found.rows[0] if head.under(cell)]
    assert over == ["Wide", "Wide", "Narrow", "Narrow"]


def test_a_spanning_header_may_have_two_lines():
    rows = [["Name", "Thickness of the single layers in mm", "", "", "", ""], ["", "L", "T", "L", "T", "L"]]
    rows += [["F100", *["20"] * 5], ["F140", "40", "20", "20", "20", "40"]]
    style = [*rules("three rules", 2), ("SPAN", (1, 0), (-1, 0))]
    assert grids(read([table(rows, [60, *[26] * 5], style, align=1)])) == [rows]


def test_a_column_of_units_may_stand_close_before_the_values():
    rows = [["Property", "Unit", "C16", "C24"], ["Bending", "MPa", "16", "24"], ["Shear", "MPa", "500", "690"]]
    tight = [("LEFTPADDING", *ALL, 0), ("RIGHTPADDING", *ALL, 0)]
    (found,) = grids(read([table(rows, [90, 24.5, 50, 50], [*rules("three rules"), *tight])]))
    assert found[1:] == rows[1:]


def test_a_label_with_typed_line_breaks_is_one_label():
    rows = [["Property", "Value"], ["Shear strength<br/>across the grain<br/>(rolling shear strength)", "1.2 MPa"]]
    (found,) = grids(read([table(rows, [250, 80], rules("grid"))]))
    assert found[1:] == [["Shear strength across the grain (rolling shear strength)", "1.2 MPa"]]


def test_values_that_may_have_been_typed_past_a_head_are_not_paired_by_their_height():
    labels = "Strength values<br/>Bending strength<br/>Compressive strength along the grain<br/>Rolling shear strength"
    rows = [["Property", "Value"], [labels, "24 MPa<br/>21 MPa<br/>1.1 MPa"]]
    facts = extract_facts(read([table(rows, [250, 80], rules("grid"))]), Cover())
    assert not facts.properties and any(finding.severity == "error" for finding in facts.findings)


@pytest.mark.parametrize("ruling", ["rows", "three rules", "none"])
@pytest.mark.parametrize("rest", [[["Length", "1", "", "3"]], [["Strength", "", "", ""], ["– bending", "4", "5", "6"]]])
def test_a_single_row_goes_on_over_a_page_break_without_its_header(ruling, rest):
    first = table(ROWS[:3], WIDTHS, rules(ruling), at=(60, 200))
    document = read(
        [caption(212), first], [table(rest, WIDTHS, rules("rows") if ruling == "rows" else [], at=(60, 770))]
    )
    (whole,) = (block for block in join_tables(document.blocks) if isinstance(block, Table))
    columns = whole.rows[0]
    added = [["".join(cell.text for cell in row if cell.under(head)) for head in columns] for row in whole.rows[3:]]
    assert added == rest


def test_captions_that_stand_under_their_tables_stay_with_them():
    upper, lower = (table(SMALL, [100, 100], rules("grid"), at=(60, top)) for top in (740, 640))
    document = read([upper, lower, texts((60, 675, "Table 1: Walls"), (60, 575, "Table 2: Floors"))])
    assert [found.caption for found in document.tables] == ["Table 1: Walls", "Table 2: Floors"]


def test_two_tables_side_by_side_have_a_caption_each():
    left, right = (table(SMALL, [100, 100], rules("grid"), at=(x, 740)) for x in (60, 320))
    document = read([left, right, texts((60, 752, "Table 1: Walls"), (320, 752, "Table 2: Floors"))])
    assert [found.caption for found in document.tables] == ["Table 1: Walls", "Table 2: Floors"]
