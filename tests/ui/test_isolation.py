"""The server contacts no other machine. Outside addresses are only announced here; nothing is sent to one."""

import subprocess
import sys

import pytest

from qsapviz.ui.serving.isolation import leaves
from tests.support import ROOT


@pytest.mark.parametrize(
    ("event", "arguments", "expected"),
    [
        ("socket.getaddrinfo", ("service.invalid", 80, 0, 0, 0), True),
        ("socket.gethostbyname", (b"service.invalid",), True),
        ("socket.connect", (None, ("192.0.2.1", 1)), True),
        ("socket.connect", (None, ("2001:db8::1", 80, 0, 0)), True),
        ("socket.sendto", (None, ("192.0.2.1", 53)), True),
        ("http.client.send", (None, b"CONNECT service.invalid:443 HTTP/1.1"), True),
        ("socket.getaddrinfo", ("0.0.0.0", 8501, 0, 0, 0), False),
        ("socket.getaddrinfo", (None, 8501, 0, 0, 0), False),
        ("socket.getaddrinfo", ("localhost", 8501, 0, 0, 0), False),
        ("socket.connect", (None, ("::1", 80, 0, 0)), False),
        ("socket.connect", (None, "a-socket-in-a-file"), False),
        ("socket.sendmsg", (None, None), False),
        ("http.client.send", (None, b"GET /_stcore/health HTTP/1.1"), False),
    ],
)
def test_what_counts_as_leaving(event, arguments, expected):
    assert leaves(event, arguments) == expected


SCRIPT = """
import socket, sys, urllib.request
from qsapviz.ui.serving.isolation import stay_local

stay_local()
with socket.create_server(("127.0.0.1", 0)) as own:
    socket.create_connection(own.getsockname()).close()
    address = "http://127.0.0.1:%d" % own.getsockname()[1]
    request = urllib.request.Request(address)
    request.set_proxy(address[7:], "http")
    for attempt in (
        lambda: sys.audit("socket.getaddrinfo", "service.invalid", 80, 0, 0, 0),
        lambda: urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=30),
    ):
        try:
            attempt()
        except OSError as error:
            print(error)
"""


def test_the_process_is_held_to_it_even_through_a_local_proxy():
    said = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=ROOT, text=True)
    assert said.count("makes no outside request") == 2
