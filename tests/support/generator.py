"""Random facts, set as an assessment in a random language, notation, layout and font, with random traits."""

import io
import random
from functools import partial

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from .pen import Pen, Sheet
from .traits import DOUBTFUL, PLAIN_TO_SEE, signs_mapped_to_a_soft_hyphen

# key: (English and German label, symbols, plausible values in N/mm²)
MECHANICAL = {
    "e_0_mean": (("Modulus of elasticity parallel to the grain", "Elastizitätsmodul in Faserrichtung"),
                 ["E 0,mean"], range(9000, 13600, 100)),
    "g_r_mean": (("Rolling shear modulus", "Rollschubmodul"), ["G r,mean", "G 9090,mean", "G 90,mean", "G r", "G 9090"],
                 range(40, 90, 5)),
    "g_mean": (("Shear modulus", "Schubmodul"), ["G mean", "G 090,mean", "G 090"], range(450, 780, 10)),
    "f_m_k": (("Bending strength", "Biegefestigkeit"), ["f m,k"], range(16, 33)),
    "f_r_k": (("Rolling shear strength", "Rollschubfestigkeit"), ["f v,9090,k", "f R,k", "f v,R,k", "f r,k"],
              [0.7, 0.85, 1.0, 1.15, 1.25, 1.4]),
    "f_c_90_k": (("Compressive strength perpendicular to the grain", "Querdruckfestigkeit"), ["f c,90,k"],
                 [2.2, 2.5, 2.85, 3.0]),
}  # fmt: skip
WORDS = {
    "title": ("European Technical Assessment", "Europäische Technische Bewertung"),
    "dated": ("of 14 March 2021", "vom 14. März 2021"),
    "name": ("Trade name of the construction product", "Handelsname des Bauprodukts"),
    "maker": ("Manufacturer", "Hersteller"),
    "basis": ("This assessment is issued on the basis of", "Diese Bewertung beruht auf"),
    "dimensions": ("Table 1: Dimensions and specifications", "Tabelle 1: Abmessungen"),
    "mechanical": ("Table 2: Actions perpendicular to the slab", "Tabelle 2: Beanspruchung rechtwinklig zur Platte"),
    "fire": ("Table 3: Charring rates", "Tabelle 3: Abbrandraten"),
    "sound": ("Table 4: Sound insulation of walls", "Tabelle 4: Schalldämmung der Wände"),
    "property": ("Property", "Eigenschaft"),
    "value": ("Value", "Wert"),
    "unit": ("Unit", "Einheit"),
    "class": ("Strength class", "Festigkeitsklasse"),
    "element": ("Element", "Element"),
    "boards": ("Boards", "Bretter"),
    "thickness": ("Thickness", "Dicke"),
    "width": ("Width", "Breite"),
    "to": ("to", "bis"),
    "wall": ("Wall", "Wand"),
    "floor": ("Floor", "Decke"),
    "first_layer": ("Charring rate of the first layer", "Abbrandrate der Decklage"),
    "after_fall_off": ("Charring rate after fall-off", "Abbrandrate der weiteren Lagen"),
}
RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, colors.black)],
    "shaded": [("GRID", (0, 0), (-1, -1), 0.4, colors.black), ("BACKGROUND", (0, 0), (-1, 0), colors.lightgrey)],
    "open sides": [("INNERGRID", (0, 0), (-1, -1), 0.5, colors.black), ("LINEBELOW", (0, -1), (-1, -1), 0.5, "black")],
    "horizontal": [("LINEBELOW", (0, 0), (-1, -1), 0.5, colors.black)],
    "dotted": [("BOX", (0, 0), (-1, -1), 0.5, "black"), ("INNERGRID", (0, 0), (-1, -1), 0.5, "black", 0, (1, 2))],
    "shading only": [("ROWBACKGROUNDS", (0, 0), (-1, -1), [colors.lightgrey, colors.white])],
    "none": [],
    "header only": [("LINEBELOW", (0, 0), (-1, 0), 0.5, colors.black)],
}
TRAITS = [*PLAIN_TO_SEE.values(), *DOUBTFUL.values(), signs_mapped_to_a_soft_hyphen]
pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))


class Value(Flowable):
    """A cell's value, printed with a trait. Once it is drawn, `place` is its page and its box in the file."""

    def __init__(self, text, style, trait):
        super().__init__()
        self.text, self.style, self.trait = text, style, trait

    def wrap(self, width, height):
        return width, self.style.leading

    def draw(self):
        self.canv.translate(0, self.style.leading - self.style.fontSize)
        pen = Pen(self.canv, self.text, self.style.fontName, self.style.fontSize)
        (self.trait or Pen.write)(pen)
        self.place = self.canv.getPageNumber(), self.canv.in_file(pen.box())


class Assessment:
    """`expected` maps each table to the keys and values that the PDF in `content` declares.

    `printed` has the Value that each of those keys was printed as.
    """

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.german = self.random.random() < 0.4
        self.comma = self.german or self.random.random() < 0.3
        font, size = self.random.choice(["Helvetica", "Times-Roman", "Vera", "Courier"]), self.random.choice([7.5, 9])
        self.style = ParagraphStyle("", fontName=font, fontSize=size, leading=1.25 * size)
        self.rules = self.random.choice(list(RULES))
        self.expected = {"properties": {}, "charring_rates": {}, "sound_examples": {}}
        self.printed = {}
        self.share_with_traits = self.random.choice([0, 0.1, 0.25])
        story = [*self.cover(), PageBreak(), *self.dimensions(), *self.mechanical(), *self.charring(), *self.sound()]
        self.content = self.typeset(story)

    def word(self, name):
        return WORDS[name][self.german]

    def number(self, value):
        text = f"{value:g}"
        if value >= 10000:
            return text[:-3] + self.random.choice(["", " ", "." if self.comma else ","]) + text[-3:]
        return text.replace(".", ",") if self.comma else text

    def value(self, key, text):
        trait = self.random.choice(TRAITS) if self.random.random() < self.share_with_traits else None
        # Some traits write the text into the file as it is.
        self.printed[key] = Value(text, self.style, trait if text.isascii() else None)
        return self.printed[key]

    def place(self, key):
        """The page of a key's value, and its box as a viewer shows it."""
        page, (left, bottom, right, top) = self.printed[key].place
        width, height = (side / self.unit for side in self.size)
        return page, {
            0: (left, height - top, right, height - bottom),
            90: (bottom, left, top, right),
            270: (height - top, width - right, height - bottom, width - left),
        }[self.degrees]

    def table(self, caption, rows, widths):
        cells = [[Paragraph(cell, self.style) if isinstance(cell, str) else cell for cell in row] for row in rows]
        style = [*RULES[self.rules], ("VALIGN", (0, 0), (-1, -1), "TOP")]
        heading = Paragraph(self.word(caption), ParagraphStyle("", self.style, spaceAfter=5, keepWithNext=True))
        return [Spacer(1, 22), heading, Table(cells, widths, style=style, repeatRows=1, hAlign="LEFT")]

    def cover(self):
        basis = self.random.choice(["EAD 130005-00-0304", "EAD 13-0005-00-0304"])
        rows = [(self.word("name"), "Randwood CLT"), (self.word("maker"), "Randwood GmbH"), (self.word("basis"), basis)]
        title = Paragraph(f"{self.word('title')} ETA-99/0200 {self.word('dated')}", self.style)
        return [
            title,
            Spacer(1, 20),
            Table([[Paragraph(text, self.style) for text in row] for row in rows], (260, 180)),
        ]

    def dimensions(self):
        thickness = self.random.randrange(50, 90, 3), self.random.randrange(240, 400, 20)
        boards, width = (
            (self.random.randrange(15, 25), self.random.randrange(35, 50)),
            self.random.choice([2.45, 2.95, 3.5]),
        )
        between = self.random.choice([f" {self.word('to')} ", " – ", "–"])
        self.expected["properties"] |= {
            "thickness": "{}–{}".format(*thickness),
            "width": f"≤ {width * 1000:g}",
            "board_thickness": "{}–{}".format(*boards),
        }
        rows = [
            (self.word("property"), self.word("value")),
            (self.word("element"), ""),
            (self.word("thickness"), self.value("thickness", f"{thickness[0]}{between}{thickness[1]} mm")),
            (self.word("width"), self.value("width", f"{self.random.choice(['≤', 'max.'])} {self.number(width)} m")),
            (self.word("boards"), ""),
            (self.word("thickness"), self.value("board_thickness", f"{boards[0]}{between}{boards[1]} mm")),
        ]
        return self.table("dimensions", rows, (200, 160))

    def mechanical(self):
        layout = self.random.choice(["plain", "unit column", "stacked", "by class", "transposed"])
        classes = ["C16", "C24", "C30"] if layout in ("by class", "transposed") else [""]
        lines = []
        for name in self.random.sample(list(MECHANICAL), 4):
            labels, symbols, plausible = MECHANICAL[name]
            unit = "GPa" if name == "e_0_mean" and self.random.random() < 0.5 else self.random.choice(["MPa", "N/mm²"])
            numbers = [self.random.choice(plausible) for _ in classes]
            cells = []
            for strength_class, number in zip(classes, numbers, strict=True):
                key = f"{name} perpendicular {strength_class}".strip()
                self.expected["properties"][key] = f"{number:g}"
                text = self.number(number / 1000 if unit == "GPa" else number)
                cells.append(self.value(key, f"{text} {unit}" if layout in ("plain", "stacked") else text))
            symbol = "{}<sub rise=2>{}</sub>".format(*self.random.choice(symbols).split())
            lines.append((labels[self.german], symbol, unit, cells))

        header = self.word("property"), self.word("value")
        if layout == "transposed":
            rows = [(self.word("class"), *(f"{symbol} [{unit}]" for _, symbol, unit, _ in lines))]
            rows += zip(classes, *(numbers for *_, numbers in lines), strict=True)
            return self.table("mechanical", rows, (110, *[85] * 4))
        if layout in ("by class", "unit column"):
            rows = [(header[0], self.word("unit"), *(name or header[1] for name in classes))]
            rows += [(f"{label} {symbol}", unit, *numbers) for label, symbol, unit, numbers in lines]
            return self.table("mechanical", rows, (170, 50, *[80] * len(classes)))
        rows = [(f"{label} {symbol}", numbers[0]) for label, symbol, _, numbers in lines]
        if layout == "stacked":
            rows = [("<br/>".join(label for label, _ in rows), [value for _, value in rows])]
        return self.table("mechanical", [header, *rows], (330, 130))

    def charring(self):
        rows = [(self.word("property"), self.word("wall"), self.word("floor"))]
        for kind, rates in (("first_layer", [0.55, 0.63, 0.7]), ("after_fall_off", [0.8, 0.95, 1.3])):
            chosen = {f"{element} boards {kind} global": self.random.choice(rates) for element in ("wall", "floor")}
            self.expected["charring_rates"] |= {key: f"{rate:g}" for key, rate in chosen.items()}
            rows.append((self.word(kind), *(self.value(key, f"{self.number(n)} mm/min") for key, n in chosen.items())))
        return self.table("fire", rows, (220, 120, 120))

    def sound(self):
        minus = self.random.choice("-–")
        rows = [("Code", "CLT [mm]", "R<sub rise=2>w</sub> (C; C<sub rise=2>tr</sub>) [dB]")]
        for code in ("W1", "W2"):
            thickness, r_w, c, c_tr = (self.random.randrange(*span) for span in ((60, 200), (30, 60), (1, 4), (4, 12)))
            value = f"element wall, CLT {thickness}, leaves 1, basis tested, R_w {r_w}, C -{c}, C_tr -{c_tr}"
            self.expected["sound_examples"][code] = value
            rows.append((code, str(thickness), self.value(code, f"{r_w} ({minus}{c}; {minus}{c_tr})")))
        return self.table("sound", rows, (90, 110, 160))

    def typeset(self, story):
        size = self.size = self.random.choice([A4, landscape(A4)])
        frame, watermark = self.random.random() < 0.4, self.random.random() < 0.4
        self.unit, self.degrees = self.random.choice([1, 1, 1, 0.5, 10]), self.random.choice([0, 0, 90, 270])

        def decorate(canvas, _):
            if frame:
                canvas.rect(45, 45, size[0] - 90, size[1] - 90)
            if watermark:
                canvas.saveState()
                canvas.setFillGray(0.85)
                canvas.setFont("Helvetica", 50)
                canvas.rotate(35)
                canvas.drawString(280, 150, "electronic copy 12.5")
                canvas.restoreState()

        file = io.BytesIO()
        SimpleDocTemplate(file, pagesize=size).build(
            story, onLaterPages=decorate, canvasmaker=partial(Sheet, unit=self.unit)
        )
        return turned(file.getvalue(), self.degrees)


def turned(content, degrees):
    """With every page shown turned, as a scanner or a viewer saves it."""
    import pypdfium2 as pdfium

    document, file = pdfium.PdfDocument(content), io.BytesIO()
    for page in document:
        page.set_rotation(degrees)
    document.save(file)
    return file.getvalue()
