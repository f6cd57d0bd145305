"""The lecture file, a lecture's history, and its runs."""

import json
from dataclasses import replace

import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.reduction import Kind, Move
from qsapviz.views.lecture import runs as packing
from qsapviz.views.lecture.charts import CHARTS
from qsapviz.views.lecture.export import draft, formulas_of, lecture_html
from qsapviz.views.lecture.file import read_lecture, write_lecture
from qsapviz.views.lecture.history import History
from qsapviz.views.lecture.runs import Runs
from qsapviz.views.lecture.slides import Lecture, Slide, subject_of
from tests.support import ROOT, brute_force

SAVED = ROOT / "tests" / "views" / "saved"
V1 = (SAVED / "lecture-v1.json").read_bytes()


def changed(slide=None, **keys):
    data = json.loads(V1)
    (data if slide is None else data["slides"][slide]).update(keys)
    return json.dumps(data).encode()


def test_version_1_opens_whole():
    lecture = read_lecture(V1)
    text, own, bound = lecture.slides
    assert (lecture.title, text.text, text.minutes) == ("Wöche <1>", "- **u**_{ir}\n  a + b", 1.5)
    assert (own.steps, own.skip, own.notes) == ((1, -2), True, ((-1, "The end."), (1, "My own order.")))
    assert own.subject.order[0] == Move(Kind.SERIES, 3)
    assert (bound.show, brute_force(bound.subject.instance)) == ("red_p,order=lightest", 26)
    assert json.loads(write_lecture(lecture)) == json.loads(V1) | {"version": 2}


def test_version_2_opens_whole():
    content = (SAVED / "lecture-v2.json").read_bytes()
    lecture = read_lecture(content)
    _, figure, chart, _ = lecture.slides
    assert (figure.figure, figure.text, chart.chart, chart.subject.instance.n) == (
        "place",
        "Try it.",
        "bounds",
        4,
    )
    assert list(formulas_of(lecture)) == ["$u_{ir}$", r"$$\sum_i |e_{ir}|$$", r"$\le 26$", r"$\lambda$"]
    assert json.loads(write_lecture(lecture)) == json.loads(content)


def test_a_dollar_in_version_1_stays_a_dollar():
    old = r"$a$ and $$b$$ and \$c" + "$" * 4900
    for lecture in (read_lecture(changed(0, text=old)), read_lecture(changed(1, notes={"1": "$a$"}))):
        assert not formulas_of(lecture) and draft(read_lecture(write_lecture(lecture).encode())) == draft(
            lecture
        )
    assert read_lecture(changed(0, text=old)).slides[0].text.replace(r"\$", "$") == old


def test_a_formula_that_cannot_be_set_names_its_slip_and_amounts_are_text():
    found = formulas_of(Lecture("", (Slide(text="$5 or $6"), Slide(text=r"$\nonsense$"))))
    assert list(found) == [r"$\nonsense$"] and "not a known command" in found[r"$\nonsense$"]["error"]


def test_every_chart_is_drawn_or_says_why_not():
    k4, tree = (subject_of(sample(key)) for key in ("k4", "tree"))
    slides = [*(Slide(subject=k4, chart=name) for name in CHARTS), Slide(subject=tree, chart="li_losses")]
    (runs := Runs()).prepare(slides)
    *drawn, refused = (runs.ready[slide.run] for slide in slides)
    assert all(run["chart"]["data"] for run in drawn) and "reducible" in refused["error"]
    runs.keep_only(Lecture("", (Slide(subject=k4),)))
    assert not runs.ready


def test_what_a_browser_kept_in_version_1_opens_with_its_history():
    history = History.from_dict(json.loads((SAVED / "kept-lecture-v1.json").read_bytes()))
    assert [len(lecture.slides) for lecture in history.versions] == [0, 3, 2]
    assert draft(history.lecture) == draft(read_lecture(V1))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_opens(encoding):
    content = V1.decode().replace("\n", "\r\n").encode(encoding)
    assert draft(read_lecture(content)) == draft(read_lecture(V1))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a lecture"),
        (b"[]", "not a lecture"),
        (V1.decode().encode("cp1252"), "UTF-8"),
        (V1[:500], "not valid JSON"),
        (b"<!DOCTYPE html><html>", "web page"),
        ((ROOT / "sample_instances" / "04-k4.json").read_bytes(), "instance file"),
        (changed(version=3), "version 3; this release reads 1 and 2"),
        (changed(0, figure="magic"), "Slide 1: There is no figure 'magic'"),
        (changed(1, chart=["bounds"]), "Slide 2: There is no chart"),
        (changed(0, chart="bounds"), 'needs an "instance"'),
        (changed(slides={}), '"slides" must be a list'),
        (changed(slides=[{}] * 201), "at most 200 slides"),
        (changed(slides=[7]), "Slide 1: It must be an object"),
        (changed(instances=[{}, {}]), "Slide 2: .*not an instance"),
        (changed(0, text="x" * 5001), "Slide 1: The text has 5,001"),
        (changed(0, minutes=float("nan")), "minutes"),
        (changed(1, instance=-1), "Slide 2: .*position"),
        (changed(1, text="lost?"), "both an instance and"),
        (changed(1, show="magic"), "no method 'magic'"),
        (changed(1, order=[[0, 1]]), "Slide 2: Step 1 .* not legal"),
        (changed(1, order=[[0, 99]]), "Slide 2: Step 1 .* not legal"),
        (changed(1, order=5), "Slide 2: "),
        (changed(1, steps=[0.5, 2]), "two whole numbers"),
        (changed(1, notes={"first": "x"}), "step numbers"),
        (changed(1, notes={"1": None}), "must be text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_lecture(content)


@pytest.mark.parametrize(
    "payload", [None, [], {"version": 3}, {"version": 1, "slides": [], "versions": [], "at": 0}]
)
def test_a_damaged_history_is_refused(payload):
    with pytest.raises(InputError):
        History.from_dict(payload)


def test_the_history_is_bounded_and_a_change_ends_redo():
    history = History()
    for k in range(80):
        history.push(Lecture(str(k)))
    history.travel(-1)
    history.push(Lecture("typ"))
    history.push(Lecture("typed"), amend=True)
    history.travel(1)
    assert [lecture.title for lecture in history.versions[-2:]] == ["78", "typed"]
    assert (len(history.versions), history.lecture.title) == (50, "typed")


def test_a_run_is_packed_once_and_one_that_cannot_be_does_not_stop_the_rest(monkeypatch):
    k4, tree = (Slide(subject=subject_of(sample(key))) for key in ("k4", "tree"))
    lecture, runs = Lecture("", (k4, replace(k4, steps=(3, 3)), Slide(), tree)), Runs()
    runs.prepare(runs.missing(lecture), stop=lambda: True)
    assert len(runs.missing(lecture)) == 2
    runs.prepare([k4])
    monkeypatch.setattr(packing, "MOST_CHARACTERS", int(1.5 * runs.ready[k4.run]["size"]))
    runs.prepare(runs.missing(lecture))
    assert "Remove a large one" in runs.ready[tree.run]["error"]
    shorter = Lecture("", (tree,))
    runs.keep_only(shorter)
    runs.prepare(runs.missing(shorter))
    assert [run["count"] for run in runs.ready.values()] == [15]


def test_text_cannot_end_the_script_of_an_exported_page():
    text = "</script><!--<script></title>"
    page = lecture_html(Lecture(text, (Slide(text, text),)))
    assert (page.count("</script>"), page.count("</title>"), page.count("<!--")) == (1, 1, 0)
