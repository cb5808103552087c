"""The real assessments as they might be issued again."""

import re

from cltbase import Element, Targets
from tests.support.paths import KLH_2012, KLH_2022, SHARED

# By document: its file, its date of issue as it is printed, and a later one
REAL = {
    KLH_2022: ("klh_ukta-0836-22-0028_2022", r"(16/02/|16 February )2022", r"\g<1>2024"),
    KLH_2012: ("klh_eta-06-0138_2012", r"10\.09\.2012", "10.09.2013"),
    "ETA-11/0189@2019-09-11": ("derix_eta-11-0189_2019", "11 September 2019", "11 September 2024"),
    "ETA-10/0241@2018-06-29": ("leno_eta-10-0241_2018", "29 June 2018", "29 June 2024"),
    "ETA-18/0621@2018-07-10": ("hoisko_eta-18-0621_2018", r"(10/07/|July 10, )2018", r"\g<1>2024"),
}


PIER = Element(
    "Pier", Targets("wall", height=2.9, member_width=0.6, dead=170, live=80, fire="R60"), "klh", "30-20-30-20-30"
)


def text_of(document):
    return (SHARED / "assessments" / "text" / f"{REAL[document][0]}.txt").read_text("utf-8")


def next_issue(document, *edits):
    """The text with a later date, and with each edit's first text replaced by its second."""
    text = re.sub(*REAL[document][1:], text_of(document))
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return text.encode()
