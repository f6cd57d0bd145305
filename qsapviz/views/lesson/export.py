"""The whole Lesson, as the page's data and as one HTML file that needs no server and makes no request."""

import json
from pathlib import Path

from qsapviz.resources import LESSON
from qsapviz.views.lesson.chapters import Outline, chapters
from qsapviz.views.offline import offline_page

TITLE = "Lower bounds for the Quadratic Semi-Assignment Problem"

_STYLE = "@media screen { body { padding: 12px; } } @media print { :root { color-scheme: light; } }\n"
_SCRIPT = 'modules["lesson/book"].create(document.querySelector("main"), () => {{}}).update({});'


def contents(folder: Path = LESSON) -> list[Outline]:
    return [chapter.outline for chapter in chapters(folder)]


def text_html(app: str | None, folder: Path = LESSON) -> str:
    """``app`` is the address to which links into the app lead. With None, they are left out."""
    return f'<div class="chapters">{"".join(chapter.html(app) for chapter in chapters(folder))}</div>'


def lesson_html(app: str | None = None, folder: Path = LESSON) -> str:
    """The book with its figures, from the chapters in ``folder``."""
    # Imported here, so that the page can show a chapter's text before the solver is loaded.
    from qsapviz.views.lesson.figures import figure_data

    body = f'<main class="qv book">{text_html(app and app.rstrip("/") + "/", folder)}</main>'
    figures = {name: figure_data(name, folder) for chapter in chapters(folder) for name in chapter.figures}
    data = json.dumps(
        {"contents": contents(folder), "figures": figures}, separators=(",", ":"), allow_nan=False
    )
    return offline_page(TITLE, "lesson/book", body, _SCRIPT.format(data.replace("<", "\\u003c")), _STYLE)
