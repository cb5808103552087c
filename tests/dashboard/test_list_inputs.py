"""Spans, line loads and a factors file on the Select page, and the drawings beside the chosen lay-up."""

import cltbase
from tests.support.pages import change, fields, markup, page, press, upload, words


def test_a_second_span_takes_one_click():
    press(app := page("selecting"), "+ Add a span")
    assert app.query_params["spans"] == "4.5+4.5" and "span" not in app.query_params
    assert fields(change(app, spans="4.5+3,2"))["Span 2, m"] == "3,2"
    press(app, "− Remove the last")
    assert app.query_params["span"] == "4.5" and "spans" not in app.query_params


def test_a_line_load_is_added_and_removed():
    press(app := page("selecting", element="floor", span=5, line_load="live:1@1"), "+ Add a line load")
    assert app.query_params["line_load"] == "live:1@1;dead:2@2.5" and fields(app)["From the left end, m"] == "2.5"
    press(app, "− Remove")
    assert app.query_params["line_load"] == "dead:2@2.5"


def test_the_chosen_layup_shows_its_system_reactions_and_matrix():
    targets = cltbase.Targets("floor", spans=[5, 2], live=2, line_load="dead:3@1")
    app = page("selecting", pick="klh 40-20-40-20-40", element="floor", spans="5 2", live=2, line_load="dead:3@1")
    reaction = cltbase.check(targets, "klh", "40-20-40-20-40").reactions["design_max_kn_m"][1]
    assert "on 3 supports" in markup(app)
    assert all(text in words(app) for text in ("permanent 3 kN/m at 1 m", f"{reaction:.2f}", "lifts", "3648 kNm"))


def test_an_uploaded_factors_file_travels_in_the_link():
    upload(app := page("selecting"), "load_factors", "office.toml", b"gamma_m = 1.3")
    assert "In force: office.toml" in words(app)
    assert "Factors from office.toml: gamma_m = 1.3" in words(page("selecting", **app.query_params))


def test_a_link_cannot_name_a_file_on_the_server(tmp_path):
    (file := tmp_path / "office.toml").write_text("gamma_m = 1.3")
    for factors in (file, f'"{file}"'):
        app = page("selecting", element="floor", span=4.5, factors=factors)
        assert "cannot name a factors file" in app.error[0].value
