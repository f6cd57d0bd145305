"""Add what the stepper shows to the visitor's lecture."""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from qsapviz.model import InputError, Instance
from qsapviz.reduction import Move
from qsapviz.ui.frame import navigation
from qsapviz.ui.lecture import desk as desks
from qsapviz.ui.text import plain, show_error
from qsapviz.views.lecture.slides import LONGEST, Slide, subject_of
from qsapviz.views.player import DEFAULT, METHODS, parse_show
from qsapviz.words.wording import counted


def add_to_lecture(instance: Instance, show: str, order: Iterable[Move], step: int) -> None:
    """Open a dialog that adds this run, at this step. Not for callbacks."""
    chosen = parse_show(show)
    title = instance.name if chosen.key == DEFAULT else f"{METHODS[chosen.key].title}: {instance.name}"
    subject = subject_of(instance, order if chosen.key == DEFAULT else ())
    _dialog(Slide(title[: LONGEST["title"]], subject=subject, show=str(chosen)), step)


@st.dialog("Add to a lecture")
def _dialog(slide: Slide, step: int) -> None:
    desk = desks.current()
    slides = list(desk.lecture.slides)
    ranges = {f"Step {step} alone": (step, step), f"From step {step} to the end": (step, -1)}
    if step:
        ranges["The whole run"] = (0, -1)
    same = max((k for k, other in enumerate(slides) if other.run == slide.run), default=None)
    joining = [] if same is None else [f"Slide {same + 1}, which has this run already"]
    if slides:
        st.markdown(
            f"To **{plain(desk.lecture.title).strip() or 'the lecture'}**, which has {counted(len(slides), 'slide')}."
        )
    else:
        st.markdown(
            "This starts a new lecture. To add to an earlier one, open it first: under Recent, or on Teach."
        )
    what = st.radio("Show", [*ranges, *joining])
    title = st.text_input("Title", slide.title, max_chars=LONGEST["title"], disabled=what in joining)
    note = st.text_area(f"Note on step {step}, shown under it", max_chars=LONGEST["note"]).strip()
    with st.container(horizontal=True):
        stay, leave = st.button("Add", type="primary"), st.button("Add and go to the lecture")
    if not (stay or leave):
        return
    if same is not None and what in joining:
        index, slides[same] = same, _with_step(slides[same], step, note)
    else:
        index = len(slides)
        slides.append(_with_step(replace(slide, title=title, steps=ranges[what]), step, note))
    try:
        desk.change(replace(desk.lecture, slides=tuple(slides)))
    except InputError as error:
        show_error(error)
        return
    desk.select = (desk.revision, index)
    desk.keep()
    if leave:
        st.switch_page(navigation.page("teach"))
    st.session_state["notice"] = f"Added as slide {index + 1} of the lecture, on the Teach page."
    st.rerun()


def _with_step(slide: Slide, step: int, note: str) -> Slide:
    """The slide, with its steps widened to this one and the note after any that the step has."""
    first, last = slide.steps
    notes = dict(slide.notes)
    if note:
        notes[step] = f"{notes.get(step, '')} {note}".strip()[: LONGEST["note"]]
    steps = (step if first < 0 else min(first, step), last if last < 0 else max(last, step))
    return replace(slide, steps=steps, notes=tuple(sorted(notes.items())))
