import os
import shutil
from base64 import b64decode
from dataclasses import replace

import pytest

import cltbase
from cltbase.dashboard.launch import READ_ONLY
from tests.support.pages import accept, ask, change, edit, fields, markup, page, press, run, upload, words
from tests.support.paths import PROJECT

FLOOR = cltbase.Element("Floor", cltbase.Targets("floor", span=4, dead=1.5, live=2), "klh", "40-20-40-20-40", 8, "f")
OFFICE = ("office.toml", b"gamma_m = 1.3")


def loaded():
    app = page("project")
    upload(app, "new_project", "a.toml", PROJECT.read_bytes())
    return app


def saved():
    (file,) = cltbase.projects()["file"].unique()
    return cltbase.open_project(file)


@pytest.fixture
def house(data):
    return cltbase.save_project(cltbase.Project("House", (FLOOR,)))


def type_into(app, house, **texts):
    shown = {"area": fields(app)["Area, m²"], "name": fields(app)["Element"]}
    return ask(app, "edit_element", project=house.stem, item="f", typed=texts, shown=shown)


def test_a_loaded_targets_file_is_kept_and_never_replaces_a_project(examples):
    app = loaded()
    assert saved() == cltbase.open_project(PROJECT) and "“First floor” passed under" in app.error[0].value
    loaded()
    assert set(cltbase.projects()["project"]) == {"A small building", "A small building 2"}


def test_only_a_click_on_save_changes_an_element(examples):
    app = change(edit(loaded(), "First floor"), span="4,2", pick="fablewood F160")
    assert saved() == cltbase.open_project(PROJECT)
    press(app, "Save as")
    element = saved().elements[0]
    assert (element.name, element.targets.span, element.layup, element.area) == ("First floor", 4.2, "F160", 120)


def test_two_edits_of_one_element_are_both_kept_and_shown(house):
    one, other = (edit(page("project"), "Floor") for _ in range(2))
    press(change(one, span=5), "Save as")
    assert "now shown: span" in press(change(other, live=3), "Save as")["notice"]
    assert saved().elements[0].targets == cltbase.Targets("floor", span=5, dead=1.5, live=3)
    assert fields(other)["Span, m"] == "5"


def test_a_field_that_was_changed_elsewhere_is_saved_over_only_on_request(house):
    one, other = (edit(page("project"), "Floor") for _ in range(2))
    press(change(one, span=5), "Save as")
    refusal = press(change(other, span=6), "Save as")
    assert "is now 5, where you gave 6" in refusal["notice"]
    assert (saved().elements[0].targets.span, fields(other)["Span, m"]) == (5, "6")
    done = accept(other, refusal)
    assert saved().elements[0].targets.span == 6
    accept(other, done)
    assert saved().elements[0].targets.span == 5


def test_an_area_that_was_changed_elsewhere_is_not_saved_over(house):
    one, other = page("project"), page("project")
    type_into(one, house, area="11 500")
    assert "is now 11500, where you gave 20" in type_into(other, house, area="20")["notice"]
    assert saved().elements[0].area == 11500


def test_the_inputs_of_an_element_that_has_gone_can_be_added_again(house):
    app = change(edit(page("project"), "Floor"), span=5)
    press(page("project"), "Remove")
    assert "no longer in House" in press(app, "Save as")["notice"] and "no longer in House" in app.warning[-1].value
    press(app, "Add to project")
    assert [element.targets.span for element in saved().elements] == [5]


def test_nothing_is_added_to_another_project_in_the_place_of_a_deleted_one(house):
    app = page("selecting", project=house.stem)
    cltbase.save_project(cltbase.Project("Other"))
    cltbase.remove_project("House")
    assert press(app, "Add to project")["refused"] and saved() == cltbase.Project("Other")


def test_a_request_that_arrives_twice_acts_once(house):
    for _ in range(2):
        ask(page("selecting"), "add_element", id=house.stem)
    assert [element.name for element in saved().elements] == ["Floor", "Floor 2"]


def test_two_files_with_one_name_are_two_projects(house):
    older = shutil.copy(house, house.with_name("copy.toml"))
    os.utime(older, (0, 0))
    app = page("project")
    assert "House (copy.toml)" in words(app) and fields(app)["Open a project"] == house.stem
    type_into(app, house, area="30")
    type_into(change(app, project="copy"), older, name="Ceiling")
    assert cltbase.open_project(house).elements == (replace(FLOOR, area=30),)
    assert cltbase.open_project(older).elements == (replace(FLOOR, name="Ceiling"),)


def test_a_link_may_name_a_project_by_its_name(house):
    cltbase.save_project(cltbase.Project("Later"))
    assert "<h3>House</h3>" in markup(page("project", project="House"))


@pytest.mark.parametrize(
    ("typed", "why"), [("-2", "must be from 0.01"), ("1,200", "could be 1.2 or 1200"), ("8 m", "m²")]
)
def test_a_refused_area_says_why_and_changes_nothing(house, typed, why):
    assert why in type_into(page("project"), house, area=typed)["notice"] and saved().elements == (FLOOR,)


def test_a_refused_name_or_figure_says_why_and_changes_nothing(house):
    press(page("selecting"), "Add to project")
    app, before = page("project"), saved()
    renaming = {"project": house.stem, "item": "f", "typed": {"name": "Floor 2"}, "shown": {"name": "Floor"}}
    assert "Two elements are named" in ask(app, "edit_element", **renaming)["notice"]
    reply = ask(app, "edit_figures", project=house.stem, product="klh", typed={"price": "700"}, shown={"price": ""})
    assert "needs its source" in reply["notice"] and saved() == before


def test_choosing_a_maker_gives_every_element_its_layup_and_can_be_undone(examples):
    app = change(loaded(), maker="leno")
    done = press(app, "Choose this maker")
    assert cltbase.projects().select("product_id", "status").rows() == [("leno", "pass")] * 3
    accept(app, done)
    assert saved() == cltbase.open_project(PROJECT)


@pytest.mark.parametrize("button", ["Remove", "Delete this project"])
def test_a_removal_is_undone(examples, button):
    app = loaded()
    done = press(app, button)
    assert "First floor" not in cltbase.projects()["element"]
    accept(app, done)
    assert saved() == cltbase.open_project(PROJECT)


def test_a_projects_factors_file_holds_for_what_select_shows_and_adds(house):
    app = page("project")
    upload(app, "set_project_factors", *OFFICE, project=house.stem)
    assert "Factors: office.toml" in words(app)
    app = page("selecting")
    assert "In force: office.toml , the project's" in words(app) and "gamma_m = 1.3" in words(app)
    press(app, "Add to project")
    assert [element.targets.gamma_m for element in saved().elements] == [1.3, 1.3]
    press(page("project"), "Remove the factors file")
    assert [element.targets.gamma_m for element in saved().elements] == [1.25, 1.25]


def test_the_targets_file_is_the_stored_project(house):
    file = press(page("project"), "Targets file")["file"]
    assert file["name"] == "house.toml" and cltbase.open_project(("a.toml", b64decode(file["content"]))) == saved()


def test_a_read_only_dashboard_keeps_a_project_with_its_visitor(data, monkeypatch):
    private = cltbase.save_project(cltbase.Project("Private"))
    monkeypatch.setenv(READ_ONLY, "1")
    press(app := page("selecting"), "Add to project")
    app = run(app.switch_page("views/project.py"))
    assert "<h3>My building</h3>" in markup(app) and "span 4.5 m" in words(app)
    assert ask(app, "delete_project", project=private.stem)["refused"]
    assert cltbase.projects()["project"].to_list() == ["Private"]
    assert "holds a building" in words(page("project"))


def test_a_projects_names_stay_text(data):
    name = "<script>x()</script> [link](https://example.org) '\""
    wall = cltbase.Element(name, cltbase.Targets("wall", height=3), name, name)
    cltbase.save_project(cltbase.Project(name, (wall,), {"klh": cltbase.Figures(price=1, price_source=name)}, name))
    app = page("project")
    assert "<script>" not in markup(app) and "<script>x()</script>" in words(app) and fields(app)["Element"] == name
    assert not any("[link](" in element.value for element in [*app.markdown, *app.caption, *app.subheader])
