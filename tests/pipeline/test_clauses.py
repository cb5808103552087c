"""Parting a document into clauses, and telling what became of each value."""

import pytest

from cltbase.pipeline.outline.numbers import as_printed, numbers_of
from tests.support.documents import example, facts_of, text

TABLE = (
    "Table 1: Strengths\n\nProperty\tValue\nBending strength\t24 MPa\nRolling shear strength\t1.1 MPa<sup>1)</sup>\n"
)


def read(body):
    return facts_of(*text(body))


def outline(facts):
    return [(clause.clause, clause.heading) for clause in facts.clauses[1:]]


def states(facts):
    return {value.source.text: value.state for value in facts.coverage}


@pytest.mark.parametrize(
    ("printed", "numbers"),
    [
        ("a modulus of 12 000 MPa and a rate of 0,65 mm/min", [12000, 0.65]),
        ("R_{w}(C; C_{tr}) = 41 (-1; -4) dB", [41, -1, -4]),
        ("10-14 % and n - 1", [10, 14, 1]),
        ("f_{c,90,k} = 2.5 for C24", [2.5]),
        ("F = 14 · d^{0,6} in N (3)", [14, 0.6]),
        ("24^{1)} and screws 2)", [24]),
        ("at least two nails in the two directions", [2]),
        ("a section 45 x 120 mm, see Table 2 and 3 layers", [45, 120, 3]),
        ("EN 1995-1-1:2004 + A1:2008, 8.3.1.1 and Decision 2005/610/EC", []),
        ("Annexes 2 to 7, Tab. A.3.1, clause 3.12 and Figure 4", []),
        ("issued on 11 September 2019, valid from 10.09.2012, edition March 2015", []),
        ("Page 3 of 19; 30 pages including 7 annexes", []),
        ("nach Abschnitt 3.2 und Anhang 4 vom 8. März 2022 sind 5 Lagen nötig", [5]),
        ("9" * 400, []),
    ],
)
def test_dates_and_the_numbers_of_places_and_standards_are_no_values(printed, numbers):
    assert numbers_of(as_printed(printed)) == numbers


def test_sections_tables_and_footnotes_are_clauses_with_their_places():
    facts = read(
        f"The panel is glued.\n\n2 Design\n\n2.1 Supports\n\n{TABLE}\n1) Only for boards without grooves.\n\n"
        "The bearing length shall be 60 mm.\n\nNarrow faces\n\nNails shall not be used there.\n"
    )
    assert outline(facts) == [
        ("1", "Technical description of the product"),
        ("2.1", "Supports"),
        ("Table 1", "Strengths"),
        ("1)", "Footnote 1) to Table 1"),
        ("2.1", "Supports: Narrow faces"),
    ]
    description, supports, table, footnote, narrow = facts.clauses[1:]
    assert [(row.source_line, row.end_line) for row in (supports, table, footnote)] == [(13, 23), (15, 19), (21, 21)]
    assert (supports.topics, narrow.topics) == (("bearing",), ("fasteners",))
    assert {"shear", "notches"} <= set(footnote.topics) and footnote.text == "Only for boards without grooves."
    assert [row.status for row in (description, supports, table, footnote)] == [
        "descriptive",
        "unread",
        "read",
        "unread",
    ]


def test_headings_are_found_without_blank_lines_around_them():
    facts = read("It is glued.\n2.1 Notches\nA notch shall be at most 30 mm deep.\n2.2 Lintels\nThey span 2 m.\n")
    assert outline(facts)[1:] == [("2.1", "Notches"), ("2.2", "Lintels")]


def test_a_value_is_read_held_back_or_unread():
    facts = read(f"{TABLE}Shear modulus\t69 000 MPa\n\nCantilevers are limited to 1,5 m,\nand openings to 80 cm.\n")
    assert states(facts) == {
        "24 MPa": "read",
        "1.1 MPa": "read",
        "69 000 MPa": "held_back",
        "1,5 m": "unread",
        "80 cm": "unread",
    }
    assert facts.coverage[-1].source.line == facts.coverage[-2].source.line + 1
    assert facts.clauses[-1].status == "partly_read"


def test_a_number_beside_a_fact_is_not_read_with_it():
    facts = read("The thermal conductivity is 0.12 W/(m·K). A wall of 0.12 m was tested.\n")
    assert [value.state for value in facts.coverage] == ["read", "unread"]


def test_a_rule_without_a_value_keeps_its_clause_from_being_called_read():
    plain = "2 Nails\n\nNails shall have a diameter of at least 4 mm."
    assert read(plain).clauses[-1].status == "read"
    assert read(f"{plain} Square nails must be pre-drilled.").clauses[-1].status == "partly_read"


def test_title_blocks_and_contents_belong_to_no_clause_and_name_an_annex():
    contents = "Contents\n\n" + "".join(f"{n} Part of it ..... {n + 2}\n" for n in range(1, 7))
    block = "\n\nTestwood CLT\n\n{}\n\nAnnex {}\n\nPage {} of 9\n\n"
    facts = read(
        f"{contents}\nIt is glued.{block.format('Structure', 1, 8)}A hole shall be at most 50 mm."
        + block.format("Openings", 2, 9)
    )
    assert outline(facts)[-1] == ("Annex 2", "Openings")
    assert list(states(facts)) == ["50 mm"] and "Testwood" not in facts.clauses[-1].text


def test_a_value_in_a_pdf_names_its_page_and_its_cell():
    facts = facts_of("example.pdf", example())
    (fact,) = [row for row in facts.properties if row.property == "f_r_k"]
    (value,) = [value for value in facts.coverage if value.source.box == fact.source.box]
    assert (value.state, value.source.page, value.number) == ("read", fact.source.page, fact.value_min)
    assert "Rolling shear" in value.context


@pytest.mark.parametrize("symbol", ["f_c,90,k", "fc,90,k", "ft,0,k", "E,0,mean", "fv,R,90,k"])
def test_the_direction_in_a_symbol_is_no_value(symbol):
    assert numbers_of(f"The strength {symbol} is 2,5 MPa") == [2.5]
