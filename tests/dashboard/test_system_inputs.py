"""Spans, line loads and a factors file on the Select page, and the drawings beside the chosen lay-up."""

import cltbase
from cltbase.dashboard.target_inputs import address_of
from tests.support.pages import labelled, markup, page, run, words


def opened(group, **address):
    app = page("selecting", element="floor", **address)
    app.session_state[f"group_{group}"] = True
    return run(app)


def test_a_second_span_takes_one_click():
    app = run(labelled(page("selecting").button, "Add a span").click())
    assert app.query_params["spans"] == "4.5+4.5" and "span" not in app.query_params
    app = run(app.number_input("input_span_2").set_value(3.0))
    assert app.query_params["spans"] == "4.5+3"
    app = run(labelled(app.button, "Remove the last").click())
    assert app.query_params["span"] == "4.5" and "spans" not in app.query_params


def test_a_line_load_is_added_and_moved():
    app = run(labelled(opened("System", span=5).button, "Add a line load").click())
    app.session_state["group_System"] = True
    app = run(app.number_input("input_line_load_1_position_m").set_value(1.2))
    assert app.query_params["line_load"] == "dead:2@1.2"


def test_the_chosen_layup_shows_its_system_reactions_and_matrix():
    targets = cltbase.Targets("floor", spans=[5, 2], live=2, line_load="dead:3@1")
    app = page("selecting", pick="klh 40-20-40-20-40", **address_of(targets))
    reaction = cltbase.check(targets, "klh", "40-20-40-20-40").reactions["design_max_kn_m"][1]
    assert "on 3 supports" in markup(app)
    assert all(text in words(app) for text in ("permanent 3 kN/m at 1 m", f"{reaction:.2f}", "lifts", "3648 kNm"))


def test_an_uploaded_factors_file_travels_in_the_link():
    app = opened("Factors", span=4.5, gamma_m=1.1)
    app = run(labelled(app.file_uploader, "Factors").upload("office.toml", b"gamma_m = 1.3"))
    assert "Factors from office.toml: gamma_m = 1.3" in words(page("selecting", **app.query_params))


def test_a_link_cannot_name_a_file_on_the_server(tmp_path):
    (file := tmp_path / "office.toml").write_text("gamma_m = 1.3")
    for factors in (file, f'"{file}"'):
        app = page("selecting", element="floor", span=4.5, factors=factors)
        assert "cannot name a factors file" in app.error[0].value
