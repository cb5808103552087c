"""The review of a document, step by step, as its forms start out and with what a user changes in them."""

import shutil

import pytest

import cltbase
from cltbase.dashboard.launch import READ_ONLY
from tests.support.documents import text
from tests.support.pages import labelled, markup, page, run, words
from tests.support.paths import FABLEWOOD_2023, ROOT
from tests.support.unknown_wording import ODDWOOD, oddwood


@pytest.fixture(scope="module")
def ingested(tmp_path_factory):
    folder = cltbase.init(empty=True, data=tmp_path_factory.mktemp("oddwood"))
    cltbase.ingest(oddwood(), data=folder)
    return folder


@pytest.fixture
def odd(ingested, tmp_path, monkeypatch):
    monkeypatch.setenv("CLTBASE_DATA", str(shutil.copytree(ingested, tmp_path / "data")))


def at(printed, document=ODDWOOD):
    position = cltbase.coverage(document).filter(source_text=printed)["position"][0]
    return page("documents", document=document, value=position)


def press(app, label):
    app = run(labelled(app.button, label).click())
    assert not app.error, app.error[0].value
    return app


def facts(table):
    return dict(cltbase.show(ODDWOOD).filter(table=table).select("key", "value").rows())


def test_confirming_steps_from_one_likely_fact_to_the_next_and_closes_their_findings(odd):
    app = page("documents")
    assert "Selecting still needs" in words(app) and "out of plane" in words(app)
    assert "Oddwood CLT" in words(app) and 'aria-label="3,20 m: held back"' in markup(app)
    waiting = cltbase.findings(ODDWOOD).height
    for _ in range(3):
        app = press(app, "Confirm")
    added = cltbase.show(ODDWOOD).drop_nulls("correction").sort("key")
    assert added.select("key", "value", "source_page", "source_text").rows() == [
        ("e_0_mean", "11600", 2, "11,6 GPa"),
        ("f_r_k perpendicular", "1.15", 2, "1,15 MPa"),
        ("width", "≤ 3200", 2, "up to 3,20 m"),
    ]
    assert cltbase.findings(ODDWOOD).height == waiting - 3
    assert "Nothing is missing" in words(app)
    assert not cltbase.select(cltbase.Targets("floor", span=2, dead=1.5, live=2)).layups.is_empty()
    press(app, "Undo the last step")
    assert "width" not in facts("properties") and cltbase.findings(ODDWOOD).height == waiting - 2


def test_an_implausible_value_is_refused_and_the_form_keeps_it(odd):
    app = at("1,15 MPa")
    app = run(labelled(app.selectbox, "Unit").set_value("GPa"))
    assert any("between 0.3 and 2.5" in caption.value.replace("\\", "") for caption in app.caption)
    assert labelled(app.button, "Confirm").disabled
    assert labelled(app.selectbox, "Unit").value == "GPa"


def test_a_formula_that_was_held_back_is_offered_whole_and_confirmed(empty):
    table = "Property\tValue\nBending strength\t24 MPa\nResistance to rolling\tmin(1.2; 1.4 − t/100) MPa\n"
    (result,) = cltbase.ingest(text(table))
    app = run(labelled(at("1.2", result.document_id).selectbox, "Property").set_value("f_r_k"))
    press(app, "Confirm")
    stored = cltbase.sql("SELECT formula, value_max, text FROM properties WHERE property = 'f_r_k'").rows()
    assert stored == [([1.4, -0.01], 1.2, "min(1.2; 1.4 − t/100)")]


@pytest.mark.parametrize(
    ("body", "printed"),
    [("System 1 applies.", "1"), ("Property\tValue\nShear modulus\t690 MPa\nMean bending strength\t38 MPa", "38 MPa")],
)
def test_nothing_is_preselected_for_a_value_that_only_resembles_a_property(empty, body, printed):
    (result,) = cltbase.ingest(text(body))
    assert labelled(at(printed, result.document_id).selectbox, "Property").value is None


def test_a_value_for_the_other_direction_leaves_the_need_open(empty):
    cltbase.ingest(text("Property\tValue\nBending strength in plane\t24 MPa\n"))
    assert "Bending strength, out of plane" in words(page("documents"))


def test_a_misread_value_is_replaced(odd):
    app = run(labelled(at("24 MPa").toggle, "It was misread").set_value(True))
    press(run(labelled(app.text_input, "Value").set_value("26")), "Replace")
    assert cltbase.show(ODDWOOD).filter(key="f_m_k")["correction"].item() == "was 24: confirmed on the page"


def test_the_rows_of_a_table_of_layups_are_confirmed_together_unless_they_do_not_add_up(odd):
    app = at("160")
    assert "taken to cross" in app.warning[0].value
    press(run(labelled(app.checkbox, "Also").check()), "Confirm all 2")
    listed = facts("layups")
    assert (listed["Odd M"], listed["Odd L"]) == ("40-20-40-20-40", "40-40-40-40-40") and "Odd XL" not in listed
    assert "add up to 200 mm" in at("250").warning[0].value
    assert "also prints 20, 20" in at("90").warning[0].value


def test_a_row_of_charring_rates_needs_each_told_apart(odd):
    app = run(labelled(at("0,65").button_group, "It is").set_value("charring_rates"))
    kinds = [box for box in app.selectbox if box.label == "Which rate"]
    for box in kinds:
        box.set_value("first_layer")
    app = run(labelled(run(app).button, "Confirm").click())
    assert "tells them apart" in app.error[0].value
    press(run([box for box in app.selectbox if box.label == "Which rate"][1].set_value("after_fall_off")), "Confirm")
    assert facts("charring_rates") == {
        "floor boards first_layer global": "0.65",
        "floor boards after_fall_off global": "1.3",
    }


def test_a_row_of_spacings_needs_only_its_face_and_its_fastener(odd):
    app = at("5·d")
    assert labelled(app.button, "Confirm").disabled
    labelled(app.selectbox, "Face").set_value("wide")
    press(run(labelled(app.multiselect, "Fasteners").set_value(["dowel"])), "Confirm all 6")
    spacings = facts("spacings")
    assert (spacings["wide dowel a1"], spacings["wide dowel a3t"]) == ("(3 + 2|cos α|)d", "5d")
    assert set(cltbase.coverage(ODDWOOD).filter(source_table="Table 5")["state"]) == {"read"}


def test_what_is_set_aside_stays_unread_and_outlasts_a_new_reading(odd):
    press(at("470 kg/m³"), "Set aside all 2")
    cltbase.reread()
    aside = cltbase.coverage(ODDWOOD).drop_nulls("reviewed")
    assert aside.select("source_text", "state").rows() == [("470 kg/m³", "unread"), ("4", "unread")]


def test_a_text_file_shows_its_lines_as_text_and_gives_the_line_as_the_source(empty):
    (result,) = cltbase.ingest(text("Reckon with a heft of 470 kg/m<sup>3</sup> &lt;img src=x&gt;.\n"))
    app = at("470 kg/m³", result.document_id)
    assert "<img" not in markup(app) and "heft of 470 kg/m³" in words(app)
    press(run(labelled(app.selectbox, "Property").set_value("rho_mean")), "Confirm")
    assert cltbase.show("testwood").select("key", "value", "source_line").rows() == [("rho_mean", "470", 9)]


def test_a_read_only_dashboard_shows_the_page_and_no_form(odd, monkeypatch):
    monkeypatch.setenv(READ_ONLY, "1")
    app = at("1,15 MPa")
    assert "review-page" in markup(app) and {button.label for button in app.button} == {"Back", "Next"}


def test_a_document_of_format_1_is_read_again_from_the_page(tmp_path, monkeypatch):
    monkeypatch.setenv("CLTBASE_DATA", str(shutil.copytree(ROOT / "tests" / "stored" / "format-1", tmp_path / "data")))
    app = page("documents", document=FABLEWOOD_2023)
    assert "Unknown until it is read again" in words(app)
    app = press(app, "Read it again")
    assert "Unknown until" not in words(app) and "review-page" in markup(app)


def test_what_was_carried_over_can_be_undone_and_carried_over_again(empty):
    body = "Reckon with a heft of 470 kg/m³.\n"
    cltbase.ingest(text(body))
    cltbase.enter(
        "testwood", "properties", {"property": "rho_mean", "value": 470, "source_line": 9, "source_text": 470}
    )
    (result,) = cltbase.ingest(text(f"{body}\n2 Use\n\nThe bending strength is 24 N/mm².\n", issued="1 March 2024"))
    app = page("documents", document=result.document_id, view="entered")
    assert "can be carried over" in words(app := press(app, "Undo the carry-over"))
    assert "entered, by the user, carried over from" in words(press(app, "Carry them over"))


def test_of_two_values_that_disagree_one_is_loaded_as_read_and_the_other_set_aside(empty):
    rows = "Table {}\n\nProperty\tValue\nCharacteristic density\t{} kg/m³\n\n"
    cltbase.ingest(text(rows.format(1, 385) + rows.format(2, 400)))
    app = page("documents")
    assert "As read: Density, characteristic: 385" in words(app)
    press(press(app, "Load it as read"), "Set aside")
    assert cltbase.show("testwood")["value"].to_list() == ["385"] and cltbase.findings().is_empty()
