"""Keep the server from contacting any other machine.

When a page of another origin connects, Streamlit asks a public service for this machine's address, and no setting
turns that off alone. Python's audit events stop the request, wherever in Streamlit it is made.
"""

import ipaddress
import re
import sys
from functools import cache
from typing import Any

_THROUGH_A_PROXY = re.compile(rb"CONNECT |[A-Z]+ https?://")
_LOOKUPS = ("socket.getaddrinfo", "socket.gethostbyname")
_SENDING = ("socket.connect", "socket.sendto", "socket.sendmsg")
_WATCHED = frozenset((*_LOOKUPS, *_SENDING, "http.client.send"))

_own_names = {"", "localhost"}


def stay_local(*own_names: str | None) -> None:
    """From now on, this process opens connections to itself alone. ``own_names`` are those it listens on."""
    _own_names.update(name for name in own_names if name)
    _watch()


@cache
def _watch() -> None:
    sys.addaudithook(_check)


def _check(event: str, arguments: tuple[Any, ...]) -> None:
    if event in _WATCHED and leaves(event, arguments):
        raise PermissionError("qsapviz makes no outside request.")


def leaves(event: str, arguments: tuple[Any, ...]) -> bool:
    """Whether what an audit event announces would reach another machine."""
    if event == "http.client.send":
        return isinstance(arguments[1], bytes) and bool(_THROUGH_A_PROXY.match(arguments[1]))
    if event in _SENDING and not isinstance(arguments[1], tuple):  # a socket in a file, or an answer
        return False
    host = arguments[0] if event in _LOOKUPS else arguments[1][0]
    name = host.decode(errors="replace") if isinstance(host, bytes) else str(host or "")
    if name in _own_names:
        return False
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return True
    # Looking up an address that is already a number asks nobody.
    return event in _SENDING and not address.is_loopback
