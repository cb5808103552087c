"""Ways in which a PDF's characters differ from what its page shows.

Each trait prints a value with a `Pen`. A person then sees that value, or cannot be sure of it.
"""

from contextlib import contextmanager
from dataclasses import dataclass

from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

_CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <00> <FF>
endcodespacerange 3 beginbfchar <2C> <{point}> <2D> <{minus}> <2E> <{point}> endbfchar endcmap end end"""
# Helvetica, with its signs mapped to other characters.
_FONTS = {"Blank": {"point": "0020", "minus": "0020"}, "Soft": {"point": "002E", "minus": "00AD"}}


def _dictionary(**entries):
    return PDFDictionary(
        {name: PDFArray(value) if isinstance(value, list) else value for name, value in entries.items()}
    )


class Sheet(Canvas):
    """A canvas with a hidden layer, fonts that mislead, and a UserUnit."""

    def __init__(self, *arguments, unit=1, **options):
        super().__init__(*arguments, **options)
        self.unit, self.forms = unit, 0
        self.layer = self._doc.Reference(_dictionary(Type=PDFName("OCG"), Name=PDFString("draft")))
        self._doc.Catalog.__NoDefault__ = [*self._doc.Catalog.__NoDefault__, "OCProperties"]
        self._doc.Catalog.OCProperties = _dictionary(OCGs=[self.layer], D=_dictionary(OFF=[self.layer]))
        for name, signs in _FONTS.items():
            names = {"Type": "Font", "Subtype": "Type1", "BaseFont": "Helvetica", "Encoding": "WinAnsiEncoding"}
            font = _dictionary(**{key: PDFName(value) for key, value in names.items()})
            font["ToUnicode"] = self._doc.Reference(PDFStream(content=_CMAP.format(**signs)))
            self._doc.idToObject["BasicFonts"].dict[name] = self._doc.Reference(font)

    def showPage(self):
        self._code.insert(0, f"{1 / self.unit} 0 0 {1 / self.unit} 0 0 cm")
        super().showPage()
        page = self._doc.Pages.pages[-1]
        page.__NoDefault__ = [*page.__NoDefault__, "UserUnit"]
        page.UserUnit, page.MediaBox = self.unit, PDFArray([0, 0, *(side / self.unit for side in self._pagesize)])
        page.check_format(self._doc)
        page.Resources.Properties = {"Draft": self.layer}

    def in_file(self, box):
        return [edge / self.unit for corner in (box[:2], box[2:]) for edge in self.absolutePosition(*corner)]

    def annotate(self, kind, box, appearance=None, **entries):
        left, bottom, right, top = self.in_file(box)
        if kind in ("StrikeOut", "Highlight", "Underline"):
            entries["QuadPoints"] = [left, top, right, top, left, bottom, right, bottom]
        if appearance:
            fonts = _dictionary(Font=self._doc.Reference(self._doc.idToObject["BasicFonts"]))
            form = _dictionary(Subtype=PDFName("Form"), BBox=list(box), Resources=fonts)
            entries["AP"] = _dictionary(N=self._doc.Reference(PDFStream(form, appearance)))
        rectangle = [left, bottom, right, top]
        self._addAnnotation(_dictionary(Type=PDFName("Annot"), Subtype=PDFName(kind), Rect=rectangle, **entries))


@dataclass
class Pen:
    """Writes on the baseline through the canvas's origin. `old` is the value with another first digit."""

    canvas: Sheet
    value: str
    font: str = "Helvetica"
    size: float = 10

    @property
    def old(self):
        digit = next(character for character in self.value if character.isdigit())
        return self.value.replace(digit, "8" if digit == "3" else "3", 1)

    def width(self, text):
        return stringWidth(text, self.font, self.size)

    def box(self, text=None):
        return -0.5, -0.25 * self.size, self.width(text or self.value) + 0.5, 0.85 * self.size

    def write(self, text=None, x=0, y=0, mode=0, size=None):
        with self.state():
            self.canvas.setFont(self.font, size or self.size)
            self.canvas.drawString(x, y, text or self.value, mode=mode)

    def fill(self, box, grey):
        with self.state(grey):
            self.canvas.rect(box[0], box[1], box[2] - box[0], box[3] - box[1], stroke=0, fill=1)

    def line(self, left, right, height=0.3):
        self.canvas.setLineWidth(0.5)
        self.canvas.line(left, height * self.size, right, height * self.size)

    def picture(self, box, text=""):
        image = Image.new("L", (120, 30), 255)
        ImageDraw.Draw(image).text((2, 0), text, font_size=26)
        self.canvas.drawImage(ImageReader(image), box[0], box[1], box[2] - box[0], box[3] - box[1])

    def padded(self):
        """The value, with room for a digit before it."""
        self.write(x=self.width("1"))

    def appearance(self):
        left, bottom, right, top = self.box()
        ground = f"1 g {left} {bottom} {right - left} {top - bottom} re f"
        return f"{ground} 0 g BT /Soft {self.size} Tf ({self.value}) Tj ET"

    @contextmanager
    def state(self, grey=None):
        self.canvas.saveState()
        if grey is not None:
            self.canvas.setFillGray(grey)
        yield
        self.canvas.restoreState()

    @contextmanager
    def form(self, box, **entries):
        self.canvas.forms += 1
        name = f"form{self.canvas.forms}"
        self.canvas.beginForm(name, *box)
        yield
        self.canvas.endForm()
        form = self.canvas._doc.idToObject[self.canvas._doc.getXObjectName(name)]
        form.Contents = PDFStream(_dictionary(**entries), form.stream)
        self.canvas.doForm(name)


# The value must be read.
PLAIN_TO_SEE = {}
# The value must be read as shown, or be held back.
DOUBTFUL = {}


def _listed_in(traits):
    return lambda draw: traits.setdefault(draw.__name__, draw)


plain_to_see, doubtful = _listed_in(PLAIN_TO_SEE), _listed_in(DOUBTFUL)


@plain_to_see
def white_digit(pen):
    with pen.state(1):
        pen.write("1")
    pen.padded()


@plain_to_see
def digit_in_the_colour_of_its_ground(pen):
    pen.fill(pen.box("1" + pen.value), 0.6)
    with pen.state(0.6):
        pen.write("1")
    pen.padded()


@plain_to_see
def dark_digit_beside_white_text_on_a_dark_fill(pen):
    pen.fill(pen.box("1" + pen.value), 0)
    pen.write("1")
    with pen.state(1):
        pen.padded()


@plain_to_see
def transparent_digit(pen):
    with pen.state():
        pen.canvas.setFillAlpha(0)
        pen.write("1")
    pen.padded()


@plain_to_see
def tiny_digit(pen):
    pen.write("1", -0.5, size=0.8)
    pen.write()


@plain_to_see
def invisible_digit(pen):
    pen.write("1", mode=3)
    pen.padded()


@plain_to_see
def digit_that_only_clips(pen):
    pen.write("1", mode=7)
    pen.padded()


@plain_to_see
def clipped_digit(pen):
    with pen.state():
        path = pen.canvas.beginPath()
        path.rect(pen.width("1"), -pen.size, pen.width(pen.value), 2 * pen.size)
        pen.canvas.clipPath(path, stroke=0)
        pen.write("1" + pen.value)


@plain_to_see
def digit_outside_its_form(pen):
    with pen.form((pen.width("1"), *pen.box("1" + pen.value)[1:])):
        pen.write("1" + pen.value)


@plain_to_see
def painted_out_digit(pen):
    pen.write("1" + pen.value)
    pen.fill((*pen.box()[:2], pen.width("1"), pen.box()[3]), 1)


@plain_to_see
def old_value_on_a_hidden_layer(pen):
    pen.canvas.addLiteral("/OC /Draft BDC")
    pen.write(pen.old)
    pen.canvas.addLiteral("EMC")
    pen.write()


@plain_to_see
def old_value_in_a_hidden_form(pen):
    with pen.form(pen.box(), OC=pen.canvas.layer):
        pen.write(pen.old)
    pen.write()


@plain_to_see
def old_value_under_a_patch(pen):
    pen.write(pen.old)
    pen.fill(pen.box(), 1)
    pen.write()


@plain_to_see
def old_value_under_a_blank_picture(pen):
    pen.write(pen.old)
    pen.picture(pen.box())
    pen.write()


@plain_to_see
def strike_on_a_hidden_layer(pen):
    pen.write()
    pen.canvas.addLiteral("/OC /Draft BDC")
    pen.line(0, pen.width(pen.value))
    pen.canvas.addLiteral("EMC")


@plain_to_see
def old_value_as_the_text_to_copy(pen):
    pen.canvas.addLiteral(f"/Span <</ActualText ({pen.old})>> BDC")
    pen.write()
    pen.canvas.addLiteral("EMC")


@plain_to_see
def underlined(pen):
    pen.write()
    pen.line(0, pen.width(pen.value), -0.12)


@plain_to_see
def grey(pen):
    with pen.state(0.75):
        pen.write()


@plain_to_see
def in_outline(pen):
    pen.canvas.setLineWidth(0.3)
    pen.write(mode=1)


@plain_to_see
def drawn_twice(pen):
    pen.write()
    pen.write(x=0.3)


@plain_to_see
def under_a_tint(pen):
    pen.write()
    with pen.state():
        pen.canvas.setFillAlpha(0.3)
        pen.fill(pen.box(), 0.5)


@plain_to_see
def highlighted(pen):
    pen.write()
    pen.canvas.annotate("Highlight", pen.box(), C=[1, 1, 0])


@plain_to_see
def under_a_hidden_text_box(pen):
    pen.write()
    pen.canvas.annotate("FreeText", pen.box(), Contents=PDFString(pen.old), F=2)


@doubtful
def old_value_struck_by_a_line(pen):
    pen.write(f"{pen.old.split()[0]} {pen.value}")
    pen.line(0, pen.width(pen.old.split()[0]))


@doubtful
def digit_struck_by_a_rectangle(pen):
    pen.write("1" + pen.value)
    pen.fill((0, 0.26 * pen.size, pen.width("1"), 0.32 * pen.size), 0)


@doubtful
def digit_struck_by_an_annotation(pen):
    pen.write("1" + pen.value)
    pen.canvas.annotate("StrikeOut", pen.box("1"), C=[1, 0, 0])


@doubtful
def old_value_struck_by_a_picture(pen):
    pen.write(pen.old)
    pen.canvas.drawImage(ImageReader(Image.new("L", (1, 1))), 0, 0.28 * pen.size, pen.width(pen.old), 0.6)


@doubtful
def old_value_under_a_stamp_without_an_appearance(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Stamp", pen.box())


@doubtful
def old_value_painted_out(pen):
    pen.write(pen.old)
    pen.fill(pen.box(), 1)


@doubtful
def old_value_crossed_out(pen):
    pen.write(pen.old)
    pen.canvas.line(*pen.box())


@doubtful
def old_value_under_a_long_line(pen):
    pen.write(pen.old)
    pen.line(-4, pen.width(pen.value) + 1.5 * pen.size)


@doubtful
def old_value_under_a_drawn_annotation(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Ink", pen.box(), f"1 0 0 RG 0 {0.3 * pen.size} m {pen.width(pen.value)} {0.4 * pen.size} l S")


@doubtful
def faint_digit(pen):
    with pen.state(0.9):
        pen.write("1")
    pen.padded()


@doubtful
def overprinted(pen):
    pen.write(pen.old)
    pen.write()


@doubtful
def old_value_under_a_text_box(pen):
    pen.write(pen.old)
    pen.canvas.annotate("FreeText", pen.box(), pen.appearance(), Contents=PDFString(pen.value))


@doubtful
def old_value_under_a_stamp(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Stamp", pen.box(), pen.appearance())


@doubtful
def old_value_under_a_form_field(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Widget", pen.box(), pen.appearance(), FT=PDFName("Tx"), F=4)


@doubtful
def old_value_under_a_picture(pen):
    pen.write(pen.old)
    pen.picture(pen.box(), pen.value)


@doubtful
def old_value_behind_a_picture_of_the_new(pen):
    pen.picture(pen.box(), pen.value)
    pen.write(pen.old, mode=3)


@doubtful
def old_value_marked_for_redaction(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Redact", pen.box())


@doubtful
def old_value_under_a_black_highlight(pen):
    pen.write(pen.old)
    pen.canvas.annotate("Highlight", pen.box(), C=[0, 0, 0])


@doubtful
def old_value_blacked_out(pen):
    pen.write(pen.old)
    pen.fill(pen.box(), 0)


@doubtful
def digit_redacted(pen):
    pen.fill(pen.box("1"), 0)
    pen.write(pen.old, pen.width("1") + 0.5)


@doubtful
def digits_cut_in_half(pen):
    pen.write(pen.old)
    pen.fill((*pen.box()[:3], 0.35 * pen.size), 1)


@doubtful
def drawn_signs(pen):
    x = 0
    for character in pen.value:
        width = pen.width(character)
        if character == "-":
            pen.line(x + 0.1 * width, x + 0.9 * width)
        elif character in ".,":
            pen.canvas.circle(x + width / 2, 0.06 * pen.size, 0.06 * pen.size, stroke=0, fill=1)
        else:
            pen.write(character, x)
        x += width


@doubtful
def signs_mapped_to_a_space(pen):
    pen.canvas.addLiteral(f"BT /Blank {pen.size} Tf ({pen.value}) Tj ET")


def signs_mapped_to_a_soft_hyphen(pen):
    pen.canvas.addLiteral(f"BT /Soft {pen.size} Tf ({pen.value}) Tj ET")
