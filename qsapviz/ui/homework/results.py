"""A marked class on the page: the gradebook, the charts, replays, and the files that were not marked."""

import statistics
from collections.abc import Callable
from functools import partial

import streamlit as st

from qsapviz.teaching.homework.gradebook import gradebook_csv, gradebook_rows
from qsapviz.teaching.homework.marking import MarkedClass
from qsapviz.teaching.homework.submission import Homework
from qsapviz.ui.charts import chart
from qsapviz.ui.components import mount
from qsapviz.ui.homework.returning import show_returning
from qsapviz.ui.session import address, state
from qsapviz.ui.text import file_stem, plain
from qsapviz.views.homework.chart import class_figures
from qsapviz.views.homework.replay import replay_data
from qsapviz.words.wording import counted, printable

_MOST_LISTED = 500


def show_results(marked: MarkedClass, key: str) -> None:
    """``key`` changes with ``marked``."""
    if not marked.scripts:
        st.warning(
            "No file could be marked. If they answer another version, give the link or the file that the class "
            "got under **Assignment**, or choose the handout under **Recent**."
        )
        _refused(marked)
        return
    _summary(marked)
    views: dict[str, Callable[[MarkedClass], None]] = {
        "Gradebook": _gradebook,
        "Questions and slips": _charts,
        "Replay": partial(_replay, key=key),
        "Course platform": show_returning,
    }
    if marked.refused:
        views[f"Not marked ({len(marked.refused):,})"] = _refused
    address.choice("view", list(views), "marking-view")
    for tab, view in zip(
        st.tabs(list(views), key="marking-view", on_change="rerun"), views.values(), strict=True
    ):
        if tab.open:
            with tab:
                view(marked)


def _summary(marked: MarkedClass) -> None:
    totals = [script.total for script in marked.scripts]
    faulty = len(marked.refused) - marked.repeats
    noted = sum(bool(script.notes) for script in marked.scripts) + len(marked.unmarked)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{counted(len(totals), 'student')} marked.** Median {round(statistics.median(totals), 2):g} of "
            f"{marked.assignment.points:g} points, from {min(totals):g} to {max(totals):g}."
            + f" :orange[{counted(faulty, 'file')} could not be marked.]" * bool(faulty)
            + f" {counted(marked.repeats, 'further file')} from the same students." * bool(marked.repeats)
            + f" :orange[{counted(noted, 'row')} with a note.]" * bool(noted),
            width="stretch",
        )
        semicolons = st.toggle(
            "Semicolons",
            key="marking-semicolons",
            persist_state="session",
            help="For a spreadsheet that writes 7,5 and not 7.5.",
        )
        st.download_button(
            "Gradebook as CSV",
            partial(gradebook_csv, marked, semicolons),
            f"{file_stem(marked.assignment.title)}-gradebook.csv",
            "text/csv",
            on_click="ignore",
            type="primary",
            icon=":material/download:",
        )


def _gradebook(marked: MarkedClass) -> None:
    headings, rows = gradebook_rows(marked)
    table = {heading: list(column) for heading, column in zip(headings, zip(*rows, strict=True), strict=True)}
    exercises = headings[4 : 4 + len(marked.assignment.tasks)]
    columns = {
        heading: st.column_config.NumberColumn(f"Ex. {k}", help=heading)
        for k, heading in enumerate(exercises, 1)
    }
    columns["notes"] = columns["slips"] = st.column_config.TextColumn(width=300)
    columns["student"] = st.column_config.TextColumn(pinned=True)
    order = [
        "student",
        "account",
        "points",
        "percent",
        *exercises,
        "answered",
        "notes",
        "slips",
        "saved_utc",
        "file",
    ]
    order = [heading for heading in order if any(cell != "" for cell in table[heading])]
    st.dataframe(
        table, hide_index=True, column_order=order, column_config=columns, placeholder="", alt="The gradebook"
    )


def _charts(marked: MarkedClass) -> None:
    if not (figures := class_figures(marked)):
        st.info("Nobody slipped.")
        return
    for column, (title, figure) in zip(st.columns(2, gap="medium"), figures.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            chart(figure, f"marking-{title}", title)


def _replay(marked: MarkedClass, key: str) -> None:
    scripts, tasks = marked.scripts, marked.assignment.tasks

    def student(k: int) -> str:
        return (
            scripts[k].student
            + f" · {scripts[k].account}" * bool(scripts[k].account)
            + f" · {scripts[k].total:g} points"
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        row = st.selectbox(
            "Student",
            range(len(scripts)),
            format_func=student,
            key=f"replay-student-{key}",
            width=420,
            label_visibility="collapsed",
        )
        slipped = [outcome.exercise for outcome in scripts[row].outcomes if outcome.slips]
        number = st.selectbox(
            "Exercise",
            range(len(tasks)),
            min(slipped, default=0),
            format_func=lambda k: f"{k + 1}. {tasks[k].title}",
            key=f"replay-exercise-{key}-{row}",
            width=280,
            label_visibility="collapsed",
        )
        st.markdown(f"**{scripts[row].points[number]:g}** of {tasks[number].points:g} points")
    name = f"{key}:{row}:{number}"
    data = state.remember(
        "replay",
        name,
        lambda: replay_data(
            Homework.handed_in(marked.assignment, scripts[row].submission).attempts[number], name
        ),
    )
    if data["frames"]:
        mount("homework/replay", data, "replay")
    else:
        st.info("The student did not begin this exercise.")


def _refused(marked: MarkedClass) -> None:
    rows = [
        {"File": plain(printable(name)), "Cause": plain(printable(cause))}
        for name, cause in marked.refused[:_MOST_LISTED]
    ]
    st.table(rows, hide_index=True, border="horizontal")
    if (rest := len(marked.refused) - _MOST_LISTED) > 0:
        st.caption(f"And {rest:,} more. The command qsapviz mark lists them all.")
