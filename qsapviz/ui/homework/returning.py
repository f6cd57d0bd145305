"""The view "Course platform": the lecturer gives the platform's exported sheet, and gets it back with the marks."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.homework.marking import MarkedClass
from qsapviz.teaching.homework.platform_sheet import PlatformSheet
from qsapviz.teaching.homework.returning import LARGEST_MAXIMUM, fill, other_scale
from qsapviz.teaching.homework.roster import Roster
from qsapviz.teaching.homework.sheet_values import number
from qsapviz.ui.homework.uploads import take_files
from qsapviz.ui.session import keeping
from qsapviz.ui.text import file_stem, plain, show_error, show_until_dismissed
from qsapviz.words.wording import counted, printable, quoted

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


def _column_name(sheet: PlatformSheet, column: int) -> str:
    heading = sheet.headings[column]
    return printable(heading if sheet.headings.count(heading) == 1 else f"{heading} (column {column + 1})")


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
            partial(_column_name, sheet),
            f"marking-column-{turn}",
            width=420,
            persist_state="session",
        )
        download = st.container(width="content")
        st.button("Another sheet", on_click=st.session_state.pop, args=(_SHEET, None))
    if column is None:
        if obstacle := roster.obstacle(marked.assignment.title):
            st.warning(plain(obstacle))
        elif not columns:
            st.warning(f"The sheet has no column for marks. {sheet.offer(columns)}")
        return
    try:
        out_of = _scale_wanted(sheet, column, marked, f"{turn}-{column}")
    except InputError as error:
        show_error(error)
        return
    filling = fill(roster, column, marked, out_of)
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


def _scale_wanted(sheet: PlatformSheet, column: int, marked: MarkedClass, key: str) -> float | None:
    """What full marks are to be in the sheet; None to enter the points as they are."""
    whole = marked.assignment.points
    if out_of := other_scale(sheet, column, marked):
        label = f":orange[That column is out of {out_of:g}, and the assignment out of {whole:g}.] Scale the points"
        return out_of if st.toggle(label, key=f"marking-scale-{key}", persist_state="session") else None
    if sheet.out_of(column):
        return None
    typed = st.text_input(
        ":orange[The sheet does not show that column's maximum.] Scale the points to a mark out of",
        placeholder=f"{whole:g}, as they are",
        key=f"marking-out-of-{key}",
        width=560,
        persist_state="session",
    ).strip()
    if not typed:
        return None
    out_of = number(typed)
    if not out_of or out_of > LARGEST_MAXIMUM:
        raise InputError(f"{quoted(typed)} is not a maximum. Type a number such as 20, 12.5 or 1000.")
    return out_of
