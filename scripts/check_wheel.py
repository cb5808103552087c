"""Builds the wheel, installs it in a new environment outside the checkout, and uses it there.

With an argument, such as a git+file:// address, pip installs that instead.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[1]
SOURCE = ("cltbase", "dashboard", "db", "design", "extracted", "model", "pipeline")
HOST = "127.0.0.1"


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def build_wheel(scratch: Path) -> Path:
    """From a copy of the tracked files, so that nothing left over from an earlier build gets in."""
    tracked = run("git", "-C", ROOT, "ls-files").splitlines()
    for name in tracked:
        (scratch / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, scratch / "source" / name)
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--quiet", "--outdir", scratch, scratch / "source")
    (wheel,) = scratch.glob("*.whl")
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    wanted = {f"cltbase/{name.removeprefix('cltbase/')}" for name in tracked if name.partition("/")[0] in SOURCE}
    assert packed == wanted, f"The wheel and the source differ in {sorted(packed ^ wanted)}."
    return wheel


def use_dashboard(cltbase: Path) -> None:
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([cltbase, "dashboard", "--port", str(port)]) as server, sync_playwright() as playwright:
        try:
            while server.poll() is None:
                with socket.socket() as client:
                    if not client.connect_ex((HOST, port)):
                        break
                time.sleep(0.1)
            quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
            page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet).new_page()
            page.goto(f"http://{HOST}:{port}")
            expect(page.locator(".maker", has_text="Fablewood")).to_be_visible(timeout=60_000)
        finally:
            server.kill()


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
        use_dashboard(cltbase)
    print(f"{Path(package).name} runs compare, ingest and the dashboard.")


if __name__ == "__main__":
    main()
