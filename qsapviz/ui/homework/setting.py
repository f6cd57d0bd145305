"""The tab "Set homework": choose the exercises, see them as a student does, and hand them out or print them."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from qsapviz.model import InputError
from qsapviz.teaching.exercises import LEVELS, TOPICS
from qsapviz.teaching.homework import assignment as assignments
from qsapviz.teaching.homework.assignment import Assignment, Task
from qsapviz.teaching.homework.draft import Draft
from qsapviz.ui.components import mount
from qsapviz.ui.homework import draft as drafts
from qsapviz.ui.homework.desk import Desk
from qsapviz.ui.homework.doing import show_desk
from qsapviz.ui.homework.draft import ERROR, Bench
from qsapviz.ui.homework.handing_out import link_and_file, on_paper
from qsapviz.ui.homework.uploads import closing_popover, take_assignment
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error, show_until_dismissed
from qsapviz.words.shortening import short
from qsapviz.words.wording import counted

# An exercise's menu shows its icon alone; the words stay for screen readers.
_STYLE = """<style>
[class*="st-key-setting-menu-"] button [data-testid="stMarkdownContainer"] {
  position: absolute; opacity: 0; width: 1px;
}
[class*="st-key-setting-menu-"] button span { gap: 0; }
</style>"""
_WITHOUT_BAR = "<style>div:has(> .st-key-instance-bar) { display: none; }</style>"
_TRIES = {1: "1 try, no feedback", 2: "2 tries, slips named", 3: "3 tries, slips named"}


def show() -> None:
    bench = drafts.current()
    desk: Desk | None = st.session_state.get("setting-preview")
    if desk is not None and st.session_state.get("setting-previewed") == bench.turn:
        st.html(_WITHOUT_BAR)
        show_desk(desk, _back_button)
    else:
        st.html(_STYLE)
        show_until_dismissed(ERROR, show_error)
        left, right = st.columns([5, 3], gap="medium")
        with left:
            _heading(bench)
            _tasks(bench)
        with right:
            _rules(bench)
            _hand_out(bench)
            mount("homework/typing", {"within": "st-key-setting-instructions"}, "setting-typing")
    drafts.keep(bench)


def _back_button() -> None:
    st.button(
        "End the preview",
        icon=":material/close:",
        on_click=st.session_state.pop,
        args=("setting-preview", None),
    )


def _words(bench: Bench, name: str) -> dict[str, Any]:
    """The arguments that tie a text box to the draft."""
    key = f"setting-{name}-{bench.key}"
    value = getattr(bench.draft, name)
    return {"key": key, "value": value, "on_change": lambda: bench.note(**{name: st.session_state[key]})}


def _rule(bench: Bench, name: str) -> dict[str, Any]:
    """The same for a setting that changes the questions, which can be undone."""
    key = f"setting-{name}-{bench.turn}"
    st.session_state[key] = getattr(bench.draft, name)
    return {
        "key": key,
        "on_change": lambda: bench.change(
            replace(bench.draft, **{name: st.session_state[key]}), redraw=False
        ),
    }


def _heading(bench: Bench) -> None:
    def use(assignment: Assignment) -> None:
        # A file or a link comes from Hand out, so a class may have it.
        drafts.begin(Draft.of(assignment, handed_out=True))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Title", max_chars=assignments.LONGEST_TITLE, live=True, **_words(bench, "title"))
        st.button(
            "Ready assignment",
            help="Each of the paper's topics once. What you are setting stays under Recent.",
            on_click=lambda: drafts.begin(Draft.of(assignments.ready_assignment(), handed_out=False)),
        )
        with closing_popover("Open assignment", "setting-file"):
            take_assignment("setting-file", use, ERROR)
        if bench.draft != Draft():
            st.button("New", on_click=drafts.begin, args=(Draft(),), help="This one stays under Recent.")


def _tasks(bench: Bench) -> None:
    with st.container(gap="xsmall"):
        for k in range(len(bench.draft.tasks)):
            _task(bench, k)
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, own in (("Add a generated exercise", False), ("Add one on the current instance", True)):
            st.menu_button(
                label,
                list(TOPICS),
                format_func=lambda topic: TOPICS[topic].title,
                key=f"setting-add-{own}",
                icon=":material/add:",
                disabled=len(bench.draft.tasks) >= assignments.MOST_TASKS,
                on_click=partial(_add, bench, own),
            )
        if bench.earlier:
            st.button("Undo", icon=":material/undo:", on_click=bench.undo)


def _add(bench: Bench, own: bool) -> None:
    topic = st.session_state[f"setting-add-{own}"]
    st.session_state.pop(ERROR, None)
    try:
        task = Task(topic, 1, drafts.new_seed(), instance=state.current() if own else None)
        bench.change(replace(bench.draft, tasks=(*bench.draft.tasks, task)))
    except InputError as error:
        st.session_state[ERROR] = f"{TOPICS[topic].title}: {error}"


def _task(bench: Bench, k: int) -> None:
    task, key = bench.draft.tasks[k], f"{bench.turn}-{k}"
    topic = TOPICS[task.topic]

    def change(name: str) -> None:
        tasks = list(bench.draft.tasks)
        if (value := st.session_state[f"setting-{name}-{key}"]) is not None:
            tasks[k] = replace(tasks[k], **{name: value})
            bench.change(replace(bench.draft, tasks=tuple(tasks)), redraw=False)

    def rearrange() -> None:
        tasks = list(bench.draft.tasks)
        chosen, action = tasks.pop(k), st.session_state[f"setting-menu-{key}"]
        if action == "Draw other numbers":
            tasks.insert(k, replace(chosen, seed=drafts.new_seed()))
        elif action == "Move up":
            tasks.insert(k - 1, chosen)
        bench.change(replace(bench.draft, tasks=tuple(tasks)))

    def level_name(level: int) -> str:
        if task.instance is None:
            return f"Level {level}: {topic.levels[level][0]}"
        return f"Level {level}: {topic.aids[level - 1]}" if topic.aids else f"Level {level}"

    about = counted(task.common.total, "question")
    if task.instance is not None:
        ignored = task.instance.capacities is not None and not topic.uses_capacities
        about += f" on {plain(short(task.instance.name))}" + ", ignoring its capacities" * ignored
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{k + 1}\\. {task.title}**  \n:gray[{about}]", width="stretch")
        if task.instance is None or topic.aids:
            st.selectbox(
                f"Level of exercise {k + 1}",
                LEVELS,
                LEVELS.index(task.level),
                level_name,
                f"setting-level-{key}",
                on_change=partial(change, "level"),
                label_visibility="collapsed",
                width=250,
            )
        number_box(
            f"Points for exercise {k + 1}",
            0.0,
            float(assignments.MOST_POINTS),
            float(task.points),
            key=f"setting-points-{key}",
            on_change=partial(change, "points"),
            label_visibility="collapsed",
            width=60,
        )
        st.caption("points", width="content")
        actions = ["Draw other numbers", *["Move up"] * (k > 0), "Remove"]
        st.menu_button(
            f"Change exercise {k + 1}",
            actions,
            key=f"setting-menu-{key}",
            icon=":material/edit:",
            on_click=rearrange,
        )


def _rules(bench: Bench) -> None:
    with st.container(key="setting-instructions"):
        st.text_area(
            "Instructions",
            max_chars=assignments.LONGEST_INSTRUCTIONS,
            placeholder="Which identifier to type, where to hand in, and by when",
            height=124,
            **_words(bench, "instructions"),
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Tries",
            list(_TRIES),
            format_func=_TRIES.__getitem__,
            label_visibility="collapsed",
            width=190,
            **_rule(bench, "tries"),
        )
        st.toggle(
            "Own numbers for each student",
            help="They follow from the identifier typed. Your own instances keep their graph, and their costs vary.",
            **_rule(bench, "personal"),
        )


def _hand_out(bench: Bench) -> None:
    def preview() -> None:
        if now := bench.draft.assignment():
            st.session_state.update({"setting-preview": Desk(now), "setting-previewed": bench.turn})
            st.session_state["homework-student"] = "student 1"

    if assignment := bench.draft.assignment():
        with st.container(border=True):
            questions = sum(task.common.total for task in assignment.tasks)
            st.markdown(f"{counted(questions, 'question')} · {assignment.points:g} points")
            with st.container(horizontal=True):
                st.button("Preview as a student", icon=":material/visibility:", on_click=preview)
                # These wait for a click, which also delivers whatever was being typed.
                if st.button("Hand out", type="primary", icon=":material/link:"):
                    bench.note(handed_out=assignment)
                    link_and_file(assignment)
                if st.button("Print", icon=":material/print:"):
                    on_paper(assignment)
    if bench.draft.has_strayed:
        st.warning("This is no longer the version that you handed out: the class's files will not fit it.")
        st.button(
            "Back to the version handed out",
            on_click=lambda: bench.change(bench.draft.as_handed_out(bench.earlier)),
            help="Your title, instructions and points stay.",
        )
