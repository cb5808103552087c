"""The plate stiffness matrix, with each product's own moduli and rules."""

import pytest

import cltbase
from cltbase import CltbaseError

FIVE = "40-20-40-20-40"
TERMS = [f"d{k}{k}" for k in range(1, 9)]


def matrix(product, layup=FIVE, **given):
    return cltbase.stiffness(layup, product, **given).row(0, named=True)


def test_without_reductions_the_matrix_is_that_of_laminate_theory():
    found = matrix("derix", k33=1, k88=1)
    expected = [3344, 410.7, 235.5, 17628, 4706, 1_320_000, 440_000, 110_400]
    assert [found[term] for term in TERMS] == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("product", "k33", "d88"), [("derix", 0.65, 500 * 160), ("klh", 0.5, 500 * 120), ("leno", 0.65, 0.75 * 690 * 160)]
)
def test_torsion_and_shear_in_plane_follow_the_product(product, k33, d88):
    found = matrix(product)
    assert (found["d33"], found["d88"]) == pytest.approx((k33 * 235.52, d88))


def test_every_export_names_its_sources_and_the_order_of_the_terms(cli):
    printed = cli("stiffness", FIVE, "--product", "klh", "--format", "csv").stdout
    assert all(text in printed for text in ("d11,d22,d33", "Table 2, line 365", "at most 50 %", "swaps D44 and D55"))


def test_a_lay_up_that_is_not_symmetric_says_what_is_left_out():
    assert "couple bending and membrane action are left out" in " ".join(matrix("klh", "40-20-38")["assumptions"])


def test_a_term_is_null_where_the_product_lacks_a_modulus():
    found = matrix("leno", strength_class="C18")
    assert found["d11"] is None and "was not found" in " ".join(found["assumptions"])


def test_more_torsion_than_the_assessment_allows_is_refused():
    with pytest.raises(CltbaseError, match=r"at most 0\.5"):
        matrix("klh", k33=0.65)
