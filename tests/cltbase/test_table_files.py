import codecs
import csv
import io

import fastexcel
import polars as pl
import pytest

import cltbase
from cltbase.api.table_files import excel_csv

ROWS = pl.DataFrame({"name": ["Züblin ≥ 1"], "value": [-0.5]})


def cells(content, separator):
    return [cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator) for cell in row]


def test_csv_for_programs_is_plain_and_csv_for_excel_is_marked():
    assert cltbase.table_file(ROWS, "csv") == "name,value\nZüblin ≥ 1,-0.5\n".encode()
    assert cltbase.table_file(ROWS, "excel-csv") == "\ufeffname,value\r\nZüblin ≥ 1,-0.5\r\n".encode()
    assert cltbase.table_file(ROWS, "excel-csv-semicolon") == "\ufeffname;value\r\nZüblin ≥ 1;-0,5\r\n".encode()


def test_the_browsers_language_chooses_the_separator():
    semicolons = [excel_csv(locale).endswith("semicolon") for locale in (None, "en-GB", "de-CH", "de", "sv-SE")]
    assert semicolons == [False, False, False, True, True]


def test_the_command_line_gives_the_same_file(cli, tmp_path):
    cli("products", "--format", "excel-csv", "--output", tmp_path / "a.csv")
    content = (tmp_path / "a.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8) and "ZÜBLIN" in content.decode()
    assert cli("products", "--format", "excel-csv").stdout == content.decode().replace("\r\n", "\n")


@pytest.mark.parametrize("format", ["csv", "excel-csv", "excel-csv-semicolon"])
@pytest.mark.parametrize("text", ["x;=1+1", "x,=1+1", "=1+1", "x;+A1", "x; @SUM(A1)", "x\n=1+1", 'x;"=1+1', "x;-1+A1"])
def test_a_text_is_no_formula_with_either_separator(format, text):
    content = cltbase.table_file(pl.DataFrame({"id": ["a"], "text": [text]}), format)
    assert not [cell for sign in ",;" for cell in cells(content, sign) if cell.strip().startswith(tuple("=+-@"))]


def test_ordinary_texts_reach_programs_unchanged():
    texts = ["50 (-2;-7) dB", "a, -5 dB; -3 dB", "30-10-30"]
    assert cells(cltbase.table_file(pl.DataFrame({"text": texts}), "csv"), ",")[1:] == texts


def test_a_layup_is_kept_from_becoming_a_date():
    content = cltbase.table_file(pl.DataFrame({"layup": ["30-10-30", "40-20-40"]}), "excel-csv")
    assert cells(content, ",")[1:] == ["30–10–30", "40-20-40"]


def test_a_text_too_long_for_a_cell_says_that_it_was_cut():
    rows = pl.DataFrame({"text": ["x" * 40_000]})
    in_workbook = fastexcel.read_excel(cltbase.table_file(rows, "xlsx")).load_sheet(0).to_polars().item()
    for text in (in_workbook, cells(cltbase.table_file(rows, "excel-csv"), ",")[1]):
        assert len(text) == 32_767 and text.endswith("[cut: 40,000 characters in all]")
    assert len(cells(cltbase.table_file(rows, "csv"), ",")[1]) == 40_000
