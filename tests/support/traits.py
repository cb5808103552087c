"""Ways in which a PDF's characters differ from what its page shows.

Each trait prints a value with a `Pen`. A person then sees that value, or cannot be sure of it.
"""

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFName, PDFString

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


@doubtful
def old_value_struck_by_dots(pen):
    pen.write(pen.old)
    for step in range(0, round(pen.width(pen.old)), 3):
        pen.fill((step, 0.27 * pen.size, step + 1.3, 0.27 * pen.size + 1.3), 0)


@doubtful
def old_value_struck_by_a_pen(pen):
    pen.write(pen.old)
    right, top = pen.width(pen.old), 0.6 * pen.size
    pen.canvas.addLiteral(f"q -1 0 m {right} {top} l {right} {top + 1.2} l -1 1.2 l f Q")


@doubtful
def old_value_under_a_white_highlight(pen):
    pen.write(pen.old)
    left, bottom, right, top = pen.box()
    pen.canvas.annotate("Highlight", pen.box(), f"1 g {left} {bottom} {right - left} {top - bottom} re f", C=[1, 1, 1])


@doubtful
def last_digit_at_a_slant(pen):
    last = max(index for index, character in enumerate(pen.value) if character.isdigit())
    pen.write(pen.value[:last] or " ")
    pen.write(pen.value[last + 1 :] or " ", pen.width(pen.value[: last + 1]))
    with pen.state():
        pen.canvas.translate(pen.width(pen.value[:last]), 0)
        pen.canvas.rotate(8)
        pen.write(pen.value[last])
