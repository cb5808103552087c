from itertools import combinations

import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cltbase
from cltbase.api.store import warehouse
from cltbase.db.changes.fact_diff import differences
from cltbase.model.records import TABLES, Facts
from tests.support.documents import text
from tests.support.paths import FIRST, KLH_2012, KLH_2022, PROJECT, SECOND

DOCUMENTS = [KLH_2012, KLH_2022, "derix", "hoisko", "leno"]
SWAPPED = {"added": "removed", "removed": "added"}


@pytest.fixture(scope="module")
def klh(bundled_folder):
    return {(row["table"], row["key"]): row for row in cltbase.diff("klh", data=bundled_folder).changes.to_dicts()}


@pytest.mark.parametrize(
    ("table", "key", "old", "new", "effect"),
    [
        ("properties", "thickness", "57–300", "57–360", "favourable"),
        ("properties", "width", "≤ 2980", "≤ 3500", "favourable"),
        ("properties", "layer_count", "3–16", "3–18", "favourable"),
        ("properties", "e_90_mean perpendicular", "370", "450", "favourable"),
        ("properties", "f_r_k perpendicular", "0.8–1.2", "1.2", "favourable"),
        ("properties", "shrinkage_in_plane", "0.01", "0.02", "unfavourable"),
        ("properties", "mu", "25–50", "46–300", "neutral"),
        ("properties", "lambda", "0.13", "0.12", "favourable"),
        ("properties", "air_permeability", "not assessed", "Class 4", "favourable"),
        ("claddings", "wall 2x18 120", "10 / 5", "5 / 10", "unfavourable"),
        ("shear_by_layer", "30", "6.27", "6.2", "unfavourable"),
        ("shear_by_layer", "40", "4.63", "4.6", "unfavourable"),
    ],
)
def test_what_changed_between_the_klh_issues(klh, table, key, old, new, effect):
    row = klh[table, key]
    assert (row["change"], row["old"], row["new"], row["effect"]) == ("changed", old, new, effect)
    assert row["old_source"].startswith(KLH_2012) and row["new_source"].startswith(KLH_2022)


def test_what_did_not_change_between_them(klh):
    assert not [key for table, key in klh if table == "charring_rates" or key.startswith(("e_0_mean", "f_m_k"))]
    assert ("shear_by_layer", "20") not in klh


def test_additions_are_claimed_only_where_the_old_source_has_no_gap(klh):
    for fact in (("claddings", "wall 1x12.5 30"), ("claddings", "wall VS70+1x15 90"), ("sound_examples", "GD15.01")):
        assert klh[fact]["change"] == "added"
    spacings = [row for (table, _), row in klh.items() if table == "spacings"]
    assert len(spacings) == 12 and all(
        row["change"] == "unverifiable" and "Annex 6" in row["reason"] for row in spacings
    )


def test_the_unfavourable_come_first_and_the_kinds_of_document_are_named():
    result = cltbase.diff("klh")
    assert result.changes["effect"].unique(maintain_order=True).to_list() == ["unfavourable", "favourable", "neutral"]
    assert "European technical approval" in result.remarks[0] and "UK Technical Assessment" in result.remarks[0]


def test_a_substitution_shows_the_stricter_spacing():
    (row,) = cltbase.diff("derix", "leno").changes.filter(key="narrow screw a4c").to_dicts()
    assert (row["old"], row["new"], row["effect"]) == ("3d", "5d", "unfavourable")


def test_notation_is_no_change():
    old = text("Table 2: Values\n\nProperty\tValue\nf_r,k\t1.1 N/mm²\nE_0,mean\t11 000 MPa")
    new = text("Tabelle 7: Werte\n\n| Merkmal | Wert |\n|---|---|\n| E_0,mean | 11,0 GPa |\n| f_v,9090,k | 1,10 MPa |")
    assert cltbase.diff(old, new).changes.is_empty()


def claims(found, swap=False):
    return sorted(
        (
            row["table"],
            SWAPPED.get(row["change"], row["change"]) if swap else row["change"],
            *[row["old"] or "", row["new"] or ""][:: -1 if swap else 1],
        )
        for row in found
    )


@pytest.mark.parametrize(("first", "second"), list(combinations(DOCUMENTS, 2)))
def test_swapping_two_documents_swaps_added_and_removed(first, second):
    assert claims(cltbase.diff(first, second).changes.to_dicts()) == claims(
        cltbase.diff(second, first).changes.to_dicts(), True
    )


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(DOCUMENTS), st.randoms(use_true_random=False).map(lambda r: r.random()))
def test_any_part_of_a_document_equals_itself_in_any_order_and_swaps_with_another(name, seed):
    import random

    chance, current = random.Random(seed), warehouse(None)
    whole = current.facts_of(current.document(name))
    first, second = (
        Facts(**{name: chance.sample(whole.table(name), -(-len(whole.table(name)) * 3 // 4)) for name in TABLES})
        for _ in range(2)
    )
    assert differences(first, Facts.of(reversed(list(first)))) == []
    there, back = (
        [vars(c) | vars(c.difference) for c in differences(*pair)] for pair in ((first, second), (second, first))
    )
    assert claims(there) == claims(back, True)


def test_the_example_design_passes_under_the_first_issue_and_fails_under_the_second(empty):
    result = cltbase.diff(FIRST, SECOND, elements=cltbase.read_project(PROJECT))
    first = result.impact.row(0, named=True)
    assert (first["element"], first["check"], first["verdict"]) == ("First floor", "deflection_final", "now fails")
    assert first["old_utilisation"] < 1 < first["new_utilisation"] and result.breaks_design
    assert set(result.impact["element"]) == {"First floor", "Roof", "Outer wall"}
    assert cltbase.products().is_empty()


def test_a_layup_that_the_other_issue_does_not_cover_fails():
    element = cltbase.Element("Deck", cltbase.Targets("floor", span=6), "klh", "40-40-40-40-40-40-40-40-40")
    (row,) = cltbase.diff(KLH_2022, KLH_2012, elements=[element]).impact.to_dicts()
    assert row["verdict"] == "now fails" and "57–300" in row["note"]


def test_a_product_with_one_issue_has_nothing_to_diff():
    with pytest.raises(cltbase.CltbaseError, match="no issue of leno before"):
        cltbase.diff("leno")


def test_a_range_that_loses_its_cases_is_one_change(klh):
    (row,) = [row for (_, key), row in klh.items() if key.startswith("f_r_k")]
    assert "0.8 (cross layer > 45 mm)" in row["remark"] and "1.2 (cross layer ≤ 45 mm)" in row["remark"]


def test_a_doubted_value_and_a_rounded_one_say_so(klh):
    assert "already doubted" in klh["claddings", "wall 2x18 120"]["remark"]
    assert all("only the rounding" in klh["shear_by_layer", key]["remark"] for key in ("30", "34", "40"))
    assert klh["properties", "shrinkage_in_plane"]["remark"] is None
    unfavourable = [key for key, row in klh.items() if row["effect"] == "unfavourable"]
    assert [table for table, _ in unfavourable[-2:]] == ["shear_by_layer"] * 2


def test_a_real_loss_of_an_interpolated_value_is_not_called_rounding():
    table = "Table 4: Shear strength\n\nThickness of layer t\tmm\t{}\nShear strength f_v,k\tMPa\t{}\n"
    old, new = text(table.format("20\t40", "8.0\t4.0")), text(table.format("20\t30\t40", "8.0\t5.5\t4.0"))
    assert cltbase.diff(old, new).changes.select("old", "new", "remark").rows() == [("6", "5.5", None)]


def test_added_sound_examples_fold_into_one_line_that_opens(cli):
    folded = cli("diff", "klh").stdout
    assert "31 sound examples added" in folded and "GD15.01" not in folded
    assert "GD15.01" in cli("diff", "klh", "--all").stdout
    for format in ("html", "markdown"):
        fold = cltbase.change_report(cltbase.diff("klh"), format).partition("<summary>31 sound examples added")[2]
        assert "GD15.01" in fold.partition("</details>")[0]


def test_an_entry_that_the_other_issue_lacks_is_no_removal():
    entered = cltbase.diff(KLH_2022, KLH_2012).changes.filter(pl.col("new").is_null(), table="rules")
    assert entered.height and set(entered["change"]) == {"unverifiable"}
