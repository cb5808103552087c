"""Every page's values, through Streamlit's AppTest."""

import re
from base64 import b64decode

import polars as pl
import pytest

import cltbase
from cltbase.api.terms import SQL_EXAMPLES
from tests.support.documents import text
from tests.support.pages import change, fields, markup, page, points, press, words
from tests.support.paths import FABLEWOOD_2025, KLH_2012, KLH_2022, PROJECT

PAGES = ("selecting", "project", "comparing", "sound", "fasteners", "changes", "documents", "query")


def test_a_link_to_a_document_that_is_not_here_says_so():
    assert FABLEWOOD_2025 in page("changes", new=FABLEWOOD_2025).warning[0].value.replace("\\", "")


def test_compare_tells_the_three_states_apart_without_colour():
    app = page("comparing", documents=f"{KLH_2012},{KLH_2022}")
    assert "expired" in words(app) and re.search(r"Air permeability ∅ not assessed Class 4", words(app))
    assert re.search(r"E90,mean in N/mm² 370( †)? 450", words(app)) and "? not found" in words(app)
    assert re.search(r'class="value best"[^>]*>450', markup(app)) and "E0,mean" in words(app)
    assert "E0,mean" not in words(change(app, differences="yes"))


def test_compare_opens_on_what_decides_a_design_and_hides_what_no_chosen_product_has():
    app = page("comparing", documents="ETA-18/0621@2018-07-10")
    assert re.findall(r'<details data-keep="(.*?)"( open)?>', markup(app))[0] == ("What decides a design", " open")
    assert '<details data-keep="Boards and lay-up rules">' in markup(app)
    assert "Resistance to fire" not in words(app) and "Resistance to fire" in app.caption[-1].value


def test_compare_gives_the_charring_rates_with_their_cases():
    walls = cltbase.compare().table.filter(property="charring_rate_wall").row(0, named=True)
    assert walls["klh"].startswith("0.55 (first layer); 0.8 (after fall-off); 0.65 (first layer, narrow member)")
    assert (walls["unit"], walls["leno"], walls["hoisko"]) == ("mm/min", "0.7", "not assessed")
    assert "0.65 (one-dimensional, boards without gaps)" in words(page("comparing"))


def test_compares_download_holds_the_rows_on_the_screen_with_their_notes():
    app = page("comparing", documents=KLH_2022, topic="stiffness")
    sheet = pl.read_csv(b64decode(press(app, "CSV")["file"]["content"]))
    assert sheet.height == markup(app).count("<tr><td>") and set(sheet["Topic"]) == {"Stiffness"}
    assert sheet.select("^Note.*$").drop_nulls().height == words(app).count("†") > 0


def test_two_issues_of_a_product_are_two_series():
    app = page("comparing", view="shear", documents=f"{KLH_2012},{KLH_2022}")
    assert {name[-10:] for name in points(app)["Product"]} == {"2012-09-10", "2022-02-16"}
    assert "three to nine layers" in app.caption[-1].value


def test_no_raw_key_labels_a_fasteners_value():
    shown = words(page("fasteners", view="capacities", face="narrow"))
    assert "Embedment factor" in shown and "_factor" not in shown


def test_compare_filters_layups_by_declared_values():
    rows = cltbase.layups(max_thickness=100, min_shear=2.5)
    app = page("comparing", view="layups", max_thickness=100, min_shear="2,5")
    assert 0 < rows.height < cltbase.layups().height and markup(app).count("<tr><td>") == rows.height


def test_compare_charts_shear_capacity_and_char_depth():
    capacities = cltbase.shear_capacities(products=["klh"]).filter(thickness_mm=100)["capacity_kn_m"]
    drawn = points(page("comparing", view="shear", documents=KLH_2022))
    assert drawn.filter(thickness_mm=100)["capacity_kn_m"].item() == capacities.max()
    drawn = points(page("comparing", view="charring", documents=KLH_2022))
    assert drawn.filter(minutes=60)["char_depth_mm"].item() == pytest.approx(0.65 * 60)


def test_sound_filters_plots_and_draws():
    app, found = page("sound", element="floor", rw=60), cltbase.sound("floor", rw=60)
    assert found.height and sorted(points(app)["r_w"]) == sorted(found["r_w"])
    assert all(layer["material"] in words(app) for layer in found["stack"][0])
    assert f"{cltbase.sound().height} build-ups in all" in words(page("sound"))
    assert "No tested build-up" in page("sound", rw=95).info[0].value


def test_fasteners_gives_millimetres_and_the_sketch():
    app = page("fasteners", fastener="dowel", diameter=12, angle=90)
    expected = cltbase.spacing("dowel", 12, angle=90).filter(quantity="a1").drop_nulls("mm")
    assert expected.height and all(f"{mm:g} {rule}" in words(app) for mm, rule in expected.select("mm", "rule").rows())
    assert "grain of the cover layer" in words(app)


def test_fasteners_sets_the_capacities_side_by_side_with_their_conditions():
    # 32·(1 − 0.015·12) = 26.24 for Derix and Leno; KLH refers to the standard.
    shown = words(page("fasteners", view="capacities", fastener="dowel", diameter=12, angle=0))
    assert shown.count("26.24 N/mm²") == 2 and "by reference by EN 1995-1-1" in shown
    assert "passes through at least 3 layers" in words(page("fasteners", view="capacities", diameter=8))


def test_the_two_angles_of_the_fasteners_are_two_inputs():
    app = page("fasteners", angle=30, angles="apart", view="capacities")
    assert fields(app)["Angle of the force or screw, °"] == ""
    assert fields(change(app, capacity_angle="60°", view="distances"))["Angle α to the grain, °"] == "30"


def test_sound_names_the_rows_that_were_held_back():
    app = page("sound", element="wall", rw=95)
    assert any("held-back row" in one.label for one in app.expander) and "KLH" in words(app)


def test_query_runs_its_examples_and_reads_no_file():
    app = page("query", sql="SELECT count(*) AS n FROM documents")
    assert app.dataframe[0].value["n"][0] == 5
    for title in SQL_EXAMPLES:
        assert len(press(app, title).dataframe[0].value) and not app.error
    assert "cannot read or write" in page("query", sql=f"FROM read_text('{PROJECT}')").error[0].value


@pytest.mark.parametrize("name", PAGES[:6])
def test_an_empty_warehouse_says_what_to_do(name, empty):
    assert "no assessment here yet" in page(name).subheader[0].value


@pytest.mark.parametrize("name", PAGES)
def test_a_documents_text_stays_text(name, data):
    cltbase.ingest(text(name="<script>x()</script> [link](https://example.org)"))
    app = page(name, document="ETA-99/0100@2020-03-01", new="ETA-99/0100@2020-03-01")
    assert "<script>" not in markup(app) and not app.error
    assert not any("[link](" in element.value for element in [*app.markdown, *app.caption])
    if name in ("selecting", "comparing", "fasteners"):
        assert "<script>x()</script>" in words(app)
