import io
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import cltbase
from cltbase import CltbaseError, isolation
from tests.support.documents import example, text
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, FIRST, SECOND


def pdf(pages=1, lines=(), **options):
    file = io.BytesIO()
    canvas = Canvas(file, **options)
    for _ in range(pages):
        for number, line in enumerate(lines):
            canvas.drawString(70, 750 - 30 * number, line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def latest():
    return dict(cltbase.products().select("product_id", "document_id").rows())


def test_a_new_product_is_selectable_at_once(empty):
    (result,) = cltbase.ingest(FIRST)
    assert (result.status, result.product_id, result.found["layups"]) == ("loaded", "fablewood", 6)
    assert cltbase.select(cltbase.Targets("floor", span=4.5, live=2)).layups["designation"][0] == "F140"


def test_a_known_file_is_skipped_under_any_name(examples):
    assert cltbase.ingest(("renamed.pdf", FIRST.read_bytes()))[0].status == "skipped"


def test_a_newer_issue_says_what_it_supersedes(empty):
    cltbase.ingest(FIRST)
    assert f"supersedes {FABLEWOOD_2023}: 7 differences, 4 unfavourable" in cltbase.ingest(SECOND)[0].message


def test_an_older_issue_does_not_become_the_latest(empty):
    cltbase.ingest(SECOND)
    assert "stays the latest" in cltbase.ingest(FIRST)[0].message and latest() == {"fablewood": FABLEWOOD_2025}


def test_another_file_of_the_same_issue_is_swapped_in_only_on_request(empty):
    other = ("other.pdf", example(e_0="13 000"))
    first, second = cltbase.ingest(FIRST, other)
    assert (first.status, second.status) == ("loaded", "refused") and "--replace" in second.message
    assert cltbase.ingest(other, replace=True)[0].status == "replaced"
    assert "13000" in cltbase.show("fablewood")["value"] and len(list((empty / "sources").iterdir())) == 1


def test_issues_are_one_product_by_replaces_or_on_request_and_never_by_name(empty):
    cltbase.ingest(
        text(), text(number="ETA-99/0101", issued="1 May 2021", name="Renamed", replaces="ETA-99/0100 of 1 March 2020")
    )
    (namesake,) = cltbase.ingest(text(number="ETA-99/0102"))
    assert latest() == {"testwood": "ETA-99/0101@2021-05-01", "testwood-clt": "ETA-99/0102@2020-03-01"}
    assert "--product testwood" in namesake.message
    cltbase.ingest(text(number="ETA-99/0102"), product="testwood", replace=True)
    assert list(latest()) == ["testwood"]


BAD = {
    "empty.pdf": (b"", "is empty"),
    "cut.pdf": (FIRST.read_bytes()[:3000], "damaged or incomplete"),
    "locked.pdf": (pdf(encrypt="secret"), "needs a password"),
    "error.pdf": (b"<!DOCTYPE html><html>404</html>", "web page"),
    "letter.pdf": (pdf(lines=["Dear reader"]), "not a CLT assessment"),
    "long.pdf": (pdf(501), "limit is 500"),
    "sheet.xlsx": (b"PK\x03\x04", "not a PDF"),
    "noise.txt": (bytes(range(256)) * 9, "not a text file|damaged"),
}


def test_each_bad_file_gets_one_line_and_the_others_load(empty, tmp_path, cli):
    for name, (content, _) in BAD.items():
        (tmp_path / name).write_bytes(content)
    with open(tmp_path / "huge.pdf", "wb") as file:
        file.truncate(101 * 2**20)
    (tmp_path / "nothing").mkdir()
    reasons = {name: reason for name, (_, reason) in BAD.items()} | {
        "huge.pdf": "100 MB",
        "absent.pdf": "no such file",
        "nothing": "holds no",
    }
    lines = [
        line for line in cli("ingest", *reasons, FIRST, status=1, cwd=tmp_path).stderr.splitlines() if "Refused" in line
    ]
    for line, (name, reason) in zip(lines, reasons.items(), strict=True):
        assert line.startswith(f"Refused {name}: ") and any(part in line for part in reason.split("|"))
    assert latest() == {"fablewood": FABLEWOOD_2023}


def test_a_pdf_that_only_restricts_copying_opens():
    lines = ["European Technical Assessment ETA-99/0400 of 1 May 2020", "EAD 130005-00-0304"]
    found = cltbase.inspect(("a.pdf", pdf(lines=lines, encrypt=StandardEncryption("", "owner", canCopy=0))))
    assert (found["number"], found["supported"]) == ("ETA-99/0400", True)


def test_a_files_name_has_no_say_in_where_it_is_stored(empty):
    cltbase.ingest(("../../escape.pdf", FIRST.read_bytes()))
    assert not list(empty.parent.rglob("escape*")) and cltbase.products()["file_name"][0] == "escape.pdf"


@pytest.mark.parametrize(
    ("sent", "reason"), [("SIGSTOP", "longer than the limit"), ("SIGKILL", "stopped unexpectedly")]
)
@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="Windows has neither signal.")
def test_a_worker_that_hangs_or_dies_costs_that_file_only(empty, monkeypatch, sent, reason):
    start, victims = isolation._worker, []

    def sabotaged(pool):
        worker = start(pool)
        if not victims:
            victims.append(worker)
            os.kill(worker.pid, getattr(signal, sent))
        return worker

    monkeypatch.setattr(isolation, "_worker", sabotaged)
    monkeypatch.setattr(isolation, "START_SECONDS", 0)
    monkeypatch.setattr("cltbase.api.documents.workers.PAGE_SECONDS", 6)
    with ThreadPoolExecutor(1) as one_at_a_time:
        first, second = cltbase.ingest(FIRST, SECOND, executor=one_at_a_time)
    assert reason in first.message and second.status == "loaded"


def test_ingest_on_a_dask_cluster(empty):
    from distributed import Client, LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster) as client,
    ):
        results = cltbase.ingest(FIRST, SECOND, ("bad.pdf", b"x"), executor=client.get_executor())
    assert [result.status for result in results] == ["loaded", "loaded", "refused"] and "not a PDF" in results[
        2
    ].message


def test_removing_an_issue_brings_back_the_one_before(examples):
    with pytest.raises(CltbaseError, match="several issues"):
        cltbase.remove("fablewood")
    cltbase.remove(FABLEWOOD_2025)
    assert latest()["fablewood"] == FABLEWOOD_2023 and len(list((examples / "sources").iterdir())) == 1


def test_a_bundled_document_can_be_removed_and_restored(data):
    cltbase.remove("leno")
    assert "leno" not in latest()
    cltbase.init(restore=True)
    assert "leno" in latest()
