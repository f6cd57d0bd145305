"""The tab "Set homework": choose the exercises, see them as a student does, and get the link or the file."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.model import InputError
from qsapviz.teaching.exercises import LEVELS, TOPICS
from qsapviz.teaching.homework import assignment as assignments
from qsapviz.teaching.homework.assignment import Assignment, Task
from qsapviz.teaching.narration import short
from qsapviz.ui.components import mount
from qsapviz.ui.homework import draft as drafts
from qsapviz.ui.homework.doing import Desk, show_desk
from qsapviz.ui.homework.draft import Draft
from qsapviz.ui.homework.uploads import take_assignment
from qsapviz.ui.session import state
from qsapviz.ui.text import file_stem, plain, show_error, show_until_dismissed
from qsapviz.views.homework.link import PARAMETER, token_of

_ERROR = "setting-error"
# An exercise's buttons show their icons alone; the words stay for screen readers.
_STYLE = """<style>
[class*="st-key-setting-tool-"] button [data-testid="stMarkdownContainer"] {
  position: absolute; opacity: 0; width: 1px;
}
[class*="st-key-setting-tool-"] button span { gap: 0; }
</style>"""
_WITHOUT_BAR = "<style>div:has(> .st-key-instance-bar) { display: none; }</style>"
_TRIES = {1: "1 try, no feedback", 2: "2 tries, slips named", 3: "3 tries, slips named"}


def show() -> None:
    draft = drafts.current()
    desk: Desk | None = st.session_state.get("setting-preview")
    if desk is not None and st.session_state.get("setting-previewed") == draft.turn:
        st.html(_WITHOUT_BAR)
        show_desk(desk, _back_button)
    else:
        st.html(_STYLE)
        show_until_dismissed(_ERROR, show_error)
        left, right = st.columns([5, 3], gap="medium")
        with left:
            _heading(draft)
            _tasks(draft)
        with right:
            _rules(draft)
            if assignment := draft.assignment():
                _hand_out(assignment, draft)
    drafts.keep(draft)


def _back_button() -> None:
    st.button(
        "End the preview",
        icon=":material/close:",
        on_click=st.session_state.pop,
        args=("setting-preview", None),
    )


def _bound(draft: Draft, name: str) -> dict[str, Any]:
    """The arguments that tie a widget to one of the draft's fields."""
    key = f"setting-{name}-{draft.key}"
    st.session_state[key] = getattr(draft, name)
    return {"key": key, "on_change": lambda: setattr(draft, name, st.session_state[key])}


def _heading(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Title", max_chars=assignments.LONGEST_TITLE, **_bound(draft, "title"))
        st.button(
            "Ready assignment",
            help="Every topic once. What you are setting stays under Recent.",
            on_click=lambda: drafts.begin(assignments.ready_assignment()),
        )
        with st.popover("Open assignment"):
            take_assignment("setting-file", drafts.begin, _ERROR)
        st.button(
            "New",
            on_click=drafts.begin,
            args=(None,),
            disabled=not draft.tasks,
            help="This one stays under Recent.",
        )


def _tasks(draft: Draft) -> None:
    if not draft.tasks:
        st.info(
            "Add exercises below, or start from the ready assignment. You get one link or file for the class."
        )
    with st.container(gap="xsmall"):
        for k in range(len(draft.tasks)):
            _task(draft, k)
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, own in (("Add a generated exercise", False), ("Add one on the current instance", True)):
            st.menu_button(
                label,
                list(TOPICS),
                format_func=lambda topic: TOPICS[topic].title,
                key=f"setting-add-{own}",
                icon=":material/add:",
                disabled=len(draft.tasks) >= assignments.MOST_TASKS,
                on_click=partial(_add, draft, own),
            )
        st.button(
            "Undo",
            icon=":material/undo:",
            help="The last change to the exercises",
            on_click=draft.undo,
            disabled=not draft.earlier,
        )


def _add(draft: Draft, own: bool) -> None:
    topic = st.session_state[f"setting-add-{own}"]
    st.session_state.pop(_ERROR, None)
    try:
        task = Task(topic, 1, drafts.new_seed(), instance=state.current() if own else None)
        draft.rearrange([*draft.tasks, task])
    except InputError as error:
        st.session_state[_ERROR] = f"{TOPICS[topic].title}: {error}"


def _task(draft: Draft, k: int) -> None:
    task, key = draft.tasks[k], f"setting-{draft.turn}-{k}"
    topic = TOPICS[task.topic]

    def change(name: str) -> None:
        if (value := st.session_state[f"{key}-{name}"]) is not None:
            draft.remember()
            draft.tasks[k] = replace(draft.tasks[k], **{name: value})

    def level_name(level: int) -> str:
        if task.instance is None:
            return f"Level {level}: {topic.levels[level][0]}"
        return f"Level {level}: {topic.aids[level - 1]}" if topic.aids else f"Level {level}"

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        source = "generated" if task.instance is None else plain(short(task.instance.name))
        st.markdown(
            f"**{k + 1}\\. {task.title}**  \n:gray[{counted(task.common.total, 'question')} ·] {source}",
            width="stretch",
        )
        st.selectbox(
            f"Level of exercise {k + 1}",
            LEVELS,
            LEVELS.index(task.level),
            level_name,
            f"{key}-level",
            on_change=partial(change, "level"),
            label_visibility="collapsed",
            width=235,
            disabled=task.instance is not None and topic.aids is None,
        )
        st.number_input(
            f"Points for exercise {k + 1}",
            0.0,
            float(assignments.MOST_POINTS),
            float(task.points),
            1.0,
            "%g",
            f"{key}-points",
            on_change=partial(change, "points"),
            label_visibility="collapsed",
            width=60,
        )
        st.caption("points", width="content")
        before, after = draft.tasks[:k], draft.tasks[k + 1 :]
        for icon, label, action in (
            (
                "casino",
                "Draw other numbers",
                lambda: draft.rearrange([*before, replace(task, seed=drafts.new_seed()), *after]),
            ),
            ("arrow_upward", "Move up", lambda: draft.rearrange([*before[:-1], task, *before[-1:], *after])),
            ("delete", "Remove", lambda: draft.rearrange([*before, *after])),
        ):
            st.button(
                f"{label}: exercise {k + 1}",
                key=f"setting-tool-{draft.turn}-{k}-{icon}",
                icon=f":material/{icon}:",
                help=label,
                disabled=icon == "arrow_upward" and not before,
                on_click=action,
            )


def _rules(draft: Draft) -> None:
    st.text_area(
        "Instructions",
        max_chars=assignments.LONGEST_INSTRUCTIONS,
        placeholder="Which identifier to type, where to hand in, and by when",
        height=124,
        **_bound(draft, "instructions"),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Tries",
            list(_TRIES),
            format_func=_TRIES.__getitem__,
            label_visibility="collapsed",
            width=190,
            **_bound(draft, "tries"),
        )
        st.toggle(
            "Own numbers for each student",
            help="They follow from the identifier typed. Your own instances keep their graph, and their costs vary.",
            **_bound(draft, "personal"),
        )


def _hand_out(assignment: Assignment, draft: Draft) -> None:
    def preview() -> None:
        st.session_state.update(
            {"setting-preview": Desk(draft.assignment() or assignment), "setting-previewed": draft.turn}
        )
        st.session_state["homework-student"] = "student 1"

    with st.container(border=True):
        questions = sum(task.common.total for task in assignment.tasks)
        st.markdown(f"{counted(questions, 'question')} · {assignment.points:g} points")
        with st.container(horizontal=True):
            st.button("Preview as a student", icon=":material/visibility:", on_click=preview)
            # The link waits for this click, which also delivers whatever was being typed.
            if st.button("Hand out", type="primary", icon=":material/link:"):
                draft.handed_out = assignment
                _link_and_file(assignment)
        if (handed := draft.handed_out) and handed.code != assignment.code:
            st.warning(
                "This is no longer the version that you handed out: the class's files will not fit it."
            )
            st.button("Back to the version handed out", on_click=drafts.begin, args=(handed, None, True))
        st.caption("The app can solve any exercise, so this is for homework and not for examinations.")


@st.dialog("Hand out the link or the file")
def _link_and_file(assignment: Assignment) -> None:
    if token := token_of(assignment):
        mount("homework/link", {"path": f"practice?{PARAMETER}={token}"}, "setting-link")
    else:
        st.info("This is too long for a link. Hand out the file: students open it under Practice, Homework.")
    st.download_button(
        "Assignment file",
        partial(assignments.write_assignment, assignment),
        f"{file_stem(assignment.title)}.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
    )
    st.caption(
        "Marking needs this version. This browser keeps it under Recent, as a handout, but keep the link or the "
        "file too. You can still change the title, the instructions and the points."
    )
