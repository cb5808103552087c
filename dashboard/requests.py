"""What the browser asks for besides a redraw: a change to what is stored, or a file.

A request holds the address of the moment of the click, and is sent until it is answered (scripts/2_requests.js).
"""

from base64 import b64decode, b64encode
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from threading import Lock
from typing import Any
from uuid import uuid4

import streamlit as st

import cltbase

from .address import Address
from .advice import for_dashboard
from .component import mount

DOWNLOAD = "download"
_KEY = "requests"
_MOST_FILE_BYTES = 500_000
_MOST_REPLIES = 1000


@dataclass(frozen=True)
class Request:
    id: str
    action: str
    args: dict[str, Any]
    page: str
    address: Address

    def upload(self) -> tuple[str, bytes]:
        name, content = self.args["name"], b64decode(self.args["content"])
        if len(content) > _MOST_FILE_BYTES:
            raise cltbase.CltbaseError(f"{name} is over {_MOST_FILE_BYTES // 1000} kB. Choose a TOML file.")
        return name, content


@dataclass(frozen=True)
class Offer:
    """A button in a notice, which makes a further request."""

    label: str
    action: str
    args: dict[str, Any]


@dataclass(frozen=True)
class Reply:
    """`address` holds the inputs to change, where an empty text removes one. A `lasting` notice stays until closed."""

    notice: str = ""
    address: Address = field(default_factory=dict)
    offer: Offer | None = None
    refused: bool = False
    lasting: bool = False
    file: dict[str, str] | None = None


_NO_FILE = Reply("Nothing was downloaded: these inputs give no result. The page says why.", refused=True)
# Of all sessions, since a reload starts a new one and sends its unanswered requests again.
_replies: dict[str, Reply] = {}
_acting = Lock()


def waiting() -> Request | None:
    sent = (st.session_state.get(_KEY) or {}).get("request")
    return Request(*(sent[name] for name in ("id", "action", "args", "page", "address"))) if sent else None


def act_once(request: Request, action: Callable[[], Reply]) -> Reply:
    """`action` must not call Streamlit, which may end the run at any such call."""
    with _acting:
        if request.id not in _replies:
            _replies[request.id] = _tried(action)
            if len(_replies) > _MOST_REPLIES:
                del _replies[next(iter(_replies))]
        return _replies[request.id]


def _tried(action: Callable[[], Reply]) -> Reply:
    try:
        return action()
    except cltbase.CltbaseError as error:
        return Reply(str(error), refused=True)


def offer_file(key: str, name: str, content: Callable[[], str | bytes]) -> None:
    """The page can give this file. It is made only if the waiting request asks for it."""

    def made() -> Reply:
        data = content()
        return Reply(
            file={"name": name, "content": b64encode(data.encode() if isinstance(data, str) else data).decode()}
        )

    request = waiting()
    if request and request.action == DOWNLOAD and request.args["file"] == key:
        st.session_state["files"] = {request.id: _tried(made)}


def answer(request: Request | None, reply: Reply | None) -> None:
    """Ends every run, so that the browser knows to send again what has not arrived.

    A download has no `reply` yet: its file is the one that the page has offered.
    """
    reply = reply or st.session_state.pop("files", {}).get(request and request.id, _NO_FILE)
    sent = asdict(reply) | {"id": request.id, "notice": for_dashboard(reply.notice)} if request else None
    mount({"reply": sent, "run": uuid4().hex}, _KEY, on_request_change=lambda: None)
