"""The two ways in which an assignment reaches a class: as a link or a file, and on paper."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from qsapviz.teaching.homework.assignment import Assignment, write_assignment
from qsapviz.ui.components import mount
from qsapviz.ui.number_box import number_box
from qsapviz.ui.text import file_stem, plain
from qsapviz.views.homework.link import PARAMETER, token_of
from qsapviz.views.worksheet import booklet_html, booklet_latex, latex_warning
from qsapviz.views.worksheet.assignment import MOST_VARIANTS, variants
from qsapviz.views.worksheet.content import Part

#: Each way to set a booklet, with its file's ending and type.
_SETTERS: dict[str, tuple[Callable[[Sequence[Part]], str], str, str]] = {
    "HTML": (booklet_html, "html", "text/html"),
    "LaTeX": (booklet_latex, "tex", "text/x-tex"),
}


def _offer(label: str, make: Callable[[], str], name: str, mime: str) -> None:
    st.download_button(label, make, name, mime, on_click="ignore", icon=":material/download:")


@st.dialog("Hand out the link or the file")
def link_and_file(assignment: Assignment) -> None:
    if token := token_of(assignment):
        mount("homework/link", {"path": f"practice?{PARAMETER}={token}"}, "setting-link")
    else:
        st.info("This is too long for a link. Hand out the file: students open it under Practice, Homework.")
    name = f"{file_stem(assignment.title)}.json"
    _offer("Assignment file", partial(write_assignment, assignment), name, "application/json")
    st.caption(
        "Keep the link or the file: marking needs this version. You can still change the title, the instructions "
        "and the points. The app can solve any exercise, so for an examination use Print."
    )


@st.dialog("On paper", width="medium")
def on_paper(assignment: Assignment) -> None:
    count = number_box("Variants, each with its own numbers", 1, MOST_VARIANTS, 2, key="variants", width=260)

    def booklet(setter: Callable[[Sequence[Part]], str], key: bool) -> str:
        return setter(
            [sheet.key_part if key else sheet.question_part for sheet in variants(assignment, count)]
        )

    for form, (setter, ending, mime) in _SETTERS.items():
        with st.container(horizontal=True):
            for label, key in (("Question sheets", False), ("Key", True)):
                name = f"{file_stem(assignment.title)}{'-key' if key else ''}.{ending}"
                _offer(f"{label} as {form}", partial(booklet, setter, key), name, mime)
    if warning := latex_warning(booklet_latex([variants(assignment)[0].question_part])):
        st.warning(plain(warning))
    st.caption(
        "Open an HTML file and print it. Whoever has the assignment's link can print its key too, so set an "
        "examination with numbers that you have not handed out."
    )
