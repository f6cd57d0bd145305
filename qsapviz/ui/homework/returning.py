"""The view "Course platform": the lecturer gives the platform's exported sheet, and gets it back with the marks."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from qsapviz.formats import Source
from qsapviz.formats.wording import counted, printable
from qsapviz.model import InputError
from qsapviz.teaching.homework.marking import MarkedClass
from qsapviz.teaching.homework.platform_sheet import PlatformSheet
from qsapviz.teaching.homework.returning import Roster, fill, other_scale
from qsapviz.ui.homework.uploads import take_files
from qsapviz.ui.session import keeping
from qsapviz.ui.text import file_stem, plain, show_error, show_until_dismissed

_SHEET, _ERROR = "marking-sheet-given", "marking-sheet-error"


def _use(files: list[Source]) -> None:
    st.session_state.pop(_ERROR, None)
    try:
        st.session_state[_SHEET] = (
            PurePath(files[0].name),
            Roster(PlatformSheet(files[0].data)),
            keeping.new_key(),
        )
    except InputError as error:
        st.session_state[_ERROR] = f"{files[0].name}: {error}"


def show_returning(marked: MarkedClass) -> None:
    show_until_dismissed(_ERROR, show_error)
    if _SHEET not in st.session_state:
        take_files("The sheet of marks that Canvas, Moodle or Blackboard exports", "marking-sheet", _use)
        st.caption("One column is filled in, and no other cell changes. You then import the sheet there.")
        return
    name, roster, turn = st.session_state[_SHEET]
    sheet, columns = roster.sheet, roster.mark_columns
    likely = roster.likely_column(marked.assignment.title)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        column = st.selectbox(
            f"The column of {plain(name)} to fill",
            columns,
            None if likely is None else columns.index(likely),
            lambda k: (
                printable(sheet.headings[k])
                + f" (column {k + 1})" * (sheet.headings.count(sheet.headings[k]) > 1)
            ),
            f"marking-column-{turn}",
            width=420,
            persist_state="session",
        )
        download = st.container(width="content")
        st.button("Another sheet", on_click=st.session_state.pop, args=(_SHEET, None))
    if column is None:
        if not columns:
            st.warning(f"The sheet has no column for marks. {sheet.offer(columns)}")
        return
    out_of = other_scale(sheet, column, marked)
    scale = out_of and st.toggle(
        f":orange[That column is out of {out_of:g}, and the assignment out of {marked.assignment.points:g}.] "
        "Scale the points",
        key=f"marking-scale-{turn}",
        persist_state="session",
    )
    filling = fill(roster, column, marked, out_of if scale else None)
    download.download_button(
        f"Sheet with {counted(len(filling.points), 'mark')}",
        partial(sheet.filled, column, filling.points),
        f"{file_stem(name.stem)}-filled{name.suffix}",
        "text/csv",
        on_click="ignore",
        type="primary",
        disabled=not filling.points,
        icon=":material/download:",
    )
    if not (remarks := filling.remarks()):
        st.success("Every marked student has a row, and every row a mark.")
    for heading, lines in remarks.items():
        st.markdown(f"**{heading}**")
        st.text("\n".join(lines))
