import cltbase
from cltbase.dashboard.launch import READ_ONLY
from tests.support.pages import labelled, markup, page, run, words
from tests.support.paths import PROJECT


def loaded():
    return run(page("project").file_uploader("targets_file").set_value(("a.toml", PROJECT.read_bytes(), "text/plain")))


def saved():
    (file,) = cltbase.projects()["file"].unique()
    return cltbase.open_project(file)


def test_a_loaded_targets_file_is_kept_and_never_replaces_a_project(examples):
    app = loaded()
    assert saved() == cltbase.open_project(PROJECT) and "“First floor” passed under" in app.error[0].value
    loaded()
    assert set(cltbase.projects()["project"]) == {"A small building", "A small building 2"}


def test_only_a_click_on_save_changes_an_element(examples):
    loaded()
    app = page("selecting", element="floor", span=4, dead=1.5, live=2, name="First floor", pick="fablewood F160")
    app = run(app.number_input("input_span").set_value(4.2))
    assert saved() == cltbase.open_project(PROJECT)
    run(labelled(app.button, "Save as").click())
    element = saved().elements[0]
    assert (element.name, element.targets.span, element.layup, element.area) == ("First floor", 4.2, "F160", 120)


def test_a_refused_name_or_figure_says_why_and_changes_nothing(examples):
    app = run(loaded().text_input("name_0").set_value("Roof"))
    assert any("Two elements are named" in error.value for error in app.error)
    labelled(app.number_input, "Price").set_value(700.0)
    app = run(labelled(app.button, "Save the figures").click())
    assert any("source of the price" in error.value for error in app.error)
    assert saved() == cltbase.open_project(PROJECT)


def test_choosing_a_maker_gives_every_element_its_layup(examples):
    loaded()
    run(labelled(page("project", maker="leno").button, "Choose this maker").click())
    assert cltbase.projects().select("product_id", "status").rows() == [("leno", "pass")] * 3


def test_a_read_only_dashboard_keeps_a_project_with_its_visitor(data, monkeypatch):
    cltbase.save_project(cltbase.Project("Private"))
    monkeypatch.setenv(READ_ONLY, "1")
    app = run(labelled(page("selecting").button, "Add to project").click())
    app = run(app.switch_page("views/project.py"))
    assert app.subheader[0].value == "My building" and "span 4.5 m" in words(app)
    assert cltbase.projects()["project"].to_list() == ["Private"]
    assert "holds a building" in page("project").subheader[0].value


def test_a_projects_names_stay_text(data):
    name = "<script>x()</script> [link](https://example.org)"
    wall = cltbase.Element(name, cltbase.Targets("wall", height=3), name, name)
    cltbase.save_project(cltbase.Project(name, (wall,), {"klh": cltbase.Figures(price=1, price_source=name)}, name))
    app = page("project")
    assert "<script>" not in markup(app) and "<script>x()</script>" in words(app)
    assert not any("[link](" in element.value for element in [*app.markdown, *app.caption, *app.subheader])
