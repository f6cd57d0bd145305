"""Send Streamlit's scripts compressed: 2 MB to each student in place of 7.

Streamlit leaves them as they are, because compressing at every request is slow. Their names change with their
content, so here each is compressed once and kept.
"""

import asyncio
import gzip
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_SCRIPT = re.compile(r"/static/(?:js|css)/[^/]+\.(?:js|css)$")
_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))", re.IGNORECASE)
#: The highest level takes longer, for a file that is hardly smaller.
_LEVEL = 6


class CompressedScripts:
    """ASGI middleware. The app below decides whether there is such a file, and with which headers."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        #: The whole response for each file, by its name, so that no other spelling of its path adds one.
        self._kept: dict[str, list[Message]] = {}
        #: A class arrives all at once, and should not compress a file a hundred times.
        self._turn = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _asks_for_a_script(scope):
            await self._app(scope, receive, send)
            return
        name = scope["path"].rpartition("/")[2].lower()
        if (response := self._kept.get(name)) is None:
            async with self._turn:
                response = self._kept.get(name) or await self._fetch(name, scope, receive)
        for message in response:
            await send(message)

    async def _fetch(self, name: str, scope: Scope, receive: Receive) -> list[Message]:
        response: list[Message] = []

        async def collect(message: Message) -> None:
            response.append(message)

        await self._app(scope, receive, collect)
        start, *parts = response
        headers = MutableHeaders(scope=start)
        whole = b"".join(part.get("body", b"") for part in parts)
        # For a file that it lacks, Streamlit sends its page.
        is_file = start["status"] == 200 and "html" not in headers.get("content-type", "")
        if not is_file or headers.get("content-length") != str(len(whole)) or "content-encoding" in headers:
            return response
        body = await asyncio.to_thread(gzip.compress, whole, _LEVEL)
        headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
        headers.add_vary_header("Accept-Encoding")
        del headers["set-cookie"]
        self._kept[name] = [start, {"type": "http.response.body", "body": body}]
        return self._kept[name]


def _asks_for_a_script(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET" or not _SCRIPT.search(scope["path"]):
        return False
    headers = Headers(scope=scope)
    return "range" not in headers and bool(_TAKES_GZIP.search(headers.get("accept-encoding", "")))
