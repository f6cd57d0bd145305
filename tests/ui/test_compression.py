"""Scripts are sent compressed, and each is compressed once."""

import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import Response

from qsapviz.ui.serving.compression import CompressedScripts

SCRIPT = b"const a = 1;\n" * 1000


def test_a_class_that_arrives_at_once_costs_one_compression():
    asked = []

    async def streamlit(scope, receive, send):
        asked.append(scope["path"])
        kind = "application/javascript" if scope["path"].endswith("/a.js") else "text/html"
        await Response(SCRIPT, media_type=kind)(scope, receive, send)

    async def get(path, accepted="gzip, br"):
        sent = asyncio.Queue()
        headers = [(b"accept-encoding", accepted.encode())]
        await app({"type": "http", "method": "GET", "path": path, "headers": headers}, None, sent.put)
        start, body = await sent.get(), (await sent.get())["body"]
        assert int(dict(start["headers"])[b"content-length"]) == len(body)
        return body

    async def visit():
        bodies = await asyncio.gather(*(get("/static/js/a.js") for _ in range(20)))
        assert {gzip.decompress(body) for body in bodies} == {SCRIPT} and len(asked) == 1
        assert await get("/static/js/a.js", "") == await get("/static/js/a.js", "gzip;q=0") == SCRIPT
        assert await get("/static/js/missing.js") == await get("/build") == SCRIPT

    app = CompressedScripts(streamlit)
    with ThreadPoolExecutor(1) as thread:  # a browser test may have left this one with a running loop
        thread.submit(asyncio.run, visit()).result()
