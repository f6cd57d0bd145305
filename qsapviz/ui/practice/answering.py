"""An attempt's current question on the page, for practice and for homework."""

from functools import partial

import streamlit as st

from qsapviz.model import InputError, Instance
from qsapviz.model.topology import Point
from qsapviz.teaching.practice import Attempt
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.views.layout import positions_of
from qsapviz.views.practice import question_data
from qsapviz.views.thumbnail import thumbnail


def show_question(attempt: Attempt, key: str) -> None:
    """``key`` names the attempt, and is the same after a reload."""
    data = question_data(attempt, _positions(attempt.current.question.instance), key)
    about, notice = st.session_state.get("practice-notice", ("", ""))
    data["notice"] = notice if about == data["id"] else None
    data["heard"] = st.session_state.get("practice-heard")
    mount("practice/sheet", data, "practice", partial(_receive, attempt, data["id"]))


def picture_of(instance: Instance) -> dict[str, object]:
    """For the list of recent work."""
    return state.remember(
        "practice-picture", instance.fingerprint, lambda: thumbnail(instance, _positions(instance))
    )


def _positions(instance: Instance) -> tuple[Point, ...]:
    return state.remember("practice-positions", instance.fingerprint, lambda: positions_of(instance))


def _receive(attempt: Attempt, question: str, event: Event) -> None:
    # The browser repeats an event until it is heard. That is harmless: the same answer again is no new try.
    st.session_state["practice-heard"] = event.get("serial")
    st.session_state.pop("practice-notice", None)
    if event.get("id") != question:
        return
    try:
        if event["type"] in ("answer", "commit"):
            attempt.answer(event["answer"])
        if event["type"] in ("next", "commit"):
            attempt.advance()
        elif event["type"] == "reveal":
            attempt.reveal()
    except InputError as error:
        st.session_state["practice-notice"] = question, str(error)
