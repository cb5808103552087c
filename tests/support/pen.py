"""A canvas and a pen for what reportlab has no call for: layers, annotations, odd fonts and a UserUnit."""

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
