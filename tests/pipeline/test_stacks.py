import pytest

from cltbase.pipeline.reading.file import read_document
from tests.support.tables import grids, read, rules, table

HEADER = ["Property", "Value"]


def from_pdf(*rows, widths=(150, 120)):
    return read([table([HEADER + ["x"] * (len(widths) - 2), *rows], widths, rules("grid"))])


def from_text(*rows):
    lines = "\n".join("\t".join(row) for row in [HEADER, *rows]).replace("<br/>", "<br>")
    return read_document("stacks.txt", lines.encode())


def body(document):
    """A merged cell's text stands in each of its rows."""
    return [[cell.text for cell in row] for row in document.tables[0].rows[1:]]


@pytest.fixture(params=[from_pdf, from_text])
def reader(request):
    return request.param


def test_each_label_gets_a_row_with_its_value(reader):
    assert body(reader(["Width<br/>Length", "3 m<br/>16 m"])) == [["Width", "3 m"], ["Length", "16 m"]]


def test_a_head_gets_no_value_even_if_the_first_stands_beside_it(reader):
    rows = body(reader(["Shear modulus<br/>- parallel<br/>- rolling", "690 MPa<br/>50 MPa"]))
    assert rows == [["Shear modulus", ""], ["- parallel", "690 MPa"], ["- rolling", "50 MPa"]]


def test_values_that_took_no_notice_of_a_wrapped_label_are_paired_by_count():
    long = "Modulus of elasticity parallel to the grain of the boards"
    rows = body(from_pdf([f"{long}<br/>Density<br/>Bending strength", "11 000 MPa<br/>420 kg/m3<br/>24 MPa"]))
    assert rows == [[long, "11 000 MPa"], ["Density", "420 kg/m3"], ["Bending strength", "24 MPa"]]


def test_labels_that_took_no_notice_of_a_wrapped_value_are_paired_by_count():
    long = "20 mm for walls and floors with glued edges"
    rows = body(from_pdf(["Thickness<br/>Width<br/>Length", f"{long}<br/>3 m<br/>16 m"]))
    assert rows == [["Thickness", long], ["Width", "3 m"], ["Length", "16 m"]]


def test_one_unit_holds_for_the_labels_and_not_for_their_head():
    row = ["Shear modulus<br/>- parallel<br/>- rolling", "MPa", "690<br/>50"]
    expected = [["Shear modulus", "", ""], ["- parallel", "MPa", "690"], ["- rolling", "MPa", "50"]]
    assert body(from_text(row)) == body(from_pdf(row, widths=(150, 60, 60))) == expected


def test_what_cannot_be_paired_stays_one_row():
    assert body(from_text(["Width<br/>Length<br/>Thickness", "3 m<br/>16 m"])) == [
        ["Width Length Thickness", "3 m 16 m"]
    ]


def test_a_converter_runs_stacks_together():
    assert body(from_text(["Width Length", "3 m 16 m"])) == [["Width", "3 m"], ["Length", "16 m"]]


def test_the_layers_of_a_layup_are_no_stack(reader):
    assert grids(reader(["Panel A", "40 20 40"])) == [[HEADER, ["Panel A", "40 20 40"]]]


@pytest.mark.parametrize("labels", ["Width<br/>Length", "Shear modulus<br/>- parallel<br/>- rolling"])
def test_each_value_keeps_a_box_of_its_own(labels):
    upper, lower = (row[1].place.box for row in from_pdf([labels, "690<br/>50"]).tables[0].rows[-2:])
    assert upper[1] < upper[3] < lower[1] + 1 < lower[3]
