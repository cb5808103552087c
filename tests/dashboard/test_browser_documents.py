from playwright.sync_api import expect

import cltbase
from tests.support.documents import text
from tests.support.next_issues import PIER, next_issue
from tests.support.paths import FIRST, KLH_2022, SECOND
from tests.support.server import download
from tests.support.unknown_wording import ODDWOOD, oddwood


def test_upload_findings_correct_diff(tab, tmp_path):
    odd = tmp_path / "odd.txt"
    odd.write_bytes(
        text("Table 1\n\nProperty\tValue\nRolling shear strength\t120 N/mm²\nBending strength\t24 MPa\n")[1]
    )
    tab.goto("/documents")
    tab.locator("input[type=file]").set_input_files([FIRST, SECOND, odd])
    expect(tab.get_by_role("button", name="Remove odd.txt")).to_be_visible()
    tab.get_by_role("button", name="Read the files").click()
    expect(tab.get_by_text("supersedes")).to_be_visible()
    expect(tab.get_by_text("plausible range").first).to_be_visible()

    tab.goto("/documents?document=ETA-99/0001@2025-06-02&view=correct")
    tab.get_by_role("combobox", name="Fact").click()
    tab.keyboard.type("Thermal conductivity")
    tab.get_by_role("option", name="Thermal conductivity").click()
    tab.get_by_label("New value").fill("0,15")
    tab.get_by_label("Reason").fill("<b>erratum</b>")
    tab.get_by_role("button", name="Save the correction").click()
    expect(tab.get_by_text("Reason: <b>erratum</b>")).to_be_visible()

    tab.get_by_role("link", name="Changes").click()
    expect(tab.get_by_role("row").filter(has_text="Thermal conductivity")).to_contain_text("0.15 (corrected)")
    assert "Thermal conductivity" in download(tab, "Change report").read_text("utf-8")


def test_a_document_with_an_unknown_wording_is_reviewed_and_then_selected_from(tab):
    floor = cltbase.Targets("floor", span=4, dead=1.5, live=2)
    tab.goto("/documents")
    name, content = oddwood()
    tab.locator("input[type=file]").set_input_files({"name": name, "mimeType": "application/pdf", "buffer": content})
    expect(tab.get_by_role("button", name="Remove oddwood.pdf")).to_be_visible()
    tab.get_by_role("button", name="Read the files").click()
    expect(tab.get_by_role("button", name="24 MPa: read")).to_be_visible()
    assert cltbase.select(floor, products=[ODDWOOD]).layups.is_empty()

    for printed, offered in [
        ("11,6 GPa", "Modulus of elasticity, along the grain: 11600 N/mm²"),
        ("1,15 MPa", "Rolling shear strength: 1.15 N/mm²"),
    ]:
        tab.get_by_role("button", name=f"{printed}: held back").click()
        expect(tab.locator(".review-drafted")).to_contain_text(offered)
        tab.get_by_role("button", name="Confirm", exact=True).click()
        expect(tab.get_by_role("button", name=f"{offered.split(':')[0]} →")).to_have_count(0)
    # The review goes on with what selecting still needs.
    expect(tab.locator(".review-drafted")).to_contain_text("Width: ≤ 3200 mm")
    tab.get_by_role("button", name="Confirm", exact=True).click()
    tab.get_by_role("button", name="160: held back").click()
    expect(tab.locator(".review-drafted")).to_contain_text("Odd M: 40-20-40-20-40")
    tab.get_by_role("button", name="Confirm", exact=True).click()
    expect(tab.get_by_role("button", name="160: read")).to_be_visible()

    checks = cltbase.check(floor, ODDWOOD, "Odd M").checks
    used = checks.filter(check="rolling_shear")["sources"].item()
    assert "1.15 N/mm²" in used and "Table 2, page 2 (corrected: added: confirmed on the page)" in used
    tab.goto("/?span=4&dead=1.5&live=2")
    expect(tab.get_by_text("Oddwood CLT").first).to_be_visible()
    expect(tab.locator('[data-pick="oddwood Odd M"]').first).to_be_visible()


def test_from_a_next_issue_through_its_review_to_a_project_with_verdicts(tab, shared):
    floor = cltbase.Element("Floor", cltbase.Targets("floor", span=4, dead=1, live=2), "klh", "40-20-40-20-40")
    cltbase.save_project(cltbase.Project("Flats", (floor, PIER)))
    content = next_issue(KLH_2022, ("taken to 1,5 times", "taken to 2,0 times"))
    tab.goto("/documents")
    tab.locator("input[type=file]").set_input_files({"name": "next.txt", "mimeType": "text/plain", "buffer": content})
    expect(tab.get_by_role("button", name="Remove next.txt")).to_be_visible()
    tab.get_by_role("button", name="Read the files").click()
    expect(tab.get_by_text("awaiting review: 1").first).to_be_visible()

    tab.get_by_role("link", name="Changes").click()
    pier = tab.get_by_role("row").filter(has_text="Pier").first
    expect(pier).to_contain_text("needs review")
    expect(tab.get_by_text("shall be taken to 2,0 times the rate").first).to_be_visible()
    tab.get_by_role("button", name="Take the new value").dblclick()
    expect(pier).to_contain_text("fails")

    tab.get_by_role("link", name="Project").click()
    expect(tab.get_by_text("Fire buckling is utilised to 101 %").first).to_be_visible()
    assert cltbase.projects()["status"].to_list() == ["pass", "fail"]
