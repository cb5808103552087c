"""The generator's assessments, and pages of HTML, as LibreOffice and Chromium save them."""

import subprocess
from html import escape

from playwright.sync_api import sync_playwright

from .generator import Assessment

COVER = """<p>European Technical Assessment ETA-99/0200 of 14 March 2021</p>
<table cellpadding="4"><tr><td width="300">Trade name of the construction product<td>Randwood CLT
<tr><td>Manufacturer<td>Randwood GmbH<tr><td>This assessment is issued on the basis of<td>EAD 130005-00-0304</table>"""
NEW_PAGE = '<p style="page-break-before: always">Annex 1</p>'
_BORDERS = {"grid": "border: 0.5pt solid black", "horizontal": "border-bottom: 0.5pt solid black", "none": ""}
_FONTS = ["Liberation Sans", "Liberation Serif", "DejaVu Sans"]


def page(body, font="Liberation Sans", size=10):
    style = f"body, p, td {{font-family: '{font}'; font-size: {size}pt}} math {{font-family: 'DejaVu Math TeX Gyre'}}"
    return f'<!doctype html><meta charset="utf-8"><style>{style}</style><body>{body}</body>'


def html_table(caption, rows, widths, rules="grid", valign="top"):
    """A cell is its HTML, or that with its own attributes."""

    def cell(content, width):
        text, attributes = content if isinstance(content, tuple) else (content, f'width="{round(width * 4 / 3)}"')
        return f'<td {attributes} valign="{valign}" style="{_BORDERS[rules]}">{text}</td>'

    header, *body = (f"<tr>{''.join(map(cell, row, widths))}</tr>" for row in rows)
    table = f'<table cellspacing="0" cellpadding="3" style="border-collapse: collapse"><thead>{header}</thead>'
    return f"<p><br>{caption}</p>{table}{''.join(body)}</table>"


class SavedAssessment(Assessment):
    """`content` is HTML. Cells are aligned at their top, middle or foot."""

    def cover(self):
        self.rules, self.valign = self.random.choice(list(_BORDERS)), self.random.choice(["top", "middle", "bottom"])
        rows = [(self.word("name"), "Randwood CLT"), (self.word("maker"), "Randwood GmbH")]
        rows.append((self.word("basis"), "EAD 130005-00-0304"))
        return [html_table(f"{self.word('title')} ETA-99/0200 {self.word('dated')}", rows, (260, 180), "none")]

    def value(self, key, text):
        return escape(text)

    def table(self, caption, rows, widths):
        cells = [["<br>".join(cell) if isinstance(cell, list) else cell for cell in row] for row in rows]
        # A narrow first column makes the labels wrap. Labels that share a cell keep a line each.
        stacked = any("<br/>" in row[0] for row in cells)
        widths = widths if stacked else (min(widths[0], self.random.choice([110, 170])), *widths[1:])
        return [html_table(self.word(caption), cells, widths, self.rules, self.valign)]

    def typeset(self, story):
        body = "".join(part if isinstance(part, str) else NEW_PAGE for part in story)
        return page(body, self.random.choice(_FONTS), 9)


def by_libreoffice(program, pages, folder):
    sources = [folder / f"{index}.html" for index in range(len(pages))]
    for source, html in zip(sources, pages, strict=True):
        source.write_text(html, "utf-8")
    command = [program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--infilter=HTML (StarWriter)", "--convert-to", "pdf", "--outdir", folder, *sources]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [source.with_suffix(".pdf").read_bytes() for source in sources]


def by_chromium(program, pages):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        tab, saved = browser.new_page(), []
        for html in pages:
            tab.set_content(html)
            saved.append(tab.pdf(format="A4", print_background=True, margin=dict.fromkeys(("top", "left"), "20mm")))
        browser.close()
    return saved
