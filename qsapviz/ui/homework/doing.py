"""An assignment as a student sees it, on the Practice page and in the lecturer's preview."""

from collections.abc import Callable

import streamlit as st

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.homework.assignment import LONGEST_IDENTIFIER, Assignment
from qsapviz.teaching.homework.submission import Homework, read_submission, write_submission
from qsapviz.ui.homework.desk import Desk
from qsapviz.ui.homework.uploads import closing_popover, take_files
from qsapviz.ui.practice.answering import show_question
from qsapviz.ui.text import file_stem, plain, show_error, show_until_dismissed
from qsapviz.words.wording import counted

#: Where the session holds what has gone wrong with homework, until it is dismissed.
ERROR = "homework-error"
REMINDER = "A browser may clear your answers. Before you stop, save a file with Hand in."
_HAND_IN = "Give that file to your lecturer. The app sends nothing."


def show_desk(desk: Desk, way_out: Callable[[], None], forget: Callable[[], None] | None = None) -> None:
    """``way_out`` draws the button at the end of the heading's line. ``forget`` erases the student's kept work."""
    homework = desk.homework
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = f"**{plain(desk.assignment.title).strip()}**"
        if homework is None:
            st.markdown(f"### {title}", width="stretch", anchors=False)
        else:
            done = f"{homework.answered} of {homework.total} answered"
            st.markdown(f"{title} &ensp; {plain(homework.student)} · {done}", width="stretch")
            with st.popover("Instructions"):
                _instructions(desk.assignment)
            _hand_in(homework)
        _go_on_from_a_file(desk)
        if homework is not None:
            st.button(
                "Not you?",
                on_click=desk.vacate,
                help="Go on under another identifier. These answers are kept.",
            )
        way_out()
    with st.container():
        show_until_dismissed(ERROR, show_error)
        if homework is not None:
            _joining(desk, homework)
    if homework is None:
        _welcome(desk)
    else:
        _exercises(desk, homework, forget)


def _go_on_from_a_file(desk: Desk) -> None:
    def use(files: list[Source]) -> None:
        st.session_state.pop(ERROR, None)
        try:
            desk.take_file(Homework.handed_in(desk.assignment, read_submission(files[0].data)))
        except InputError as error:
            st.session_state[ERROR] = f"{files[0].name}: {error}"

    with closing_popover("Go on from a file", "homework-answers"):
        take_files(
            "A file that Hand in saved. Its answers are joined with those here.", "homework-answers", use
        )


def _joining(desk: Desk, homework: Homework) -> None:
    """What has come from a file or another tab, and the question where two sets of answers differ."""
    if desk.notice and desk.notice.version == homework.version:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":blue[:material/info: {plain(desk.notice.text)}]", width="content")
            if desk.notice.before:
                st.button("Undo", on_click=desk.undo, type="tertiary", icon=":material/undo:")
    for number, rival in enumerate(homework.rivals):
        own, source = homework.attempts[rival.exercise], plain(rival.source)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"Exercise {rival.exercise + 1} has other answers in {source}. Which do you want?")
            for label, attempt in (("Keep those here", own), (f"Take those from {source}", rival.attempt)):
                st.button(
                    f"{label} ({attempt.answered} of {attempt.total})",
                    key=f"homework-rival-{number}-{attempt is own}",
                    on_click=desk.choose,
                    args=(rival, attempt is not own),
                )


def _instructions(assignment: Assignment) -> None:
    if assignment.instructions.strip():
        st.text(assignment.instructions)
    if assignment.tries == 1:
        tries = (
            "Each question takes one answer, and you are not told whether it is right. "
            "Only a choice of reduction is checked, as the next question needs a legal one."
        )
    else:
        tries = (
            f"A question has {assignment.tries} tries: a point at the first, a half later. "
            "One with a few options takes one answer, without feedback."
        )
    st.markdown(
        f"- {tries}\n"
        "- No answer is ever shown. Later questions build on yours, so a slip costs only once.\n"
        f"- Do the exercises in any order. **Hand in** saves your answers as a file, at any stage. {_HAND_IN}"
    )


def _welcome(desk: Desk) -> None:
    def start() -> None:
        st.session_state.pop(ERROR, None)
        try:
            desk.seat(st.session_state["homework-student"]).open_first_unfinished()
        except InputError:
            st.session_state[ERROR] = f"Type your identifier first, in up to {LONGEST_IDENTIFIER} characters."

    assignment = desk.assignment
    left, right = st.columns([3, 2], gap="large")
    with left:
        _instructions(assignment)
        with (
            st.form("homework-start", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.text_input("Your identifier", key="homework-student", max_chars=LONGEST_IDENTIFIER, width=320)
            st.form_submit_button("Start", type="primary", on_click=start)
        own = "Your numbers depend on it. " * assignment.personal
        st.caption(
            f"Your student number, unless the instructions ask for something else. {own}"
            "In this browser, the same identifier brings your answers back."
        )
    with right, st.container(border=True):
        st.markdown(
            "\n".join(
                f"{k}. **{task.title}** :gray[{counted(task.common.total, 'question')}, {task.points:g} points]"
                for k, task in enumerate(assignment.tasks, 1)
            )
        )


def _file_name(homework: Homework) -> str:
    return f"{file_stem(homework.assignment.title)}-{file_stem(homework.student)}.json"


def _state_of_the_file(homework: Homework) -> None:
    """Always one line, so that the question below does not jump."""
    left = homework.total - homework.answered
    if homework.is_saved:
        rest = f" It leaves {counted(left, 'question')} unanswered." * bool(left)
        st.markdown(f":green[:material/check: Saved {plain(_file_name(homework))}. {_HAND_IN}{rest}]")
    elif homework.saved:
        st.markdown(
            ":orange[:material/warning: Your file is out of date: the answers have changed. Hand in again.]"
        )
    else:
        st.markdown(f":gray[{REMINDER}]")


def _offer_to_forget(homework: Homework, forget: Callable[[], None]) -> None:
    with st.popover("Shared computer?", type="tertiary", icon=":material/person_off:"):
        st.markdown(
            "Whoever uses this browser next can open your answers. Check that you have "
            f"{plain(_file_name(homework))} first: it will be your only copy, and **Go on from a file** reads it."
        )
        st.button("Forget my answers here", type="primary", on_click=forget)


def _hand_in(homework: Homework, primary: bool = False) -> None:
    def saved() -> None:
        homework.saved = homework.version

    st.download_button(
        "Save the file to hand in" if primary else "Hand in",
        lambda: write_submission(homework.submission()),
        _file_name(homework),
        "application/json",
        on_click=saved,
        type="primary" if primary else "secondary",
        disabled=not homework.answered,
        icon=":material/download:",
    )


def _exercises(desk: Desk, homework: Homework, forget: Callable[[], None] | None) -> None:
    def go(number: int) -> None:
        homework.open = number

    with st.container(horizontal=True, gap="xsmall"):
        for k, (task, attempt) in enumerate(zip(homework.assignment.tasks, homework.attempts, strict=True)):
            st.button(
                f"{k + 1}\\. {task.title}",
                key=f"homework-exercise-{k}",
                type="primary" if k == homework.open else "secondary",
                icon=":material/check:" if attempt.finished else None,
                on_click=go,
                args=(k,),
            )
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        _state_of_the_file(homework)
        if forget and homework.is_saved:
            _offer_to_forget(homework, forget)
    attempt = homework.attempts[homework.open]
    if not attempt.finished:
        show_question(attempt, f"{desk.key}:{homework.open}")
        return
    left = [k for k, other in enumerate(homework.attempts) if not other.finished]
    if left:
        st.success(f"Exercise {homework.open + 1} is done. {counted(len(left), 'exercise')} to go.")
        following = next((k for k in left if k > homework.open), left[0])
        st.button("Next exercise", type="primary", on_click=go, args=(following,))
    else:
        st.success("Every question is answered.")
        _hand_in(homework, primary=True)
