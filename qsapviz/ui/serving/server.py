"""Start the server, and keep it from contacting anything outside."""

import atexit
import os
import socket
import subprocess
import sys
import threading

from streamlit import net_util

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model import InputError
from qsapviz.reduction.trace import Trace
from qsapviz.resources import APP_SCRIPT

_COMPILE_SEARCH = (
    "import os; hasattr(os, 'nice') and os.nice(19)\n"
    "from qsapviz.search.solving.solver import compile_solver; compile_solver()"
)


def stay_local() -> None:
    """Streamlit asks a public service for the machine's address, to print it and to judge origins: not here."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def serve(host: str, port: int) -> None:
    """Run the app until interrupted."""
    from streamlit.web import cli

    from qsapviz.ui.serving import jobs  # noqa: F401 (refuses bad settings now, not at the first visit)

    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Try another --host or --port."
        ) from None
    stay_local()
    threading.Thread(target=_compile_kernels, daemon=True).start()
    cli.main(["run", str(APP_SCRIPT), f"--server.address={host}", f"--server.port={port}"], "qsapviz app")


def _compile_kernels() -> None:
    """The first page's kernels while the browser opens; then the others, into Numba's disk cache."""
    Trace(sample(FIRST_SAMPLE))
    quiet = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, "-P", "-c", _COMPILE_SEARCH], stdout=quiet, stderr=quiet) as child:
        atexit.register(child.kill)
