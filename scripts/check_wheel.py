"""Builds the wheel, installs it in a new environment outside the checkout, and uses it there.

Run it as `python -m scripts.check_wheel`. With an argument, such as a git+file:// address, pip installs that instead.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.support.paths import ROOT
from tests.support.server import dashboard_tab

SOURCE = ("cltbase", "dashboard", "db", "design", "extracted", "model", "pipeline")


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def build_wheel(scratch: Path) -> Path:
    """From a copy of the tracked files, so that nothing left over from an earlier build gets in."""
    tracked = run("git", "-C", ROOT, "ls-files").splitlines()
    for name in tracked:
        (scratch / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, scratch / "source" / name)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", scratch, scratch / "source"]
    log = subprocess.run(command, check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8").stdout
    assert "WARNING" not in log, f"The wheel builds with a warning:\n{log[log.find('WARNING') :][:2000]}"
    (wheel,) = scratch.glob("*.whl")
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    wanted = {f"cltbase/{name.removeprefix('cltbase/')}" for name in tracked if name.partition("/")[0] in SOURCE}
    assert packed == wanted, f"The wheel and the source differ in {sorted(packed ^ wanted)}."
    return wheel


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        package = sys.argv[1] if len(sys.argv) > 1 else build_wheel(scratch)
        os.chdir(scratch)
        os.environ["CLTBASE_DATA"] = str(scratch / "data")
        run(sys.executable, "-m", "venv", "environment")
        run("environment/bin/pip", "install", "--quiet", "--no-compile", package)
        cltbase = scratch / "environment" / "bin" / "cltbase"
        assert "KLH" in run(cltbase, "compare")
        assert "Loaded" in run(cltbase, "ingest", ROOT / "examples" / "fablewood-2023.pdf")
        with dashboard_tab(cltbase, shutil.which("chromium")) as page:
            page.goto("/")
            expect(page.locator(".maker", has_text="Fablewood")).to_be_visible(timeout=60_000)
    print(f"{Path(package).name} runs compare, ingest and the dashboard.")


if __name__ == "__main__":
    main()
