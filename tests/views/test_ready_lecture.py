"""The ready lecture's notes stand on the steps that they speak of, and its figures are right."""

import math

import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.views.lecture.file import ready_lecture
from qsapviz.views.player import playback_for
from tests.support import brute_force

#: For each slide with a run, how the title of each step with a note begins, in the order of the steps.
NOTED = {
    "A problem to begin with": ["The problem", "Result"],
    "Tail, Series and Parallel": [
        *("The problem", "Tail(a)", "Tail(f)", "Series(c, e, d)"),
        *("Series(c, b, d)", "Parallel", "Tail(c)", "Place"),
    ],
    "Getting the mapping back": ["Place", "Pop Series", "Result"],
    "Stuck: four processes that all talk": ["The problem"],
    "Tree: keep the heaviest tree": ["The idea", "Drop b–c", "Tree = 20"],
    "Red: keep all that still reduces": ["Keep b–c", "Drop c–d", "Red = 24"],
    "Red_P: let every arc count": ["The idea", "Part 1 adds 24", "Part 2 adds 1", "Red_P = 25"],
    "LI_Red: fuse two arcs": ["L-I(b, a, c)", "Parallel", "Place", "Result"],
    "At the paper's size": ["The idea", "Part 1 adds 844", "Red_P = 1438"],
    "LD: raise the bound with multipliers": ["Iteration 1", "Update", "LD = 25.5"],
    "What bounds are for": ["The idea", "A first mapping", "Prune", "Optimum = 26"],
}
RUNS = {slide.title: slide for slide in ready_lecture().slides if slide.subject}


def test_it_is_planned_for_45_minutes():
    assert sum(slide.minutes for slide in ready_lecture().slides) == 45
    assert list(RUNS) == list(NOTED)


@pytest.mark.parametrize("title", NOTED)
def test_each_note_stands_on_its_step(title):
    slide = RUNS[title]
    run = playback_for(slide.subject.instance, slide.show, slide.subject.order)
    steps = sorted(step % run.count for step, _ in slide.notes)
    assert slide.steps[0] <= steps[0] and steps[-1] <= slide.steps[1] % run.count
    for step, start in zip(steps, NOTED[title], strict=True):
        assert run.title_of(step).replace("\u2068", "").replace("\u2069", "").startswith(start)


def test_the_figures_that_no_step_s_title_shows():
    titles = (
        "A problem to begin with",
        "Getting the mapping back",
        "What bounds are for",
        "At the paper's size",
    )
    video, small, k4, large = (RUNS[title].subject.instance for title in titles)
    mapping = qsapviz.solve(video).mapping
    assert mapping["pack"] == mapping["encode"] == "Codec"
    assert video.processors[video.execution[video.processes.index("pack")].argmin()] == "CPU"
    assert (brute_force(small), small.p**small.n) == (21, 4096)
    assert (brute_force(k4), k4.fingerprint) == (26, sample("k4").fingerprint)
    assert (qsapviz.bounds(k4)["tree_p"], qsapviz.bounds(k4)["li_red"]) == (23, 24)
    assert playback_for(k4, "ld_prime").value == pytest.approx(25)
    assert (qsapviz.bounds(large)["tree"], qsapviz.bounds(large)["li_red"]) == (585, 1358)
    assert round(large.n * math.log10(large.p)) == 45
