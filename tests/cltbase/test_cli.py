import csv
import io
import re
import shlex
import socket
import subprocess
import sys
import zipfile

import polars as pl
import pytest
from typer.main import get_command

import cltbase
from cltbase.cli import app
from scripts import reference
from tests.support.documents import text
from tests.support.paths import FIRST, PROJECT, ROOT

HOSTILE = "=1+1 <script>alert(1)</script> [a](http://example.invalid)"


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        ("section 40-20-40 --e0 11000 --g-r 50 --span 4,5", "i_net_cm4 w_net_cm3 s_r_net_cm3 ei_ef_knm2"),
        ("check floor --product hoisko --layup 180-H5 --span 4", "check status demand limit unit utilisation basis"),
        (
            "select wall --height 3 --all",
            "product_id document_id designation origin layers_mm orientations thickness_mm status "
            "governing_check utilisation",
        ),
        ("diff klh", "table key change old new effect old_source new_source"),
        ("findings", "severity kind message source_line"),
        ("spacing --fastener screw --diameter 8", "product_id quantity mm"),
    ],
)
def test_json_is_one_array_alone_on_standard_output(cli, command, columns):
    assert set(cli(*command.split(), "--format", "json").json()[0]) >= set(columns.split())


def test_inspect_gives_one_object_and_stores_nothing(cli, tmp_path):
    found = cli("inspect", FIRST, "--format", "json", "--data", tmp_path / "none").json()
    assert (found["number"], found["issued"], found["supported"], found["pages_without_text"]) == (
        "ETA-99/0001",
        "2023-03-01",
        True,
        [],
    )
    assert ["Width", "≤ 3.00 m"] in found["tables"][1]["rows"] and not (tmp_path / "none").exists()


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("show nothing", 1, "Choose from: derix"), ("select floor --span 4500", 1, "millimetres"),
        ("select floor", 1, "span"),
        ("check floor --span 4", 2, "--product and --layup"), ("compare --format xml", 2, "not one of"),
        ("correct klh --key lambda --set value=0.1", 2, "--reason"), ("export /nowhere/at/all.xlsx", 1, "Cannot write"),
    ],
)  # fmt: skip
def test_exit_status_and_message(cli, command, status, message):
    assert message in cli(*command.split(), status=status).stderr


def test_fail_on_sets_the_status_for_scheduled_use(cli, examples):
    cli("diff", "fablewood", "--fail-on", "unfavourable", status=3)
    cli("diff", "derix", "derix", "--fail-on", "unfavourable", status=0)
    cli("diff", "klh", "--targets", PROJECT, "--fail-on", "failure", status=0)


def test_a_whole_building_in_one_call(cli):
    rows = cli("select", "--targets", PROJECT, "--top", "1", "--product", "klh", "--format", "json").json()
    assert [row["element"] for row in rows] == ["First floor", "Roof", "Outer wall"]


def test_a_busy_port_gets_a_clear_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "already in use" in cli("dashboard", "--port", busy.getsockname()[1], status=1).stderr


def test_text_stays_text_in_every_file(empty):
    body = "Table 2: Values\n\nProperty\tValue\nThermal conductivity\t0.12 W/(m·K)"
    cltbase.ingest(
        text(body, name="=1+1"), text(body.replace("0.12", "0.13"), issued="1 May 2021", name="=1+1"), product="p"
    )
    cltbase.correct("p", "override", "properties", "lambda", {"value": 0.14}, reason=HOSTILE)
    rows = cltbase.products()
    assert rows["trade_name"][0] == "=1+1"
    assert next(csv.DictReader(io.StringIO(cltbase.table_file(rows, "csv").decode())))["trade_name"] == "'=1+1"
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(cltbase.table_file(rows, "xlsx"))).read("xl/worksheets/sheet1.xml")
    check = cltbase.check(cltbase.Targets("wall", height=3, u_value=2), "p", "40-20-40")
    markdown = cltbase.change_report(cltbase.diff("p"), "markdown")
    for page in (markdown, cltbase.change_report(cltbase.diff("p")), cltbase.calculation_report({HOSTILE: check})):
        assert "&lt;script&gt;" in page and "<script" not in page
    assert "[a](" not in markdown


def test_the_calculation_report_is_whole_and_self_contained():
    page = cltbase.calculation_report(
        cltbase.check(cltbase.Targets("floor", span=4.5, live=2, fire=60), "derix", "40-20-40-20-40")
    )
    for part in (
        "preliminary design",
        "Imposed load",
        "Deflection, final",
        "ETA-11/0189@2019-09-11, Table A.3.3",
        "without gaps",
    ):
        assert part in page
    assert not re.search(r"src=|href=|url\(|@import", page)


def test_export(tmp_path):
    assert len(cltbase.export(tmp_path / "all", format="parquet")) == 14
    assert pl.read_parquet(tmp_path / "all" / "claddings.parquet").height == 29
    (book,) = cltbase.export(tmp_path / "all.xlsx")
    assert {"f_v_k [N/mm²]", "source_line"} <= set(pl.read_excel(book, sheet_name="shear_by_layer").columns)


def test_the_quick_commands_import_nothing_slow():
    script = (
        "import cltbase.cli, sys; cltbase.compare(); cltbase.select(cltbase.Targets('floor', span=4)); "
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandera", "pdfplumber", "streamlit", "pandas", "pyarrow"} & set(loaded)


def test_every_public_name_resolves_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in cltbase.__all__ if not getattr(cltbase, name) or f"`{name}" not in manual] == []


def test_every_command_is_documented():
    manual = (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert [name for name in get_command(app).commands if f"| `{name}" not in manual] == []


def test_the_help_lists_every_command(cli):
    assert sorted(re.findall(r"(?m)^  ([a-z][a-z-]+)  +[A-Z]", cli("--help").stdout)) == sorted(
        get_command(app).commands
    )


def test_every_link_in_the_docs_leads_to_a_page_and_a_heading():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                    page.name
                )
    assert [
        page.name for page in ROOT.glob("docs/*.md") if page.name not in (ROOT / "README.md").read_text("utf-8")
    ] == []


def test_the_reference_is_up_to_date():
    assert reference.TARGET.read_text("utf-8") == reference.page(), "run make reference"


WITH_EXAMPLES = [
    page.relative_to(ROOT).as_posix()
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if re.search(r"(?m)^(    |\.venv/bin/)?cltbase (?!dashboard)|^import cltbase", page.read_text("utf-8"))
]


@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples_in_the_docs_run(cli, data, tmp_path, page):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    manual = (ROOT / page).read_text("utf-8")
    blocks = re.findall(r"(?ms)```sh\n(.*?)```|^    (cltbase [^\n]*\n)", manual)
    commands = "".join(fenced or indented for fenced, indented in blocks)
    lines = re.findall(r"(?m)^(?:\.venv/bin/)?cltbase (?!dashboard)(.*)", commands)
    scripts = re.findall(r"(?s)```python\n(.*?)```", manual)
    assert lines or scripts
    for line in lines:
        cli(*shlex.split(line, comments=True), status=3 if "--fail-on" in line else 0, cwd=tmp_path)
    for script in (script for script in scripts if "distributed" not in script):
        subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path)
