"""A page of the dashboard through Streamlit's AppTest, and what it shows."""

import html
import json
import re

import polars as pl
from streamlit.testing.v1 import AppTest

from tests.support.paths import ROOT


def page(name, /, **address):
    app = AppTest.from_file(ROOT / "dashboard" / "app.py", default_timeout=60).run()
    app.switch_page(f"views/{name}.py")
    app.query_params.clear()
    app.query_params.update({name: str(value) for name, value in address.items()})
    return run(app)


def run(element):
    app = element.run()
    assert not app.exception, app.exception
    return app


def markup(app):
    return "\n".join(json.loads(view.proto.json)["html"] for view in app.get("bidi_component"))


def words(app):
    """What a reader sees in the page's tables and cards."""
    bare = re.sub(r"</?su[bp]>", "", markup(app))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", bare)).split())


def points(app):
    return pl.read_ipc_stream(app.get("vega_lite_chart")[0].proto.datasets[0].data.data)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))
