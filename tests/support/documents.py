"""Small made-up assessments, and their facts without a data folder."""

import io
from dataclasses import replace

import pypdfium2 as pdfium
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from cltbase.api.documents.worker_tasks import extract_packed
from cltbase.api.documents.workers import validated
from cltbase.model.facts import key_of, value_of
from examples import make_examples

COVER = """European Technical Assessment {number} of {issued}

Trade name of the construction product\t{name}
Manufacturer\tTestwood Fictional Ltd
This European Technical Assessment is issued on the basis of\tEAD 130005-00-0304
{replaces}
1 Technical description of the product

"""


def text(body="", number="ETA-99/0100", issued="1 March 2020", name="Testwood CLT", replaces=""):
    """An upload: a text conversion with this body."""
    line = f"This version replaces\t{replaces}\n" if replaces else ""
    return "test.txt", (COVER.format(number=number, issued=issued, name=name, replaces=line) + body).encode()


def example(**changes):
    """The PDF of the first example issue, with changes."""
    file = io.BytesIO()
    make_examples.write(replace(make_examples.FIRST, **changes), file)
    return file.getvalue()


def with_picture_page(content, number):
    """The PDF with one page turned into a picture of itself."""
    source, file = pdfium.PdfDocument(content), io.BytesIO()
    size = source[number - 1].get_size()
    canvas = Canvas(file, size)
    canvas.drawImage(ImageReader(source[number - 1].render(scale=2.8).to_pil()), 0, 0, *size)
    canvas.save()
    source.del_page(number - 1)
    source.import_pages(pdfium.PdfDocument(file.getvalue()), index=number - 1)
    source.save(result := io.BytesIO())
    return result.getvalue()


def facts_of(name, content):
    return validated([extract_packed(name, content, lambda page, pages: None)])[0].unpacked()


def values(facts, table="properties"):
    return {key_of(row): value_of(row) for row in facts.table(table)}


def kinds(facts):
    return sorted(row.kind for row in facts.findings)
