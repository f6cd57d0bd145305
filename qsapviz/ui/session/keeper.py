"""The frame's exchange with the browser's keeper, ``views/web/keeper``. Pages use ``keeping``.

A session begins with the browser's greeting, which brings all that the tab had open, and no page runs before it.
"""

import json
import secrets
import time
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import address
from qsapviz.ui.session.keeper_state import (
    MOST_ASKED,
    SECONDS_SENT,
    Delivery,
    Interruption,
    Keeper,
    Work,
    this_keeper,
)
from qsapviz.ui.session.keeping import confirm, keep_growing

_SECONDS_BETWEEN_GROWTH = 1.5
#: A browser whose storage does not answer in so many seconds is served without it.
_MOST_SECONDS_AWAITED = 20.0
_SECONDS_BETWEEN_LOOKS = 0.05

#: Names this start of the server, so that a tab can tell a restart from the end of its session.
_SERVER = secrets.token_hex(8)


def begin(page: str) -> tuple[str, dict[str, str]] | None:
    """For the frame, before the page runs. Returns the page and query to go to, if some work was chosen."""
    keeper = this_keeper()
    destination, keeper.destination, keeper.page = keeper.destination, None, page
    keeper.run, keeper.watched = keeper.run + 1, None
    _keep_growth()
    return destination


def is_awaited() -> bool:
    """Whether the browser's greeting is still to come. A client that is no browser has no address, and sends none."""
    keeper = this_keeper()
    return (
        not keeper.greeted
        and bool(st.context.url)
        and time.monotonic() - keeper.began < _MOST_SECONDS_AWAITED
    )


def await_greeting() -> None:
    """Hold this run, and so leave on the screen what was there. The greeting ends it and starts the next."""
    while is_awaited():
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    st.rerun()


def interruption() -> Interruption | None:
    """Given once."""
    keeper = this_keeper()
    found, keeper.interruption = keeper.interruption, None
    return found


def show_keeper(offer: bool) -> None:
    """For the frame, after the page has run. ``offer`` lets a new tab open the list of recent work."""
    confirm()
    mount("keeper/keeper", _data(offer), "keeper", _receive)
    if this_keeper().growing:
        _send_growth(offer)


@st.fragment(run_every=_SECONDS_BETWEEN_GROWTH)
def _send_growth(offer: bool) -> None:
    _keep_growth()
    # The timer goes on until the next whole run, long after the last result perhaps.
    is_news = time.monotonic() - max(this_keeper().kept_at.values(), default=0.0) < SECONDS_SENT
    mount("keeper/courier", _data(offer) if is_news else {}, "keeper-courier")


def _data(offer: bool) -> dict[str, Any]:
    keeper = this_keeper()
    return {
        "session": keeper.session,
        "greeted": keeper.greeted,
        "serial": keeper.serial,
        "address": address.data(),
        "running": {"server": _SERVER, "names": [work.name for work in keeper.growing.values() if work.name]},
        "asks": [slot for slot, welcome in keeper.asked.items() if welcome],
        "works": list(keeper.works.values()),
        "dropped": [[*slot, *how] for slot, how in keeper.dropped.items()],
        "watched": keeper.watched,
        "seen": list(keeper.others),
        "choice": keeper.choice,
        "offer": offer,
    }


def _receive(event: Event) -> None:
    keeper = this_keeper()
    if (greeting := event.get("greeting")) and not keeper.greeted:
        _greet(keeper, greeting)
    for answer in event.get("answers", ()):
        slot = (answer["kind"], answer["key"])
        if keeper.asked.get(slot):
            keeper.asked[slot] = False
            keeper.returned[slot] = Delivery(_adopt(keeper, answer))
    for other in event.get("others", ()):
        keeper.others.setdefault((other["id"], other["digest"]), Delivery(_parsed(other)))
    keeper.others = dict(list(keeper.others.items())[-MOST_ASKED:])
    if (choice := event.get("choice")) and choice["serial"] != keeper.choice:
        keeper.choice = choice["serial"]
        work = _adopt(keeper, choice)
        keeper.chosen[choice["kind"]] = Delivery(work)
        # What was chosen must not be overtaken by another version of it.
        keeper.asked[choice["kind"], work.key] = False
        keeper.returned.pop((choice["kind"], None), None)
        keeper.destination = (choice["page"], choice["query"])


def _greet(keeper: Keeper, greeting: Event) -> None:
    # After a restart Streamlit repeats the address as it last knew it, which is not where the visitor is.
    address.arrive(keeper.page, dict(parse_qsl(greeting["query"].removeprefix("?"))))
    for record in greeting["open"]:
        keeper.returned[record["kind"], None] = Delivery(_adopt(keeper, record))
    if (running := greeting["running"]) and running["names"]:
        keeper.interruption = Interruption(running["names"], running["server"] != _SERVER)
    keeper.greeted = True


def _adopt(keeper: Keeper, record: Event) -> Work:
    slot = (record["kind"], record["key"])
    keeper.works.pop(slot, None)
    keeper.dropped.pop(slot, None)
    keeper.bases[slot] = [(record.get("id", ""), record["digest"])]
    return _parsed(record)


def _parsed(record: Event) -> Work:
    try:
        return Work(record["key"], json.loads(record["text"]))
    except (ValueError, TypeError, RecursionError):
        return Work(record["key"], None)


def _keep_growth() -> None:
    for key, work in list(this_keeper().growing.items()):
        keep_growing(key, *work)
