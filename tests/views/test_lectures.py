"""The lecture file, a lecture's history, and its runs."""

import json
from dataclasses import replace

import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.reduction import Kind, Move
from qsapviz.views.lecture import runs as packing
from qsapviz.views.lecture.export import draft, lecture_html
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
    assert json.loads(write_lecture(lecture)) == json.loads(V1)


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
        (changed(version=2), "version 2; this release reads 1"),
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
    "payload", [None, [], {"version": 2}, {"version": 1, "slides": [], "versions": [], "at": 0}]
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
