"""Which method the visitor's stepper shows, and from which step: ``?show=`` and ``?step=`` in the address."""

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import address, state
from qsapviz.views.player import DEFAULT, parse_show

_SHOWN, _INNER = "stepper-show", "stepper-inner"


def shown() -> str:
    """The ``show`` text of the run in the stepper. Another instance keeps the method, but not its choices."""
    show, fingerprint = st.session_state.get(_SHOWN, (DEFAULT, None))
    if fingerprint != state.current().fingerprint:
        _keep(parse_show(show).key)
    return st.session_state[_SHOWN][0]


def _keep(show: str) -> None:
    st.session_state[_SHOWN] = (str(parse_show(show)), state.current().fingerprint)


def choose(show: str, step: int | None = None) -> None:
    """Have the stepper show this method of the current instance. Callbacks may call this."""
    _keep(show)
    state.workspace().start = step


def open_in_stepper(show: str, step: int | None = 0) -> None:
    """Go to the stepper, on this method. Not for callbacks, where Streamlit cannot change the page."""
    choose(show, step)
    st.switch_page(navigation.page("stepper"))


def inner_step() -> int | None:
    """The step of an inner run that the address asked for. It is given once."""
    return st.session_state.pop(_INNER, None)


def follow_address() -> str:
    """On arrival, take the method and the step from the address; then write the method there. Returns any complaint."""
    complaint, fingerprint = "", state.current().fingerprint
    # Back may lead to a step of an instance that has been replaced since.
    is_same_instance = st.session_state.get(_SHOWN, (None, fingerprint))[1] == fingerprint
    if address.is_new("show"):
        try:
            _keep(address.get("show") or DEFAULT)
        except InputError as error:
            complaint = str(error)
    step, inner = address.take("step"), address.whole(address.take("inner"))
    if step is not None and is_same_instance:
        state.workspace().start, st.session_state[_INNER] = address.whole(step) or 0, inner
    address.put("show", None if shown() == DEFAULT else shown())
    return complaint
