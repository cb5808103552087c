"""The data folder among other programs, other installs and users who edit it."""

import errno
import json
import os
import shutil
import sys
from pathlib import Path

import duckdb
import pytest

import cltbase
from cltbase import CltbaseError
from cltbase.api import store
from cltbase.db import rebuilding
from cltbase.db.storage import document_folders, durable
from cltbase.db.storage.checking import checked
from tests.support.paths import FABLEWOOD_2025, ROOT

LIST = ("list.csv", b"name,layers\nA,40-20-40")
TAMPER = "UPDATE properties SET value_min = 99, value_max = 99 WHERE property = 'f_m_k'"


@pytest.fixture(autouse=True)
def quick_and_private(monkeypatch, tmp_path):
    monkeypatch.setattr(durable, "RETRY_SECONDS", (0, 0))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")


@pytest.fixture
def builds(monkeypatch):
    """Grows by one with each warehouse that is built."""
    built, build = [], rebuilding.build
    monkeypatch.setattr(rebuilding, "build", lambda *arguments: built.append(1) or build(*arguments))
    return built


def facts(folder):
    """As a new process reads them."""
    store._snapshots.clear()
    return store.warehouse(folder).facts


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != ".lock"}


def hold(patch, name, times=sys.maxsize):
    """As Windows does while another program has the file open. Returns the list of the refused attempts."""
    refused = []

    def wrap(step):
        def guarded(*paths, **options):
            target = Path(paths[-1])
            in_place = target.is_absolute() and not {"staging", "pending", "cache"} & set(target.parts)
            if target.name == name and in_place and target.exists() and len(refused) < times:
                refused.append(target)
                raise PermissionError(errno.EACCES, "Access is denied")
            return step(*paths, **options)

        return guarded

    for step in ("replace", "unlink"):
        patch.setattr(os, step, wrap(getattr(os, step)))
    return refused


def read_only(patch):
    """File modes do not bind the root user, so the lock, which every change takes first, is refused instead."""

    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    patch.setattr("filelock.FileLock", refuse)


def test_an_update_made_in_duckdb_is_noticed_and_not_served(data, caplog):
    old = facts(data)
    with duckdb.connect(data / "warehouse.duckdb") as connection:
        connection.execute(TAMPER)
    assert facts(data) == old and "changed outside cltbase" in caplog.text
    with duckdb.connect(data / "warehouse.duckdb") as connection:
        assert connection.execute("SELECT count(*) FROM properties WHERE value_min = 99").fetchone() == (0,)


@pytest.mark.parametrize("deleted", [False, True])
def test_a_leftover_log_is_removed(data, deleted):
    old, log = facts(data), data / "warehouse.duckdb.wal"
    with duckdb.connect(data / "warehouse.duckdb") as connection:
        connection.execute(f"PRAGMA disable_checkpoint_on_shutdown; {TAMPER}")
    assert log.exists()
    if deleted:
        (data / "warehouse.duckdb").unlink()
    assert facts(data) == old and not log.exists()


def test_reading_goes_on_while_the_warehouse_is_open_in_duckdb(data, builds):
    with duckdb.connect(data / "warehouse.duckdb"):
        assert len(facts(data).documents) == cltbase.sql("SELECT count(*) FROM documents").item() == 5
    assert not builds


def test_a_snapshot_keeps_its_own_bulky_tables_when_the_file_is_replaced(examples):
    before = store.warehouse(examples)
    document = before.document(FABLEWOOD_2025)
    assert not before.facts.clauses and not before.facts.coverage
    cltbase.remove(FABLEWOOD_2025)
    assert before.bulk("clauses", [document]) and not store.warehouse(examples).bulk("clauses", [document])


def test_an_edited_value_that_is_implausible_becomes_a_finding(examples):
    (path,) = examples.glob("extracted/*2025*/properties.csv")
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    edited = [line.replace(",24,24,", ",2400,2400,") if ",f_m_k," in line else line for line in lines]
    assert edited != lines
    path.write_text("".join(edited), encoding="utf-8")
    now = facts(examples)
    assert not any(row.value_min == 2400 for row in now.properties)
    assert any(row.document_id == FABLEWOOD_2025 and "f_m_k" in row.message for row in now.findings)


def test_an_edited_import_passes_the_same_checks_and_a_copied_one_counts_once(data):
    cltbase.import_layups(("list.csv", b"name,layers\nA,40-20-40\nB,30-30-30"), "klh")
    (path,) = data.glob("extracted/_imports/klh/*.csv")
    path.write_bytes(path.read_bytes().replace(b"30 30 30", b"30 300 30"))
    shutil.copy(path, path.with_stem("list - Copy"))
    now = facts(data)
    assert [row.designation for row in now.layups if row.origin == "imported"] == ["A"]
    assert sum("“B” in layups is held back" in row.message for row in now.findings) == 1


def test_a_copied_folder_does_not_double_its_facts_or_outlive_its_document(examples):
    old = facts(examples)
    (folder,) = examples.glob("extracted/*2025*")
    copy = shutil.copytree(folder, folder.with_name(f"Copy of {folder.name}"))
    now = facts(examples)
    assert (now.documents, now.properties) == (old.documents, old.properties)
    assert [row.kind for row in now.findings if row not in old.findings] == ["copied_folder"]
    cltbase.remove(FABLEWOOD_2025)
    assert len(facts(examples).documents) == len(old.documents) - 1 and (copy / "documents.csv").exists()


def test_a_renamed_folder_is_still_read_and_corrected(examples):
    (folder,) = examples.glob("extracted/*2025*")
    folder.rename(folder.with_name("latest"))
    cltbase.correct(FABLEWOOD_2025, "override", "properties", "lambda", {"value": 0.14}, reason="erratum")
    assert cltbase.show(FABLEWOOD_2025).filter(key="lambda")["value"].item() == "0.14"


def test_a_folder_that_cannot_be_written_is_read_and_built_for_only_once(tmp_path, monkeypatch, builds):
    folder = shutil.copytree(ROOT / "tests" / "stored" / "format-1", tmp_path / "data")
    before = contents(folder)
    read_only(monkeypatch)
    assert facts(folder) == facts(folder) and len(builds) == 1
    assert cltbase.sql("SELECT count(*) FROM layups WHERE origin = 'imported'", data=folder).item() == 1
    assert cltbase.source("fablewood", page=2, data=folder).png
    with pytest.raises(CltbaseError, match="Cannot write to the data folder"):
        cltbase.remove("derix", data=folder)
    assert contents(folder) == before


def test_a_copy_of_the_folder_or_of_the_install_needs_no_rebuild(data, tmp_path, monkeypatch, builds):
    copy = shutil.copytree(data, tmp_path / "copy", copy_function=shutil.copyfile)
    bundled = shutil.copytree(document_folders.BUNDLED, tmp_path / "install", copy_function=shutil.copyfile)
    monkeypatch.setattr(document_folders, "BUNDLED", bundled)
    assert facts(copy) == facts(data) and not builds


def test_two_releases_do_not_rebuild_in_turn_and_each_serves_its_own_facts(data, tmp_path, monkeypatch, builds):
    fewer = shutil.copytree(document_folders.BUNDLED, tmp_path / "install", ignore=shutil.ignore_patterns("ukta*"))

    def in_turn():
        with monkeypatch.context() as patch:
            patch.setattr(document_folders, "BUNDLED", fewer)
            other = len(facts(data).documents)
        return other, len(facts(data).documents)

    assert in_turn() == (4, 5)
    settled, count = contents(data), len(builds)
    assert in_turn() == (4, 5) and contents(data) == settled and len(builds) == count


def test_reading_leaves_format_1_as_it_is_and_a_change_moves_it_on(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "stored" / "format-1", tmp_path / "data")

    def stored_format():
        return json.loads((folder / "extracted" / "format.json").read_bytes())["format"]

    assert facts(folder).documents and stored_format() == 1
    cltbase.import_layups(LIST, "klh", data=folder)
    assert stored_format() == 3 and cltbase.corrections("hoisko", data=folder)["applied"].all()


@pytest.mark.parametrize("name", ["warehouse.duckdb", "properties.csv"])
def test_a_file_that_is_held_is_named_and_the_change_never_lands(examples, monkeypatch, name):
    old, before = facts(examples), contents(examples)
    with monkeypatch.context() as patch:
        refused = hold(patch, name)
        with pytest.raises(CltbaseError, match=rf"Cannot replace .*{name}.*Nothing was changed"):
            cltbase.remove(FABLEWOOD_2025)
        assert len(refused) > 1 and facts(examples) == old
    assert facts(examples) == old and contents(examples) == before


def test_a_change_that_cannot_even_be_taken_back_is_not_seen_and_never_lands(examples, monkeypatch):
    old, before = facts(examples), contents(examples)
    with monkeypatch.context() as patch:
        hold(patch, "warehouse.duckdb")
        replace = os.replace

        def refuse_undoing(source, target):
            if "undoing" in Path(source).parts:
                raise OSError(errno.EIO, os.strerror(errno.EIO))
            replace(source, target)

        patch.setattr(os, "replace", refuse_undoing)
        with pytest.raises(CltbaseError):
            cltbase.remove(FABLEWOOD_2025)
        assert (examples / "pending").exists() and facts(examples) == old
    assert facts(examples) == old and contents(examples) == before


def test_a_file_that_is_held_for_a_moment_is_tried_again(data, monkeypatch):
    refused = hold(monkeypatch, "warehouse.duckdb", times=2)
    cltbase.remove("derix")
    assert len(refused) == 2 and len(facts(data).documents) == 4


def test_an_altered_warehouse_that_is_held_is_not_served(data, monkeypatch):
    old = facts(data)
    with duckdb.connect(data / "warehouse.duckdb") as connection:
        connection.execute(TAMPER)
    hold(monkeypatch, "warehouse.duckdb")
    assert facts(data) == old


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot sync a folder.")
def test_the_files_and_folders_of_a_change_are_synced(data, monkeypatch):
    synced, sync = set(), os.fsync

    def noted(descriptor):
        synced.add(os.fstat(descriptor).st_ino)
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", noted)
    cltbase.import_layups(LIST, "klh")
    (written,) = data.glob("extracted/_imports/klh/*")
    paths = [written, *written.parents[:4], data / "warehouse.duckdb", data / "warehouse.json"]
    assert {path.stat().st_ino for path in paths} <= synced


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no ? in a name.")
def test_odd_signs_in_the_path(tmp_path):
    folder = cltbase.init(data=tmp_path / "what? [it's] 100%*#" / "data")
    cltbase.remove("derix", data=folder)
    assert cltbase.sql("SELECT count(*) FROM documents", data=folder).item() == len(facts(folder).documents) == 4
    assert len(list(tmp_path.iterdir())) == 1


def test_the_bundled_facts_pass_the_validation_that_a_build_spares_them():
    folders = [list((document_folders.BUNDLED / name).glob("*.csv")) for name in document_folders.bundled_names()]
    read = list(map(document_folders.read_document_facts, folders))
    assert len(read) == 5 and checked(read) == read
