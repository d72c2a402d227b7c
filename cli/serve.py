"""`wearplan serve`."""

import os
import socket
import sys
from importlib.resources import files
from typing import Annotated

import typer

from cli.common import Database, opened, warn
from core.reasons import InputError
from report.i18n import _

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def serve(
    host: Annotated[str, typer.Option(help=_("The address to listen on."))] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help=_("The port to listen on."))] = 8501,
    browser: Annotated[bool, typer.Option(help=_("Open the dashboard in a browser."))] = True,
    database: Database = None,
) -> None:
    with opened(database):
        _check_free(host, port)
    if database:
        os.environ["WEARPLAN_DB"] = database
    if host not in LOOPBACK:
        warn(_("Wearplan has no sign-in: anyone who can reach this address can read and change the records."))

    from streamlit.web.cli import main as streamlit

    options = {
        "server.address": host,
        "server.port": port,
        # Without it Streamlit asks a web service for this machine's public address, to print it.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else host,
        "server.headless": not (browser and _has_screen()),
        "browser.gatherUsageStats": False,
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    streamlit(["run", str(files("dashboard") / "app.py"), *flags], prog_name="wearplan")


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
        raise InputError("cannot_listen", address=f"{host}:{port}", cause=cause) from None


def _has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
