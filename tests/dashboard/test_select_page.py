import re
from base64 import b64decode

import pytest

import cltbase
from tests.support.pages import ask, change, fields, markup, page, points, press, run, words


def test_select_opens_on_a_result_and_follows_the_targets():
    app = page("selecting")
    usual = cltbase.select(cltbase.Targets("floor", span=4.5, dead=1.5, live=2)).layups
    assert re.findall(r'data-pick="(.*?)"', markup(app)) and usual.height > 8
    for row in usual.to_dicts():
        assert f'data-pick="{row["product_id"]} {row["layup"]}"' in markup(app)

    app = change(app, element="floor", span="6 m", dead="1,5", live=2)
    best = cltbase.select(cltbase.Targets("floor", span=6, dead=1.5, live=2)).layups.row(0, named=True)
    assert best["thickness_mm"] > usual["thickness_mm"][0]
    assert f"{best['layup']} ✓ pass {best['thickness_mm']:g} mm" in words(app)


def test_select_says_why_a_maker_has_no_result():
    shown = words(page("selecting", element="floor", span=4.5, dead=1.5, live=2, fire="R 60"))
    assert re.search(r"Hoisko CLT [^∅]*∅ not assessed Char depth: Resistance to fire is not assessed", shown)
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
    assert not press(app, "Reset").error


def test_each_product_has_one_row_and_split_layers_share_a_place():
    app = page("selecting", element="floor", span=5, dead=1.5, live=2)
    assert markup(app).count('<div class="maker') == 4
    assert re.search(r"40-20-30-20-40 · [^·]* Also as 20\+20-20-30-20-20\+20", words(app))
    assert "20+20-20-30-20-20+20 ·" not in words(app)


def test_the_list_is_filtered_by_product_and_origin():
    app = page("selecting", products="klh,derix", origin="assessment")
    assert {pick.split()[0] for pick in re.findall(r'data-pick="(.*?)"', markup(app))} == {"derix"}
    assert "Import the maker's list" in words(app) and markup(app).count('<div class="maker') == 2


def test_a_typed_layup_is_checked_against_all_makers():
    app = page("selecting", pick="klh 40-40-40", layup="60-20-60")
    picks = re.findall(r'data-pick="(.*?)"', markup(app))
    assert picks == ["hoisko 60-20-60"] and "40-40-40" not in words(app)
    assert words(app).count("does not cover 60-20-60") == 3


@pytest.mark.parametrize("filters", [{"products": "derix"}, {"origin": "assessment"}])
def test_the_working_is_never_that_of_a_layup_which_is_filtered_out(filters):
    assert "CLT, 40-40-40" in words(page("selecting", pick="klh 40-40-40"))
    assert "CLT, 40-40-40" not in words(page("selecting", pick="klh 40-40-40", **filters))


@pytest.mark.parametrize("faces", [1, 2])
def test_a_wall_is_drawn_charred_on_each_face_that_burns(faces):
    app = page("selecting", element="wall", height=3, dead=30, fire="R 60", fire_sides=faces)
    report = b64decode(press(app, "Calculation report")["file"]["content"]).decode()
    assert markup(app).count('class="clt-char ') == report.count('class="clt-char ') == faces


def test_the_plate_matrix_follows_a_correction(data):
    before = words(app := page("selecting", pick="klh 40-20-40-20-40"))
    cltbase.correct("klh", "override", "properties", "e_0_mean perpendicular", {"value": 11000}, reason="A test")
    # D11 of 40-20-40-20-40 is 304 000 mm³ times E.
    assert "3648 kNm" in before and "3344 kNm" in words(run(app))


def test_a_cladding_is_kept_without_fire_and_said_to_be_unused():
    app = page("selecting", element="floor", span=4, cladding="1x15")
    assert not app.error and "1x15" in fields(app).values() and "Not used without a fire resistance" in words(app)


def test_inputs_without_a_result_give_no_file_and_no_element(data):
    app = page("selecting", element="floor", span="4 kN")
    assert ask(app, "download", file="xlsx")["refused"] and ask(app, "add_element")["refused"]
    assert cltbase.projects().is_empty()


def test_general_fire_methods_are_one_click_away():
    app = page("selecting", element="lintel", span=2, depth=0.45, dead=9, fire="R 30", cladding="2x12.5")
    assert words(app).count("∅ not assessed") == 4
    shown = words(press(app, "Assess it with general fire methods"))
    assert "In fire, general: charring rate, fall-off, cladding" in shown and "span 2 m, depth 0.45 m" in shown
    assert shown.count("∅ not assessed") == 1 and "Assess it with" not in shown
