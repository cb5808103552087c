"""The real server, driven by a real browser."""

import polars as pl
from playwright.sync_api import expect

import cltbase
from cltbase.dashboard.ranking import FETCHED
from tests.support.paths import FIRST
from tests.support.server import download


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
    expected = cltbase.select(cltbase.Targets("floor", span=4, dead=1.5, live=2), top=FETCHED).layups
    assert pl.read_parquet(download(tab, "Parquet"))["layup"].equals(expected["layup"])


def test_every_page_draws_without_another_host(tab):
    shown = {"?view=spans": ".vega-embed", "compare": ".matrix", "sound": ".vega-embed", "fasteners": "svg[role=img]",
             "changes": ".clt-table", "documents": ".clt-table", "query": "canvas"}  # fmt: skip
    for address, selector in shown.items():
        tab.goto(f"/{address}")
        expect(tab.locator(selector).first).to_be_attached()
