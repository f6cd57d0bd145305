"""Mount the lecture's editor (``web/lecture/editor.js``), and apply what it sends."""

import hashlib
import json
from functools import partial

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import InputError, Instance, editing
from qsapviz.ui.components import Event, mount
from qsapviz.ui.lecture.desk import KIND, Desk
from qsapviz.ui.session import state
from qsapviz.ui.session.inbox import Inbox
from qsapviz.views.lecture.charts import CHARTS
from qsapviz.views.lecture.export import draft, formulas_of
from qsapviz.views.lecture.slides import (
    LONGEST,
    MOST_MINUTES,
    MOST_SLIDES,
    Data,
    Lecture,
    Subject,
    checked_text,
    slides_from_list,
    subject_of,
)
from qsapviz.views.lesson.figures import FIGURES
from qsapviz.views.player import METHODS


def _inbox() -> Inbox:
    return st.session_state.setdefault("lecture-inbox", Inbox())


def _offered() -> list[Instance]:
    """What a new slide may show: the current instance, then the samples."""
    current = state.current()
    usable = not (editing.is_blank(current) or editing.has_no_processor(current))
    return ([current] if usable else []) + [sample(key) for key in sample_titles()]


def show_editor(desk: Desk) -> None:
    lecture, history, offered = draft(desk.lecture), desk.history, _offered()
    fingerprint = hashlib.sha256(json.dumps(lecture).encode()).hexdigest()[:24]
    held = st.session_state.get("lecture-held", [])
    data = {
        "lecture": lecture,
        "subjects": {
            key: {"name": subject.instance.name, "picture": desk.picture(subject)}
            for key, subject in desk.lecture.subjects.items()
        },
        # A run is sent until the browser says that it holds it.
        "runs": {name: run for name, run in desk.runs.ready.items() if name not in held},
        "held": held,
        "offered": [[instance.fingerprint, instance.name] for instance in offered],
        "hasCurrent": len(offered) > len(sample_titles()),
        "methods": {key: method.title for key, method in METHODS.items()},
        "charts": CHARTS,
        "figures": {key: figure.title for key, figure in FIGURES.items()},
        "formulas": formulas_of(desk.lecture),
        "limits": {**LONGEST, "slides": MOST_SLIDES, "minutes": MOST_MINUTES},
        "can": {"undo": history.at > 0, "redo": history.at < len(history.versions) - 1},
        "select": desk.select,
        **_inbox().receipt(KIND, desk.key, fingerprint, desk.revision),
    }
    mount("lecture/editor", data, "lecture-editor", partial(_receive, desk))


def _receive(desk: Desk, event: Event) -> None:
    st.session_state["lecture-held"] = event.get("held", [])
    _inbox().receive(event, partial(_apply, desk), desk)


def _apply(desk: Desk, edit: Event) -> None:
    """An edit is ``{travel: ±1}``, or the whole ``lecture`` as it now stands."""
    if "travel" in edit:
        desk.travel(1 if edit["travel"] > 0 else -1)
        return
    subjects = {key: x for lecture in desk.history.versions for key, x in lecture.subjects.items()}

    def find(slide: Data) -> Subject | None:
        if (key := slide.get("subject")) is None:
            return None
        if key not in subjects:
            instance = next((x for x in _offered() if x.fingerprint == key), None)
            if instance is None:
                raise InputError("Its instance is no longer the current one. Add it again.")
            added = subject_of(instance)
            subjects[key] = subjects.setdefault(added.key, added)
        return subjects[key]

    title, slides = edit["lecture"]["title"], edit["lecture"]["slides"]
    inbox, spell, before = _inbox(), edit.get("spell"), desk.revision
    continues = spell is not None and inbox.spell == (spell, before)
    desk.change(Lecture(checked_text(title, "title"), slides_from_list(slides, find)), continues)
    if desk.revision != before:
        inbox.spell = (spell, desk.revision)
