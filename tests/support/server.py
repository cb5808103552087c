"""A real dashboard on a free port of this machine, and a browser to visit it."""

import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

HOST = "127.0.0.1"
# Chromium would otherwise call its maker, which has nothing to do with the page.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_QUIET_FOR = """(ms) => {
  const idle = document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning";
  window.idleSince = idle ? (window.idleSince ?? Date.now()) : null;
  const settled = idle && Date.now() - window.idleSince >= ms;
  if (settled) window.idleSince = null;
  return settled;
}"""


@contextmanager
def server(cltbase):
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([cltbase, "dashboard", "--port", str(port)], stdout=subprocess.DEVNULL) as process:
        try:
            while True:
                with socket.socket() as client:
                    if not client.connect_ex((HOST, port)):
                        break
                assert process.poll() is None, "The dashboard did not start."
                time.sleep(0.1)
            yield f"http://{HOST}:{port}"
        finally:
            process.kill()


@contextmanager
def dashboard_tab(cltbase, chromium):
    """Its requests to any other host are blocked."""
    with server(cltbase) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(base_url=address, viewport={"width": 1440, "height": 1000})
        page.route(lambda url: urlsplit(url).hostname != HOST, lambda route: route.abort())
        yield page
        browser.close()


def settle(tab):
    """Waits, as a person would, until the page has stopped redrawing. A click before that may go to the old page."""
    tab.wait_for_function(_QUIET_FOR, arg=500, polling=50, timeout=60_000)


def download(tab, label):
    settle(tab)
    with tab.expect_download() as started:
        tab.get_by_role("button", name=label).click()
    return Path(started.value.path())
