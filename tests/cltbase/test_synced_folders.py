"""A data folder that a sync tool or git shares."""

import shutil
import subprocess

import pytest

import cltbase
from cltbase import CltbaseError, Targets
from tests.support.documents import text
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025

FLOOR = Targets("floor", span=3)
HEFT = {"property": "rho_mean", "value": 480, "source_page": 2, "source_text": "480"}


def folder_of(data, year="2025"):
    (folder,) = data.glob(f"extracted/eta-99-0001_{year}*")
    return folder


def lower(key, value):
    return cltbase.correct("fablewood", "override", "properties", key, {"value": value}, reason="erratum")


def test_a_conflict_copy_of_the_corrections_is_reported_beside_each_result(examples):
    lower("f_m_k perpendicular", 20)
    shutil.copy(folder_of(examples) / "corrections.toml", folder_of(examples) / "corrections (conflicted copy).toml")
    assert "conflict_copy" in cltbase.findings(FABLEWOOD_2025)["kind"]
    assert "conflicted copy" in cltbase.check(FLOOR, "fablewood", "F140").summary["note"]


def test_a_linked_document_folder_is_read_and_changed_and_a_broken_link_is_named(examples, tmp_path):
    folder, away = folder_of(examples), tmp_path / "away"
    folder.rename(away)
    folder.symlink_to(away)
    lower("f_m_k perpendicular", 20)
    assert folder.is_symlink() and cltbase.corrections(FABLEWOOD_2025)["applied"].to_list() == [True]
    shutil.rmtree(away)
    with pytest.raises(CltbaseError, match="links to"):
        cltbase.products()


def test_a_stored_file_whose_line_ends_were_converted_is_read_again(empty):
    cltbase.ingest(text("The bending strength is 24 N/mm².\n"))
    (copy,) = empty.glob("sources/*")
    copy.write_bytes(copy.read_bytes().replace(b"\n", b"\r\n"))
    assert [result.status for result in cltbase.reread()] == ["replaced"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_git_keeps_the_sources_as_they_are_and_leaves_the_warehouse_out(empty):
    def git(*arguments):
        return subprocess.run(["git", "-C", empty, *arguments], check=True, capture_output=True, text=True).stdout

    git("init")
    assert git("check-attr", "text", "sources/abc").strip().endswith("unset")
    assert git("ls-files", "--others", "--exclude-standard").split() == [
        ".gitattributes",
        ".gitignore",
        "extracted/format.json",
    ]


def test_two_corrections_that_were_merged_with_one_id_are_undone_one_by_one(examples):
    first, second = lower("f_m_k perpendicular", 20), lower("f_r_k perpendicular", 0.9)
    file = folder_of(examples) / "corrections.toml"
    file.write_text(file.read_text("utf-8").replace(f"id = {second}", f"id = {first}"), "utf-8")
    cltbase.undo("fablewood", first)
    assert cltbase.corrections("fablewood").select("key", "applied").rows() == [("f_r_k perpendicular", True)]


@pytest.mark.parametrize("slip", ["[[properties]\n", "value = " + "[" * 5000])
def test_a_slip_in_the_entries_stops_only_their_document(slip, examples):
    (folder_of(examples) / "entered.toml").write_text(slip)
    result = cltbase.check(FLOOR, "fablewood", "F140")
    assert result.status == "not_assessed" and "entered.toml cannot be read" in result.checks["working"][0]
    assert cltbase.check(FLOOR, FABLEWOOD_2023, "F140").status == "pass"


def test_entries_forgive_what_is_typed_and_keep_their_comments(examples):
    file = folder_of(examples) / "entered.toml"
    typed = "# Seen on paper\n[[properties]]\nProperty = “k_def”\nvalue = 0,9  # creep\n"
    typed += "source-page = 2\nsource_text = “0,9”\n"
    file.write_text(typed, "utf-8")
    cltbase.enter("fablewood", "properties", HEFT)
    assert dict(cltbase.entries("fablewood").select("key", "value").rows()) == {"k_def": "0.9", "rho_mean": "480"}
    cltbase.remove_entry("fablewood", "properties", "rho_mean")
    assert file.read_text("utf-8") == typed.replace("“", '"').replace("”", '"')


def test_an_output_file_keeps_its_link_and_its_mode(cli, tmp_path):
    (real := tmp_path / "real.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(real)
    cli("products", "--output", link)
    assert link.is_symlink() and "klh" in real.read_text("utf-8-sig") and real.stat().st_mode & 0o777 == 0o600
