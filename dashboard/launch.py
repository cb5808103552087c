"""Starts the server, with Streamlit's defaults turned to suit a private tool."""

import ipaddress
import os
import socket
from pathlib import Path

import cltbase

READ_ONLY = "CLTBASE_READ_ONLY"
_FIRST_PORT = 8501
_SETTINGS = {
    "server.headless": "true",
    "server.fileWatcherType": "none",
    "server.maxUploadSize": "100",
    # A flag outranks the user's own config.toml and STREAMLIT_ variables, which may have been loosened for another app.
    "server.enableCORS": "true",
    "server.corsAllowedOrigins": "http://localhost",
    "browser.serverAddress": "localhost",
    "server.enableXsrfProtection": "true",
    "server.xsrfCookieSameSite": "lax",
    "server.enableStaticServing": "false",
    "server.enableAgentApi": "false",
    "server.baseUrlPath": "",
    "browser.gatherUsageStats": "false",
    "logger.hideWelcomeMessage": "true",
    "global.developmentMode": "false",
    "runner.magicEnabled": "false",
    # Otherwise a second click starts a run beside the first, and both use the session at once.
    "runner.fastReruns": "false",
    # A full garbage collection after each run would take longer than the run.
    "runner.postScriptGC": "false",
    # After quick clicks, the browser may have dropped a message that the server only refers to, and then disconnects.
    "global.minCachedMessageSize": "1e12",
    "client.toolbarMode": "viewer",
    "client.showErrorDetails": "type",
    "client.showErrorLinks": "false",
    "theme.baseFontSize": "15",
    "theme.paddingTop": "1.5rem",
    "theme.light.primaryColor": "#2f6b58",
    "theme.light.backgroundColor": "#fcfbf8",
    "theme.light.secondaryBackgroundColor": "#f1eee6",
    "theme.light.textColor": "#22292a",
    "theme.dark.primaryColor": "#62b598",
    "theme.dark.backgroundColor": "#171b1c",
    "theme.dark.secondaryBackgroundColor": "#242a2b",
    "theme.dark.textColor": "#e6e4de",
}


def is_local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def free_port(host: str, port: int | None) -> int:
    for candidate in [port] if port else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((host, candidate), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except OSError as error:
            problem = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        else:
            return candidate
    raise cltbase.CltbaseError(
        f"Cannot listen on {host}, port {port or _FIRST_PORT}: {problem.lower()}. Choose another with --port or --host."
    )


def launch(host: str, port: int | None, allow_writes: bool) -> None:
    cltbase.products()
    port = free_port(host, port)
    read_only = not (is_local(host) or allow_writes)
    os.environ[READ_ONLY] = "1" if read_only else ""
    flags = [f"--{name}={value}" for name, value in _SETTINGS.items()]
    flags += [f"--server.address={host}", f"--server.port={port}"]
    if is_local(host):
        # A web page whose name resolves to this machine must not reach the data.
        flags += [f"--server.allowedHosts={name}" for name in ("localhost", "127.0.0.1", host)]

    from streamlit import net_util
    from streamlit.web import cli

    # To judge a foreign origin, Streamlit would ask an outside host for this machine's address. No setting stops that.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    address = f"[{host}]" if ":" in host else host
    print(f"The dashboard is at http://{address}:{port}{' (read-only)' * read_only}. Stop it with Ctrl+C.", flush=True)
    cli.main(["run", str(Path(__file__).with_name("app.py")), *flags])
