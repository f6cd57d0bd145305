"""Homework on the Practice page: from a link, from a file, or back from the browser.

While it is open the address has ``homework=``, with the link's token or else the word "file". Once a student
has begun it also has ``seat=``. A reload has that and the class's link does not, so on a shared computer the next
student is asked who they are.
"""

from functools import partial

import streamlit as st

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching import progress
from qsapviz.teaching.documents import digest
from qsapviz.teaching.homework.assignment import Assignment, identity, read_assignment, ready_assignment
from qsapviz.teaching.homework.submission import Homework
from qsapviz.ui.homework.desk import Desk
from qsapviz.ui.homework.doing import ERROR, REMINDER, show_desk
from qsapviz.ui.homework.uploads import closing_popover, take_files
from qsapviz.ui.practice.answering import picture_of
from qsapviz.ui.session import address, keeping, state
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views.homework.link import PARAMETER, from_token, token_of

_KIND = "homework"
_FROM_FILE, _SEAT = "file", "seat"
_MOST_DESKS = 4


def _desks() -> dict[str, Desk]:
    return st.session_state.setdefault("homework-desks", {})


def _current() -> Desk | None:
    return _desks().get(st.session_state.get("homework-open", ""))


def _open(assignment: Assignment) -> Desk:
    desks = _desks()
    desk = desks[assignment.code] = desks.pop(assignment.code, Desk(assignment))
    desk.assignment = assignment
    desk.vacate()
    if len(desks) > _MOST_DESKS:
        del desks[next(iter(desks))]
    st.session_state["homework-open"] = assignment.code
    return desk


def leave() -> None:
    if (desk := _current()) and desk.homework and desk.homework.answered and not desk.homework.is_saved:
        st.session_state["notice"] = REMINDER
    st.session_state.pop("homework-open", None)
    st.session_state.pop("homework-token", None)
    address.put(PARAMETER, None)
    address.put(_SEAT, None)


def show_if_open() -> bool:
    """Draw the page, if it is homework's turn."""
    token = address.get(PARAMETER)
    if address.is_new(PARAMETER):
        _arrive(token, address.get(_SEAT))
    if chosen := keeping.chosen(_KIND):
        _resume(chosen, chosen=True)
    elif token is None and _current() is None:
        return False
    elif token not in (None, _FROM_FILE, st.session_state.get("homework-token")):
        try:
            _open(from_token(str(token)))
        except InputError as error:
            _ask_for_file(f"{error} Copy the whole link again, or open the assignment's file.")
            return True
    if token is not None and (work := keeping.recall(_KIND)):
        _resume(work, chosen=False)
    if (desk := _current()) is None:
        _ask_for_file("")
        return True
    # The session holds only the last few students' work, so whoever comes back is looked up again.
    if (last := st.session_state.get("homework-seated", desk.key)) != desk.key:
        keeping.release(_KIND, last)
    st.session_state["homework-seated"] = desk.key
    if desk.homework is not None:
        _join_kept(desk)

    token = (
        state.remember("homework-address", desk.assignment, lambda: token_of(desk.assignment)) or _FROM_FILE
    )
    st.session_state["homework-token"] = token
    address.put(PARAMETER, token)
    address.put(_SEAT, _seat_of(desk.homework) if desk.homework else None)
    show_desk(desk, _leave_button, partial(_forget, desk))
    _keep(desk, token)
    return True


def _seat_of(homework: Homework) -> str:
    return digest([homework.assignment.code, identity(homework.student)])[:8]


def _arrive(token: str | None, seat: str | None) -> None:
    """Back may lead to plain practice, or to a seat that has been left since."""
    if token is None:
        leave()
    for code, desk in _desks().items():
        for homework in list(desk.students.values()):
            if _seat_of(homework) == seat:
                desk.seat(homework.student)
                st.session_state.update({"homework-open": code, "homework-token": token})
    address.put(PARAMETER, token)


def _read(work: keeping.Work) -> tuple[Assignment | None, Homework | None]:
    try:
        return progress.homework_from_dict(work.payload)
    except InputError as error:
        st.session_state[ERROR] = f"The answers that this browser kept cannot be read. {error}"
        return None, None


def _resume(work: keeping.Work, chosen: bool) -> None:
    """Take up work that was ``chosen`` under Recent, or what this tab had open before the page was loaded."""
    desk = _current()
    if desk and not chosen and (desk.students or not work.key.startswith(desk.assignment.code)):
        return
    assignment, homework = _read(work)
    if assignment is None:
        return
    if chosen or desk is None:
        desk = _open(assignment)
    if homework is not None and (chosen or address.get(_SEAT) == _seat_of(homework)):
        desk.take_kept(homework)


def _join_kept(desk: Desk) -> None:
    """All that the browser has of the seated student's work: this tab's, and every other's."""
    if (work := keeping.recall(_KIND, desk.key)) and (homework := _read(work)[1]):
        desk.take_kept(homework)
    others = [_read(work)[1] for work in keeping.others(_KIND, desk.key)]
    for homework in filter(None, others):
        desk.take_from_tab(homework)
    if others and all(others):
        keeping.supersede(_KIND, desk.key)


def _keep(desk: Desk, token: str) -> None:
    """Until there is an answer the work has a key of its own, so that it cannot hide the student's earlier work."""
    assignment, homework = desk.assignment, desk.homework
    payload = progress.homework_to_dict(assignment, homework)
    if homework is None or not homework.answered:
        keeping.keep(_KIND, assignment.code, assignment.title, payload, listed=False)
    else:
        picture = picture_of(homework.attempts[homework.open].exercise.instance)
        note = f"{homework.student} · {homework.answered} of {homework.total} answered"
        keeping.keep(_KIND, desk.key, assignment.title, payload, picture, note, query={PARAMETER: token})


def _forget(desk: Desk) -> None:
    keeping.drop(_KIND, desk.key, everywhere=True)
    desk.forget()
    st.session_state["notice"] = (
        "This browser has forgotten your answers. Take your file out of its downloads too."
    )


def _leave_button() -> None:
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
        address.put(PARAMETER, None)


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
        st.session_state["popover-homework-file"] = False
        _open(ready_assignment())

    with closing_popover("Homework", "homework-file", ":material/assignment:"):
        take_files("Open an assignment's file", "homework-file", _use_file)
        st.button("Try the ready assignment", on_click=try_ready)
