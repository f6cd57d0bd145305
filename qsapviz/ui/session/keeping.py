"""Keep pieces of work in the visitor's browser, and get them back. The server stores nothing.

A piece of work has a ``kind`` ("drawing", "lecture": the word is shown) and a ``key`` among its kind. A page
calls ``recall`` and then ``keep``, on every run, outside fragments::

    if work := keeping.recall("exercise", key):
        attempt = replay(work.payload)
    if attempt.started:
        keeping.keep("exercise", key, name, attempt.to_dict(), picture)

A session begins with the browser's greeting, which brings all that the tab had open, and no page runs before it.
Nothing else waits: a page first runs without the work, and again if the browser has some. The other half is
``views/web/keeper``.
"""

import hashlib
import json
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

import streamlit as st

from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import address
from qsapviz.ui.session.history import new_key as new_key

#: Characters of JSON in one piece of work. The visitor is warned of a larger one.
MOST_CHARACTERS = 8_000_000
_MOST_ASKED = 40
#: Ends the loop of a page that answers returned work with a rerun.
_MOST_HANDED_OVER = 20
#: The browser may skip a run's data, so work is sent until it is this old, and the last two of a kind for ever.
_SECONDS_SENT, _SENT_OF_A_KIND = 10.0, 2
_SECONDS_BETWEEN_GROWTH = 1.5
#: A browser whose storage does not answer in so many seconds is served without it.
_MOST_SECONDS_AWAITED = 20.0
_SECONDS_BETWEEN_LOOKS = 0.05

#: Names this start of the server, so that a tab can tell a restart from the end of its session.
_SERVER = secrets.token_hex(8)

_Slot = tuple[str, str | None]


class Work(NamedTuple):
    """What came back. An older release may have written ``payload``, or something may have damaged it."""

    key: str
    payload: Any


class _Growing(NamedTuple):
    keep: Callable[[], bool]
    name: str


class Interruption(NamedTuple):
    """The runs, by name, that were going when this tab's last session ended."""

    runs: list[str]
    by_restart: bool


@dataclass
class _Delivery:
    """Any event can cut a run short, so work is handed over on each run until one is known to have taken it."""

    work: Work
    runs: list[int] = field(default_factory=list)
    taken: bool = False

    def hand_over(self, run: int) -> Work | None:
        if self.taken or run in self.runs or len(self.runs) >= _MOST_HANDED_OVER:
            return None
        self.runs.append(run)
        return self.work


@dataclass
class _Keeper:
    session: str = field(default_factory=lambda: secrets.token_hex(8))
    began: float = field(default_factory=time.monotonic)
    greeted: bool = False
    interruption: Interruption | None = None
    #: What the browser has been asked for, and whether the answer is still welcome.
    asked: dict[_Slot, bool] = field(default_factory=dict)
    #: What has come back. With no key: the work of that kind that the tab had open.
    returned: dict[_Slot, _Delivery] = field(default_factory=dict)
    #: The stored versions that each work came from, and so replaces under Recent: their ids and digests.
    bases: dict[_Slot, list[tuple[str, str]]] = field(default_factory=dict)
    works: dict[_Slot, dict[str, Any]] = field(default_factory=dict)
    kept_at: dict[_Slot, float] = field(default_factory=dict)
    #: Counts the changes to ``works``, so that the browser can tell old data from new.
    serial: int = 0
    growing: dict[str, _Growing] = field(default_factory=dict)
    #: The work whose other versions this run wants, and those that have arrived, by id and digest.
    watched: _Slot | None = None
    others: dict[tuple[str, str], _Delivery] = field(default_factory=dict)
    #: Each with a serial number, and whether every tab's copy is to go.
    dropped: dict[_Slot, tuple[str, bool]] = field(default_factory=dict)
    chosen: dict[str, _Delivery] = field(default_factory=dict)
    #: Where the work just chosen under Recent was left: a page's name and its query.
    destination: tuple[str, dict[str, str]] | None = None
    #: The serial number of the last choice, which the browser repeats until it sees it here.
    choice: object = None
    page: str = ""
    run: int = 0


def _keeper() -> _Keeper:
    if "keeping" not in st.session_state:
        st.session_state["keeping"] = _Keeper()
    return st.session_state["keeping"]


def session() -> str:
    """A name for this session. A page that sees it change knows that the server has restarted."""
    return _keeper().session


def keep(
    kind: str,
    key: str,
    name: str,
    payload: Any,
    picture: dict[str, Any] | None = None,
    note: str = "",
    listed: bool = True,
    page: str | None = None,
    query: dict[str, str] | None = None,
    *,
    identity: str | None = None,
    lasting: bool = False,
) -> None:
    """Keep this work, as the tab's current one of its kind. ``payload`` is plain JSON; None means too large.

    Recent shows ``name``, ``note`` and ``picture`` (from ``views.thumbnail``) unless ``listed`` is off, and leads
    back to ``page``, by default the current one, with ``query``. Works with the same ``identity``, by default the
    payload, are one row there.

    Unlisted work is for a reload, and the tab's next of the kind replaces it, unless it is ``lasting``.
    """
    confirm(kind)
    keeper = _keeper()
    text = json.dumps(payload, separators=(",", ":"), allow_nan=False)
    stamp = hashlib.sha256(text.encode()).hexdigest()[:20]
    work = {
        "kind": kind,
        "key": key,
        "name": name[:200],
        "note": note,
        "picture": picture,
        "listed": listed,
        "lasting": lasting,
        "page": page or keeper.page,
        "query": query or {},
        "text": text if payload is not None and len(text) <= MOST_CHARACTERS else None,
        "stamp": stamp,
        "digest": identity or stamp,
        "bases": keeper.bases.get((kind, key), []),
    }
    keeper.dropped.pop((kind, key), None)
    keeper.serial += keeper.works.pop((kind, key), None) != work
    keeper.works[kind, key], keeper.kept_at[kind, key] = work, time.monotonic()
    for slot in [slot for slot in keeper.works if slot[0] == kind][:-_SENT_OF_A_KIND]:
        if time.monotonic() - keeper.kept_at[slot] > _SECONDS_SENT:
            del keeper.works[slot], keeper.kept_at[slot]


def keep_growing(key: str, keep: Callable[[], bool], name: str = "") -> None:
    """Call ``keep`` now, and every second or two on whichever page is open, until it says that no more is to come.

    If a run has a ``name``, the visitor is told when a restart or a reload has ended it.
    """
    growing = _keeper().growing
    if keep():
        growing[key] = _Growing(keep, name)
    else:
        growing.pop(key, None)


def _keep_growth() -> None:
    for key, work in list(_keeper().growing.items()):
        keep_growing(key, *work)


def recall(kind: str, key: str | None = None) -> Work | None:
    """Work that has come back from the browser, once unless that run is cut short; otherwise None.

    With a ``key``: this tab's work with that key, or else the newest from any tab. With none: the work of this
    kind that this tab had open before a reload or a restart. Either way, also what is ``chosen``.
    """
    keeper = _keeper()
    delivery = keeper.returned.get((kind, key)) or keeper.returned.get((kind, None))
    returned = delivery.hand_over(keeper.run) if delivery and key in (None, delivery.work.key) else None
    if key is not None:
        keeper.asked.setdefault((kind, key), returned is None)
        keeper.asked = dict(list(keeper.asked.items())[-_MOST_ASKED:])
    if kind in keeper.chosen and key in (None, keeper.chosen[kind].work.key):
        return chosen(kind)
    return returned


def others(kind: str, key: str) -> list[Work]:
    """Other tabs' versions of this work, closed tabs' too: each once, and again when its tab changes it."""
    keeper = _keeper()
    keeper.watched = (kind, key)
    mine = [delivery for delivery in keeper.others.values() if delivery.work.key == key]
    return [work for delivery in mine if (work := delivery.hand_over(keeper.run))]


def supersede(kind: str, key: str) -> None:
    """This tab's work now holds what it wants of the ``others`` so far. They leave Recent at the next ``keep``."""
    keeper = _keeper()
    joined = [name for name, x in keeper.others.items() if x.runs and x.work.key == key]
    keeper.bases[kind, key] = list(dict.fromkeys([*keeper.bases.get((kind, key), []), *joined]))[
        -_MOST_ASKED:
    ]


def confirm(kind: str | None = None) -> None:
    """What was handed over has been taken up. ``keep`` and the end of the run say so too."""
    keeper = _keeper()
    keeper.returned = {
        slot: x for slot, x in keeper.returned.items() if not (x.runs and kind in (None, slot[0]))
    }
    keeper.chosen = {name: x for name, x in keeper.chosen.items() if not (x.runs and kind in (None, name))}
    if keeper.watched and kind in (None, keeper.watched[0]):
        for delivery in keeper.others.values():
            delivery.taken = bool(delivery.runs)


def release(kind: str, key: str) -> None:
    """The session no longer holds this work, so the next ``recall`` is to fetch it again."""
    _keeper().asked.pop((kind, key), None)


def chosen(kind: str) -> Work | None:
    """The work of this kind that the visitor has just chosen under Recent, once."""
    keeper = _keeper()
    return keeper.chosen[kind].hand_over(keeper.run) if kind in keeper.chosen else None


def is_chosen(kind: str) -> bool:
    """Whether ``chosen`` has work to hand over."""
    return kind in _keeper().chosen


def drop(kind: str, key: str, everywhere: bool = False) -> None:
    """Remove this tab's copy of a work, as for "Start again". ``everywhere`` erases every tab's."""
    keeper = _keeper()
    keeper.works.pop((kind, key), None)
    keeper.asked[kind, key] = False
    keeper.others = {name: x for name, x in keeper.others.items() if x.work.key != key}
    keeper.dropped = dict([*keeper.dropped.items(), ((kind, key), (new_key(), everywhere))][-_MOST_ASKED:])


def begin(page: str) -> tuple[str, dict[str, str]] | None:
    """For the frame, before the page runs. Returns the page and query to go to, if some work was chosen."""
    keeper = _keeper()
    destination, keeper.destination, keeper.page = keeper.destination, None, page
    keeper.run, keeper.watched = keeper.run + 1, None
    _keep_growth()
    return destination


def is_awaited() -> bool:
    """Whether the browser's greeting is still to come. A client that is no browser has no address, and sends none."""
    keeper = _keeper()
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
    keeper = _keeper()
    found, keeper.interruption = keeper.interruption, None
    return found


def show_keeper(offer: bool) -> None:
    """For the frame, after the page has run. ``offer`` lets a new tab open the list of recent work."""
    confirm()
    mount("keeper/keeper", _data(offer), "keeper", _receive)
    if _keeper().growing:
        _send_growth(offer)


@st.fragment(run_every=_SECONDS_BETWEEN_GROWTH)
def _send_growth(offer: bool) -> None:
    _keep_growth()
    # The timer goes on until the next whole run, long after the last result perhaps.
    is_news = time.monotonic() - max(_keeper().kept_at.values(), default=0.0) < _SECONDS_SENT
    mount("keeper/courier", _data(offer) if is_news else {}, "keeper-courier")


def _data(offer: bool) -> dict[str, Any]:
    keeper = _keeper()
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
    keeper = _keeper()
    if (greeting := event.get("greeting")) and not keeper.greeted:
        _greet(keeper, greeting)
    for answer in event.get("answers", ()):
        slot = (answer["kind"], answer["key"])
        if keeper.asked.get(slot):
            keeper.asked[slot] = False
            keeper.returned[slot] = _Delivery(_adopt(keeper, answer))
    for other in event.get("others", ()):
        keeper.others.setdefault((other["id"], other["digest"]), _Delivery(_parsed(other)))
    keeper.others = dict(list(keeper.others.items())[-_MOST_ASKED:])
    if (choice := event.get("choice")) and choice["serial"] != keeper.choice:
        keeper.choice = choice["serial"]
        work = _adopt(keeper, choice)
        keeper.chosen[choice["kind"]] = _Delivery(work)
        # What was chosen must not be overtaken by another version of it.
        keeper.asked[choice["kind"], work.key] = False
        keeper.returned.pop((choice["kind"], None), None)
        keeper.destination = (choice["page"], choice["query"])


def _greet(keeper: _Keeper, greeting: Event) -> None:
    # After a restart Streamlit repeats the address as it last knew it, which is not where the visitor is.
    address.arrive(keeper.page, dict(parse_qsl(greeting["query"].removeprefix("?"))))
    for record in greeting["open"]:
        keeper.returned[record["kind"], None] = _Delivery(_adopt(keeper, record))
    if (running := greeting["running"]) and running["names"]:
        keeper.interruption = Interruption(running["names"], running["server"] != _SERVER)
    keeper.greeted = True


def _adopt(keeper: _Keeper, record: Event) -> Work:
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
