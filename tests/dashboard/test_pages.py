"""Every page's values, through Streamlit's AppTest."""

import html
import json
import re
import sys

import polars as pl
import pytest
from streamlit.testing.v1 import AppTest

import cltbase
from cltbase.dashboard.launch import READ_ONLY
from tests.support.documents import text
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, FIRST, KLH_2012, KLH_2022, PROJECT, ROOT

PAGES = ("selecting", "comparing", "sound", "fasteners", "changes", "documents", "query")


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """AppTest leaves the app as __main__, which a later test's spawned processes would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


def page(name, **address):
    app = AppTest.from_file(ROOT / "dashboard" / "app.py", default_timeout=60).run()
    app.switch_page(f"views/{name}.py")
    app.query_params.clear()
    app.query_params.update({name: str(value) for name, value in address.items()})
    return run(app)


def run(element):
    app = element.run()
    assert not app.exception, app.exception
    return app


def markup(app):
    return "\n".join(json.loads(view.proto.json)["html"] for view in app.get("bidi_component"))


def words(app):
    """What a reader sees in the page's tables and cards."""
    bare = re.sub(r"</?su[bp]>", "", markup(app))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", bare)).split())


def points(app):
    return pl.read_ipc_stream(app.get("vega_lite_chart")[0].proto.datasets[0].data.data)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def test_select_opens_on_a_result_and_follows_the_targets():
    app = page("selecting")
    usual = cltbase.select(cltbase.Targets("floor", span=4.5, dead=1.5, live=2)).layups
    assert re.findall(r'data-pick="(.*?)"', markup(app)) and usual.height > 8
    for row in usual.to_dicts():
        assert f"{row['layup']} · {row['mass_kg_m2']:.0f} kg/m²" in words(app)

    app = run(app.number_input("input_span").set_value(6.0))
    best = cltbase.select(cltbase.Targets("floor", span=6, dead=1.5, live=2)).layups.row(0, named=True)
    assert app.query_params["span"] == "6" and best["thickness_mm"] > usual["thickness_mm"][0]
    assert f"{best['layup']} ✓ pass {best['thickness_mm']:g} mm" in words(app)


def test_select_says_why_a_maker_has_no_result():
    shown = words(page("selecting", element="floor", span=4.5, dead=1.5, live=2, fire="R 60"))
    assert re.search(
        r"ETA-18/0621@2018-07-10 No result ∅ not assessed Char depth: Resistance to fire is not assessed", shown
    )
    assert "Dashes: the char line" in shown


def test_a_link_reproduces_the_chosen_layup():
    app = page("selecting", element="wall", height=3, dead=30, pick="klh 40-40-40")
    checks = cltbase.check(cltbase.Targets("wall", height=3, dead=30), "klh", "40-40-40").checks
    assert "40-40-40 ✓ pass 120 mm" in words(app)
    assert f"{checks.filter(check='buckling')['utilisation'][0]:.0%}".replace("%", " %") in words(app)


def test_the_span_chart_draws_the_longest_span_of_each_thickness():
    drawn = points(page("selecting", element="floor", span=4.5, dead=1.5, live=2, view="spans"))
    spans = cltbase.span_table(cltbase.Targets("floor", dead=1.5, live=2)).filter(thickness_mm=160)
    assert drawn["Product"].n_unique() == 4
    assert drawn.filter(thickness_mm=160)["longest_m"].max() == spans["longest_m"].max()


def test_a_span_in_millimetres_gets_a_message_and_a_way_out():
    app = page("selecting", element="floor", span=4500)
    assert "millimetres" in app.error[0].value
    assert not run(labelled(app.button, "Reset").click()).error


def with_project():
    app = page("selecting")
    app.session_state["group_file"] = True
    uploader = run(app).file_uploader("targets_file").set_value(("project.toml", PROJECT.read_bytes(), "text/plain"))
    app.session_state["group_file"] = True
    return run(uploader)


def test_a_targets_file_is_loaded(examples):
    app = with_project()
    assert (app.query_params["span"], app.query_params["pick"]) == ("4.75", "fablewood F140")
    assert re.search(r"F140 . fail", words(app))


def test_looking_around_leaves_a_targets_file_as_it_was():
    app = with_project()
    assert "fablewood F140, cannot be checked" in app.warning[0].value
    for key, value in (("view", "spans"), ("element", "wall"), ("element", "roof"), ("element", "floor")):
        app = run(app.segmented_control(f"input_{key}").set_value(value))
    assert list(app.session_state["project"].values()) == cltbase.read_project(PROJECT)


def test_each_kind_of_element_keeps_its_targets_and_shares_the_factors():
    app = page("selecting", element="floor", span=6, fire="R 60", gamma_m=1.3)
    app = run(app.segmented_control("input_element").set_value("wall"))
    assert app.query_params["gamma_m"] == "1.3" and "span" not in app.query_params
    app = run(app.segmented_control("input_element").set_value("floor"))
    assert (app.query_params["span"], app.query_params["fire"]) == ("6", "R 60")


def test_a_link_to_a_document_that_is_not_here_says_so():
    assert FABLEWOOD_2025 in page("changes", new=FABLEWOOD_2025).warning[0].value.replace("\\", "")


def test_compare_tells_the_three_states_apart_without_colour():
    app = page("comparing", documents=f"{KLH_2012},{KLH_2022}")
    assert "expired" in words(app) and re.search(r"Air permeability ∅ not assessed Class 4", words(app))
    assert re.search(r"E90,mean in N/mm² 370( †)? 450", words(app)) and "? not found" in words(app)
    assert re.search(r'class="value best"[^>]*>450', markup(app)) and "E0,mean" in words(app)
    assert "E0,mean" not in words(run(app.toggle("input_differences").set_value(True)))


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
    assert "No tested build-up" in page("sound", rw=95).info[0].value


def test_fasteners_gives_millimetres_and_the_sketch():
    app = page("fasteners", fastener="dowel", diameter=12, angle=90)
    expected = cltbase.spacing("dowel", 12, angle=90).filter(quantity="a1").drop_nulls("mm")
    assert expected.height and all(f"{mm:g} {rule}" in words(app) for mm, rule in expected.select("mm", "rule").rows())
    assert "grain of the cover layer" in words(app)


def test_changes_puts_the_unfavourable_first_and_shows_the_impact(examples):
    app = page("changes")
    assert (app.selectbox("input_old").value, app.selectbox("input_new").value) == (FABLEWOOD_2023, FABLEWOOD_2025)
    assert words(app).index("unfavourable") < words(app).index(" favourable")
    app = run(app.file_uploader[0].set_value(("project.toml", PROJECT.read_bytes(), "text/plain")))
    assert "no longer does" in app.error[0].value and "First floor" in words(app)


def test_documents_uploads_corrects_undoes_and_removes(empty):
    app = page("documents")
    app.file_uploader[0].set_value(
        [("../../a.pdf", FIRST.read_bytes(), "application/pdf"), ("b.txt", b"Hi", "text/plain")]
    )
    app = run(labelled(app.button, "Read the files").click())
    assert "loaded" in app.success[0].value and "was refused" in app.error[0].value
    assert not list(empty.parent.parent.rglob("a.pdf"))

    app = page("documents", view="correct")
    labelled(app.selectbox, "Fact").set_value("f_r_k perpendicular")
    labelled(app.text_input, "New value").set_value("0,9")
    app = run(labelled(app.button, "Save").click())
    assert "reason" in app.error[0].value
    labelled(app.text_input, "Reason").set_value("erratum")
    app = run(labelled(app.button, "Save").click())
    assert labelled(app.selectbox, "Fact").value is None and not labelled(app.text_input, "New value").value
    assert "0.9 corrected" in words(page("documents", view="facts"))
    run(labelled(app.button, "Undo").click())
    assert "corrected" not in words(page("documents", view="facts"))

    app = page("documents", view="remove")
    assert labelled(app.button, "Remove").disabled
    run(labelled(run(labelled(app.checkbox, "I am sure").check()).button, "Remove").click())
    assert cltbase.products().is_empty()


def test_documents_lists_and_accepts_findings(data):
    app = page("documents", document="ETA-10/0241@2018-06-29")
    assert "W/(m²·K)" in words(app) and "accepted" not in words(app)
    labelled(app.text_input, "Reason").set_value("A misprint")
    assert "accepted" in words(run(labelled(app.button, "Accept").click()))


def test_a_read_only_dashboard_offers_no_way_to_write(monkeypatch):
    monkeypatch.setenv(READ_ONLY, "1")
    for view in ("findings", "correct", "import", "remove"):
        app = page("documents", document=KLH_2012, view=view)
        assert "read-only" in app.info[0].value and not app.file_uploader and not app.button


def test_query_runs_its_examples_and_reads_no_file():
    app = page("query", sql="SELECT count(*) AS n FROM documents")
    assert app.dataframe[0].value["n"][0] == 5
    for index in range(len(app.button) - 1):
        assert len(run(app.button[index].click()).dataframe[0].value)
    assert "cannot read or write" in page("query", sql=f"FROM read_text('{PROJECT}')").error[0].value


@pytest.mark.parametrize("name", PAGES[:5])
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
