"""Two people edit one saved project, and neither loses work."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import cltbase
from cltbase import CltbaseError, Element, Project, Targets
from cltbase.api.design.projects import create_project, delete_project, edit_project, saved_projects
from cltbase.design.building.edits import Conflict
from tests.support.paths import PROJECT

FLOOR = Element("Floor", Targets("floor", span=5, dead=1.5), area=100)
WALL = Element("Wall", Targets("wall", height=3))


def stored(project_id):
    return next(entry.project for entry in saved_projects() if entry.id == project_id)


def with_floor(project, **changes):
    return replace(project, elements=(replace(project.elements[0], **changes), *project.elements[1:]))


@pytest.fixture
def house(data):
    """Its id, and the project as two pages show it. The file has no ids, as those of earlier releases."""
    project_id = cltbase.save_project(Project("House", (FLOOR, WALL))).stem
    return project_id, stored(project_id)


def test_edits_of_different_fields_are_both_kept(house):
    project_id, shown = house
    edit_project(project_id, shown, with_floor(shown, name="Deck", targets=Targets("floor", span=6, dead=1.5)))
    edit_project(project_id, shown, with_floor(shown, area=80))
    assert stored(project_id).elements == (Element("Deck", Targets("floor", span=6, dead=1.5), area=80), WALL)


def test_an_edit_of_the_same_field_names_both_values_and_saves_only_when_told_to(house):
    project_id, shown = house
    edit_project(project_id, shown, with_floor(shown, area=90))
    with pytest.raises(Conflict, match="the area is now 90, where you gave 80"):
        edit_project(project_id, shown, with_floor(shown, area=80))
    with pytest.raises(Conflict, match="not removed"):
        edit_project(project_id, shown, replace(shown, elements=shown.elements[1:]))
    assert stored(project_id).elements[0].area == 90
    edit_project(project_id, shown, with_floor(shown, area=80), overrule=True)
    assert stored(project_id).elements[0].area == 80


def test_a_removal_counts_once_and_can_be_undone(house):
    project_id, shown = house
    before, after = edit_project(project_id, shown, replace(shown, elements=shown.elements[1:]))
    edit_project(project_id, shown, replace(shown, elements=shown.elements[1:]))
    with pytest.raises(CltbaseError, match="“Floor” was removed elsewhere"):
        edit_project(project_id, shown, with_floor(shown, area=80))
    assert stored(project_id).elements == (WALL,)
    edit_project(project_id, after, before)
    assert stored(project_id).elements == (FLOOR, WALL)


def test_an_edit_never_reaches_a_new_project_of_the_same_name(house):
    project_id, shown = house
    delete_project(project_id)
    other = create_project(shown)
    with pytest.raises(CltbaseError, match="deleted elsewhere"):
        edit_project(project_id, shown, with_floor(shown, area=80))
    assert stored(other) == shown


def test_two_threads_that_add_30_elements_keep_30(house):
    project_id, shown = house

    def add(number):
        edit_project(
            project_id, shown, replace(shown, elements=(*shown.elements, replace(FLOOR, name="New", id=f"n{number}")))
        )

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(add, range(30)))
    assert len({element.name for element in stored(project_id).elements}) == 32


def test_two_files_of_one_name_stay_apart(house, data):
    project_id, shown = house
    shutil.copy(data / "projects" / f"{project_id}.toml", data / "projects" / "copy.toml")
    edit_project("copy", shown, with_floor(shown, area=80))
    for ambiguous in (lambda: cltbase.save_project(shown), lambda: cltbase.remove_project("House")):
        with pytest.raises(CltbaseError, match=r"copy\.toml and .* both hold"):
            ambiguous()
    assert (stored(project_id).elements[0].area, stored("copy").elements[0].area) == (100, 80)


def test_nothing_invalid_is_saved(data):
    with pytest.raises(CltbaseError, match=r"area must be from 0\.01"):
        replace(FLOOR, area=-2)
    with pytest.raises(CltbaseError, match="was not saved"):
        cltbase.save_project(Project("House", (replace(FLOOR, product=object()),)))
    assert not saved_projects()


def test_a_projects_factors_file_holds_for_old_and_new_elements_until_it_is_removed(house):
    project_id, shown = house
    factors = Targets("floor", factors=PROJECT.with_name("factors.toml")).factors
    own = Element("Roof", Targets("roof", span=4, gamma_m=1.4), id="roof")
    edit_project(project_id, shown, shown.with_factors(factors))
    edit_project(project_id, shown, replace(shown, elements=(*shown.elements, own)))
    project = stored(project_id)
    assert project.factors == factors and [e.targets.gamma_m for e in project.elements] == [1.3, 1.3, 1.4]
    edit_project(project_id, project, project.with_factors(None))
    assert stored(project_id).elements == (FLOOR, WALL, own)
