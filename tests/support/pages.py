"""A page of the dashboard through Streamlit's AppTest, and what it shows."""

import html
import json
import re
from base64 import b64encode
from urllib.parse import parse_qsl, urlsplit
from uuid import uuid4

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


def _data(app):
    return [json.loads(view.proto.json)[0] for view in app.get("bidi_component")]


def markup(app):
    return "\n".join(data.get("html", "") for data in _data(app))


def words(app):
    """What a reader sees in the page's tables and cards."""
    bare = re.sub(r"</?su[bp]>", "", markup(app))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", bare)).split())


def points(app):
    return pl.read_ipc_stream(app.get("vega_lite_chart")[0].proto.datasets[0].data.data)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def change(app, **inputs):
    """As the browser does when a field is edited."""
    address = {**app.query_params, **{name: str(value) for name, value in inputs.items()}}
    app.query_params.clear()
    app.query_params.update({name: text for name, text in address.items() if text})
    return run(app)


def ask(app, action, /, id=None, **args):
    """Makes a request as the browser does, follows the reply's changes to the address, and returns the reply."""
    drawn = _data(app)[0]
    request = {
        "id": id or uuid4().hex,
        "action": action,
        "args": args,
        "page": drawn["page"],
        "address": drawn["address"],
    }
    app.session_state["requests"] = {"request": request}
    reply = next(data["reply"] for data in _data(run(app)) if "reply" in data)
    app.session_state["requests"] = {"request": None}
    change(app, **drawn["address"] | reply["address"])
    return reply


def press(app, label):
    """The first button with this label, of those that make a request or set inputs."""
    found = re.search(rf"<button ([^>]*)>{re.escape(html.escape(label))}", markup(app))
    assert found, f"There is no button “{label}”."
    if inputs := re.search("data-set='(.*?)'", found[1]):
        return change(app, **json.loads(inputs[1]))
    action, args = re.search(r"""data-action="(\w+)" data-args='(.*?)'""", found[1]).groups()
    return ask(app, action, **json.loads(args))


def accept(app, reply):
    """Presses the button in a reply's notice."""
    return ask(app, reply["offer"]["action"], **reply["offer"]["args"])


def upload(app, action, name, content, **args):
    return ask(app, action, name=name, content=b64encode(content).decode(), **args)


def fields(app):
    """What each field shows, by its label."""
    found = re.findall('data-value="([^"]*)" aria-label="([^"]*)"', markup(app))
    return {html.unescape(label): html.unescape(value) for value, label in found}


def edit(app, name):
    """Follows the Edit link of the element with this name."""
    link = re.search(
        rf'data-value="{re.escape(name)}" aria-label="Element".*?<a href="(.*?)">Edit', markup(app), re.DOTALL
    )
    return page("selecting", **dict(parse_qsl(urlsplit(html.unescape(link[1])).query)))
