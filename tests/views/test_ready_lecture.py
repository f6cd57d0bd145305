"""The ready lecture's notes stand on the steps that they speak of, and its numbers are those of its figures."""

import re

import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.views.lecture.file import ready_lecture
from qsapviz.views.lesson.figures import FIGURES
from qsapviz.views.lesson.instances import greedy_mapping, instance_named
from qsapviz.views.player import playback_for
from tests.support import brute_force

#: For each slide with a run, how the title of each step with a note begins, in the order of the steps.
NOTED = {
    "Tail, Series and Parallel": ["Tail(a)", "Series(b, c, d)", "Parallel", "Place", "Pop Tail(a)"],
    "LI_Red: copy only when stuck": ["L-I(b, a, c)", "Parallel", "Place"],
}
SLIDES = {slide.title: slide for slide in ready_lecture().slides}


def test_it_is_planned_for_45_minutes():
    assert sum(slide.minutes for slide in SLIDES.values()) == 45
    assert [title for title, slide in SLIDES.items() if slide.notes] == list(NOTED)


@pytest.mark.parametrize("title", NOTED)
def test_each_note_stands_on_its_step(title):
    slide = SLIDES[title]
    run = playback_for(slide.subject.instance, slide.show, slide.subject.order)
    steps = sorted(step % run.count for step, _ in slide.notes)
    assert slide.steps[0] <= steps[0] and steps[-1] <= slide.steps[1] % run.count
    for step, start in zip(steps, NOTED[title], strict=True):
        assert run.title_of(step).replace("\u2068", "").replace("\u2069", "").startswith(start)


def values_of(instance):
    """The numbers that a slide on this instance may quote."""
    starts = (greedy_mapping(instance), 0 * greedy_mapping(instance))
    return {*qsapviz.bounds(instance).values(), brute_force(instance), *map(instance.graph.cost, starts)}


def test_each_cost_that_is_quoted_is_one_of_the_slide_s_instance():
    quoted = 0
    for slide in SLIDES.values():
        words = " ".join([slide.text, *(note for _, note in slide.notes)])
        numbers = set(map(float, re.findall(r"\b[1-3]\d\b", words)))
        if numbers and (slide.figure or slide.notes):
            instance = (
                instance_named(FIGURES[slide.figure].instance) if slide.figure else slide.subject.instance
            )
            assert numbers <= values_of(instance), slide.title
            quoted += len(numbers)
    assert quoted > 10


def test_the_bounds_at_the_paper_s_size():
    slide = SLIDES["At the paper's size"]
    bounds = qsapviz.bounds(slide.subject.instance)
    assert slide.subject.instance.fingerprint == sample("paper-size").fingerprint
    assert f"Tree gives {bounds['tree']:g} and Red {bounds['red']:g}." in slide.text
    assert f"LI_Red gives {bounds['li_red']:g} and Red_P {bounds['red_p']:g}." in slide.text
