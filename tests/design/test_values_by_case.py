"""Values that go by a formula or by the species. Each limit is 0.8/1.25 of the strength, worked out by hand."""

import pytest

import cltbase
from cltbase import Targets
from tests.support.documents import text

TABLE = """Table 1: Dimensions and characteristics

Property\tValue
Thickness\t60 to 320 mm
Width\t≤ 3 m
Length\t≤ 16 m
Number of layers\t3 to 7
Board thickness\t20 to 40 mm
Modulus of elasticity parallel to the grain\t11000 MPa
Compressive strength along the grain\t21 MPa
"""
PLAIN = "Bending strength\t24 MPa\nRolling shear modulus\t50 MPa\n"
FORMULA = "Rolling shear strength\tmin(1.2; 1.4 − tQ/100) MPa\n"
BY_SPECIES = "Rolling shear strength, pine\t1.7 MPa\nRolling shear strength, other softwood\t1.1 MPa\n"


def load(data, rows, **cover):
    name, content = text(TABLE + rows, **cover)
    if not data.exists():
        cltbase.init(empty=True, data=data)
    (path := data.parent / name).write_bytes(content)
    return cltbase.ingest(path, data=data)[0].document_id


def limit(data, layup, check="rolling_shear", **targets):
    checks = cltbase.check(Targets("floor", span=3, dead=1.5, live=2, **targets), "testwood", layup, data=data).checks
    return dict(checks.select("check", "limit").rows())[check]


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


def test_a_formula_is_applied_to_each_layup_and_shown_as_printed(data):
    load(data, PLAIN + FORMULA)
    limits = [limit(data, layup) for layup in ("40-20-40", "40-30-40", "40-20-20-40-40", "40-30+30-40")]
    assert limits == pytest.approx([0.64 * f_r for f_r in (1.2, 1.1, 1.0, 0.8)])
    assert "min(1.2; 1.4 − tQ/100)" in cltbase.compare(data=data).table.write_csv()


@pytest.mark.parametrize(
    "targets", [Targets("floor", spans=(4, 3), dead=1.5, live=2), Targets("wall", height=3, dead=50, live=30, wind=1)]
)
def test_a_selection_agrees_with_the_check_of_one_layup_where_all_values_are_formulas(data, targets):
    load(data, "Bending strength\t28 − tQ/10 MPa\nRolling shear modulus\t70 − tQ/2 MPa\n" + FORMULA)
    chosen = cltbase.select(targets, data=data).layups.row(0, named=True)
    alone = cltbase.check(targets, "testwood", chosen["layup"], data=data).checks
    assert chosen["utilisation"] == pytest.approx(alone["utilisation"].max(), abs=0.001)


def test_the_least_favourable_species_counts_unless_one_is_named(data):
    load(data, PLAIN + BY_SPECIES)
    limits = [limit(data, "40-20-40", species=species) for species in (None, "pine", "spruce")]
    assert limits == pytest.approx([0.704, 1.088, 0.704])


def test_the_value_of_one_species_is_not_taken_for_another(data):
    load(data, PLAIN + "Wood species\tspruce or pine\nRolling shear strength, pine\t1.7 MPa\n")
    limits = [limit(data, "40-20-40", species=species) for species in (None, "spruce", "pine")]
    assert limits == [None, None, pytest.approx(1.088)]


@pytest.mark.parametrize(
    ("new", "effects"),
    [
        ("min{1,40 - 0,01·t_q; 1,20}", []),
        ("min(1.3; 1.6 − tQ/60)", ["unfavourable"]),
        ("min(1.25; 1.45 − tQ/100)", ["favourable"]),
        ("1.1", ["unfavourable"]),
    ],
)
def test_formulas_are_compared_as_curves(data, new, effects):
    old = load(data, PLAIN + FORMULA)
    later = load(data, f"{PLAIN}Rolling shear strength\t{new} MPa\n", issued="1 March 2022")
    assert cltbase.diff(old, later, data=data).changes["effect"].to_list() == effects


def test_a_formula_can_be_typed(data):
    document = load(data, PLAIN + "Rolling shear strength\t1.5 MPa\n")
    cltbase.correct(
        document, "override", "properties", "f_r_k perpendicular", {"value": "1.4 - t/100"}, reason="Annex 2", data=data
    )
    assert limit(data, "40-40-40") == pytest.approx(0.64)
