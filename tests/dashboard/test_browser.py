"""The real server, driven by a real browser."""

import sys
from pathlib import Path
from urllib.parse import urlsplit

import polars as pl
import pytest
from playwright.sync_api import expect

import cltbase
from tests.support.documents import text
from tests.support.paths import FIRST, SECOND
from tests.support.server import HOST, dashboard_tab

expect.set_options(timeout=40_000)


@pytest.fixture
def tab(chromium, data):
    """Fails a test in which the page asks another host for anything."""
    asked = []
    with dashboard_tab(Path(sys.executable).with_name("cltbase"), chromium) as page:
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda connection: asked.append(connection.url))
        yield page
    assert {urlsplit(url).hostname for url in asked if not url.startswith(("data:", "blob:"))} == {HOST}


def download(tab, label):
    with tab.expect_download() as started:
        tab.get_by_role("button", name=label).click()
    return Path(started.value.path())


def test_select_source_download(tab, cli):
    tab.goto("/")
    expect(tab.locator(".maker")).to_have_count(4)
    cli("ingest", FIRST)
    tab.get_by_label("Span, m").fill("4")
    tab.keyboard.press("Enter")
    expect(tab.locator(".maker")).to_have_count(5)
    assert "span=4&" in f"{tab.url}&"

    tab.locator('[data-pick="fablewood F140"]').click()
    expect(tab.get_by_text("Fablewood CLT, F140")).to_be_visible()
    tab.locator("[data-source]", has_text="fr,k").first.click()
    dialog = tab.get_by_role("dialog")
    expect(dialog.get_by_text("ETA-99/0001").first).to_be_visible()
    expect(dialog.locator("img").first).to_be_visible()
    tab.keyboard.press("Escape")

    report = download(tab, "Calculation report").read_text("utf-8")
    assert "F140" in report and "preliminary design" in report.lower()
    expected = cltbase.select(cltbase.Targets("floor", span=4, dead=1.5, live=2)).layups
    assert pl.read_parquet(download(tab, "Parquet"))["layup"].equals(expected["layup"])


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


def test_every_page_draws_without_another_host(tab):
    shown = {"?view=spans": ".vega-embed", "compare": ".matrix", "sound": ".vega-embed", "fasteners": "svg[role=img]",
             "changes": ".clt-table", "documents": ".clt-table", "query": "canvas"}  # fmt: skip
    for address, selector in shown.items():
        tab.goto(f"/{address}")
        expect(tab.locator(selector).first).to_be_attached()
