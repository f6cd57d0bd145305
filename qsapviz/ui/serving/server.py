"""Start the server."""

import runpy
import socket
import sys
import threading
from functools import cache

from qsapviz.model import InputError
from qsapviz.resources import APP_SCRIPT
from qsapviz.search.solving.solver import compile_solver
from qsapviz.ui.serving import isolation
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
    settings = [f"--server.address={host}", f"--server.port={port}", f"--browser.serverAddress={printed}"]
    _run_streamlit("run", str(APP_SCRIPT), *settings)


def _run_streamlit(*words: str) -> None:
    """``python -m streamlit`` in this process: the command is public, and the module behind it is not."""
    sys.argv = ["streamlit", *words]
    runpy.run_module("streamlit", run_name="__main__")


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
    threading.Thread(target=compile_solver, daemon=True).start()
