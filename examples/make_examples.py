"""Makes the two issues of the assessment of Fablewood CLT, a product that does not exist: make examples."""

from dataclasses import dataclass, replace
from pathlib import Path

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=9.5, leading=13, spaceAfter=4)
HEADING = ParagraphStyle("heading", BODY, fontName="Helvetica-Bold", fontSize=11, spaceBefore=12)
TITLE = ParagraphStyle("title", HEADING, fontSize=17, leading=24)
GRID = [
    ("GRID", (0, 0), (-1, -1), 0.5, colors.black),
    ("BACKGROUND", (0, 0), (-1, 0), colors.Color(0.88, 0.88, 0.88)),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
]


@dataclass(frozen=True)
class Issue:
    number: str = "ETA-99/0001"
    name: str = "Fablewood CLT"
    issued: str = "1 March 2023"
    replaces: str = ""
    thickest: int = 280
    e_0: str = "12 000"
    rolling_shear: str = "1.2"
    charring: str = "0.65"
    air: str = "No performance assessed"
    edge_distance: str = "2.5"
    layups: tuple[tuple[str, str, str], ...] = (
        ("F90", "30-30-30", "2.6"),
        ("F120", "40-40-40", "2.4"),
        ("F140", "40-20-20-20-40", "2.2"),
        ("F160", "40-20-40-20-40", "2.0"),
        ("F200", "40-40-40-40-40", "2.8"),
        ("F240", "40+40-20-40-20-40+40", "1.3"),
    )


FIRST = Issue()
SECOND = replace(
    FIRST,
    issued="2 June 2025",
    replaces="ETA-99/0001 issued on 1 March 2023",
    thickest=320,
    e_0="11 000",
    rolling_shear="1.1",
    charring="0.70",
    air="Class 4 according to EN 12207",
    edge_distance="3",
    layups=(*FIRST.layups, ("F180", "40-30-40-30-40", "2.6")),
)


def table(rows, widths, style=GRID):
    return Table([[Paragraph(text, BODY) for text in row] for row in rows], widths, style=style, repeatRows=1)


def cover(issue):
    rows = [
        ("Technical Assessment Body issuing the European Technical Assessment", "Imaginary Institute of Building"),
        ("Trade name of the construction product", issue.name),
        ("Product family to which the construction product belongs", "Solid wood slab element"),
        ("Manufacturer", "Fablewood Fictional Timber Ltd<br/>1 Nowhere Lane<br/>Neverland"),
        ("This European Technical Assessment contains", "3 pages including 2 annexes"),
        ("This European Technical Assessment is issued on the basis of", "EAD 130005-00-0304"),
    ]
    rows += [("This version replaces", issue.replaces)] if issue.replaces else []
    return [
        Paragraph("European Technical Assessment", TITLE),
        Paragraph(f"{issue.number} of {issue.issued}", TITLE),
        Paragraph("A made-up example for trying cltbase. The product does not exist: do not design with it.", BODY),
        Spacer(1, 20),
        table(rows, (220, 230), [("VALIGN", (0, 0), (-1, -1), "TOP")]),
    ]


def characteristics(issue):
    dimensions = [
        ("Characteristic", "Specification"),
        ("<b>Element</b>", ""),
        ("Thickness", f"60 to {issue.thickest} mm"),
        ("Width", "≤ 3.00 m"),
        ("Length", "≤ 14.00 m"),
        ("Number of layers", "3 to 9"),
        ("<b>Boards</b>", ""),
        ("Thickness", "20 to 40 mm"),
        ("Width", "100 to 200 mm"),
    ]
    values = [
        ("Essential characteristic", "Symbol", "Performance"),
        ("<b>Actions perpendicular to the slab</b>", "", ""),
        ("Modulus of elasticity parallel to the grain", "E<sub>0,mean</sub>", f"{issue.e_0} MPa"),
        ("Rolling shear modulus", "G<sub>r,mean</sub>", "50 MPa"),
        ("Bending strength", "f<sub>m,k</sub>", "24 MPa <super>1)</super>"),
        ("Rolling shear strength", "f<sub>r,k</sub>", f"{issue.rolling_shear} MPa"),
        ("<b>Actions in plane of the slab</b>", "", ""),
        ("Compressive strength parallel to the grain", "f<sub>c,0,k</sub>", "21 MPa"),
        ("<b>Other characteristics</b>", "", ""),
        ("Reaction to fire", "", "Euroclass D-s2, d0"),
        ("Charring rate", "β<sub>0</sub>", f"{issue.charring} mm/min"),
        ("Airborne sound insulation", "", "No performance assessed"),
        ("Thermal conductivity", "λ", "0.12 W/(m·K)"),
        ("Air permeability", "", issue.air),
    ]
    return [
        Paragraph("Annex 1 Characteristics of the product", HEADING),
        Paragraph("The lay-up is symmetric, and the wood species is spruce.", BODY),
        Paragraph("Table 1: Dimensions and specifications", HEADING),
        table(dimensions, (250, 200)),
        Paragraph("Table 2: Essential characteristics", HEADING),
        table(values, (220, 70, 160)),
        Paragraph("<super>1)</super> Without a system factor.", BODY),
    ]


def layups_and_fasteners(issue):
    header = ("Designation", "Lay-up in mm", "f<sub>v,k</sub> in MPa")
    distances = ("Fastener", *(f"a<sub>{name}</sub>" for name in ("1", "2", "3,t", "3,c", "4,t", "4,c")))
    spacings = [
        distances,
        ("Screws", "4·d", "2.5·d", "6·d", "6·d", "6·d", f"{issue.edge_distance}·d"),
        ("Dowels", "(3+2·cos α)·d", "3·d", "5·d", "4·d", "3·d", "3·d"),
    ]
    return [
        Paragraph("Annex 2 Lay-ups and fasteners", HEADING),
        Paragraph("Table 3: Shear strength in plane. The layers alternate, and + joins parallel layers.", HEADING),
        table([header, *issue.layups], (120, 210, 120)),
        Paragraph("Table 4: Minimum spacings of fasteners in the wide face", HEADING),
        table(spacings, (70, 90, 58, 58, 58, 58, 58)),
    ]


def write(issue, target):
    def header(canvas, document):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(72, 805, f"Page {document.page} of 3 of {issue.number} of {issue.issued} (fictional)")

    story = [*cover(issue), PageBreak(), *characteristics(issue), PageBreak(), *layups_and_fasteners(issue)]
    SimpleDocTemplate(target, pagesize=A4, invariant=True).build(story, onLaterPages=header)


if __name__ == "__main__":
    write(FIRST, str(Path(__file__).with_name("fablewood-2023.pdf")))
    write(SECOND, str(Path(__file__).with_name("fablewood-2025.pdf")))
