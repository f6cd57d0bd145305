"""The Lesson page. The book is one component, which turns its own pages; the server only supplies its figures."""

from functools import cache, partial
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl, urljoin, urlsplit

import streamlit as st

from qsapviz.ui.components import Encoded, Event, mount
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import address
from qsapviz.views.lesson.chapters import chapters
from qsapviz.views.lesson.export import contents, lesson_html, text_html

if TYPE_CHECKING:
    from qsapviz.views.lesson.figures import FigureData

_STYLE = """<style>
.st-key-lesson { opacity: 1 !important; --below-header: 4.5rem; }
.st-key-lesson-download { align-self: center; margin-bottom: 2rem; }
@media (width >= 1000px) { .st-key-lesson-download { position: fixed; left: 1.25rem; bottom: 0.75rem; margin: 0; } }
@media print { .st-key-lesson-download { display: none; } }
</style>"""

#: The figures that some visitor has needed so far. They depend on nobody's work, so all visitors get them at once.
_prepared: dict[str, "FigureData"] = {}


@cache
def _text() -> str:
    # Links into the app are relative, so they hold wherever it is served.
    return text_html("./")


def show() -> None:
    st.html(_STYLE)
    event = st.session_state.pop("lesson-event", {})
    if event.get("type") == "go":
        target = urlsplit(str(event.get("address")))
        navigation.go(target.path.removeprefix("./"), dict(parse_qsl(target.query)))
    if event.get("type") == "figures":
        _prepare(str(event.get("chapter")))
    data = {
        "text": _text(),
        "contents": contents(),
        "figures": Encoded(dict(_prepared)),
        "start": address.take("section"),
        "inApp": True,
    }
    mount("lesson/book", data, "lesson", _hear, isolated=False)
    st.download_button(
        "Download the book",
        partial(lesson_html, urljoin(st.context.url or "", ".") or None),
        "lesson.html",
        "text/html",
        key="lesson-download",
        help="One HTML file with every chapter and figure. It works offline, and prints as a whole.",
        icon=":material/download:",
        type="tertiary",
        on_click="ignore",
    )


def _hear(event: Event) -> None:
    st.session_state["lesson-event"] = event


def _prepare(chapter_id: str) -> None:
    # Imported here, so that a chapter's text does not wait for the solver.
    from qsapviz.views.lesson.figures import figure_data

    for chapter in chapters():
        if chapter.outline["id"] == chapter_id:
            _prepared.update({name: figure_data(name) for name in chapter.figures})
