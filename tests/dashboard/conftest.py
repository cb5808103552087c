import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.server import HOST, dashboard_tab

expect.set_options(timeout=40_000)


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """AppTest leaves the app as __main__, which a later test's spawned processes would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def tab(chromium, data):
    """Fails a test in which the page asks another host for anything."""
    asked = []
    with dashboard_tab(Path(sys.executable).with_name("cltbase"), chromium) as page:
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda connection: asked.append(connection.url))
        yield page
    assert {urlsplit(url).hostname for url in asked if not url.startswith(("data:", "blob:"))} == {HOST}
