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
    [
        ("klh", "klh", (56, 0)),
        ("leno_excel_de", "leno", (34, 2)),
        ("cltdesigner", "klh", (2, 0)),
        ("prg320", "klh", (28, 0)),
    ],
)
def test_real_lists(data, shared, name, product, counts):
    result = cltbase.import_layups(shared / "user-files" / f"layups_{name}.csv", product)
    assert (result.imported, len(result.left_out)) == counts


def test_orientations_under_an_unknown_header_are_used(data):
    cltbase.import_layups(("a.csv", b"Designation,Layers,Pattern\nZ2,30-30-30-30-30,LLTLL\n"), "klh")
    assert cltbase.layups(products=["klh"])["orientations"].to_list() == ["LLTLL"]


def test_a_doubled_cover_under_unknown_headings_is_checked_as_one(data):
    cltbase.import_layups(("a.csv", b"name,t1,t2,t3,t4,t5,o1,o2,o3,o4,o5\nP,30,30,40,30,30,0,0,90,0,0"), "klh")
    wall = cltbase.Targets("wall", height=3, dead=20, shear=100)
    listed, typed = (cltbase.check(wall, "klh", name) for name in ("P", "30+30-40-30+30"))
    assert listed.summary["orientations"] == "LLTLL" and listed.checks.equals(typed.checks)


def test_assumed_alternation_is_said_and_marked(data):
    result = cltbase.import_layups(("a.csv", b"name,layers\nA,40-20-40-20-40\nB,30+30-40-30+30"), "klh")
    assert result.notes[-1].startswith("No directions are given for A: alternating layers are assumed")
    rows = cltbase.sql("SELECT designation, inferred FROM layups WHERE origin = 'imported' ORDER BY 1").rows()
    assert rows == [("A", True), ("B", False)]


def test_the_command_stops_at_a_doubtful_column_until_it_is_named(data, cli, tmp_path):
    file = tmp_path / "list.csv"
    file.write_text("name,layers,k\nP,30-30-40-30-30,AABAA")
    assert "--column" in cli("import", file, "--product", "klh", status=1).stderr
    shown = cli("import", file, "--product", "klh", "--column", "k=orientations", "--dry-run").stdout
    assert "30+30-40-30+30" in shown and "C “k”: orientations" in shown and imported() == []


def library(**makers):
    def panel(maker, angles):
        layers = "".join(f'<layer thickness="0.03" theta="{angle}"/>' for angle in angles)
        data = f'<clt_panel_data manufacturer="{maker}">{layers}</clt_panel_data>'
        return f'<predefined_type name="{maker} {len(angles)}">{data}</predefined_type>\n'

    panels = "".join(panel(maker, angles) for maker, stacks in makers.items() for angles in stacks)
    types = f"<clt_panel_types>\n{panels}</clt_panel_types>"
    text = f'<?xml version="1.0"?>\n<database xmlns="urn:strusoft">{types}</database>'
    return "library.struxml", text.encode("utf-8-sig")


def test_fem_designs_library_gives_the_products_own_panels(data):
    right = 1.5707963267949
    file = library(Other=[(0, right, 0)], KLH=[(right, 0, right), (0, 0, right, 0, 0), (0, 0.785, 0, 0)])
    result = cltbase.import_layups(file, "klh")
    assert imported() == [("KLH 3", "30-30-30", "width"), ("KLH 5", "30+30-30-30+30", "length")]
    assert result.left_out == ((6, "KLH 4: a layer lies at 45°, and only 0° and 90° can be checked."),)
    with pytest.raises(CltbaseError, match=r"several makers: Other \(1\), KLH \(3\)"):
        cltbase.import_layups(file, "derix")
    assert cltbase.import_layups(file, "derix", maker="other").imported == 1


def test_the_real_library_agrees_with_the_lists_that_were_taken_from_it(data, shared):
    files = shared / "user-files"
    for product, name, counts in (("klh", "klh", (56, 0)), ("leno", "leno_excel_de", (34, 2))):
        result = cltbase.import_layups(files / "timberPlate.struxml", product)
        assert (result.imported, len(result.left_out)) == counts
        again = cltbase.import_layups(files / f"layups_{name}.csv", product)
        assert (again.imported, again.known) == (0, counts[0])


def test_a_list_of_exactly_the_limit_is_taken():
    rows = "".join(f"P{number},40-30-40\n" for number in range(20_000))
    file = ("a.csv", f"Title\nname,layers\n{rows}".encode())
    assert cltbase.import_layups(file, "klh", dry_run=True).imported == 20_000


def test_a_list_is_read_in_a_worker(data, monkeypatch):
    monkeypatch.setattr("cltbase.pipeline.importing.layup_list.read_layup_list", None)
    assert cltbase.import_layups(("a.csv", PLAIN.encode()), "klh", dry_run=True).imported == 3


def test_a_designation_is_found_with_its_words_in_another_order(data):
    cltbase.import_layups(("a.csv", b"name,layers\n140 5s TL,40-20-20-20-40\n140 5s TT,30-20-40-20-30"), "klh")
    assert cltbase.check(cltbase.Targets("roof", span=3), "klh", "5s 140 TL").summary["layup"] == "140 5s TL"


@pytest.mark.parametrize("name", ["con", "AUX", "nul", "com1", "lpt9"])
def test_a_product_id_that_windows_cannot_use_as_a_folder_is_refused(name):
    with pytest.raises(CltbaseError, match="Windows"):
        cltbase.ingest(("a.pdf", b""), product=name)
