"""Start the server."""

import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

import streamlit as st
from starlette.middleware import Middleware

from qsapviz.model import InputError
from qsapviz.resources import APP_SCRIPT
from qsapviz.search.solving.precompiling import compile_in_one_child
from qsapviz.search.solving.solver import compile_solver
from qsapviz.ui.serving import isolation
from qsapviz.ui.serving.compression import CompressedScripts
from qsapviz.ui.serving.settings import MB, SETTINGS

_EVERY_ADDRESS = ("0.0.0.0", "::", "")


def serve(host: str, port: int) -> None:
    """Run the app until interrupted."""
    _check_free(host, port)
    isolation.stay_local(host)
    compile_kernels()
    if SETTINGS.public:
        print(
            f"A public server: {SETTINGS.visitors} visitors, {SETTINGS.memory // MB:,} MB of memory.",
            flush=True,
        )
    if host in _EVERY_ADDRESS:
        print(f"Others on this network open http://{socket.gethostname()}:{port}", flush=True)
    # With an address to print, Streamlit does not look for the machine's own.
    printed = "localhost" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host

    @asynccontextmanager
    async def opening_the_browser(_: object) -> AsyncIterator[None]:
        if not st.get_option("server.headless"):
            threading.Thread(target=webbrowser.open, args=(f"http://{printed}:{port}",), daemon=True).start()
        yield

    # Streamlit looks for its settings beside the script that was started.
    sys.argv = [str(APP_SCRIPT)]
    app = st.App(APP_SCRIPT, lifespan=opening_the_browser, middleware=[Middleware(CompressedScripts)])
    app.run(config={"server.address": host, "server.port": port, "browser.serverAddress": printed})


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        # Not os.strerror, which does not know Windows's numbers for socket errors.
        cause = (getattr(error, "strerror", None) or str(error)).split(" (while")[0].rstrip(".")
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Try another --host or --port."
        ) from None


@cache
def compile_kernels() -> None:
    """Load the kernels while the browser opens, the first page's first. After an install that compiles them."""
    if SETTINGS.public:
        compile_in_one_child()
    threading.Thread(target=compile_solver, daemon=True).start()
