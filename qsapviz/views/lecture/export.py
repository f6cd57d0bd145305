"""A lecture as the browser reads it, and as one HTML file that needs no server and makes no request."""

import json

from qsapviz.views.lecture.formulas import Formula, formulas_in
from qsapviz.views.lecture.runs import Runs, names_of_runs
from qsapviz.views.lecture.slides import Data, Lecture, slide_to_dict
from qsapviz.views.offline import offline_page

_BODY = '<main class="qv" id="lecture"><noscript>The lecture needs JavaScript.</noscript></main>'


def draft(lecture: Lecture) -> Data:
    """The title and the slides, which name their subjects by key."""
    slides = [slide_to_dict(slide, lambda subject: {"subject": subject.key}) for slide in lecture.slides]
    return {"title": lecture.title, "slides": slides}


def formulas_of(lecture: Lecture) -> dict[str, Formula]:
    return formulas_in(text for slide in lecture.slides for text in (slide.text, *dict(slide.notes).values()))


def lecture_html(lecture: Lecture, runs: Runs | None = None) -> str:
    """The page. ``runs`` spares packing those that it has."""
    runs = runs or Runs()
    runs.prepare(runs.missing(lecture))
    used = {name: runs.ready[name] for name in names_of_runs(lecture)}
    content = {"lecture": draft(lecture), "runs": used, "formulas": formulas_of(lecture)}
    # With no "<" in it, users' text cannot end the script. Parsed from a string, no key is special.
    data = json.dumps(json.dumps(content)).replace("<", "\\u003c")
    script = f'modules["lecture/offline"].start(document.getElementById("lecture"), JSON.parse({data}));'
    return offline_page(lecture.title, "lecture/offline", _BODY, script)
