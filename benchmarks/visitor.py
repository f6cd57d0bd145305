"""A visitor with no browser: the few messages of Streamlit's protocol that the class benchmark needs."""

import asyncio
import json
import re
import statistics
import time
import urllib.request
from collections import defaultdict
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.common import heading, p95, row

_PATIENCE = 120


class Tally:
    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.faults: list[str] = []
        self.checks = 0

    @contextmanager
    def timing(self, action: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[action].append(time.perf_counter() - began)

    def check(self, holds: bool, fault: str) -> None:
        self.checks += 1
        if not holds:
            self.faults.append(fault)

    @property
    def every(self) -> list[float]:
        return [x for times in self.seconds.values() for x in times]

    def report(self, title: str) -> None:
        heading(title, "Action", "Times", "Median (s)", "95th percentile (s)")
        for action, times in (*self.seconds.items(), ("All", self.every)):
            row(
                action,
                len(times),
                f"{statistics.median(times):.2f}",
                f"{p95(times) if times[1:] else times[0]:.2f}",
            )
        print(f"\nErrors and mixed-up results: {len(self.faults)} in {self.checks} checks.", *self.faults[:5])


class Visitor:
    def __init__(self, url: str, socket: ClientConnection, faults: list[str]) -> None:
        self._url, self._socket, self._faults = url, socket, faults
        self._page = self._page_hash = self._session = ""
        #: Uploaders that hold a file, which a browser names with every run.
        self._filled: list[WidgetState] = []
        #: What is on the page, by its place: (kind, element, the fragment that drew it).
        self._shown: dict[tuple[int, ...], tuple[str, Any, str]] = {}
        #: The fragments that ask to be run again, each with its interval.
        self._refreshing: dict[str, float] = {}
        self._menus: dict[str, str] = {}
        #: The large messages so far, which the server need not send again.
        self._cached: dict[str, ForwardMsg] = {}

    async def run(
        self,
        page: str | None = None,
        query: str = "",
        widgets: Iterable[WidgetState] = (),
        fragment: str = "",
    ) -> None:
        """Ask for a run, and wait until it and any that it causes have ended."""
        if page is not None:
            self._page, self._page_hash, self._filled = page, "", []
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.query_string, state.fragment_id = self._page, query, fragment
        state.page_script_hash = self._page_hash
        # The app reads the address of the page that is open only after Back or Forward.
        state.is_history_navigation = bool(query)
        state.widget_states.widgets.extend([*self._filled, *widgets])
        state.cached_message_hashes.extend(self._cached)
        await self._socket.send(message.SerializeToString())
        async with asyncio.timeout(_PATIENCE):
            while not self._take(ForwardMsg.FromString(await self._socket.recv(decode=False))):
                pass

    def _take(self, message: ForwardMsg) -> bool:
        """Note a message, and say whether it ends the run."""
        place = tuple(message.metadata.delta_path)
        if message.ref_hash:
            message = self._cached[message.ref_hash]
        elif message.metadata.cacheable:
            self._cached[message.hash] = message
        kind = message.WhichOneof("type")
        if kind == "page_config_changed":  # the start of every run that is not just a fragment's
            self._shown, self._refreshing = {}, {}
        elif kind == "new_session":
            self._session = message.new_session.initialize.session_id
        elif kind == "navigation":
            self._page_hash = message.navigation.page_script_hash
        elif kind == "auto_rerun":
            self._refreshing[message.auto_rerun.fragment_id] = message.auto_rerun.interval
        elif kind == "delta" and (name := message.delta.new_element.WhichOneof("type")):
            element = getattr(message.delta.new_element, name)
            self._shown[place] = name, element, message.delta.fragment_id
            if name == "exception" or (name == "alert" and element.format == element.ERROR):
                self._faults.append(str(element)[:300])
        elif kind == "delta" and message.delta.add_block.HasField("popover"):
            self._menus[message.delta.add_block.popover.label] = message.delta.add_block.popover.id
        elif kind == "script_finished":
            return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    async def idle(self, seconds: float) -> None:
        """Do nothing, except to refresh progress displays as a browser does."""
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            fragment, interval = next(iter(self._refreshing.items()), ("", left))
            await asyncio.sleep(interval)
            if fragment:
                await self.run(fragment=fragment)

    def _component(self, key: str) -> Any:
        for kind, element, _ in self._shown.values():
            if kind == "bidi_component" and element.id.endswith(key):
                return element
        raise LookupError(f"No {key} on /{self._page}, which says: {self.text()[-300:]} {self._faults[:1]}")

    def component(self, key: str) -> dict[str, Any]:
        """The data of one of our components."""
        return json.loads(self._component(key).json)

    async def emit(self, key: str, event: dict[str, Any]) -> None:
        trigger = f"$$STREAMLIT_INTERNAL_KEY_{self._component(key).id}__events"
        payload = json.dumps([{"event": "event", "value": event}])
        await self.run(widgets=[WidgetState(id=trigger, json_trigger_value=payload)])

    def labels(self) -> dict[str, tuple[str, str]]:
        """Each button's and text box's id and fragment, by its label."""
        kinds = ("button", "text_input")
        return {x.label: (x.id, fragment) for kind, x, fragment in self._shown.values() if kind in kinds}

    async def submit(self, button: str, numbers: dict[str, int]) -> None:
        labels = self.labels()
        fields = [
            WidgetState(id=labels[label][0], string_value=str(value)) for label, value in numbers.items()
        ]
        pressed, fragment = labels[button]
        await self.run(widgets=[*fields, WidgetState(id=pressed, trigger_value=True)], fragment=fragment)

    async def _ask(self, message: BackMsg, answer: str) -> Any:
        await self._socket.send(message.SerializeToString())
        async with asyncio.timeout(_PATIENCE):
            while not (reply := ForwardMsg.FromString(await self._socket.recv(decode=False))).HasField(
                answer
            ):
                self._take(reply)
        return getattr(reply, answer)

    def _element(self, wanted: str, label: str = "") -> tuple[Any, str]:
        for kind, element, fragment in self._shown.values():
            if kind == wanted and label in element.label:
                return element, fragment
        raise LookupError(f"No {wanted} {label} on /{self._page}, which says: {self.text()[-300:]}")

    async def send_file(self, name: str, data: bytes) -> Any:
        """Put a file on the server, as dropping it on any uploader does. Returns where it lies."""
        request = BackMsg(
            file_urls_request={"request_id": name, "file_names": [name], "session_id": self._session}
        )
        (place,) = (await self._ask(request, "file_urls_response")).file_urls
        await asyncio.to_thread(_put, self._url, place.upload_url, name, data)
        return place

    async def upload(self, name: str, data: bytes) -> None:
        """Give a file to the first uploader on the page."""
        uploader, fragment = self._element("file_uploader")
        place, state = await self.send_file(name, data), WidgetState(id=uploader.id)
        files = state.file_uploader_state_value.uploaded_file_info
        files.add(name=name, size=len(data), file_id=place.file_id, file_urls=place)
        self._filled = [state]
        await self.run(fragment=fragment)

    async def open_file(self, name: str, data: bytes) -> None:
        """Make a file the current instance, through Open."""
        await self.submit("Open", {})
        await self.upload(name, data)
        await self.submit("Use this instance", {})

    async def prepare_download(self, label: str) -> str:
        """Press a button of the Save menu. Returns the file's address."""
        await self.run(widgets=[WidgetState(id=self._menus["Save"], bool_value=True)])
        file = {"file_id": self._element("download_button", label)[0].deferred_file_id}
        request = {"request_id": label, "session_id": self._session, "deferred_file": file}
        reply = await self._ask(BackMsg(backend_operation_request=request), "backend_operation_response")
        return self._url + reply.deferred_file.url

    def text(self) -> str:
        return " ".join(
            x.body for kind, x, _ in self._shown.values() if kind in ("markdown", "html", "alert")
        )

    def verdict(self) -> str:
        """The Bounds page's verdict, as plain text."""
        found = re.search(r'data-testid="verdict"[^>]*>(.*?)</(p|div)>', self.text())
        return re.sub(r"<[^>]*>", "", found[1]) if found else ""

    def proved_optimum(self) -> str | None:
        """The optimum in the verdict, once there is one."""
        found = re.search(r"Optimal\D+([\d.]*\d)", self.verdict())
        return found[1] if found else None


def fetch(request: str | urllib.request.Request) -> Any:
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=_PATIENCE)


def _put(url: str, path: str, name: str, data: bytes) -> None:
    with fetch(f"{url}/_stcore/health") as answer:
        cookie = answer.headers["Set-Cookie"].split(";")[0]
    head = f'--end-of-part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
    headers = {
        "Cookie": cookie,
        "X-Xsrftoken": cookie.partition("=")[2],
        "Content-Type": "multipart/form-data; boundary=end-of-part",
    }
    body = head.encode() + data + b"\r\n--end-of-part--\r\n"
    fetch(urllib.request.Request(url + path, body, headers, method="PUT")).close()


@asynccontextmanager
async def visiting(url: str, faults: list[str]) -> AsyncIterator[Visitor]:
    address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
    async with connect(address, origin=url, max_size=None, proxy=None, open_timeout=_PATIENCE) as socket:
        yield Visitor(url, socket, faults)
