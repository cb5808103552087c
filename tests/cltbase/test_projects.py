"""A whole building: the makers side by side, the specification, and saved projects."""

import io
import subprocess
import sys
import zipfile
from dataclasses import replace

import fastexcel
import pytest

import cltbase
from cltbase import CltbaseError, Element, Figures, Project, Targets
from tests.support.paths import FABLEWOOD_2023, FIRST, PROJECT, SECOND

FLOOR = Element("Floor", Targets("floor", span=5, dead=1.5, live=2, fire="R60"), area=100)
WALL = Element("Wall", Targets("wall", height=3, dead=30, live=15), area=50)
HOUSE = Project("House", (FLOOR, WALL))
HOSTILE = "=1+1 <b>x</b> ../../con"


def makers(project):
    return {row["product_id"]: row for row in cltbase.by_product(project).products.to_dicts()}


def thinnest(element, product):
    return cltbase.select(element.targets, products=product, top=1).layups["thickness_mm"][0]


def test_a_makers_volume_and_mass_are_those_of_its_thinnest_panels():
    found = makers(HOUSE)
    for product in ("klh", "derix", "leno"):
        volume = (100 * thinnest(FLOOR, product) + 50 * thinnest(WALL, product)) / 1000
        assert found[product]["volume_m3"] == pytest.approx(volume)
        # 5 kN/m³
        assert found[product]["mass_t"] == pytest.approx(volume * 5 / 9.81, abs=0.02)
    volumes = [row["volume_m3"] for row in found.values()]
    assert volumes[:3] == sorted(volumes[:3])
    assert any(text.startswith("Floor: ") and "without gaps" in text for text in found["derix"]["conditions"])


def test_a_maker_that_lacks_one_element_has_no_totals_and_says_what_stops_it():
    priced = replace(HOUSE, figures={"hoisko": Figures(price=700, price_source="A quotation")})
    row = list(makers(priced).values())[-1]
    assert (row["product_id"], row["status"]) == ("hoisko", "not_assessed")
    assert row["reason"].startswith("Floor: ") and "Wall" not in row["reason"]
    assert row["volume_m3"] is row["mass_t"] is row["cost"] is None
    with pytest.raises(CltbaseError, match=r"cannot supply every element\. Floor"):
        cltbase.specification(HOUSE, "hoisko")


def test_cost_and_carbon_come_only_from_the_users_figures():
    figures = {
        "klh": Figures(price="800,5", price_source="Quotation", carbon=-600, carbon_source="EPD"),
        "leno": Figures(carbon=0, carbon_source="EPD"),
    }
    found = makers(replace(HOUSE, figures=figures))
    assert found["klh"]["cost"] == pytest.approx(800.5 * found["klh"]["volume_m3"], abs=0.01)
    assert found["klh"]["carbon_t"] == pytest.approx(-0.6 * found["klh"]["volume_m3"], abs=0.01)
    assert (found["leno"]["cost"], found["leno"]["carbon_t"]) == (None, 0)
    assert found["derix"]["cost"] is found["derix"]["carbon_t"] is None


def test_without_one_area_there_is_no_total():
    row = makers([FLOOR, replace(WALL, area=None)])["klh"]
    assert row["status"] == "pass" and row["volume_m3"] is None and "the area of Wall" in row["remarks"][0]


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ("[products.klh]\nprice = 800", "needs its source"),
        ('[products.klh]\nprice = "a lot"\nprice_source = "x"', "must be a number"),
        ("[products.klh]\nprize = 800", "Did you mean price"),
        ("[products]\nklh = 800", "section of its own"),
        ('[project]\nnam = "x"', "Did you mean name"),
    ],
)
def test_a_faulty_figure_is_refused_with_its_place(section, cause):
    with pytest.raises(CltbaseError, match=rf"a\.toml: .*{cause}"):
        cltbase.open_project(("a.toml", f"{cltbase.project_toml([WALL])}\n{section}".encode()))


def test_figures_for_a_product_that_is_not_here_are_named(cli, tmp_path):
    file = tmp_path / "house.toml"
    file.write_text(replace(HOUSE, figures={"khl": Figures(price=1, price_source="x")}).toml(), "utf-8")
    assert "khl" in cli("select", "--targets", file, "--by-product").stdout


def test_a_chosen_layup_stays_while_it_passes():
    def panel(layup):
        chosen = replace(FLOOR, product="klh", layup=layup)
        return cltbase.by_product([chosen], products="klh").layups.row(0, named=True)

    assert panel("40-40-40-40-40")["thickness_mm"] == 200
    replaced = panel("30-30-30")
    assert replaced["thickness_mm"] == thinnest(FLOOR, "klh") and "the chosen 30-30-30" in replaced["remarks"][0]


def test_the_specification_gives_what_a_substitute_must_declare(examples):
    result = cltbase.specification(HOUSE, FABLEWOOD_2023)
    needed = {row["quantity"]: row for row in result.substitute.to_dicts()}

    def required(start):
        (row,) = [row for name, row in needed.items() if name.startswith(start)]
        return row["bound"], row["value"], row["elements"]

    # As examples/make_examples.py prints them.
    assert required("Modulus of elasticity") == ("at least", "12000", "Floor, Wall")
    assert required("Rolling shear strength") == ("at least", "1.2", "Floor")
    assert required("Charring rate") == ("at most", "0.65", "Floor")
    assert all("page" in row["source"] for row in needed.values())
    assert ("Floor", "5", "m") in result.targets.select("element", "value", "unit").rows()
    assert "ETA-99/0001</b>, issued on 2023-03-01" in cltbase.specification_report(result)


def test_a_specification_needs_one_maker():
    with pytest.raises(CltbaseError, match="name klh, leno"):
        cltbase.specification([replace(FLOOR, product="klh"), replace(WALL, product="leno")])
    assert cltbase.specification([replace(FLOOR, product="leno"), WALL]).assessment["product_id"] == "leno"


def test_a_users_words_stay_text_in_file_names_pages_and_spreadsheets(data):
    figures = {"klh": Figures(price=1, price_source=HOSTILE)}
    project = Project(HOSTILE, (replace(WALL, name=HOSTILE),), figures, HOSTILE)
    path = cltbase.save_project(project)
    assert path.parent == data / "projects" and path.name.startswith("1-1-b-x-b-con-")
    assert cltbase.open_project(path) == project
    result = cltbase.specification(project, "klh")
    assert "<b>x</b>" not in cltbase.specification_report(result)
    workbook = cltbase.table_file(result.sheets, "xlsx")
    assert fastexcel.read_excel(workbook).load_sheet("schedule").to_polars()["element"][0] == HOSTILE
    with zipfile.ZipFile(io.BytesIO(workbook)) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist() if "worksheets/sheet" in name)


def test_projects_are_saved_renamed_and_removed(data):
    cltbase.save_project(HOUSE)
    cltbase.save_project(Project("house"))
    with pytest.raises(CltbaseError, match="already a project"):
        cltbase.save_project(replace(HOUSE, name="house"), renamed_from="House")
    cltbase.save_project(replace(HOUSE, name="Hall"), renamed_from="House")
    assert sorted(cltbase.projects().select("project", "element").rows(), key=str) == [
        ("Hall", "Floor"),
        ("Hall", "Wall"),
        ("house", None),
    ]
    cltbase.remove_project("Hall")
    assert cltbase.projects()["project"].to_list() == ["house"]


def test_a_newer_issue_names_the_projects_and_the_elements_that_stop_passing(data, cli):
    cltbase.ingest(FIRST)
    cltbase.save_project(cltbase.open_project(PROJECT))
    cltbase.save_project(Project("Other maker", (replace(WALL, product="klh"),)))
    (data / "projects" / "broken.toml").write_text("[elements", "utf-8")
    said = " ".join(cli("ingest", SECOND).stdout.split())
    assert "Saved projects that use it: A small building." in said
    assert "“First floor” no longer passes" in said and "“Roof”" not in said
    rows = cltbase.projects()
    assert rows.drop_nulls("passed_under").select("element", "passed_under").rows() == [("First floor", FABLEWOOD_2023)]
    assert "not valid TOML" in rows.filter(project="broken")["reason"][0]


def test_a_new_reading_names_the_elements_that_passed_only_on_the_old_one(data, cli):
    cltbase.ingest(FIRST)
    (path,) = data.glob("extracted/*2023*/properties.csv")
    floor = Element("Long floor", Targets("floor", span=5.5, dead=1.5, live=2), "fablewood", "F160")
    path.write_text(path.read_text("utf-8").replace(",12000,12000,", ",17000,17000,"), "utf-8")
    assert cltbase.check(floor.targets, floor.product, floor.layup).summary["status"] == "pass"
    cltbase.save_project(Project("Misread", (floor,)))
    said = " ".join(cli("reread").stdout.split())
    assert "In Misread, “Long floor” no longer passes" in said


def test_a_diff_checks_an_element_whose_product_is_named_with_a_space_for_the_hyphen(examples):
    (row,) = cltbase.diff("fablewood", elements=[replace(WALL, product="ETA 99/0001")]).impact.head(1).to_dicts()
    assert row["verdict"] != "other product"


def test_an_older_issue_alarms_nobody(data):
    cltbase.ingest(SECOND)
    cltbase.save_project(cltbase.open_project(PROJECT))
    (result,) = cltbase.ingest(FIRST)
    assert result.superseded_by and not result.projects and not result.failing


_KILLED = """
import os, sys, dataclasses, cltbase
cltbase.products()
old, left = cltbase.open_project(sys.argv[1]), int(sys.argv[2])
def die(event, arguments):
    global left
    if event in ("os.rename", "os.remove", "os.mkdir", "os.rmdir") or (event == "open" and "w" in str(arguments[1])):
        left -= 1
        left or os._exit(9)
sys.addaudithook(die)
cltbase.save_project(dataclasses.replace(old, name="New", elements=old.elements[:1]), renamed_from=old.name)
"""


def test_a_kill_at_any_step_of_saving_leaves_the_old_project_or_the_new(data):
    old, new = [("House", "Floor"), ("House", "Wall")], [("New", "Floor")]
    seen = []
    for step in range(2, 60, 3):
        for name in set(cltbase.projects()["project"]):
            cltbase.remove_project(name)
        ended = subprocess.run([sys.executable, "-P", "-c", _KILLED, cltbase.save_project(HOUSE), str(step)])
        seen.append(cltbase.projects().select("project", "element").rows())
        assert ended.returncode in (0, 9) and seen[-1] in (old, new)
        if not ended.returncode:
            break
    assert seen[0] == old and seen[-2:] == [new, new]
