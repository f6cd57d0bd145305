"""What the server needs of Streamlit's runtime, which promises less than ``st`` does. Tests hold it to this.

Where a later Streamlit has changed a name, the function that uses it does nothing, or gives a harmless answer.
The app then works as any Streamlit app does, without that part of the limits, and the log says so once.
"""

import asyncio
import logging
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

import streamlit as st

P = ParamSpec("P")
T = TypeVar("T")

#: Begins the id of a session whose own id cannot be had.
_UNKNOWN = "unknown-"


def _or_else(plain: Callable[[], T]) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """If a private name has changed, the function returns ``plain()``."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def tolerant(*args: P.args, **kwargs: P.kwargs) -> T:
            try:
                return function(*args, **kwargs)
            except (ImportError, AttributeError, TypeError, ValueError) as error:
                _warn_once(function.__name__, type(error).__name__)
                return plain()

        return tolerant

    return decorate


_or_nothing = _or_else(lambda: None)


@cache
def _warn_once(name: str, cause: str) -> None:
    logging.getLogger(__name__).warning(
        "qsapviz does without %s, which does not work with Streamlit %s (%s). Its limits may hold less well.",
        name,
        st.__version__,
        cause,
    )


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def _server() -> Any:
    """None where a test runs a page with no server."""
    from streamlit import runtime

    served = runtime.exists() and type(runtime.get_instance()) is runtime.Runtime
    return runtime.get_instance() if served else None


@_or_else(lambda: st.session_state.setdefault("session-id", f"{_UNKNOWN}{uuid.uuid4()}"))
def current() -> str:
    context = _context()
    return context.session_id if context else ""


@_or_else(lambda: False)
def came_by_back_or_forward() -> bool:
    """Whether this run was caused by the Back or Forward button of the browser."""
    return bool(getattr(_context(), "is_history_navigation", False))


@_or_else(lambda: True)
def is_connected(session: str) -> bool:
    server = _server()
    return server is None or session.startswith(_UNKNOWN) or bool(server.is_active_session(session))


@_or_else(lambda: 0)
def uploaded_bytes(session: str) -> int:
    files = _server().uploaded_file_mgr.file_storage.get(session, {})
    return sum(len(file.data) for file in list(files.values()))


@_or_else(lambda: True)
def is_served() -> bool:
    return _server() is not None


@_or_else(lambda: list[object]([st.session_state.to_dict()]))
def held_by_current() -> list[object]:
    """The session state's values, and the callbacks of every widget that was ever drawn."""
    state = _context().session_state._state
    widgets = list(state._new_widget_state.widget_metadata.values())
    return [state.filtered_state, *((x.callback, x.callbacks, x.callback_args) for x in widgets)]


@_or_else(lambda: st.session_state.clear())
def empty_current() -> None:
    _empty(_context().session_state._state)


def _empty(state: Any) -> None:
    state.clear()
    # That leaves the widgets' callbacks, which hold whatever they were drawn for.
    state._new_widget_state.widget_metadata.clear()


def _loop() -> asyncio.AbstractEventLoop:
    return _server().stopped.get_loop()


def _find(session: str) -> Any:
    record = _server()._session_mgr.get_session_info(session)
    return record and record.session


class Sessions:
    """The running server's sessions. Any thread may call these."""

    def __init__(self) -> None:
        self.age_downloads: Callable[[], None] = lambda: None
        self._age_downloads_by_the_clock()

    is_connected, uploaded_bytes = staticmethod(is_connected), staticmethod(uploaded_bytes)

    @_or_nothing
    def _age_downloads_by_the_clock(self) -> None:
        # Streamlit deletes a prepared download once any two runs have ended, whoever's they are. In a class that
        # is before the browser has fetched it.
        downloads = _server().media_file_mgr
        self.age_downloads = downloads.remove_orphaned_files
        downloads.remove_orphaned_files = lambda: None

    @_or_nothing
    def close(self, sessions: list[str]) -> None:
        """End sessions whose visitors have gone. Streamlit would keep them until the next visitor leaves."""

        async def closing() -> None:
            for session in sessions:
                if (found := _find(session)) and not is_connected(session):
                    _server().close_session(session)
                    # The server's loop holds on to the last session that it served.
                    _empty(found.session_state)
                    found._fragment_storage.clear()

        loop = _loop()
        asyncio.run_coroutine_threadsafe(closing(), loop).result()

    @_or_nothing
    def rerun(self, session: str) -> None:
        """Run a visitor's page again, at the address that it has."""
        from streamlit.proto.BackMsg_pb2 import BackMsg
        from streamlit.proto.ClientState_pb2 import ClientState

        @_or_nothing
        def rerunning() -> None:
            if found := _find(session):
                last = found._client_state
                place = {"page_script_hash": last.page_script_hash, "query_string": last.query_string}
                _server().handle_backmsg(session, BackMsg(rerun_script=ClientState(**place)))

        _loop().call_soon_threadsafe(rerunning)

    @_or_nothing
    def drop_uploads(self, session: str) -> None:
        _server().uploaded_file_mgr.remove_session_files(session)

    @_or_nothing
    def limit_transfers(self, upload_bytes: int) -> None:
        """Refuse larger uploads, and prepare one download at a time."""
        from streamlit import config

        config.set_option("server.maxUploadSize", upload_bytes // 2**20)
        loop = _loop()
        loop.call_soon_threadsafe(loop.set_default_executor, ThreadPoolExecutor(1))
