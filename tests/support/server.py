"""A real dashboard on a free port of this machine, and a browser to visit it."""

import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

HOST = "127.0.0.1"
# Chromium would otherwise call its maker, which has nothing to do with the page.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_NO_OTHER_HOST = f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}"
_QUIET_FOR = """(ms) => {
  const isAnswered = !window.cltbase?.memory.requests.length;
  const idle = isAnswered && document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning";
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
def dashboard_tabs(cltbase, chromium):
    """Gives a function that opens a tab in a browser of some language. Its requests to any other host are blocked."""
    with server(cltbase) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=[*QUIET, _NO_OTHER_HOST])
        contexts = {}

        def open_tab(locale="en-GB"):
            if locale not in contexts:
                viewport = {"width": 1280, "height": 800}
                contexts[locale] = browser.new_context(base_url=address, viewport=viewport, locale=locale)
            return contexts[locale].new_page()

        yield open_tab
        browser.close()


@contextmanager
def dashboard_tab(cltbase, chromium):
    with dashboard_tabs(cltbase, chromium) as open_tab:
        yield open_tab()


def settle(tab, quiet_ms=500):
    """Waits until the server has answered, and the page has stopped redrawing."""
    tab.wait_for_function(_QUIET_FOR, arg=quiet_ms, polling=25, timeout=60_000)


def download(tab, label):
    with tab.expect_download() as started:
        tab.get_by_role("button", name=label).click()
    return Path(started.value.path())
