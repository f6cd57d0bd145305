"""Where the visitor is on a page stands in its address, so that Back, Forward and a reload return there.

The address is read when the visitor arrives at a page. From then on the session knows best, and the keeper writes
what pages ``put`` here (``views/web/address.js``). A page that is reached by the menu is as it was left.

Streamlit's own ``query_params`` and bound widgets are not used for writing: they rewrite the address of the page
that is being left, which is the one that Back returns to.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypedDict, TypeVar

import streamlit as st

from qsapviz.ui.serving import sessions

T = TypeVar("T")

_STREAMLITS_OWN = ("embed", "embed_options")


class AddressData(TypedDict):
    """None removes a parameter. ``visit`` makes the data new at each arrival, when the address may lack it."""

    page: str
    visit: int
    query: dict[str, str | None]


@dataclass
class _Address:
    page: str = ""
    visit: int = 0
    #: By page, the parameters that it has put.
    queries: dict[str, dict[str, str | None]] = field(default_factory=dict)
    #: The parameters that the visitor arrived with, and the names that the page has dealt with since.
    arrival: dict[str, str] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)
    #: After Back or Forward, a parameter that is absent means its default.
    is_complete: bool = False
    #: Whether this run has ended, so that only fragments can be running.
    is_sent: bool = False

    @property
    def query(self) -> dict[str, str | None]:
        return self.queries.setdefault(self.page, {})


def _address() -> _Address:
    return st.session_state.setdefault("address", _Address())


def is_new(name: str) -> bool:
    """Whether the visitor has just arrived with a word on this parameter, which the page has yet to ``put``."""
    address = _address()
    return name not in address.settled and (address.is_complete or name in address.arrival)


def get(name: str) -> str | None:
    address = _address()
    return address.arrival.get(name) if is_new(name) else address.query.get(name)


def put(name: str, text: str | None) -> None:
    """Have the address say this; None leaves the parameter out."""
    address = _address()
    address.settled.add(name)
    address.query[name] = text


def take(name: str) -> str | None:
    """What the visitor arrived with, once, of a parameter that browser code writes. Empty means its default."""
    if not is_new(name):
        return None
    address = _address()
    address.settled.add(name)
    return address.arrival.get(name, "")


def choice(name: str, options: Mapping[str, T] | Iterable[T], key: str, default: T | None = None) -> T:
    """Keep the widget with this ``key``, which is drawn next and with no default of its own, in the address.

    A mapping gives each option's word there. The default, which is left out, is the first unless one is given.
    """
    by_word = options if isinstance(options, Mapping) else {str(option): option for option in options}
    word_of = {option: word for word, option in by_word.items()}
    default = next(iter(word_of)) if default is None else default
    if is_new(name) or st.session_state.get(key) not in word_of:
        st.session_state[key] = by_word.get(get(name) or "", default)
    chosen: T = st.session_state[key]
    _show(name, None if chosen == default else word_of[chosen])
    return chosen


def number(name: str, allowed: range, key: str) -> int:
    """Like ``choice``, for a box with a whole number. The default is the smallest."""
    if is_new(name) or key not in st.session_state:
        given = whole(get(name))
        st.session_state[key] = given if given is not None and given in allowed else allowed[0]
    chosen: int = st.session_state[key]
    _show(name, None if chosen == allowed[0] else str(chosen))
    return chosen


def whole(text: str | None) -> int | None:
    """The whole number that a parameter spells, if it does."""
    return int(text) if text and text.isdecimal() and len(text) < 12 else None


def _show(name: str, text: str | None) -> None:
    changed = text != get(name)
    put(name, text)
    # A widget in a fragment runs only that, and the keeper stands outside.
    if changed and _address().is_sent:
        st.rerun()


def query() -> dict[str, str]:
    """The parameters that lead back to where the visitor is."""
    address = _address()
    unread = {name: text for name, text in address.arrival.items() if name not in address.settled}
    return {name: text for name, text in address.query.items() if text is not None} | unread


def arrive(page: str, given: Mapping[str, str], is_complete: bool = False) -> None:
    address = _address()
    address.page, address.is_complete = page, is_complete
    address.arrival = {name: text for name, text in given.items() if name.lower() not in _STREAMLITS_OWN}
    address.settled = set()
    address.visit += 1


def leave() -> None:
    """Make the next run an arrival, even at the same page."""
    _address().page = ""


def begin(page: str) -> None:
    """For the frame, before the page runs."""
    address = _address()
    address.is_sent = False
    if (went_back := sessions.came_by_back_or_forward()) or page != address.page:
        arrive(page, st.query_params.to_dict(), went_back)


def end() -> None:
    """For the frame, after the page has run."""
    address = _address()
    address.arrival, address.is_complete, address.is_sent = {}, False, True


def data() -> AddressData:
    address = _address()
    return {"page": address.page, "visit": address.visit, "query": dict(address.query)}
