"""What the server itself has to say on a page: no place, a solver that is compiling, or downloads held back."""

import ipaddress
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from urllib.parse import urlsplit

import streamlit as st

from qsapviz.model import limits
from qsapviz.search.solving.precompiling import CompileProgress, compiled_aside
from qsapviz.ui.serving import isolation, jobs, server, sessions
from qsapviz.ui.serving.settings import PUBLIC_SIZES, SETTINGS
from qsapviz.ui.serving.visitors import Visitors
from qsapviz.ui.session import state

_PLAIN_HTTP = (
    "This address is plain http, so your browser may hold downloads back. "
    "If a file does not arrive, open the browser's list of downloads and choose Keep."
)
_opening = threading.Lock()


@cache
def _visitors() -> Visitors:
    """Set up at the first visit, which is all that ``streamlit run`` allows."""
    isolation.stay_local(st.get_option("server.address"))
    served = sessions.Sessions()
    if SETTINGS.public:
        limits.restrict(PUBLIC_SIZES, "This is a public server; qsapviz on your own computer takes more.")
        served.limit_transfers(PUBLIC_SIZES.file_bytes)
    server.compile_kernels()
    visitors = Visitors(SETTINGS, served)
    threading.Thread(target=visitors.watch, name="qsapviz-visitors", daemon=True).start()
    return visitors


def admit() -> bool:
    """For the start of every run. If the visitor has no place, the page says why and must show nothing else."""
    if not sessions.is_served():
        return True
    with _opening:
        visitors, session = _visitors(), sessions.current()
    refusal = visitors.admit(session, _held() if SETTINGS.public else [], time.monotonic())
    if refusal:
        jobs.stop_all(whatever_about=True)
        sessions.empty_current()
        st.warning(refusal, icon=":material/hourglass_top:")
        st.button("Continue", type="primary", on_click=visitors.forget, args=(session,))
    return not refusal


def _held() -> list[object]:
    # These grow as the pages compute, so they are made now, to be among what is weighed.
    for name in ("jobs", "shared"):
        st.session_state.setdefault(name, {})
    state.workspace()
    return sessions.held_by_current()


@contextmanager
def announcing_compiling() -> Iterator[None]:
    """While the page itself waits for a kernel, a bar stands here. A job shows its own."""
    place = st.empty()

    def show(progress: CompileProgress) -> None:
        place.progress(progress.share, f"{progress}. This is done once after installing.")

    with compiled_aside(show=show) as waiting:
        yield
    if waiting.seconds:
        place.empty()


def warn_of_plain_http() -> None:
    if holds_downloads_back(st.context.url or "") and "plain-http-read" not in st.session_state:
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            st.caption(f":material/no_encryption: {_PLAIN_HTTP}", width="content")
            st.button("Dismiss", "plain-http", type="tertiary", on_click=_dismiss)


def _dismiss() -> None:
    st.session_state["plain-http-read"] = True


def holds_downloads_back(address: str) -> bool:
    """Browsers trust https, and plain http from their own computer."""
    parts = urlsplit(address)
    host = parts.hostname or "localhost"
    try:
        own = ipaddress.ip_address(host).is_loopback
    except ValueError:
        own = host.rstrip(".").rpartition(".")[2] == "localhost"
    return parts.scheme == "http" and not own
