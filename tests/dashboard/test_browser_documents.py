from playwright.sync_api import expect

from tests.support.documents import text
from tests.support.paths import FIRST, SECOND
from tests.support.server import download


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
