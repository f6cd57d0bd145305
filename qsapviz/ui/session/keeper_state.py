"""What a session holds of its kept work: what goes to the browser, and what has come back."""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

#: Each list of requests to the browser keeps its latest so many.
MOST_ASKED = 40
#: The browser may skip a run's data, so work is sent until it is this old.
SECONDS_SENT = 10.0
#: Ends the loop of a page that answers returned work with a rerun.
_MOST_HANDED_OVER = 20

#: A work's kind and key.
Slot = tuple[str, str | None]


class Work(NamedTuple):
    """What came back. An older release may have written ``payload``, or something may have damaged it."""

    key: str
    payload: Any


class Growing(NamedTuple):
    keep: Callable[[], bool]
    name: str


class Interruption(NamedTuple):
    """The runs, by name, that were going when this tab's last session ended."""

    runs: list[str]
    by_restart: bool


@dataclass
class Delivery:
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
class Keeper:
    session: str = field(default_factory=lambda: secrets.token_hex(8))
    began: float = field(default_factory=time.monotonic)
    greeted: bool = False
    interruption: Interruption | None = None
    #: What the browser has been asked for, and whether the answer is still welcome.
    asked: dict[Slot, bool] = field(default_factory=dict)
    #: What has come back. With no key: the work of that kind that the tab had open.
    returned: dict[Slot, Delivery] = field(default_factory=dict)
    #: The stored versions that each work came from, and so replaces under Recent: their ids and digests.
    bases: dict[Slot, list[tuple[str, str]]] = field(default_factory=dict)
    works: dict[Slot, dict[str, Any]] = field(default_factory=dict)
    kept_at: dict[Slot, float] = field(default_factory=dict)
    #: Counts the changes to ``works``, so that the browser can tell old data from new.
    serial: int = 0
    growing: dict[str, Growing] = field(default_factory=dict)
    #: The work whose other versions this run wants, and those that have arrived, by id and digest.
    watched: Slot | None = None
    others: dict[tuple[str, str], Delivery] = field(default_factory=dict)
    #: Each with a serial number, and whether every tab's copy is to go.
    dropped: dict[Slot, tuple[str, bool]] = field(default_factory=dict)
    chosen: dict[str, Delivery] = field(default_factory=dict)
    #: Where the work just chosen under Recent was left: a page's name and its query.
    destination: tuple[str, dict[str, str]] | None = None
    #: The serial number of the last choice, which the browser repeats until it sees it here.
    choice: object = None
    page: str = ""
    run: int = 0


def this_keeper() -> Keeper:
    if "keeping" not in st.session_state:
        st.session_state["keeping"] = Keeper()
    return st.session_state["keeping"]
