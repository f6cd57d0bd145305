"""Practice: seeded exercises, marked step by step."""

from functools import partial

import streamlit as st

from qsapviz.formats.wording import quoted
from qsapviz.model import InputError
from qsapviz.teaching.exercises import LEVELS, exercise
from qsapviz.teaching.practice import Attempt
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_until_dismissed
from qsapviz.views.layout import positions_of
from qsapviz.views.practice import question_data

_MOST_ATTEMPTS = 12
_LARGEST_SEED = 999_999


def show() -> None:
    _check_address()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # Both are in the address, so that a lecturer can hand out the exercise as a link.
        level = st.selectbox(
            "Level", list(LEVELS), key="level", width=90, bind="query-params", persist_state="session"
        )
        seed = st.number_input(
            "Seed",
            1,
            _LARGEST_SEED,
            key="seed",
            width=140,
            bind="query-params",
            persist_state="session",
            help="Everybody with the same level and seed gets the same exercise. The page's address has both.",
        )
        attempt = _attempt(level, seed)
        points, answered = attempt.score
        st.markdown(
            f"**Level {LEVELS[level].title}**  \nScore: **{points:g}** of {answered} so far. "
            ":gray[One point at the first try, a half later, none once the answer is shown.]",
            width="stretch",
        )
        student = st.text_input(
            "Your name, for the result", key="student", width=190, max_chars=80, persist_state="session"
        )
        st.download_button(
            "Result",
            partial(attempt.result_csv, student),
            f"practice-level{level}-seed{seed}.csv",
            "text/csv",
            on_click="ignore",
            disabled=not answered,
            icon=":material/download:",
        )
    if attempt.finished:
        _summary(attempt)
        return
    shown = attempt.current.question.instance
    positions = state.remember("practice-positions", shown.fingerprint, lambda: positions_of(shown))
    data = {**question_data(attempt, positions), "notice": st.session_state.pop("practice-notice", None)}
    mount("practice", data, "practice", partial(_receive, attempt, data["id"]))


def _check_address() -> None:
    """The widgets would pass over a mistyped class link in silence."""
    for name, most in (("level", max(LEVELS)), ("seed", _LARGEST_SEED)):
        text = st.query_params.get(name, "1")
        if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= most):
            st.session_state["practice-address"] = (
                f"The link's {name}, {quoted(text)}, is not from 1 to {most:,}. Check the level and the seed below."
            )
    with st.container():
        show_until_dismissed("practice-address", lambda message: st.warning(plain(message)))


def _attempts() -> dict[tuple[int, int], Attempt]:
    return st.session_state.setdefault("attempts", {})


def _attempt(level: int, seed: int) -> Attempt:
    """The visitor's attempt at this exercise. The last few are kept, so a change of seed loses nothing."""
    attempts = _attempts()
    earlier = attempts.pop((level, seed), None)
    attempts[level, seed] = earlier or Attempt(exercise(level, seed))
    if len(attempts) > _MOST_ATTEMPTS:
        del attempts[next(iter(attempts))]
    return attempts[level, seed]


def _start_again(level: int, seed: int) -> None:
    _attempts().pop((level, seed), None)


def _receive(attempt: Attempt, question: str, event: Event) -> None:
    if event.get("id") != question:
        return
    try:
        if event["type"] == "answer":
            attempt.answer(event["answer"])
        elif event["type"] == "reveal":
            attempt.reveal()
        else:
            attempt.advance()
    except InputError as error:
        st.session_state["practice-notice"] = str(error)


def _summary(attempt: Attempt) -> None:
    points, total = attempt.score
    level, seed = attempt.exercise.level, attempt.exercise.seed
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Finished: {points:g} of {total} points. Result, above, saves this table as a file.")
        following = seed % _LARGEST_SEED + 1
        st.button(
            "Next exercise", type="primary", on_click=st.session_state.update, kwargs={"seed": following}
        )
        st.button("Start again", on_click=_start_again, args=(level, seed))
    st.table(
        [
            {
                "Question": f"{number}\\. {mark.question.title}",
                "Slips": ", ".join(dict.fromkeys(mark.slips)) + " (answer shown)" * mark.revealed,
                "Points": f"{mark.points:g}",
            }
            for number, mark in enumerate(attempt.marks, 1)
        ],
        hide_index=True,
        border="horizontal",
    )
