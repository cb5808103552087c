import inspect
import re
import socket
import subprocess
import sys

import pytest
from streamlit import net_util
from streamlit.web import cli as streamlit_cli
from streamlit.web.server import server_util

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


# The server is not started: its settings are loaded as `streamlit run` loads them, and then asked.
SETTINGS_IN_FORCE = """
import sys
from streamlit import config, net_util
from streamlit.web import bootstrap
from streamlit.web.server.server_util import is_url_from_allowed_origins, is_xsrf_enabled
from cltbase.dashboard import launch

def report(*_, **__):
    print(is_xsrf_enabled(), *map(is_url_from_allowed_origins, sys.argv[1:]))

net_util.get_external_ip = net_util.get_internal_ip = lambda: sys.exit("It looked up this machine's address.")
bootstrap.run = report
launch.launch("127.0.0.1", None, False)
"""
LOOSE_CONFIG = """
[server]
enableCORS = false
enableXsrfProtection = false
corsAllowedOrigins = ["http://listed.invalid"]
[browser]
serverAddress = "named.invalid"
"""


def test_a_users_own_config_cannot_let_foreign_pages_in(tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text(LOOSE_CONFIG)
    origins = [f"http://{name}" for name in ("localhost", "other.invalid", "listed.invalid", "named.invalid")]
    command = [sys.executable, "-c", SETTINGS_IN_FORCE, *origins]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "True True False False False", done.stderr


def test_streamlit_still_looks_up_its_address_where_the_launch_stops_it():
    source = inspect.getsource(server_util.is_url_from_allowed_origins)
    assert set(re.findall(r"net_util\.(\w+)", source)) == {"get_external_ip", "get_internal_ip"}
    assert callable(net_util.get_external_ip) and callable(net_util.get_internal_ip)
