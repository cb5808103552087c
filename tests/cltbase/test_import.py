import io

import pytest
import xlsxwriter

import cltbase
from cltbase import CltbaseError

PLAIN = "designation,layers,orientations\nSüd 97,33.5-30-33.5,LTL\nB 180,40-40-20-40-40,LLTLL\nC 100,30-40-30,TLT\n"
EXPECTED = [("Süd 97", "33.5-30-33.5", "length"), ("C 100", "30-40-30", "width"), ("B 180", "40+40-20-40+40", "length")]


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Notes").write(0, 0, "Read me")
        sheet = book.add_worksheet()
        sheet.write(1, 1, "Our panels")
        for number, line in enumerate(PLAIN.splitlines(), 3):
            sheet.write_row(number, 1, line.split(","))
    return file.getvalue()


def imported(product="klh"):
    return (
        cltbase.layups(products=[product])
        .filter(origin="imported")
        .select("designation", "layup", "cover_direction")
        .rows()
    )


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode(),
        PLAIN.replace(",", "\t").encode("utf-16"),
        "Liste;;\r\n;;\r\nBezeichnung;Aufbau [mm];Orientierung\r\nSüd 97;33,5/30/33,5;0/90/0\r\n"
        "B 180;40/40/20/40/40;0/0/90/0/0\r\nC 100;30/40/30;90/0/90\r\n;;\r\n".encode("cp1252"),
        "Süd 97;3;0.0335;0.03;0.0335;0;90;0;C24\nB 180;5;0.04;0.04;0.02;0.04;0.04;0;0;90;0;0;C24\n"
        "C 100;3;0.03;0.04;0.03;90;0;90;C24".encode("utf-8-sig"),
        "Name,Lay-up\nSüd 97,33.5l-30w-33.5l\nB 180,40l-40l-20w-40l-40l\nC 100,30w-40l-30w".encode(),
        workbook(),
    ],
    ids=["plain", "unicode text", "German Excel", "CLTdesigner", "letters", "xlsx"],
)
def test_a_list_as_users_keep_it(data, content):
    assert cltbase.import_layups(("list", content), "klh") == cltbase.Imported("klh", 3, 0, ())
    assert imported() == EXPECTED


def test_a_second_import_does_not_duplicate_and_an_import_can_be_removed(data):
    for name in ("list.csv", "list.csv", "copy.csv"):
        cltbase.import_layups((name, PLAIN.encode()), "klh")
    assert imported() == EXPECTED
    assert cltbase.remove_import("klh", "list.csv") == 3 and imported() == []


def test_rows_outside_the_limits_or_unreadable_are_reported_by_line(data):
    result = cltbase.import_layups(
        ("a.csv", b"name;layers\nA;40+40 20 40+40\nB;60-20-60\nC;40-x-40\nA;20-20-20"), "klh"
    )
    assert result.imported == 1 and [line for line, _ in result.left_out] == [3, 4, 5]
    assert "10–45 mm" in result.left_out[0][1]


def test_a_list_takes_the_place_of_generated_layups_and_keeps_to_the_panels_width(data):
    cltbase.import_layups(("list.csv", PLAIN.encode()), "klh")
    rows = cltbase.select(cltbase.Targets("roof", span=3.6), products=["klh"], top=None).layups
    assert set(rows["origin"]) == {"imported"} and rows.filter(status="fail")["designation"].to_list() == ["C 100"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no lay-up"),
        (b"a,b\n1,2", "no lay-up"),
        (b"PK\x03\x04x", "damaged"),
        (b"layers\n" + b"20-20-20\n" * 20001, "20,000"),
    ],
    ids=["empty", "other", "damaged", "long"],
)
def test_a_file_that_is_no_list_is_refused(data, content, message):
    with pytest.raises(CltbaseError, match=message):
        cltbase.import_layups(("a.csv", content), "klh")


@pytest.mark.parametrize(
    ("name", "product", "counts"),
    [("klh", "klh", (56, 0)), ("leno_excel_de", "leno", (34, 2)), ("cltdesigner", "klh", (2, 0))],
)
def test_real_lists(data, shared, name, product, counts):
    result = cltbase.import_layups(shared / "user-files" / f"layups_{name}.csv", product)
    assert (result.imported, len(result.left_out)) == counts


def test_orientations_under_an_unknown_header_are_used(data):
    cltbase.import_layups(("a.csv", b"Designation,Layers,Pattern\nZ2,30-30-30-30-30,LLTLL\n"), "klh")
    assert cltbase.layups(products=["klh"])["orientations"].to_list() == ["LLTLL"]
