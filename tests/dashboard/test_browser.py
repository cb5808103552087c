"""The real server, driven by a real browser."""

import re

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


def luminance(colour):
    """WCAG's, of "rgb(47, 107, 88)"."""
    shares = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    linear = [share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares]
    return sum(weight * value for weight, value in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def test_dark_buttons_are_legible_and_a_phone_shows_that_there_are_more_makers(tab):
    tab.emulate_media(color_scheme="dark")
    for address, name in (("/", "Add to project"), ("/documents?view=add", "Read the files")):
        tab.goto(address)
        button = tab.get_by_role("button", name=name)
        colours = button.evaluate("b => [getComputedStyle(b).color, getComputedStyle(b).backgroundColor]")
        dark, light = sorted(map(luminance, colours))
        assert (light + 0.05) / (dark + 0.05) >= 4.5
    tab.set_viewport_size({"width": 390, "height": 800})
    tab.goto("/compare")
    expect(tab.get_by_text("4 side by side")).to_be_visible()
