"""The user's own build-ups on the Sound page, and general fire methods for a whole project."""

import cltbase
from tests.support.pages import accept, labelled, page, press, run, words


def test_a_build_up_is_added_by_the_form_shown_once_and_removed(data):
    app = page("sound", element="wall", rw=80)
    for label, text in {"Name": "<b>W</b>", "CLT thickness": "100", "Rw": "81"}.items():
        labelled(app.text_input, label).set_value(text)
    assert "source is missing" in run(labelled(app.button, "Add the build-up").click()).error[0].value
    labelled(app.text_input, "Source").set_value("Report 7")
    labelled(app.selectbox, "Kind of element").set_value("wall")
    shown = words(run(labelled(app.button, "Add the build-up").click()))
    assert "<b>W</b> All makers your own , wall: Report 7" in shown and shown.count("your own") == 2
    removed = press(app, "Remove form <b>W</b>")
    assert cltbase.sound(rw=80).is_empty()
    accept(app, removed)
    assert cltbase.sound(rw=80).height == 4


def test_a_project_takes_general_fire_methods_in_one_click(data):
    wall = cltbase.Element("Wall", cltbase.Targets("wall", height=3, fire="REI 30"))
    cltbase.save_project(cltbase.Project("Block", (wall,)))
    app = page("project")
    assert "1 of 4 can supply" in words(app)
    press(app, "Use general fire methods")
    assert "4 of 4 can supply" in words(app) and "Use general fire" not in words(app)
