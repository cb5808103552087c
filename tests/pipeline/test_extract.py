import pytest

from cltbase import CltbaseError
from tests.support.documents import facts_of, kinds, text, values

PROPERTIES = "Table 2: Actions perpendicular to the slab\n\nProperty\tValue\n"
LAYUPS = "Table 3: Lay-ups\n\nThickness\tNumber of layers\tLayer thickness\t\t\t\t\tf_v,k\n"
FORMULA = r"""Boards are graded.

Table 1: Dimensions

Boards\t
Width\t140 to 200 mm

$$f_{v,k} = \min \begin{cases} 3,5 \\ 8 \cdot \frac{D_{net}}{D} \\ 2,5 \cdot \frac{(n-1)(a^2+b^2)}{6 D b} \end{cases}$$

""".replace("\\t\n", "\t\n").replace("\\t1", "\t1")


def read(body, **cover):
    return facts_of(*text(body, **cover))


@pytest.mark.parametrize(
    "table",
    [
        "Property\tValue\nRolling shear strength f<sub>r,k</sub>\t1,1 N/mm <sup>2</sup>",
        "| Property | Value |\n|---|---|\n| Rolling shear strength $f_{v,9090,k}$ | **1.1** MPa |",
        "<table><tr><th>Property</th><th>Unit</th><th>Value</th></tr>\n<tr><td>Rollschubfestigkeit</td><td>MPa</td><td>1,10</td></tr></table>",
    ],
)
def test_tab_pipe_and_html_tables_read_alike(table):
    assert values(read(table)) == {"f_r_k perpendicular": "1.1"}


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ("Bending strength f_m,k\t240 MPa", "invalid_row"),
        ("Bending strength f_m,k\t24", "unreadable_row"),
        ("Bending strength f_m,k\t24 kg/m³", "unreadable_row"),
        ("Bending strength f_m,k\t2A MPa", "unreadable_row"),
        ("Bending strength f_m,k\t24 / 28 MPa", "unreadable_row"),
        ("Bending strength f_m,d\t15 MPa", "unknown_row"),
        ("Design value of the bending strength\t15 MPa", "unknown_row"),
    ],
)
def test_a_doubtful_row_is_held_back_with_its_place_and_the_rest_loads(row, kind):
    facts = read(f"{PROPERTIES}{row}\nRolling shear modulus\t50 MPa")
    assert values(facts) == {"g_r_mean perpendicular": "50"}
    (finding,) = facts.findings
    assert (finding.kind, finding.source.table, finding.source.line) == (kind, "Table 2", 12)
    assert row.split("\t")[1] in finding.source.text


def test_two_different_values_for_one_fact_load_neither():
    facts = read(f"{PROPERTIES}Bending strength\t24 MPa\nBending strength\t28 MPa")
    assert values(facts) == {} and kinds(facts) == ["conflict", "conflict"]


def test_a_table_that_nothing_understood_is_a_finding():
    assert kinds(read("Table 9: Racking\n\nPanel\tStiffness\nA\t12.5 kN/m\nB\t14.0 kN/m")) == ["unread_table"]


def test_a_lower_value_in_a_footnote_becomes_a_condition():
    facts = read(
        f"{PROPERTIES}Rolling shear strength\t1.2 MPa ¹⁾\n\n¹⁾ For cross layers thicker than 40 mm, f_r,k = 0.8 MPa."
    )
    assert values(facts) == {"f_r_k perpendicular": "1.2", "f_r_k perpendicular cross layer > 40 mm": "0.8"}


def test_a_limit_in_a_maximum_column_is_no_exact_value():
    facts = read("Table 1: Dimensions\n\nDimension\tMinimum\tMaximum\tTolerance\nPanel width (mm)\t–\t3,100\t± 3")
    assert values(facts) == {"width": "≤ 3100"}


def test_a_weight_becomes_a_density_and_says_so():
    (row,) = read("Property\tValue\nMean density\t4.6 kN/m³").properties
    assert row.value_min == 469.1 and "Converted" in row.note


def test_prose_fills_gaps_and_ignores_what_is_about_something_else():
    facts = read(
        "The thermal conductivity is λ = 0,13 W/(m·K). For screws, the density may be taken as ρ_k = 400 kg/m³.\n\n"
        "The boards have a thickness of 20 to 40 mm. Plywood covers have a thickness of 12 to 21 mm."
    )
    assert values(facts) == {"lambda": "0.13", "board_thickness": "20–40"}


@pytest.mark.parametrize(("strength", "expected"), [("3.1", "30-30-30-30-30"), ("1.6", "30+30-30-30+30")])
def test_lost_orientations_are_inferred_where_the_formula_leaves_one_pattern(strength, expected):
    facts = read(f"{FORMULA}{LAYUPS}150\t5\t30\t30\t30\t30\t30\t{strength}")
    assert list(values(facts, "layups")) == [expected] and facts.layups[0].inferred


@pytest.mark.parametrize(
    ("rules", "row", "why"),
    [
        ("", "150\t5\t30\t30\t30\t30\t30\t3.1", "fit both"),
        (FORMULA, "150\t5\t30\t30\t30\t30\t30\t2.4", "fit neither"),
        (FORMULA, "160\t5\t30\t30\t30\t30\t30\t3.1", "sum to 150"),
        (FORMULA, "150\t7\t30\t30\t30\t30\t30\t3.1", "5 layers"),
    ],
)
def test_a_layup_that_is_not_certain_is_held_back(rules, row, why):
    facts = read(rules + LAYUPS + row)
    assert facts.layups == [] and why in facts.findings[0].message


def test_a_row_with_one_layer_left_costs_that_row_only():
    facts = read(LAYUPS + "90\t3\t30\t30\t30\t\t\t2.6\n" * 2 + "30\t1\t30\t\t\t\t\t2.6")
    assert list(values(facts, "layups")) == ["30-30-30"] and "fewer than three" in facts.findings[0].message


def test_a_value_that_disagrees_with_the_documents_formula_loads_with_a_warning():
    note = "\n\n¹⁾ For a board width of 140 mm for a board thickness of 30 mm."
    facts = read(f"{FORMULA}{LAYUPS}90\t3\t30\t30\t30\t\t\t3.3{note}")
    assert facts.layups[0].f_v_k == 3.3 and kinds(facts) == ["formula_disagrees"]
    assert "gives 2.59" in facts.findings[0].message


def test_a_spacing_table_that_names_no_face_is_not_given_one():
    facts = read("Table 4: Spacings\n\nFastener\ta_1\ta_2\nScrews\t4 d\t2.5 d")
    assert facts.spacings == [] and kinds(facts) == ["unreadable_row"] * 2


def test_a_gap_in_the_page_numbers_is_reported():
    facts = read("".join(f"Page {page} of 6\n\nSomething is said here.\n\n" for page in (2, 3, 5, 6)))
    assert [row.message for row in facts.findings] == ["Page 4 is missing from the file."]


def test_another_language_is_named_with_the_number_and_the_date():
    french = (
        "Évaluation Technique Européenne ETE-99/0300 du 5 février 2021\n\n"
        + "Les panneaux sont des éléments pour une paroi. " * 3
    )
    with pytest.raises(CltbaseError, match="ETA-99/0300 of 2021-02-05 is in French"):
        facts_of("fr.txt", french.encode())


def test_an_assessment_of_screws_for_clt_is_not_one_of_clt():
    name, content = text(name="Screws for cross laminated timber")
    with pytest.raises(CltbaseError, match="not a CLT assessment, but ETA-99/0100"):
        facts_of(name, content.replace(b"130005-00-0304", b"130118-01-0603"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman"])
def test_encodings_and_line_ends_change_nothing(encoding):
    name, content = text("Eigenschaft\tWert\nWärmeleitfähigkeit\t0,12 W/(m·K)", name="Fünfholz")
    facts = facts_of(name, content.decode().replace("\n", "\r\n").encode(encoding))
    assert values(facts) == {"lambda": "0.12"} and facts.document.trade_name == "Fünfholz"


@pytest.mark.parametrize("mark", ["", " ¹⁾", "*", " 1)"])
def test_a_table_of_layups_is_read_with_its_sizes_and_its_footnote_marks(mark):
    table = (
        "Item\tLayers\tLamellae (mm)\t\t\tPanel widths (m)\n\t\tL\tC\tL\t\n"
        f"A80\t3\t30{mark}\t20\t30\t2.25 to 3.20\nA100{mark}\t3\t40\t20\t40{mark}\t2.25 to 3.20\n"
    )
    found = facts_of(*text(table)).layups
    assert [row.layers_mm for row in found] == [(30, 20, 30), (40, 20, 40)]
