import errno
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import cltbase
from cltbase import CltbaseError
from cltbase.api.store import warehouse
from cltbase.design.notes import CLAUSES_UNKNOWN
from tests.support.documents import example
from tests.support.paths import FABLEWOOD_2023, FIRST, ROOT, SECOND

STEPS = ("rename", "replace", "rmdir")


def state(folder):
    """Everything that a user would see, and the copies of the files."""
    return warehouse(folder).facts, sorted(path.name for path in folder.glob("sources/*"))


def before_each_step(monkeypatch, action):
    def wrap(step):
        return lambda *arguments, **options: action() or step(*arguments, **options)

    for name in STEPS:
        monkeypatch.setattr(os, name, wrap(getattr(os, name)))


def replace_and_add():
    return cltbase.ingest(("other.pdf", example(e_0="13 000")), SECOND, replace=True)


def test_a_crash_at_any_step_leaves_the_old_data_or_the_new(empty, tmp_path, monkeypatch):
    cltbase.ingest(FIRST)
    old, crashes = state(empty), []
    with monkeypatch.context() as patch:
        before_each_step(patch, lambda: crashes.append(shutil.copytree(empty, tmp_path / f"crash{len(crashes)}")))
        replace_and_add()
    new = state(empty)
    outcomes = [[old, new].index(state(folder)) for folder in crashes]
    assert outcomes == sorted(outcomes) and outcomes.count(0) > 0 and outcomes.count(1) > 10


@pytest.mark.skipif(not hasattr(os, "fork"), reason="The runs are forked.")
def test_kills_at_random_steps_leave_the_old_data_or_the_new():
    done = subprocess.run([sys.executable, "-m", "tests.support.kills", "8"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    outcomes = json.loads(done.stdout)
    assert sum(outcomes.values()) == 8 and {name.split()[1] for name in outcomes} == {"old", "new"}


def test_a_full_disk_while_the_facts_are_written(empty, monkeypatch):
    cltbase.ingest(FIRST)
    old, room = state(empty), iter(range(4))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(CltbaseError, match=r"No space left on device\. Nothing was lost"):
        replace_and_add()
    assert state(empty) == old and not (empty / "staging").exists()


def test_a_full_disk_while_the_warehouse_is_written(data, cli):
    resource = pytest.importorskip("resource")
    old = state(data)
    result = cli(
        "ingest", FIRST, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))
    )
    assert "Nothing was lost" in result.stderr and state(data) == old


def test_two_ingests_at_once_into_a_new_folder_both_land(tmp_path, cli):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda file: cli("ingest", file, "--data", tmp_path / "new"), (FIRST, SECOND)))
    assert cltbase.products(data=tmp_path / "new").filter(product_id="fablewood")["issues"][0] == 2


@pytest.mark.parametrize(
    "damage",
    [lambda c: b"", lambda c: b"junk" * 5000, lambda c: c[: len(c) // 2], lambda c: c[:20000] + bytes(len(c) - 20000)],
)
def test_a_damaged_warehouse_is_rebuilt(examples, damage):
    old, path = state(examples), examples / "warehouse.duckdb"
    path.write_bytes(damage(path.read_bytes()))
    assert cltbase.sql("SELECT count(*) FROM documents").item() == 7 and state(examples) == old


def test_a_damaged_csv_file_is_named_and_not_passed_over(examples):
    (path,) = examples.glob("extracted/*2025*/layups.csv")
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(CltbaseError, match=r"layups\.csv is damaged"):
        cltbase.compare()


def test_a_folder_from_a_newer_version_is_refused_untouched(examples):
    def contents():
        return {path: path.is_file() and (path.read_bytes(), path.stat().st_mtime_ns) for path in examples.rglob("*")}

    (examples / "extracted" / "format.json").write_text('{"format": 99}')
    before = contents()
    for action in (cltbase.compare, cltbase.init, lambda: cltbase.ingest(FIRST, replace=True)):
        with pytest.raises(CltbaseError, match="from a newer cltbase"):
            action()
    assert contents() == before


def test_init_empty_refuses_a_folder_that_holds_data(data):
    with pytest.raises(CltbaseError, match="already holds data"):
        cltbase.init(empty=True)


@pytest.mark.parametrize("name", ["staging", "pending", "extracted"])
def test_somebody_elses_folder_is_left_alone(tmp_path, name):
    (tmp_path / name).mkdir()
    (tmp_path / name / "mine.txt").write_text("mine")
    with pytest.raises(CltbaseError, match=r"not a cltbase data folder|not made by cltbase"):
        cltbase.products(data=tmp_path)
    assert (tmp_path / name / "mine.txt").read_text() == "mine"


def test_a_folder_stored_in_format_1_opens_whole(tmp_path, monkeypatch):
    """The folder in tests/stored was written by the first release, and must never be regenerated."""
    monkeypatch.setenv("CLTBASE_DATA", str(shutil.copytree(ROOT / "tests" / "stored" / "format-1", tmp_path / "data")))
    assert cltbase.products()["product_id"].to_list() == ["derix", "fablewood", "hoisko", "klh"]
    facts = cltbase.show(FABLEWOOD_2023)
    assert facts.filter(key="f_r_k perpendicular").select("value", "correction").row(0) == ("1.15", "was 1.2: erratum")
    assert dict(facts["table"].value_counts().rows()) == {
        "properties": 19,
        "layups": 6,
        "charring_rates": 1,
        "spacings": 11,
    }
    assert cltbase.layups(products=["klh"]).select("designation", "cover_direction").rows() == [("Wall 100", "width")]
    assert cltbase.corrections("hoisko").select("action", "applied").rows() == [("override", True)]
    assert cltbase.source(FABLEWOOD_2023, page=2).png and cltbase.ingest(FIRST)[0].status == "skipped"
    floor = cltbase.Targets("floor", span=4)
    assert CLAUSES_UNKNOWN in cltbase.check(floor, "fablewood", "F140").summary["remarks"]
    assert CLAUSES_UNKNOWN not in cltbase.check(floor, "derix", "40-20-40").summary["remarks"]
