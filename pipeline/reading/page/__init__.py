"""What a person sees on one PDF page: words, shapes and pictures, turned so that the text is upright.

PDFium gives the page's objects, many times faster than pdfminer does. It gives them whether they show or not, so
wherever the objects give reason for doubt, the rendered page decides.
"""

from .characters import UNREADABLE
from .content import Page, Shape, Word
from .reader import read_page

__all__ = ["UNREADABLE", "Page", "Shape", "Word", "read_page"]
