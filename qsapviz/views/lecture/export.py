"""A lecture as the browser reads it, and as one HTML file that needs no server and makes no request."""

import html
import json

from qsapviz.views.bundle import bundle
from qsapviz.views.lecture.runs import Runs
from qsapviz.views.lecture.slides import Data, Lecture, slide_to_dict

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0; background: light-dark(#ffffff, #0e1117); font-family: system-ui, sans-serif; }}
{css}</style>
</head>
<body>
<main class="qv" id="lecture"><noscript>The lecture needs JavaScript.</noscript></main>
<script type="module">
{js}
modules["lecture/offline"].start(document.getElementById("lecture"), {data});
</script>
</body>
</html>
"""


def draft(lecture: Lecture) -> Data:
    """The title and the slides, which name their subjects by key."""
    slides = [slide_to_dict(slide, lambda subject: {"subject": subject.key}) for slide in lecture.slides]
    return {"title": lecture.title, "slides": slides}


def lecture_html(lecture: Lecture, runs: Runs | None = None) -> str:
    """The page. ``runs`` spares packing those that it has."""
    runs = runs or Runs()
    runs.prepare(runs.missing(lecture))
    used = {slide.run: runs.ready[slide.run] for slide in lecture.slides if slide.run}
    # With no "<" in it, users' text cannot end the script. Parsed from a string, no key is special.
    data = json.dumps(json.dumps({"lecture": draft(lecture), "runs": used})).replace("<", "\\u003c")
    js, css = bundle("lecture/offline")
    return _PAGE.format(title=html.escape(lecture.title), css=css, js=js, data=f"JSON.parse({data})")
