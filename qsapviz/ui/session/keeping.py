"""Keep pieces of work in the visitor's browser, and get them back. The server stores nothing.

A piece of work has a ``kind`` ("drawing", "lecture": the word is shown) and a ``key`` among its kind. A page
calls ``recall`` and then ``keep``, on every run, outside fragments::

    if work := keeping.recall("exercise", key):
        attempt = replay(work.payload)
    if attempt.started:
        keeping.keep("exercise", key, name, attempt.to_dict(), picture)

What the tab had open is there from the session's start. For other work a page first runs without it, and again if the
browser has some. ``keeper.py`` carries the work to the browser and back.
"""

import hashlib
import json
import time
from collections.abc import Callable
from typing import Any

from qsapviz.ui.session.history import new_key as new_key
from qsapviz.ui.session.keeper_state import MOST_ASKED, SECONDS_SENT, Growing, this_keeper
from qsapviz.ui.session.keeper_state import Work as Work

#: Characters of JSON in one piece of work. The visitor is warned of a larger one.
MOST_CHARACTERS = 8_000_000
#: The last so many works of a kind are sent however old they are.
_SENT_OF_A_KIND = 2


def session() -> str:
    """A name for this session. A page that sees it change knows that the server has restarted."""
    return this_keeper().session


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
    keeper = this_keeper()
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
        if time.monotonic() - keeper.kept_at[slot] > SECONDS_SENT:
            del keeper.works[slot], keeper.kept_at[slot]


def keep_growing(key: str, keep: Callable[[], bool], name: str = "") -> None:
    """Call ``keep`` now, and every second or two on whichever page is open, until it says that no more is to come.

    If a run has a ``name``, the visitor is told when a restart or a reload has ended it.
    """
    growing = this_keeper().growing
    if keep():
        growing[key] = Growing(keep, name)
    else:
        growing.pop(key, None)


def recall(kind: str, key: str | None = None) -> Work | None:
    """Work that has come back from the browser, once unless that run is cut short; otherwise None.

    With a ``key``: this tab's work with that key, or else the newest from any tab. With none: the work of this
    kind that this tab had open before a reload or a restart. Either way, also what is ``chosen``.
    """
    keeper = this_keeper()
    delivery = keeper.returned.get((kind, key)) or keeper.returned.get((kind, None))
    returned = delivery.hand_over(keeper.run) if delivery and key in (None, delivery.work.key) else None
    if key is not None:
        keeper.asked.setdefault((kind, key), returned is None)
        keeper.asked = dict(list(keeper.asked.items())[-MOST_ASKED:])
    if kind in keeper.chosen and key in (None, keeper.chosen[kind].work.key):
        return chosen(kind)
    return returned


def others(kind: str, key: str) -> list[Work]:
    """Other tabs' versions of this work, closed tabs' too: each once, and again when its tab changes it."""
    keeper = this_keeper()
    keeper.watched = (kind, key)
    mine = [delivery for delivery in keeper.others.values() if delivery.work.key == key]
    return [work for delivery in mine if (work := delivery.hand_over(keeper.run))]


def supersede(kind: str, key: str) -> None:
    """This tab's work now holds what it wants of the ``others`` so far. They leave Recent at the next ``keep``."""
    keeper = this_keeper()
    joined = [name for name, x in keeper.others.items() if x.runs and x.work.key == key]
    keeper.bases[kind, key] = list(dict.fromkeys([*keeper.bases.get((kind, key), []), *joined]))[-MOST_ASKED:]


def confirm(kind: str | None = None) -> None:
    """What was handed over has been taken up. ``keep`` and the end of the run say so too."""
    keeper = this_keeper()
    keeper.returned = {
        slot: x for slot, x in keeper.returned.items() if not (x.runs and kind in (None, slot[0]))
    }
    keeper.chosen = {name: x for name, x in keeper.chosen.items() if not (x.runs and kind in (None, name))}
    if keeper.watched and kind in (None, keeper.watched[0]):
        for delivery in keeper.others.values():
            delivery.taken = bool(delivery.runs)


def release(kind: str, key: str) -> None:
    """The session no longer holds this work, so the next ``recall`` is to fetch it again."""
    this_keeper().asked.pop((kind, key), None)


def chosen(kind: str) -> Work | None:
    """The work of this kind that the visitor has just chosen under Recent, once."""
    keeper = this_keeper()
    return keeper.chosen[kind].hand_over(keeper.run) if kind in keeper.chosen else None


def is_chosen(kind: str) -> bool:
    """Whether ``chosen`` has work to hand over."""
    return kind in this_keeper().chosen


def drop(kind: str, key: str, everywhere: bool = False) -> None:
    """Remove this tab's copy of a work, as for "Start again". ``everywhere`` erases every tab's."""
    keeper = this_keeper()
    keeper.works.pop((kind, key), None)
    keeper.asked[kind, key] = False
    keeper.others = {name: x for name, x in keeper.others.items() if x.work.key != key}
    keeper.dropped = dict([*keeper.dropped.items(), ((kind, key), (new_key(), everywhere))][-MOST_ASKED:])
