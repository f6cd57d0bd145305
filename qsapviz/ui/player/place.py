"""Which method the visitor's stepper shows. It stands in the address as ``?show=``, so a reload keeps it."""

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import state
from qsapviz.views.player import DEFAULT, parse_show

_SHOWN, _ADDRESSED = "stepper-show", "stepper-addressed"


def shown() -> str:
    """The ``show`` text of the run in the stepper."""
    return st.session_state.get(_SHOWN, DEFAULT)


def choose(show: str, step: int | None = None) -> None:
    """Have the stepper show this method of the current instance. Callbacks may call this."""
    st.session_state[_SHOWN] = str(parse_show(show))
    if state.workspace().part is not None:
        state.show_part(None)
    state.workspace().start = step


def open_in_stepper(show: str, step: int | None = 0) -> None:
    """Go to the stepper, on this method. Not for callbacks, where Streamlit cannot change the page."""
    choose(show, step)
    st.switch_page(navigation.page("stepper"))


def inner_step() -> int | None:
    """The step of an inner run that a link asked for. It is given once."""
    text = st.query_params.pop("inner", "")
    return int(text) if text.isdecimal() and len(text) < 9 else None


def follow_address() -> str:
    """Take the method from the address if that has changed, or else write it there. Returns any complaint."""
    asked, complaint = st.query_params.get("show"), ""
    if asked is not None and asked != st.session_state.get(_ADDRESSED):
        try:
            st.session_state[_SHOWN] = str(parse_show(asked))
        except InputError as error:
            complaint = str(error)
    wanted = st.session_state[_ADDRESSED] = None if shown() == DEFAULT else shown()
    if wanted is None:
        st.query_params.pop("show", None)
    elif wanted != asked:
        st.query_params["show"] = wanted
    return complaint
