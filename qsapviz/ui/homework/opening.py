"""Homework on the Practice page: from a link, from a file, or back from the browser.

While it is open the address has ``homework=``, with the link's token or else the word "file".
"""

import streamlit as st

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching import progress
from qsapviz.teaching.homework.assignment import Assignment, read_assignment, ready_assignment
from qsapviz.teaching.homework.submission import Homework, read_submission
from qsapviz.ui.homework.doing import ERROR, Desk, show_desk
from qsapviz.ui.homework.uploads import take_files
from qsapviz.ui.practice.answering import picture_of
from qsapviz.ui.session import keeping, state
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views.homework.link import PARAMETER, from_token, token_of

_KIND = "homework"
_FROM_FILE = "file"
_MOST_DESKS = 4


def _desks() -> dict[str, Desk]:
    return st.session_state.setdefault("homework-desks", {})


def _current() -> Desk | None:
    return _desks().get(st.session_state.get("homework-open", ""))


def _open(assignment: Assignment) -> Desk:
    desks = _desks()
    desk = desks[assignment.code] = desks.pop(assignment.code, Desk(assignment))
    desk.assignment = assignment
    if len(desks) > _MOST_DESKS:
        del desks[next(iter(desks))]
    st.session_state["homework-open"] = assignment.code
    return desk


def leave() -> None:
    st.session_state.pop("homework-open", None)
    st.session_state.pop("homework-token", None)
    st.query_params.pop(PARAMETER, None)


def show_if_open() -> bool:
    """Draw the page, if it is homework's turn."""
    token = st.query_params.get(PARAMETER)
    if chosen := keeping.chosen(_KIND):
        _resume(chosen, replacing=True)
    elif token is None and _current() is None:
        return False
    elif token not in (None, _FROM_FILE, st.session_state.get("homework-token")):
        try:
            _open(from_token(str(token)))
        except InputError as error:
            _ask_for_file(f"{error} Copy the whole link again, or open the assignment's file.")
            return True
    if token is not None and (work := keeping.recall(_KIND)):
        _resume(work, replacing=_current() is None)
    if (desk := _current()) is None:
        _ask_for_file("")
        return True
    # The session holds only the last few students' work, so whoever comes back is looked up again.
    if (last := st.session_state.get("homework-seated", desk.key)) != desk.key:
        keeping.release(_KIND, last)
    st.session_state["homework-seated"] = desk.key
    if desk.homework is not None and (work := keeping.recall(_KIND, desk.key)):
        _resume(work, replacing=False)

    address = (
        state.remember("homework-address", desk.assignment, lambda: token_of(desk.assignment)) or _FROM_FILE
    )
    st.session_state["homework-token"] = address
    if token != address:
        st.query_params[PARAMETER] = address
    show_desk(desk, lambda: _tools(desk))
    _keep(desk, address)
    return True


def _resume(work: keeping.Work, replacing: bool) -> None:
    """Take up kept work: any if ``replacing``, and otherwise only that on the open assignment."""
    desk = _current()
    if not replacing and not (desk and work.key.startswith(desk.assignment.code)):
        return
    try:
        assignment, homework = progress.homework_from_dict(work.payload)
    except InputError as error:
        st.session_state[ERROR] = f"The answers that this browser kept cannot be read. {error}"
        return
    if replacing or desk is None:
        desk = _open(assignment)
    if homework is not None:
        desk.seat(homework)


def _keep(desk: Desk, address: str) -> None:
    """Until there is an answer the work has a key of its own, so that it cannot hide the student's earlier work."""
    assignment, homework = desk.assignment, desk.homework
    payload = progress.homework_to_dict(assignment, homework)
    if homework is None or not homework.answered:
        keeping.keep(_KIND, assignment.code, assignment.title, payload, listed=False)
    else:
        picture = picture_of(homework.attempts[homework.open].exercise.instance)
        note = f"{homework.student} · {homework.answered} of {homework.total} answered"
        keeping.keep(_KIND, desk.key, assignment.title, payload, picture, note, query={PARAMETER: address})


def _tools(desk: Desk) -> None:
    def go_on(files: list[Source]) -> None:
        st.session_state.pop(ERROR, None)
        try:
            desk.seat(Homework.handed_in(desk.assignment, read_submission(files[0].data)))
        except InputError as error:
            st.session_state[ERROR] = f"{files[0].name}: {error}"

    if desk.homework is None:
        with st.popover("Go on from a file", icon=":material/upload:"):
            take_files("The file that Hand in saved, perhaps on another computer", "homework-answers", go_on)
    st.button(
        "Leave", on_click=leave, icon=":material/close:", help="Back to practice. The answers are kept."
    )


def _use_file(files: list[Source]) -> None:
    st.session_state.pop(ERROR, None)
    try:
        _open(read_assignment(files[0].data))
    except InputError as error:
        hint = " Open the assignment first, and then go on from this file." * ("a submission" in str(error))
        st.session_state[ERROR] = f"{files[0].name}: {error}{hint}"
    else:
        st.query_params.pop(PARAMETER, None)


def _ask_for_file(problem: str) -> None:
    if problem:
        show_error(problem)
    show_errors()
    take_files("Open the assignment's file", "homework-file", _use_file, width=500)
    st.button("Go to practice", on_click=leave)


def show_errors() -> None:
    show_until_dismissed(ERROR, show_error)


def open_button() -> None:
    def try_ready() -> None:
        _open(ready_assignment())

    with st.popover("Homework", icon=":material/assignment:"):
        take_files("Open an assignment's file", "homework-file", _use_file)
        st.button("Try the ready assignment", on_click=try_ready)
