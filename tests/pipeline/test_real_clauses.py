"""The rules that the five real assessments state in prose, and the clauses that they lie in."""

import csv
import re

import pytest

import cltbase
from cltbase.db.storage.document_folders import BUNDLED
from tests.support.real_texts import STEMS, real, source

pytestmark = pytest.mark.usefixtures("shared")

# Each rule's topic, and the lines that state it. Model-labelled.
# fmt: off
RULES = {
    "board widths of a shear strength": ("shear", "DX 415 417 431"),
    "range of board widths": ("layup", "LE 302 303, DX 259 260, K22 341 342 351 353, K12 441 448 449, HO 60 248"),
    "widths in the torsion term": ("shear", "DX 421 431, LE 419 429"),
    "lay-up patterns": ("layup", "HO 58 248"),
    "shear by cover direction": ("shear", "HO 281 293 294 317, DX 375"),
    "gap-free boards": ("fire", "DX 209 296 301"),
    "gaps": ("layup", "DX 253, K12 435"),
    "build-ups": ("sound", "K22 1125 1186 1192 1198"),
    "strength classes": ("layup", "LE 306 324, DX 256 279 444"),
    "soft body": ("impact", "K22 427, DX 318, HO 192, LE 348"),
    "system factor": ("bending", "K22 596 603 608 729 745, K12 730 737, DX 544 548 562 566, HO 262 352 356 368 372"),
    "across the grain": ("bearing", "K22 697 705 711, K12 846 860, LE 402"),
    "end-grain contact": ("bearing", "K22 656 664 677 684 695, K12 795 844"),
    "buckling": ("buckling", "K22 417 646 648 654, LE 439"),
    "tension": ("tension", "K22 415 610 618 622 636, DX 550, HO 137 358, LE 404"),
    "shear stress": ("shear", "K22 377 759 782 794, K12 913 957 959"),
    "notches": ("notches", "K22 799 823, K12 971 1004, LE 108 328 376 384"),
    "point supports": ("shear", "K22 825 831, K12 1006 1012"),
    "combined shear": ("shear", "K22 938 940, LE 328"),
    "finger joints and covers": ("layup", "LE 94 96 329 330 374"),
    "lintels": ("beams", "K22 413 557 561 563 741 749 880 907 912 925 933, K12 683 689 893 903 1071 1106 1124"),
    "glue lines of walls": ("shear", "K22 846 864 912"),
    "tapered beams": ("beams", "DX 886 907 912 918 942 963"),
    "global shear modulus": ("stiffness", "K22 515 542, K12 637 666, LE 392"),
    "stress on the net section": ("bending", "K22 731 735"),
    "plate models": ("stiffness", "K22 569 739, K12 695"),
    "fire": ("fire", "K22 949 953 992 996 998 1014 1016 1018 1021 1024 1035 1039 1055 1064 1068, DX 297 302"),
    "fire, in 2012": ("fire", "K12 1214 1217 1220 1236 1240 1261 1270 1274"),
    "embedment": ("fasteners", "DX 712 785 801, HO 426, LE 568 688 704"),
    "withdrawal": ("fasteners", "DX 667 684 735 742 755, HO 461 474 480 497, LE 530 538 597 613 625 630 662, K22 1228"),
    "effective number": ("fasteners", "DX 645 692 795, HO 397 401 437, LE 522 574 698"),
    "lateral screws": ("fasteners", "DX 690 702, LE 510 548 550 560, K22 1215 1217 1233 1249 1250, K12 435 1292 1312"),
    "splitting": ("fasteners", "DX 729 810, LE 576 588 710, HO 430"),
    "connectors": ("fasteners", "DX 769 773 777, LE 674 680"),
    "self-tapping screws": ("fasteners", "DX 842 856, HO 411 449, LE 738 742 758"),
    "curved panels and lower classes": ("layup", "LE 306 310"),
    "tolerances": ("dimensions", "DX 246 250, HO 146 148"),
    "movement": ("moisture", "K22 403 404, K12 511 512"),
    "wood-based layers": ("layup", "K22 32 33 61, K12 228, DX 79"),
}
# fmt: on


@pytest.fixture(scope="module")
def bundled(bundled_folder):
    return {code: cltbase.clauses(real(code).document.document_id, data=bundled_folder).to_dicts() for code in STEMS}


@pytest.mark.parametrize("name", RULES)
def test_a_rule_lies_in_a_clause_of_its_topic_that_is_not_descriptive(bundled, name):
    topic, places = RULES[name]
    for code, *lines in map(str.split, places.split(", ")):
        for line in map(int, lines):
            around = [clause for clause in bundled[code] if clause["source_line"] <= line <= clause["end_line"]]
            assert any(topic in clause["topics"] for clause in around), (code, line)
            assert "descriptive" not in [clause["status"] for clause in around], (code, line)


def words(text):
    return re.findall(r"[a-zäöüß]+", text.lower())


def test_the_bundled_clauses_and_values_hold_no_words_but_the_headings():
    for path in [*BUNDLED.glob("*/clauses.csv"), *BUNDLED.glob("*/coverage.csv")]:
        for row in csv.DictReader(path.read_text("utf-8").splitlines()):
            assert not (row.get("text") or row.get("context") or row.get("header"))
            assert len(words(row.get("source_text", ""))) <= 3


@pytest.mark.parametrize("code", STEMS)
def test_no_heading_is_a_sentence_of_the_assessment(code):
    sentences = {" ".join(words(text)) for text in re.findall(r"[A-Z][^.\n\t]{30,}\.(?= |$)", source(code), re.M)}
    printed_as_headings = [
        clause.heading for clause in real(code).clauses if " ".join(words(clause.heading)) in sentences
    ]
    assert len(sentences) > 50 and not [
        text for text in printed_as_headings if re.search(r"\b(shall|may|is|are)\b", text)
    ]
