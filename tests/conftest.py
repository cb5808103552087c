import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import cltbase
from tests.support.paths import FIRST, SECOND, SHARED

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def missing(reason):
    """In CI, a test fails for want of a tool that CI installs."""
    if os.environ.get("CI"):
        pytest.fail(f"This test would be skipped: {reason}.")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the real assessments and their answers are not in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def chromium():
    return shutil.which("chromium") or missing("there is no chromium on PATH to drive the dashboard with")


@pytest.fixture(scope="session")
def soffice():
    return shutil.which("soffice") or missing("there is no soffice on PATH to write documents with")


@pytest.fixture(scope="session")
def ocr():
    from cltbase.pipeline.reading.ocr import available

    return available() or missing("the ocr extra is not installed")


@pytest.fixture(scope="session")
def bundled_folder(tmp_path_factory):
    return cltbase.init(data=tmp_path_factory.mktemp("bundled"))


@pytest.fixture(scope="session")
def examples_folder(tmp_path_factory):
    folder = cltbase.init(data=tmp_path_factory.mktemp("examples"))
    cltbase.ingest(FIRST, SECOND, data=folder)
    return folder


@pytest.fixture(autouse=True)
def default_data(bundled_folder, monkeypatch):
    """The bundled facts, for reading only. A test that writes asks for `empty`, `data` or `examples`."""
    monkeypatch.setenv("CLTBASE_DATA", str(bundled_folder))


def _use(folder, monkeypatch):
    monkeypatch.setenv("CLTBASE_DATA", str(folder))
    return folder


@pytest.fixture
def empty(tmp_path, monkeypatch):
    return _use(cltbase.init(empty=True, data=tmp_path / "data"), monkeypatch)


@pytest.fixture
def data(bundled_folder, tmp_path, monkeypatch):
    return _use(shutil.copytree(bundled_folder, tmp_path / "data"), monkeypatch)


@pytest.fixture
def examples(examples_folder, tmp_path, monkeypatch):
    """The bundled facts and both issues of Fablewood."""
    return _use(shutil.copytree(examples_folder, tmp_path / "data"), monkeypatch)


@pytest.fixture
def cli():
    """Runs the installed command, which must never show a traceback."""

    def run(*arguments, status=0, **options):
        command = [Path(sys.executable).with_name("cltbase"), *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
        assert "Traceback" not in result.stderr, result.stderr
        assert result.returncode == status, result.stderr
        result.json = lambda: json.loads(result.stdout)
        return result

    return run
