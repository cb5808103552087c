"""From an empty project to a specification, and on to a weaker issue, in a real browser."""

import fastexcel
from playwright.sync_api import expect

import cltbase
from tests.support.paths import FIRST, SECOND
from tests.support.server import download, settle


def enter(field, text):
    field.fill(text)
    field.press("Enter")


def test_a_building_is_specified_and_an_update_finds_it(tab):
    cltbase.ingest(FIRST)
    tab.goto("/project")
    tab.get_by_role("link", name="Go to Select").click()
    enter(tab.get_by_label("Span, m"), "4.75")
    tab.wait_for_url("**span=4.75**")
    tab.locator('[data-pick="fablewood F140"]').click()
    expect(tab.locator(".st-key-picked").get_by_text("Fablewood CLT, F140")).to_be_in_viewport()
    for count, element in enumerate(("Floor", "Roof", "Wall"), 1):
        tab.get_by_role("radio", name=element).click()
        expect(tab.get_by_role("heading", name=f"suit this {element.lower()}")).to_be_visible()
        tab.get_by_role("button", name="Add to project").click()
        expect(tab.get_by_role("link", name=f"{count} element")).to_be_visible()

    tab.get_by_role("link", name="3 elements").click()
    areas = tab.get_by_label("Area, m²")
    for index, area in enumerate(("100", "80", "60")):
        enter(areas.nth(index), area)
        expect(tab.get_by_text(f"{index + 1} of 3 elements" if index < 2 else "3 elements, 240 m²")).to_be_visible()
    # The makers are ranked anew once their volumes are known.
    expect(tab.get_by_role("row").filter(has_text="Fablewood CLT")).to_contain_text("30.6")
    tab.get_by_role("button", name="Fablewood CLT").click()
    expect(tab.locator(".st-key-picked").get_by_text("ETA-99/0001")).to_be_visible()
    tab.get_by_label("Price", exact=True).fill("800")
    tab.keyboard.press("Enter")
    tab.get_by_role("alert").filter(has_text="needs its source").get_by_role("button", name="Dismiss").click()
    tab.get_by_label("Source of the price").fill("<b>Quotation</b>")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("row").filter(has_text="Fablewood CLT").get_by_role("cell").nth(3)).not_to_have_text("–")

    (file,) = cltbase.projects()["file"].unique()
    volume = cltbase.by_product(cltbase.open_project(file), products="fablewood").products["volume_m3"][0]
    row = tab.get_by_role("row").filter(has_text="Fablewood CLT")
    expect(row).to_contain_text(f"{volume:.1f}")
    expect(row).to_contain_text(f"{800 * volume:,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}"))
    page = download(tab, "Specification, to print").read_text("utf-8")
    assert "F140" in page and "ETA-99/0001" in page and "&lt;b&gt;Quotation" in page
    schedule = fastexcel.read_excel(download(tab, "Specification, Excel").read_bytes()).load_sheet("schedule")
    assert schedule.to_polars().select("element", "area_m2").rows() == [("Floor", 100), ("Roof", 80), ("Wall", 60)]

    tab.reload()
    expect(tab.get_by_text("3 elements, 240 m²")).to_be_visible()
    tab.get_by_role("link", name="Documents").click()
    settle(tab)
    tab.locator("input[type=file]").first.set_input_files(SECOND)
    expect(tab.get_by_role("button", name=f"Remove {SECOND.name}")).to_be_visible()
    tab.get_by_role("button", name="Read the files").click()
    expect(tab.get_by_text("In My building, “Floor” no longer passes")).to_be_visible()
    tab.get_by_role("link", name="Project", exact=True).click()
    expect(tab.get_by_text("“Floor” passed under ETA-99/0001@2023-03-01")).to_be_visible()
