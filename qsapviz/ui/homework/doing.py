"""An assignment as a student sees it, on the Practice page and in the lecturer's preview."""

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.model import InputError
from qsapviz.teaching.homework.assignment import LONGEST_IDENTIFIER, Assignment, identity
from qsapviz.teaching.homework.submission import Homework, write_submission
from qsapviz.ui.practice.answering import show_question
from qsapviz.ui.text import file_stem, plain, show_error, show_until_dismissed

#: Where the session holds what has gone wrong with homework, until it is dismissed.
ERROR = "homework-error"
_MOST_STUDENTS = 6
_HAND_IN = "Give that file to your lecturer, as the instructions say. The app sends nothing."


@dataclass
class Desk:
    """An open assignment, the work of the students who have sat at it, and whose turn it is."""

    assignment: Assignment
    homework: Homework | None = None
    others: dict[str, Homework] = field(default_factory=dict)
    #: What to say of the file that was saved last, and how far the work had got then.
    receipt: tuple[str, int] = ("", -1)

    @property
    def key(self) -> str:
        return f"{self.assignment.code}:{identity(self.homework.student) if self.homework else ''}"

    def seat(self, homework: Homework) -> None:
        """Go on with this work, unless the same student has got further here."""
        student = identity(homework.student)
        known = self.others.pop(student, None)
        self.homework = known if known and _progress(known) > _progress(homework) else homework
        self.others = dict([*self.others.items(), (student, self.homework)][-_MOST_STUDENTS:])

    def vacate(self) -> None:
        self.homework, self.receipt = None, ("", -1)


def _progress(homework: Homework) -> int:
    return sum(1 + len(answers) for log in homework.answers for answers in log)


def show_desk(desk: Desk, tools: Callable[[], None]) -> None:
    """``tools`` draws the buttons at the end of the heading's line."""
    homework = desk.homework
    with st.container(horizontal=True, vertical_alignment="center"):
        title = f"**{plain(desk.assignment.title).strip()}**"
        if homework is None:
            st.markdown(f"### {title}", width="stretch", anchors=False)
        else:
            done = f"{homework.answered} of {homework.total} answered"
            st.markdown(f"{title} &ensp; {plain(homework.student)} · {done}", width="stretch")
            with st.popover("Instructions", icon=":material/info:"):
                _instructions(desk.assignment)
            _hand_in(desk, homework)
            st.button(
                "Not you?",
                on_click=desk.vacate,
                help="Go on under another identifier. These answers are kept.",
            )
        tools()
    with st.container():
        show_until_dismissed(ERROR, show_error)
        if homework is not None and desk.receipt[1] == _progress(homework):
            st.info(plain(desk.receipt[0]), icon=":material/download:")
    if homework is None:
        _welcome(desk)
    else:
        _exercises(desk, homework)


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
        "- Do the exercises in any order. This browser keeps your answers.\n"
        f"- At the end, **Hand in** saves them as a small file. {_HAND_IN}"
    )


def _welcome(desk: Desk) -> None:
    def start() -> None:
        st.session_state.pop(ERROR, None)
        try:
            desk.seat(Homework(desk.assignment, st.session_state["homework-student"]))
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
        own = "Your numbers depend on it, so check it before you start. " * assignment.personal
        st.caption(
            "Your student number, unless the instructions ask for something else. "
            f"{own}Capitals and spaces do not count. If you have begun in this browser, the same identifier "
            "brings your answers back."
        )
    with right, st.container(border=True):
        st.markdown(
            "\n".join(
                f"{k}. **{task.title}** :gray[{counted(task.common.total, 'question')}, {task.points:g} points]"
                for k, task in enumerate(assignment.tasks, 1)
            )
        )


def _hand_in(desk: Desk, homework: Homework, primary: bool = False) -> None:
    name = f"{file_stem(homework.assignment.title)}-{file_stem(homework.student)}.json"

    def saved() -> None:
        left = homework.total - homework.answered
        rest = f" It leaves {counted(left, 'question')} unanswered; you can go on and save again." * bool(
            left
        )
        desk.receipt = f"Saved {name}. {_HAND_IN}{rest}", _progress(homework)

    st.download_button(
        "Save the file to hand in" if primary else "Hand in",
        lambda: write_submission(homework.submission()),
        name,
        "application/json",
        on_click=saved,
        type="primary" if primary else "secondary",
        disabled=not homework.answered,
        icon=":material/download:",
    )


def _exercises(desk: Desk, homework: Homework) -> None:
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
        st.success(f"Every question is answered. Now save your answers as a file. {_HAND_IN}")
        _hand_in(desk, homework, primary=True)
