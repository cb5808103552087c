"""Particular things that hurried users do, in a real browser, without waiting for a redraw."""

from dataclasses import replace

import polars as pl
from playwright.sync_api import expect

import cltbase
from cltbase.dashboard.ranking import FETCHED
from tests.support.server import download, settle

FLOOR = cltbase.Element("Floor", cltbase.Targets("floor", span=4, dead=1.5, live=2), "klh", "40-20-40-20-40", 8)


def button(tab, name):
    return tab.get_by_role("button", name=name)


def elements(file):
    return cltbase.open_project(file).elements


def test_what_is_typed_stays_with_its_field_and_is_saved_and_downloaded_without_enter(tab):
    tab.goto("/?element=wall&height=3&dead=30")
    tab.get_by_text("Sound, heat, size and more").click()
    tab.get_by_role("radio", name="Roof").click()
    tab.get_by_label("Pitch").fill("20°")
    button(tab, "Add to project").dblclick()
    tab.get_by_role("radio", name="Floor").click()
    tab.get_by_label("Imposed load, kN").fill("1,5")
    tab.get_by_label("Span, m", exact=True).fill("5,2")
    floor = cltbase.Targets("floor", span=5.2, dead=1.5, live=1.5)
    assert pl.read_parquet(download(tab, "Parquet")).equals(cltbase.select(floor, top=FETCHED).layups)

    button(tab, "Add a span").click()
    tab.get_by_label("Span 2, m").fill("3 m")
    button(tab, "Add to project").click()
    tab.reload()
    expect(tab.get_by_role("link", name="2 elements")).to_be_visible()
    (file,) = cltbase.projects()["file"].unique()
    roof = cltbase.Targets("roof", span=5, dead=1, snow=1.2, pitch=20)
    assert [element.targets for element in elements(file)] == [roof, floor.overridden({"spans": [5.2, 3]})]

    tab.get_by_role("link", name="Query").click()
    tab.get_by_label("One SELECT").fill("SELECT trade_name, ")
    tab.get_by_label("Columns of the table").select_option("layups")
    expect(tab.get_by_test_id("stAlert")).to_be_in_viewport()
    expect(tab.get_by_label("One SELECT")).to_have_value("SELECT trade_name, ")


def test_a_change_reaches_only_the_project_and_the_field_that_were_meant(open_tab):
    house = cltbase.save_project(
        cltbase.Project("House", (FLOOR, replace(FLOOR, name="Attic"), replace(FLOOR, name="Loft")))
    )
    one, two = open_tab(), open_tab()
    one.goto("/project")
    two.goto("/project")
    expect(two.get_by_label("Area, m²")).to_have_count(3)
    one.get_by_role("link", name="Edit").first.click()
    one.get_by_label("Span, m", exact=True).fill("5")
    shed = cltbase.save_project(cltbase.Project("Shed", (FLOOR,)))
    one.reload()
    button(one, "Save as “Floor”").click()
    expect(one.get_by_text("Saved “Floor” in House")).to_be_in_viewport()

    area = two.get_by_label("Area, m²").first
    area.fill("-2")
    area.press("Enter")
    expect(two.get_by_role("alert").filter(has_text="area must be from 0.01")).to_be_in_viewport()
    area.fill("11 500")
    # The second click of a slow double click finds the next row's button under the pointer.
    button(two, "Remove").nth(1).click()
    expect(two.get_by_label("Area, m²")).to_have_count(2)
    two.mouse.down(click_count=2)
    two.mouse.up(click_count=2)
    settle(two, 200)
    edited = replace(FLOOR, targets=FLOOR.targets.overridden({"span": 5}), area=11500)
    assert elements(house) == (edited, replace(FLOOR, name="Loft")) and elements(shed) == (FLOOR,)

    one.get_by_role("link", name="Project", exact=True).click()
    one.get_by_role("link", name="Add another element").click()
    expect(button(one, "Add to project")).to_be_in_viewport()
    expect(button(one, "Save as")).to_have_count(0)

    two.get_by_text("Rename or delete").click()
    button(two, "Delete this project").dblclick(delay=50)
    undo = two.get_by_role("status").filter(has_text="Deleted").get_by_role("button", name="Undo")
    expect(undo).to_be_in_viewport()
    assert cltbase.projects()["project"].to_list() == ["Shed"]
    undo.click()
    expect(two.get_by_label("Area, m²").first).to_have_value("11500")
    two.get_by_label("Area, m²").first.fill("12")
    two.reload()
    expect(two.get_by_label("Area, m²").first).to_have_value("12")
