"""What users stored outlasts an upgrade. Releases wrote the folders in tests/stored: never make them again."""

import json
import shutil

import pytest

import cltbase
from tests.support.documents import text
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, KLH_2022, ROOT

TESTWOOD = "ETA-99/0100@2020-03-01"
FOLDER = "extracted/eta-99-0100_2020-03-01"
# The lines of the findings that the release showed as accepted.
ACCEPTED = {
    "invalid_row": [12],
    "conflict": [15],
    "unknown_row": [16],
    "wrong_unit": [14, 354],
    "dropped": [27],
    "outside_limits": [28, 29, 294],
    "damaged_row": [29, 369, *range(372, 379)],
    "missing_page": [108, 1132, 1314],
    "blank_page": [229, 816, 862],
    "local_below_global": [1209],
    "inferred_class": [487],
    "unreadable_row": [254],
    "breaks_bound": [310],
    "scrambled_table": [1125],
    "doubtful_layers": [1186, 1192, 1198],
}


def stored(name, tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "tests" / "stored" / name, tmp_path / "data")
    monkeypatch.setenv("CLTBASE_DATA", str(folder))
    return folder


@pytest.fixture
def reviewed(tmp_path, monkeypatch):
    """Format 1, with every finding accepted and a correction in every table."""
    return stored("format-1-reviewed", tmp_path, monkeypatch)


@pytest.fixture
def own(reviewed):
    """The same without the bundled documents, which makes it quicker."""
    edit(reviewed / "extracted" / "format.json", "true", "false")
    return reviewed


def value(document, key):
    return cltbase.show(document).filter(key=key)["value"].to_list()


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def format_of(folder):
    return json.loads((folder / "extracted" / "format.json").read_text())["format"]


def assert_nothing_is_lost():
    waiting = cltbase.findings().select("kind", "source_line").rows()
    assert [
        (kind, line) for kind, line in waiting if line in ACCEPTED.get(kind, ()) or kind == "stale_correction"
    ] == []
    assert [value(TESTWOOD, key) for key in ("f_m_k", "f_r_k perpendicular", "rho_k")] == [["26"], ["1.2"], ["385"]]
    assert cltbase.layups(products=[TESTWOOD])["layers_mm"].to_list() == [[20] * 4, [40] * 3, [60, 40, 60]]


def test_the_corrections_of_bundled_documents_outlast_the_bundled_facts_of_format_1(reviewed):
    assert_nothing_is_lost()
    assert cltbase.findings(include_accepted=True)["accepted"].count() >= 25
    tables = cltbase.show(KLH_2022).drop_nulls("correction")["table"]
    assert tables.n_unique() == 8 and value(KLH_2022, "f_r_k perpendicular") == ["1.1"]
    assert cltbase.layups(products=["hoisko"]).filter(designation="160-H5-2")["f_v_k"].to_list() == [1.9]


def test_format_1_keeps_its_corrections_before_and_after_it_is_read_again(own):
    assert_nothing_is_lost()
    assert format_of(own) == 1
    with pytest.raises(cltbase.CltbaseError, match="unknown until it is read again"):
        cltbase.coverage(TESTWOOD)
    (result,) = cltbase.reread()
    assert (result.status, result.document_id) == ("replaced", TESTWOOD)
    assert_nothing_is_lost()
    assert format_of(own) == 3 and result.values_read == cltbase.coverage(TESTWOOD).filter(state="read").height > 5
    assert "Rolling shear strength" not in result.not_found


def test_an_acceptance_outlasts_a_change_of_message_and_of_quoted_text(own):
    for name in ("findings.csv", "corrections.toml"):
        for old in ("478c6aef", "6e177fa9", "f7364fe1", "379aefff"):
            edit(own / FOLDER / name, old, old[::-1])
    edit(own / FOLDER / "findings.csv", "Table 1,120 N/mm²", "Table 1,Rolling shear strength | 120")
    assert_nothing_is_lost()
    cltbase.reread()
    assert_nothing_is_lost()
    assert cltbase.findings(TESTWOOD, include_accepted=True).filter(kind="wrong_unit")["accepted"].to_list() == ["seen"]


def test_the_acceptance_of_a_warning_that_a_correction_caused_outlasts_its_message(own):
    (caused,) = cltbase.findings(TESTWOOD, include_accepted=True).filter(kind="outside_limits", source_line=29)[
        "finding_id"
    ]
    edit(own / FOLDER / "corrections.toml", caused, "00000000")
    assert_nothing_is_lost()
    cltbase.reread()
    assert_nothing_is_lost()


def test_a_correction_finds_its_fact_under_another_key(own):
    edit(own / FOLDER / "properties.csv", "f_m_k,,,,", "f_m_k,in_plane,,,")
    edit(own / FOLDER / "corrections.toml", 'key = "f_m_k"', 'key = "f_m_k in_plane"')
    edit(own / FOLDER / "corrections.toml", 'property = "f_m_k"', 'property = "f_m_k"\naction = "in_plane"')
    cltbase.reread()
    assert cltbase.show(TESTWOOD).filter(label="Bending strength").select("key", "value").rows() == [("f_m_k", "26")]


def test_the_bundled_findings_stay_accepted_whatever_their_ids_become(reviewed, tmp_path, monkeypatch):
    from cltbase.db.storage import document_folders
    from cltbase.db.storage import reviewed as reviewing

    bundled = shutil.copytree(document_folders.BUNDLED, tmp_path / "bundled")
    edit(bundled / "eta-10-0241_2018-06-29" / "findings.csv", ",warning,wrong_unit,", "0,warning,wrong_unit,Anew: ")
    edit(bundled / "ukta-0836-22-0028_2022-02-16" / "properties.csv", ",1.2,1.2,", ",1.25,1.25,")
    for module in (document_folders, reviewing):
        monkeypatch.setattr(module, "BUNDLED", bundled)
    leno = reviewing.reviewed([*(bundled / "eta-10-0241_2018-06-29").iterdir(), *reviewed.glob("*/eta-10-0241*/*")])
    assert [row.accepted for row in leno.facts.findings if row.kind == "wrong_unit"] == ["seen"] and not leno.stale
    klh = reviewing.reviewed([*(bundled / "ukta-0836-22-0028_2022-02-16").iterdir(), *reviewed.glob("*/ukta*/*")])
    assert [row.value_min for row in klh.facts.properties if row.property == "f_r_k" and row.correction] == [1.1]
    assert any(row.kind == "reading_changed" and "1.25" in row.message for row in klh.facts.findings)


def test_a_correction_stays_applied_where_the_same_file_now_reads_otherwise(own):
    edit(own / FOLDER / "properties.csv", "declared,24,24", "declared,42,42")
    edit(own / FOLDER / "corrections.toml", '"24"', '"42"')
    cltbase.reread(TESTWOOD)
    assert value(TESTWOOD, "f_m_k") == ["26"]
    assert "now reads 24" in cltbase.findings(TESTWOOD).filter(kind="reading_changed")["message"].item()


def test_an_acceptance_never_loads_a_row_that_the_user_did_not_see(own):
    edit(own / FOLDER / "findings.csv", "385.0", "358.0")
    for name in ("findings.csv", "corrections.toml"):
        edit(own / FOLDER / name, "f7364fe1", "00000000")
    cltbase.reread()
    assert value(TESTWOOD, "rho_k") == ["358"]
    assert 15 in cltbase.findings(TESTWOOD).filter(kind="conflict")["source_line"]


def test_corrections_follow_a_document_whose_cover_now_reads_otherwise(own):
    folder = (own / FOLDER).rename(own / FOLDER.replace("03-01", "01-03"))
    for table in folder.glob("*.csv"):
        edit(table, "2020-03-01", "2020-01-03")
    (result,) = cltbase.reread()
    assert result.document_id == TESTWOOD and "ETA-99/0100@2020-01-03" in result.message
    assert value(TESTWOOD, "f_m_k") == ["26"] and not folder.exists()
    assert cltbase.products(all_issues=True).filter(product_id="testwood").height == 1
    assert cltbase.source(TESTWOOD, line=13).lines


@pytest.mark.parametrize("content", [None, b"Hello", text(number="ETA-99/0101")[1]])
def test_a_lost_or_damaged_copy_costs_no_facts(own, content):
    (copy,) = (own / "sources").iterdir()
    copy.write_bytes(content) if content else copy.unlink()
    assert [result.status for result in cltbase.reread()] == ["refused"]
    assert value(TESTWOOD, "f_m_k") == ["26"] and format_of(own) == 1


def test_the_command_reads_a_pdf_again_and_says_what_it_kept(tmp_path, monkeypatch, cli):
    stored("format-1", tmp_path, monkeypatch)
    assert "Corrections applied: 3 of 3" in " ".join(cli("reread").stdout.split())
    assert value(FABLEWOOD_2023, "f_r_k perpendicular") == ["1.15"]
    assert "bundled" in cli("reread", "klh").stdout


def test_a_folder_stored_in_format_2_opens_whole(tmp_path, monkeypatch):
    stored("format-2", tmp_path, monkeypatch)
    facts = cltbase.show(FABLEWOOD_2023)
    counts = {"properties": 20, "layups": 9, "charring_rates": 1, "spacings": 11, "rules": 1}
    assert dict(facts["table"].value_counts().rows()) == counts
    assert facts.filter(key="f_r_k perpendicular").select("value", "correction").row(0) == ("1.15", "was 1.2: erratum")
    carried = cltbase.entries(FABLEWOOD_2025).filter(state="entered").select("key", "entered").rows()
    assert carried == [("k_sys", f"by the user, carried over from {FABLEWOOD_2023}")]
    coverage = cltbase.coverage("oddwood")
    assert (coverage.height, cltbase.clauses("oddwood").height) == (52, 7)
    assert coverage.drop_nulls("reviewed")["source_text"].to_list() == ["470 kg/m³"]
    assert coverage.filter(source_text="1,15 MPa")["state"].item() == "read"
    accepted = cltbase.findings("oddwood", "leno", include_accepted=True)["accepted"].drop_nulls()
    assert sorted(accepted) == ["a misprint", "confirmed on the page"]
    assert "stale_correction" not in cltbase.findings()["kind"]
    assert cltbase.projects()["element"].to_list() == ["First floor", "Roof", "Outer wall"]
    assert cltbase.source(FABLEWOOD_2025, page=2).png


def test_a_folder_stored_in_format_3_opens_whole(tmp_path, monkeypatch):
    stored("format-3", tmp_path, monkeypatch)
    assert cltbase.show(FABLEWOOD_2025).filter(key="f_m_k perpendicular")["value"].item() == "22"
    states = dict(cltbase.entries(FABLEWOOD_2025).select("key", "state").rows())
    assert states == {"k_sys": "entered", "f_r_k perpendicular": "needs_review"}
    assert cltbase.findings("leno", include_accepted=True)["accepted"].drop_nulls().to_list() == ["seen"]
    assert cltbase.sql("FROM sound_examples WHERE origin = 'imported'")["code"].n_unique() == 5
    assert cltbase.open_project(cltbase.projects()["file"][0]).elements[0].build_up == "GD15.02"
    assert cltbase.correct(FABLEWOOD_2023, "drop", "layups", "F90", reason="the id 3 was used and undone") == 4
