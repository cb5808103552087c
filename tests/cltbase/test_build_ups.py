"""The user's own sound build-ups: how lists are read, stored and used."""

import io

import pytest
import xlsxwriter

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.api.documents.build_ups import add_build_up, build_up_files
from cltbase.pipeline.importing.build_up_list import read_build_up_list
from tests.support.paths import BLOCK, BUILD_UPS, KLH_2012

HEAD = "Name;Element;CLT thickness;Rw;C;Ctr;Ln,w;Added weight;Source\n"
ROW = "A;floor;160;62;-2;-7;48;205;Report 1\n"
VALUES = ("A", "floor", 160, 62, -2, -7, 48, 205, "Report 1")
FLOOR = Targets("floor", span=4, dead=2.2, live=2, rw=60, lnw=50)


def read(text, **names):
    return read_build_up_list(text if isinstance(text, bytes) else text.encode(), names, lambda *_: None)


def values(entry):
    x = entry.example
    return x.code, x.element, x.clt_thickness_mm, x.r_w, x.c, x.c_tr, x.l_n_w, x.weight_kg_m2, x.report


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ROW,
        "Our floors\n\n" + HEAD + ROW + "Laboratory values\n",
        "name,element,clt_thickness_mm,r_w,c,c_tr,l_n_w,added_kg_m2,source\nA,Floor,160,62,-2,-7,48,205,Report 1",
        "Bezeichnung;Bauteil;BSP-Dicke [cm];Rw (C;Ctr) [dB];Ln,w in dB;Zusatzgewicht;Prüfbericht\n".replace(
            "Rw (C;Ctr) [dB]", '"Rw (C;Ctr) [dB]"'
        )
        + 'A;Decke;16,0;"62 (−2; −7)";48 dB;205,0;Report 1',
        "Build-up\tType\tCLT (m)\tTotal thickness\tAirborne sound Rw\tC\tRw + Ctr\tLn,w\tLoad [kN/m²]\tTest report\n"
        "A\tceiling\t0.16\t330\t≥ 62\t-2\t55\t≤48\t2.011\tReport 1",
    ],
)
def test_a_list_is_read_under_the_headings_that_users_give_it(text):
    assert list(map(values, read(text).entries)) == [VALUES]


def test_a_workbook_is_read_sheet_by_sheet():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.add_worksheet("About").write_row(0, 0, ["Kept by", "the office"])
        sheet = book.add_worksheet("Floors")
        sheet.write_row(1, 1, HEAD.strip().split(";"))
        sheet.write_row(2, 1, VALUES)
    found = read(content.getvalue())
    assert list(map(values, found.entries)) == [VALUES] and "Sheet “About” holds no build-ups." in found.notes


@pytest.mark.parametrize("other", ["L'n,w", "L’nT,w", "Ln,w + CI", "ΔLn,w", "Impact sound improvement Ln,w", "Ln,w,eq"])
def test_another_quantity_is_not_taken_for_the_laboratory_value(other):
    found = read(HEAD.replace("Ln,w", other) + ROW)
    assert found.entries[0].example.l_n_w is None and "not used" in found.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("Report 1", "", "source is missing"),
        ("Report 1", "n/a", "source is missing"),
        ("floor", "door", "a floor, a roof or a wall"),
        ("floor", "floor or roof", "a floor, a roof or a wall"),
        ("-7", "2", "minus sign"),
        (";62", ";≤ 62", "R_w must be a number"),
        (";48", ";≥ 48", "L_n,w must be a number"),
        ("160", "140-160", "CLT thickness must be a number"),
        ("Added weight", "Added weight (psf)", "is in psf"),
    ],
)
def test_a_row_that_is_not_clear_says_why(old, new, why):
    (entry,) = read((HEAD + ROW).replace(old, new)).entries
    assert entry.example is None and why in entry.problem


def test_columns_that_are_not_clear_can_be_named():
    text = HEAD.replace("Source", "From;Mass") + ROW.replace("\n", ";290\n")
    with pytest.raises(CltbaseError, match=r"“Added weight” and “Mass”.*--column J=unused"):
        read(text)
    with pytest.raises(CltbaseError, match="no column gives the source"):
        read(text, J="unused")
    assert values(read(text, J="unused", From="source").entries[0]) == VALUES


def test_only_a_test_counts_as_tested():
    rows = [ROW.replace("\n", f";{basis}\n") for basis in ("", "Tested", "calculated", "from memory")]
    found = read(HEAD.replace("\n", ";Basis\n") + "".join(rows))
    assert [entry.example.basis for entry in found.entries] == ["tested", "tested", "estimated", "estimated"]


def test_build_ups_for_every_maker_are_stored_used_marked_and_removed(data, cli):
    changes = cltbase.diff("klh").changes
    text = HEAD + ROW + ROW + "B;floor;160;620;;;48;205;Report 2\nGD15.02;floor;160;62;;;48;205;Report 3\n"
    result = cltbase.import_build_ups(("own.csv", text.encode()))
    assert [line for line, _ in result.left_out] == [3, 4, 5] and len(result.build_ups) == 1

    own = cltbase.sound().filter(origin="imported")
    assert sorted(own["product_id"]) == ["derix", "hoisko", "klh", "leno"] and own["added_kg_m2"][0] == 205
    assert own["source"][0] == "the user's own: Report 1 (own.csv, line 2)"
    assert "A" in cltbase.sound(products=KLH_2012)["example"]
    assert cltbase.diff("klh").changes.equals(changes)
    best = cltbase.select(FLOOR, products="leno", top=1).layups.row(0, named=True)
    assert best["thickness_mm"] == 160 and "A is the user's own" in best["note"]
    light = cltbase.check(FLOOR.overridden({"dead": 2}), "leno", best["layup"])
    assert light.status == "fail" and "weighs more than dead: 205 kg/m²" in light.summary["note"]

    assert "Removed 1 build-ups" in cli("import", "--build-ups", "--remove").stdout
    assert cltbase.select(FLOOR, products="leno").misses["status"][0] == "not_assessed"
    cltbase.restore(cltbase.removed()["id"][0])
    assert cltbase.sound().filter(origin="imported").height == 4


def test_a_build_up_for_one_maker_holds_for_no_other(data):
    given = {"name": "W", "element": "wall", "thickness": "100", "rw": "55", "source": "Report 9"}
    with pytest.raises(CltbaseError, match="r_w is outside the plausible"):
        add_build_up(given | {"rw": "5"}, "leno")
    add_build_up(given, "leno")
    add_build_up(given | {"rw": "56"}, "leno")
    assert cltbase.sound().filter(origin="imported").select("product_id", "r_w").rows() == [("leno", 56)]
    assert [(one.product_id, one.name) for one in build_up_files()] == [("leno", "form W")]
    of_derix = ("list.csv", (HEAD.replace("\n", ";Maker\n") + ROW.replace("\n", ";Derix\n")).encode())
    with pytest.raises(CltbaseError, match="it is for Derix"):
        cltbase.import_build_ups(of_derix, dry_run=True)
    assert len(cltbase.import_build_ups(of_derix, "derix", dry_run=True).build_ups) == 1


def test_every_maker_can_supply_the_example_block(data):
    project = cltbase.open_project(BLOCK)
    cltbase.import_build_ups(BUILD_UPS)
    found = cltbase.by_product(project)
    assert found.products["status"].to_list() == ["pass"] * 4 and found.layups.height == 4 * 8
