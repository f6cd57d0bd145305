"""Start the server."""

import atexit
import runpy
import socket
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

import qsapviz
from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model import InputError
from qsapviz.reduction.trace import Trace
from qsapviz.resources import APP_SCRIPT
from qsapviz.ui.serving import isolation
from qsapviz.ui.serving.settings import MB, SETTINGS

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_COMPILE_SEARCH = (
    "from qsapviz.priority import lower_process; lower_process()\n"
    "from qsapviz.search.solving.solver import compile_solver; compile_solver()"
)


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
    threading.Thread(target=_compile_kernels, daemon=True).start()


def _compile_kernels() -> None:
    """The first page's kernels while the browser opens; then the others, into Numba's disk cache."""
    Trace(sample(FIRST_SAMPLE))
    quiet = subprocess.DEVNULL
    # Started beside the package, the child finds it even where it is not installed.
    beside = Path(qsapviz.__file__).parent.parent
    with subprocess.Popen(
        [sys.executable, "-c", _COMPILE_SEARCH], cwd=beside, stdout=quiet, stderr=quiet
    ) as child:
        atexit.register(child.kill)
