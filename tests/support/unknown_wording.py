"""A made-up assessment that the readers half understand: its maker has words of its own."""

import io
from dataclasses import replace

from reportlab.lib.pagesizes import A4
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate

from examples.make_examples import BODY, FIRST, HEADING, cover, table

ODDWOOD = "ETA-99/0300@2023-03-01"
DIMENSIONS = [
    ("Characteristic", "Specification"),
    ("Thickness of the element", "60 to 280 mm"),
    ("Length of the element", "up to 14 m"),
    ("Number of layers", "3 to 7"),
    ("Thickness of the boards", "20 to 40 mm"),
    ("Crosswise extent", "up to 3,20 m"),
]
VALUES = [
    ("Essential characteristic", "Performance"),
    ("Lengthwise stiffness of the timber", "11,6 GPa"),
    ("Rolling shear modulus", "50 MPa"),
    ("Bending strength", "24 MPa"),
    ("Resistance of the cross plies to rolling", "1,15 MPa"),
    ("Compressive strength parallel to the grain", "21 MPa"),
    ("Reaction to fire", "Euroclass D-s2, d0"),
]
BURNING = [("Loss of wood in millimetres a minute", "Outer ply", "Beneath it"), ("Floors", "0,65", "1,30")]
PANELS = [
    ("Article", "Overall", "Plies"),
    ("Odd S", "100", "30 / 40 / 30"),
    ("Odd M", "160", "40 / 20 / 40 / 20 / 40"),
    ("Odd L", "200", "40 / 40 / 40 / 40 / 40"),
    ("Odd XL", "250", "40 / 40 / 40 / 40 / 40"),
    ("Odd XS", "90", "30 / 30 / 30 / 20 / 20"),
]
PINS = [("Kind", "A", "B", "C", "D", "E", "F"), ("Pins", "(3+2·cos α)·d", "3·d", "5·d", "4·d", "3·d", "3·d")]


def oddwood():
    """An upload."""
    story = [
        *cover(replace(FIRST, number="ETA-99/0300", name="Oddwood CLT")),
        PageBreak(),
        Paragraph("1 The product", HEADING),
        Paragraph("The lay-up is symmetric. For transport, reckon with a heft of 470 kg/m³ and 4 slings.", BODY),
        Paragraph("Table 1: Dimensions and specifications", HEADING),
        table(DIMENSIONS, (250, 200)),
        Paragraph("Table 2: Essential characteristics", HEADING),
        table(VALUES, (290, 160)),
        PageBreak(),
        Paragraph("2 Range and details", HEADING),
        Paragraph("Table 3: In a blaze", HEADING),
        table(BURNING, (210, 120, 120)),
        Paragraph("Table 4: Our range", HEADING),
        table(PANELS, (120, 120, 210)),
        Paragraph("Table 5: Room around pins", HEADING),
        table(PINS, (70, 90, 58, 58, 58, 58, 58)),
    ]
    file = io.BytesIO()
    SimpleDocTemplate(file, pagesize=A4, invariant=True).build(story)
    return "oddwood.pdf", file.getvalue()
