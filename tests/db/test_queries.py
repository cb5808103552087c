import duckdb
import pytest

import cltbase
from cltbase import CltbaseError
from tests.support.paths import KLH_2012


def line(name, *products, **options):
    return cltbase.compare(*products, **options).table.filter(property=name).row(0, named=True)


def test_compare_keeps_the_three_states_apart():
    assert [line("c_p")[product] for product in ("derix", "klh")] == ["not found", "1600"]
    assert line("mu")["derix"] == "not assessed" and line("c_p")["unit"] == "J/(kg·K)"


def test_compare_shows_conditions_and_labels_what_is_derived():
    assert line("f_m_k")["hoisko"] == "24; 28 (if number of adjacent longitudinal boards ≥ 8)"
    row = line("f_m_k", strength_class="C30")
    assert (row["derix"], row["leno"], row["hoisko"]) == ("30", "30 (EN 338, C30)", "not found")


def test_compare_marks_an_expired_document_and_tells_two_issues_apart():
    assert line("validity", KLH_2012, "klh")[KLH_2012] == "expired on 2017-09-09"


def test_compare_marks_the_best_and_can_keep_to_differences():
    cells = cltbase.compare(differences_only=True).cells
    assert cells.filter(property="e_0_mean", action="perpendicular", best=True)["product"].to_list() == ["hoisko"]
    assert "lambda" not in cells["property"]


def test_an_unknown_product_gets_a_suggestion():
    with pytest.raises(CltbaseError, match="Did you mean derix"):
        cltbase.compare("derex")


def test_layups_by_declared_values():
    rows = cltbase.layups(max_thickness=100, min_shear="3,2", layers=3)
    assert rows["designation"].to_list() == ["70-H3", "70-V3", "100-H3"]


def test_sound_by_all_its_targets():
    assert cltbase.sound("floor", rw=70, rw_ctr=60, lnw=43)["example"].to_list() == ["GD15.01", "GD14.03"]


def test_spacing_in_millimetres_with_the_limits_that_apply():
    rows = cltbase.spacing("screw", 10, face="narrow")
    assert dict(rows.filter(quantity="a4c").select("product_id", "mm").rows()) == {
        "derix": 30,
        "hoisko": 30,
        "klh": None,
        "leno": 50,
    }
    assert rows.filter(quantity="least layer thickness")["mm"].to_list() == [30, 30, 30]
    assert cltbase.spacing("nail", 4, angle=60, products=["leno"]).filter(quantity="a1")["mm"][0] == 18


@pytest.mark.parametrize(("fastener", "diameter"), [("nail", 4), ("screw", 6)])
def test_a_fastener_that_may_carry_no_load_gets_no_distance(fastener, diameter):
    rows = cltbase.spacing(fastener, diameter, face="narrow").filter(quantity="a1")
    assert set(rows.select("status", "mm").rows()) == {("not_permitted", None)}


def test_the_warehouse_is_a_commented_duckdb_file(bundled_folder):
    with duckdb.connect(bundled_folder / "warehouse.duckdb", read_only=True) as connection:
        columns = connection.sql(
            "SELECT comment FROM duckdb_columns() WHERE NOT internal AND schema_name = 'main' "
            "AND table_name != 'latest_documents'"
        ).fetchall()
    assert len(columns) == cltbase.data_dictionary().height and all(comment for (comment,) in columns)


def test_sql_returns_whatever_types_and_names_a_select_has():
    row = cltbase.sql(
        "SELECT sum(layer_count) AS a, 1.5 AS a, INTERVAL 1 DAY AS b FROM layups WHERE thickness_mm = 60;"
    ).row(0)
    assert row == (9, 1.5, "1 day")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("DELETE FROM layups", "exactly one SELECT"), ("SELECT 1; SELECT 2", "exactly one SELECT"),
        ("", "exactly one SELECT"),
        ("COPY layups TO '{path}'", "exactly one SELECT|cannot read or write"),
        ("FROM read_text('{path}')", "cannot read or write"),
        ("SET enable_external_access = true", "exactly one SELECT"), ("SELECT nope FROM layups", "nope"),
        ("FROM range(200000)", "100,000 rows"), ("SELECT list(range) FROM range(2000000000)", "512 MB"),
    ],
)  # fmt: skip
def test_sql_only_reads_the_warehouse_within_its_limits(query, message, tmp_path):
    path = tmp_path / "private.txt"
    path.write_text("private")
    with pytest.raises(CltbaseError, match=message):
        cltbase.sql(query.format(path=path))
    assert path.read_text() == "private"


def test_a_long_query_is_stopped(monkeypatch):
    monkeypatch.setattr("cltbase.db.user_sql.SECONDS", 0.5)
    with pytest.raises(CltbaseError, match="stopped at the limit"):
        cltbase.sql("SELECT sum(hash(range)) FROM range(1000000000000)")
    assert cltbase.sql("SELECT 1").item() == 1
