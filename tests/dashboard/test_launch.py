import socket

import pytest
from streamlit import net_util
from streamlit.web import cli as streamlit_cli

from cltbase.dashboard import launch
from cltbase.dashboard.launch import free_port
from cltbase.dashboard.widgets import writable

HOST = "127.0.0.1"


def test_a_busy_port_gets_a_clear_message(cli):
    with socket.create_server((HOST, 0)) as taken:
        assert "already in use" in cli("dashboard", "--port", taken.getsockname()[1], status=1).stderr


def test_without_a_port_the_next_free_one_is_taken():
    first = free_port(HOST, None)
    with socket.create_server((HOST, first)):
        assert free_port(HOST, None) > first


@pytest.mark.parametrize(
    ("host", "allow_writes", "expected"),
    [(HOST, False, True), ("localhost", False, True), ("0.0.0.0", False, False), ("0.0.0.0", True, True)],
)
def test_a_team_server_is_read_only_unless_writing_is_allowed(host, allow_writes, expected, monkeypatch):
    started = []
    monkeypatch.setattr(streamlit_cli, "main", started.extend)
    monkeypatch.setattr(launch, "free_port", lambda host, port: port)
    # These three are put back after the test.
    monkeypatch.setenv(launch.READ_ONLY, "")
    monkeypatch.setattr(net_util, "get_external_ip", None)
    monkeypatch.setattr(net_util, "get_internal_ip", None)
    launch.launch(host, 8501, allow_writes)
    assert writable() == expected and f"--server.address={host}" in started
