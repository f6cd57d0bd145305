"""Who is on the server: let visitors in, clear up after those who have left, and hold a public server to its limits."""

import logging
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

from qsapviz.ui.serving import memory
from qsapviz.ui.serving.sessions import Sessions
from qsapviz.ui.serving.settings import MB, Settings
from qsapviz.ui.serving.sharing import STORE

_log = logging.getLogger(__name__)

#: Seconds between rounds. Uploads and computations add some tens of megabytes in that time.
_ROUND = 0.25
#: Seconds for which a visitor may be disconnected and still find their session. With a sweep, it must stay under
#: Streamlit's own 120, after which a session can no longer be closed.
_AWAY = 60.0
#: A class that comes back to an instance within this many seconds finds its results still on the shelf.
_SHELVED = 10 * 60.0
#: Seconds. A full server gives the place of a visitor who has done nothing for this long to a newcomer.
_IDLE = 30 * 60.0
#: Seconds between sweeps. A prepared download outlasts one, and goes at the second.
_SWEEP = 15.0
#: Collecting garbage stops every page for some tenths of a second. It waits for a sweep that has let go of
#: something, or until the server has grown by so many bytes.
_GROWTH = 200 * MB
#: Visitors are weighed again when the server has grown by so many bytes.
_WEIGHING_GROWTH = 25 * MB
#: The limits on visitors and memory allow everybody this much, so a lighter visitor is never the one to go.
_FAIR_SHARE = 4 * MB
#: A newcomer costs little, so they are turned away only when the server is past its memory by this share.
_SURGE = 0.2
#: Seconds for a dismissed visitor's page to let go of what it holds.
_LETTING_GO = 1.5

_FULL = "This server is full: it takes {} visitors at a time. Try again in a few minutes."
_NO_ROOM = "This server is short of memory just now. Try again in a minute."
_CLEARED = "so your session was cleared. Work that your browser keeps comes back when you continue."
_TOO_HEAVY = f"This server allows each visitor {{:,}} MB of memory. You reached that, {_CLEARED}"
_HEAVIEST = f"This server ran short of memory and you held the most, {_CLEARED}"
_IDLED = f"This server was full and you had been idle for half an hour, {_CLEARED}"


@dataclass
class _Visit:
    #: When it was last connected, and when it last ran a page.
    seen: float
    active: float
    #: What its session state held at the last run, and how many bytes that was when it was last weighed.
    held: list[object] = field(default_factory=list)
    weight: int = 0
    uploaded: int = 0
    #: Why it has no place, if it has none.
    refusal: str = ""


class Visitors:
    def __init__(self, settings: Settings, sessions: Sessions) -> None:
        self._settings, self._sessions = settings, sessions
        self._visits: dict[str, _Visit] = {}
        self._lock = threading.Lock()
        self._garbage = self._crowded = False
        self._swept = self._freed = 0.0
        #: Bytes past the limit that no visitor accounts for, as while kernels compile.
        self._unaccounted = 0
        self._collected_at_size = self._weighed_at_size = memory.resident()

    def admit(self, session: str, held: Iterable[object], now: float) -> str:
        """Note a run of a page. Returns why the visitor has no place, if so, until they are forgotten."""
        with self._lock:
            if session not in self._visits:
                self._visits[session] = _Visit(now, now, refusal=self._objection(now))
            visit = self._visits[session]
            visit.active, visit.held = now, [] if visit.refusal else list(held)
            memory.UNWEIGHED.add(session)
            return visit.refusal

    def forget(self, session: str) -> None:
        with self._lock:
            if visit := self._visits.pop(session, None):
                visit.held = []
            memory.UNWEIGHED.discard(session)

    def _objection(self, now: float) -> str:
        if not self._settings.public:
            return ""
        here = {s: v for s, v in self._visits.items() if not v.refusal and self._sessions.is_connected(s)}
        if self._crowded and here:
            return _NO_ROOM
        if len(here) < self._settings.visitors:
            return ""
        idlest = min(here, key=lambda session: here[session].active)
        if now - here[idlest].active < _IDLE:
            return _FULL.format(self._settings.visitors)
        self._dismiss(idlest, here[idlest], _IDLED)
        return ""

    def _dismiss(self, session: str, visit: _Visit, why: str) -> None:
        _log.warning("A visitor was told: %s", why)
        visit.refusal, visit.held, visit.weight = why, [], 0
        self._garbage = True
        self._sessions.rerun(session)

    def watch(self) -> None:
        while True:
            time.sleep(_ROUND)
            try:
                self.do_round(time.monotonic())
            except Exception:
                _log.exception("clearing up failed")
                time.sleep(_SWEEP)

    def do_round(self, now: float) -> None:
        for session, visit in self._each():
            if self._sessions.is_connected(session):
                visit.seen = now
        if now - self._swept >= _SWEEP:
            self._sweep(now, _AWAY, _SHELVED)
        if memory.resident() - self._collected_at_size > _GROWTH:
            self._collect()
        if self._settings.public:
            self._hold_each_to_the_limit()
            self._hold_all_to_the_limit(now)

    def _each(self) -> list[tuple[str, _Visit]]:
        with self._lock:
            return list(self._visits.items())

    def _sweep(self, now: float, away: float, shelved: float) -> None:
        """Let go of sessions and results that nobody has wanted for so many seconds."""
        gone = [
            session
            for session, visit in self._each()
            if now - visit.seen >= away and not self._sessions.is_connected(session)
        ]
        for session in gone:
            self.forget(session)
        self._sessions.close(gone)
        self._sessions.age_downloads()
        self._swept = now
        if STORE.expire(shelved) or gone or self._garbage:
            self._collect()

    def _collect(self) -> None:
        memory.give_back()
        self._garbage, self._collected_at_size = False, memory.resident()

    def _hold_each_to_the_limit(self) -> None:
        most, size = self._settings.visitor_bytes, memory.resident()
        grown = size - self._weighed_at_size > _WEIGHING_GROWTH
        self._weighed_at_size = size if grown else min(size, self._weighed_at_size)
        shelved = STORE.shelved() if grown else []
        for session, visit in self._each():
            if visit.refusal:
                self._sessions.drop_uploads(session)
                continue
            visit.uploaded = self._sessions.uploaded_bytes(session)
            if grown and session in memory.UNWEIGHED:
                memory.UNWEIGHED.discard(session)
                weight = memory.bytes_of(visit.held, most, shelved)
                visit.weight = most + 1 if weight is None else weight
            if visit.weight + visit.uploaded > most:
                self._dismiss(session, visit, _TOO_HEAVY.format(most // MB))

    def _excess(self) -> int:
        return memory.resident() + memory.resident_in_workers() - self._settings.memory

    def _hold_all_to_the_limit(self, now: float) -> None:
        """Free first what nobody will miss, and then the sessions of those who hold the most."""
        if now - self._freed < _LETTING_GO:
            return
        excess = self._excess()
        self._crowded = excess > _SURGE * self._settings.memory
        if excess <= self._unaccounted:
            self._unaccounted = self._unaccounted if excess > 0 else 0
            return
        self._garbage, dismissed, began = True, False, time.monotonic()
        self._sweep(now, away=0, shelved=0)
        excess = self._excess()
        for session, visit in sorted(self._each(), key=lambda x: -x[1].weight - x[1].uploaded):
            weight = visit.weight + visit.uploaded
            if excess > 0 and weight > _FAIR_SHARE and not visit.refusal:
                excess, dismissed = excess - weight, True
                self._dismiss(session, visit, _HEAVIEST)
        self._unaccounted = 0 if dismissed else max(0, excess + _WEIGHING_GROWTH)
        self._freed = now + time.monotonic() - began
