"""The box for every number that is typed on a page.

``st.number_input`` is the browser's own box, which drops a comma in silence and so turns 2,5 into 25.
This one takes text, and reads it by the rules for a table's cell.
"""

import math
import re
from collections.abc import Callable
from typing import Any, TypeVar, cast

import streamlit as st

from qsapviz.formats.text.numerals import read_number
from qsapviz.model import InputError
from qsapviz.ui.text import plain
from qsapviz.words.wording import quoted

N = TypeVar("N", int, float, "float | None")

#: One mark before three digits, as in 1,200 and 1.200.
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def number_box(
    label: str,
    least: float,
    most: float,
    value: N,
    *,
    key: str,
    on_change: Callable[[], object] | None = None,
    **options: Any,
) -> N:
    """Ask for a number from ``least`` to ``most``: a whole one if ``value``, the first on show, is an ``int``.

    The number is ``st.session_state[key]``, which may be set before the box is drawn and outlives a change of
    page. Text that cannot be used is refused with its cause, and the box goes back to the number in use.
    If ``value`` is None the box may be empty. ``options`` are those of ``st.text_input``; it cannot be in a form.
    """
    state, text_key, refusal_key = st.session_state, text_key_of(key), f"{key}-refusal"

    def typed() -> None:
        text = state[text_key].strip()
        try:
            emptied = value is None and not text
            number = None if emptied else read_typed(text, least, most, whole=isinstance(value, int))
        except InputError as error:
            state[refusal_key] = str(error)
            return
        if number != state.get(key):
            state[key] = number
            if on_change:
                on_change()

    number = state.setdefault(key, value)
    if number is not None and not least <= number <= most:
        number = state[key] = value
    written = "" if number is None else _written(number)
    # A box that first appears later, as in a popover, shows its default. One on show must be set, which replaces
    # whatever is being typed. Streamlit complains if it is given both.
    default = written
    if state.get(text_key, written) != written:
        state[text_key], default = written, ""
    st.text_input(label, default, key=text_key, on_change=typed, autocomplete="off", **options)
    if refusal := state.pop(refusal_key, None):
        stays = f"The box stays {f'at {written}' if written else 'empty'}."
        st.toast(plain(f"{refusal} {stays}"), icon=":material/error:", duration="long")
    return cast(N, number)


def text_key_of(key: str) -> str:
    """The key of the box's own widget. ``web/browser/streamlit.js`` knows the boxes by it."""
    return f"number-box-{key}"


def read_typed(text: str, least: float, most: float, whole: bool) -> float:
    """The number that was meant, or an ``InputError`` that says why there is none."""
    if not text:
        raise InputError("A number is needed.")
    if _MAYBE_THOUSANDS.fullmatch(text):
        thousands = re.sub("[.,]", "", text)
        if whole:
            text = thousands
        elif "," in text or text.endswith("0"):  # 1.125 has no other spelling, so it is taken
            decimals = _written(read_number(text.replace(",", ".")))
            raise InputError(f"{quoted(text)} can be read in two ways: write {thousands} or {decimals}.")
    number = read_number(text)
    if math.isinf(number):
        raise InputError(f"{quoted(text)} is not a finite number.")
    if whole and not number.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number.")
    if number < least:
        raise InputError(f"{quoted(text)} is too small: the least is {_written(least)}.")
    if number > most:
        raise InputError(f"{quoted(text)} is too large: the most is {_written(most)}.")
    return int(number) if whole else number


def _written(number: float) -> str:
    return f"{number:.15g}"
