"""What the server needs of Streamlit's runtime, which promises less than ``st`` does. Tests hold it to this."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, cast

from streamlit import config, runtime
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.scriptrunner import get_script_run_ctx


def current() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def came_by_back_or_forward() -> bool:
    """Whether this run was caused by the Back or Forward button of the browser."""
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))


def is_connected(session: str) -> bool:
    return not runtime.exists() or bool(runtime.get_instance().is_active_session(session))


def uploaded_bytes(session: str) -> int:
    files = cast(Any, runtime.get_instance().uploaded_file_mgr).file_storage.get(session, {})
    return sum(len(file.data) for file in list(files.values()))


def is_served() -> bool:
    """False where a test runs a page with no server."""
    return runtime.exists() and type(runtime.get_instance()) is runtime.Runtime


def _current_state() -> Any:
    return cast(Any, get_script_run_ctx()).session_state._state


def held_by_current() -> list[object]:
    """The session state's values, and the callbacks of every widget that was ever drawn."""
    state = _current_state()
    widgets = list(state._new_widget_state.widget_metadata.values())
    return [state.filtered_state, *((x.callback, x.callbacks, x.callback_args) for x in widgets)]


def empty_current() -> None:
    _empty(_current_state())


def _empty(state: Any) -> None:
    state.clear()
    # That leaves the widgets' callbacks, which hold whatever they were drawn for.
    state._new_widget_state.widget_metadata.clear()


class Sessions:
    """The running server's sessions. Any thread may call these."""

    def __init__(self) -> None:
        self._server = runtime.get_instance()
        self._loop = cast(asyncio.Future[None], self._server.stopped).get_loop()
        # Streamlit deletes a prepared download once any two runs have ended, whoever's they are. In a class that
        # is before the browser has fetched it. So this is called by the clock instead.
        downloads: Any = self._server.media_file_mgr
        self.age_downloads: Callable[[], None] = downloads.remove_orphaned_files
        downloads.remove_orphaned_files = lambda: None

    is_connected, uploaded_bytes = staticmethod(is_connected), staticmethod(uploaded_bytes)

    def close(self, sessions: list[str]) -> None:
        """End sessions whose visitors have gone. Streamlit would keep them until the next visitor leaves."""

        async def closing() -> None:
            for session in sessions:
                if (found := self._find(session)) and not is_connected(session):
                    self._server.close_session(session)
                    # The server's loop holds on to the last session that it served.
                    _empty(found.session_state)
                    found._fragment_storage.clear()

        asyncio.run_coroutine_threadsafe(closing(), self._loop).result()

    def rerun(self, session: str) -> None:
        """Run a visitor's page again, at the address that it has."""

        def rerunning() -> None:
            if found := self._find(session):
                last = found._client_state
                place = {"page_script_hash": last.page_script_hash, "query_string": last.query_string}
                self._server.handle_backmsg(session, BackMsg(rerun_script=ClientState(**place)))

        self._loop.call_soon_threadsafe(rerunning)

    def _find(self, session: str) -> Any:
        record = cast(Any, self._server)._session_mgr.get_session_info(session)
        return record and record.session

    def drop_uploads(self, session: str) -> None:
        self._server.uploaded_file_mgr.remove_session_files(session)

    def limit_transfers(self, upload_bytes: int) -> None:
        """Refuse larger uploads, and prepare one download at a time."""
        config.set_option("server.maxUploadSize", upload_bytes // 2**20)
        self._loop.call_soon_threadsafe(self._loop.set_default_executor, ThreadPoolExecutor(1))
