import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.server import HOST, dashboard_tabs

expect.set_options(timeout=40_000)


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """AppTest leaves the app as __main__, which a later test's spawned processes would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def open_tab(chromium, data):
    """Fails a test in which a page asks another host for anything, or in which a script fails."""
    asked, errors = [], []
    with dashboard_tabs(Path(sys.executable).with_name("cltbase"), chromium) as open_unwatched:

        def open_watched(locale="en-GB"):
            page = open_unwatched(locale)
            page.on("request", lambda request: asked.append(request.url))
            page.on("websocket", lambda connection: asked.append(connection.url))
            page.on("pageerror", lambda error: errors.append(error.stack))
            return page

        yield open_watched
    assert {urlsplit(url).hostname for url in asked if not url.startswith(("data:", "blob:"))} == {HOST}
    assert not errors


@pytest.fixture
def tab(open_tab):
    return open_tab()
