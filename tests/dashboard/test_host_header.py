import sys
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from tests.support.server import HOST, server

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "Y2x0YmFzZSB0ZXN0IGtleQ==",
}


def session_status(port, name):
    """The answer to a page of that name which opens a session. The connection itself goes to this machine."""
    connection = HTTPConnection(HOST, port, timeout=30)
    try:
        page = {"Host": f"{name}:{port}", "Origin": f"http://{name}:{port}"}
        connection.request("GET", "/_stcore/stream", headers=UPGRADE | page)
        return connection.getresponse().status
    finally:
        connection.close()


def test_a_page_whose_name_resolves_to_this_machine_gets_no_session():
    with server(Path(sys.executable).with_name("cltbase")) as address:
        port = urlsplit(address).port
        assert session_status(port, "localhost") == 101
        assert session_status(port, "other.example") in (400, 403)
