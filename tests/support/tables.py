"""Tables and pages drawn for a test, and what the reader makes of them."""

import io

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, Table

from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.reading.grids.plain import plain_grid

ALL, THIN = ((0, 0), (-1, -1)), (0.5, colors.black)


def rules(name, header_rows=1):
    """The ways in which real tables are ruled, as reportlab's commands."""
    header, last_header = ((0, 0), (-1, header_rows - 1)), ((0, header_rows - 1), (-1, header_rows - 1))
    top_and_bottom = [("LINEABOVE", (0, 0), (-1, 0), *THIN), ("LINEBELOW", (0, -1), (-1, -1), *THIN)]
    return {
        "grid": [("GRID", *ALL, *THIN)],
        "dashed": [("BOX", *ALL, *THIN), ("INNERGRID", *ALL, *THIN, None, (1, 2))],
        "white on shading": [("BACKGROUND", *ALL, colors.lightblue), ("GRID", *ALL, 1, colors.white)],
        "columns": [("BOX", *ALL, *THIN), ("LINEAFTER", *ALL, *THIN), ("LINEBELOW", *last_header, *THIN)],
        "rows": [*top_and_bottom, ("LINEBELOW", *ALL, *THIN)],
        "three rules": [*top_and_bottom, ("LINEBELOW", *last_header, *THIN)],
        "frame": [("BOX", *ALL, *THIN)],
        "ruled header": [("GRID", *header, *THIN)],
        "ruled header in a frame": [("GRID", *header, *THIN), ("BOX", *ALL, *THIN)],
        "ruled header over rows": [("GRID", *header, *THIN), ("BOX", *ALL, *THIN), ("LINEBELOW", *ALL, *THIN)],
        "shaded in turn": [("ROWBACKGROUNDS", *ALL, [colors.lightgrey, None])],
        "under the header": [("LINEBELOW", *last_header, *THIN)],
        "none": [],
    }[name]


RULES = [
    "grid",
    "dashed",
    "white on shading",
    "columns",
    "rows",
    "three rules",
    "frame",
    "ruled header",
    "ruled header in a frame",
    "ruled header over rows",
    "shaded in turn",
    "under the header",
    "none",
]


def table(rows, widths, style, *, font="Helvetica", size=9, align=0, padding=3, valign="TOP", at=(60, 740)):
    """Draws a table whose text wraps. `align` is for all columns but the first: 0 left, 1 centred, 2 right."""
    left = ParagraphStyle("", fontName=font, fontSize=size, leading=1.2 * size)
    other = ParagraphStyle("", left, alignment=align)
    cells = [[Paragraph(text, other if column else left) for column, text in enumerate(row)] for row in rows]
    layout = [("VALIGN", *ALL, valign), ("TOPPADDING", *ALL, padding), ("BOTTOMPADDING", *ALL, padding)]

    def draw(canvas):
        flowable = Table(cells, widths, style=[*style, *layout])
        flowable.drawOn(canvas, at[0], at[1] - flowable.wrapOn(canvas, *A4)[1])

    return draw


def texts(*pieces, size=10):
    """Draws each (x, y, text)."""

    def draw(canvas):
        canvas.setFont("Helvetica", size)
        for x, y, text in pieces:
            canvas.drawString(x, y, text)

    return draw


def read(*pages, size=A4):
    """The document of these pages, each a list of things to draw."""
    file = io.BytesIO()
    canvas = Canvas(file, size)
    for page in pages:
        for draw in page:
            canvas.saveState()
            draw(canvas)
            canvas.restoreState()
        canvas.showPage()
    canvas.save()
    return read_document("drawn.pdf", file.getvalue(), ocr=False)


def grids(document):
    return [plain_grid(found) for found in document.tables]
