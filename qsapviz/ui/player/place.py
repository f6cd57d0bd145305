"""Which method the visitor's stepper shows. It stands in the address as ``?show=``, so a reload keeps it."""

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import state
from qsapviz.views.player import DEFAULT, parse_show

_SHOWN, _ADDRESSED = "stepper-show", "stepper-addressed"
MOMENT = "stepper-moment"


def shown() -> str:
    """The ``show`` text of the run in the stepper. Another instance keeps the method, but not its choices."""
    show, fingerprint = st.session_state.get(_SHOWN, (DEFAULT, None))
    space = state.workspace()
    # After a reload the address is read before the instance that it belongs to has come back.
    if fingerprint != space.instance.fingerprint:
        _keep(show if space.reloaded == space.revision else parse_show(show).key)
    return st.session_state[_SHOWN][0]


def _keep(show: str) -> None:
    st.session_state[_SHOWN] = (str(parse_show(show)), state.current().fingerprint)


def choose(show: str, step: int | None = None) -> None:
    """Have the stepper show this method of the current instance. Callbacks may call this."""
    _keep(show)
    state.workspace().start = step


def open_in_stepper(show: str, step: int | None = 0, moment: int | None = None) -> None:
    """Go to the stepper, on this method. Not for callbacks, where Streamlit cannot change the page.

    ``moment`` opens LI_Red on that step of its reductions, even one that the run passes over.
    """
    choose(show, step)
    st.session_state[MOMENT] = moment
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
            _keep(asked)
        except InputError as error:
            complaint = str(error)
    wanted = st.session_state[_ADDRESSED] = None if shown() == DEFAULT else shown()
    if wanted is None:
        st.query_params.pop("show", None)
    elif wanted != asked:
        st.query_params["show"] = wanted
    return complaint
