"""A lecture, and its slides as plain data. Files and the browser's editor hold slides in the same form."""

import hashlib
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from qsapviz.model import InputError, Instance
from qsapviz.reduction import Move
from qsapviz.reduction.plan import make_plan
from qsapviz.views.lecture.charts import CHARTS
from qsapviz.views.lecture.formulas import shown_length
from qsapviz.views.lesson.figures import FIGURES
from qsapviz.views.player import DEFAULT, parse_show
from qsapviz.words.wording import quoted

Data = dict[str, Any]

MOST_SLIDES = 200
#: Characters.
LONGEST = {"title": 200, "text": 5_000, "note": 1_000}
MOST_MINUTES = 600
_MOST_NOTES = 1_000


@dataclass(frozen=True, eq=False)
class Subject:
    """An instance with the order of its reductions: what a slide runs a method on."""

    instance: Instance
    order: tuple[Move, ...] = ()

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(ascii((self.instance.fingerprint, self.order)).encode()).hexdigest()[:16]


def subject_of(instance: Instance, order: Iterable[Move] = ()) -> Subject:
    """With the whole order spelt out, so that notes stay on their steps whatever the automatic order becomes."""
    return Subject(instance, tuple(make_plan(instance.multigraph, moves=order).moves))


@dataclass(frozen=True)
class Slide:
    """Text, which may stand beside a ``figure`` of the Lesson or a ``chart`` of a ``subject``; or else a run of the
    method ``show`` on a ``subject``. A negative step counts from the end: -1 is the last."""

    title: str = ""
    text: str = ""
    minutes: float = 0
    subject: Subject | None = None
    show: str = DEFAULT
    #: The first and the last step that a clicker visits.
    steps: tuple[int, int] = (0, -1)
    #: Between those, stop only at steps that have a note.
    skip: bool = False
    notes: tuple[tuple[int, str], ...] = ()
    figure: str = ""
    chart: str = ""

    @property
    def run(self) -> str | None:
        """What has to be computed for the slide, by name: equal for slides that show the same."""
        if self.subject is None:
            return f"figure/{self.figure}" if self.figure else None
        return f"{self.subject.key}/chart/{self.chart}" if self.chart else f"{self.subject.key}/{self.show}"


@dataclass(frozen=True)
class Lecture:
    title: str = "Untitled lecture"
    slides: tuple[Slide, ...] = ()

    def __post_init__(self) -> None:
        check_count(len(self.slides))

    @property
    def subjects(self) -> dict[str, Subject]:
        return {slide.subject.key: slide.subject for slide in self.slides if slide.subject}


def check_count(slides: int) -> None:
    if slides > MOST_SLIDES:
        raise InputError(f"A lecture has at most {MOST_SLIDES} slides, not {slides:,}.")


def slide_to_dict(slide: Slide, name: Callable[[Subject], Data]) -> Data:
    """``name`` gives the keys that stand for a subject."""
    data: Data = {"title": slide.title}
    if slide.minutes:
        data["minutes"] = slide.minutes
    if slide.subject is None:
        return data | ({"figure": slide.figure} if slide.figure else {}) | {"text": slide.text}
    if slide.chart:
        return data | name(slide.subject) | {"chart": slide.chart, "text": slide.text}
    notes = {str(step): note for step, note in slide.notes}
    run = {"show": slide.show, "steps": list(slide.steps), "skip": slide.skip, "notes": notes}
    return data | name(slide.subject) | run


def slides_from_list(data: Any, find: Callable[[Data], Subject | None]) -> tuple[Slide, ...]:
    """``find`` gives the subject that a slide's data names, if it names one."""
    if not isinstance(data, list):
        raise InputError('"slides" must be a list.')
    slides = []
    for number, entry in enumerate(data, 1):
        try:
            slides.append(_slide(entry, find))
        except InputError as error:
            raise InputError(f"Slide {number}: {error}") from None
    return tuple(slides)


def _slide(data: Any, find: Callable[[Data], Subject | None]) -> Slide:
    if not isinstance(data, dict):
        raise InputError("It must be an object with a title, and a text or an instance.")
    title, minutes = checked_text(data.get("title", ""), "title"), data.get("minutes", 0)
    if type(minutes) not in (int, float) or not 0 <= minutes <= MOST_MINUTES:
        raise InputError(f'"minutes" must be a number from 0 to {MOST_MINUTES}.')
    subject = find(data)
    figure = _one_of(data, "figure", FIGURES)
    chart = _one_of(data, "chart", CHARTS)
    if figure and (subject or chart):
        raise InputError('A "figure" has its own instance, and shares a slide with text alone.')
    if chart and subject is None:
        raise InputError('A "chart" needs an "instance".')
    if subject is None or chart:
        text = checked_text(data.get("text", ""), "text")
        return Slide(title, text, minutes, subject, figure=figure, chart=chart)
    return _run_slide(data, title, minutes, subject)


def _one_of(data: Data, key: str, names: Collection[str]) -> str:
    name = data.get(key, "")
    if not isinstance(name, str) or (name and name not in names):
        raise InputError(f"There is no {key} {quoted(name)}; there are {', '.join(names)}.")
    return name


def _run_slide(data: Data, title: str, minutes: float, subject: Subject) -> Slide:
    if data.get("text"):
        raise InputError('It has both an instance and a "text". Words go with a run as "notes".')
    show, steps, skip = data.get("show", DEFAULT), data.get("steps", [0, -1]), data.get("skip", False)
    if not isinstance(show, str):
        raise InputError('"show" must be the name of a method.')
    if not (
        isinstance(steps, list) and len(steps) == 2 and all(type(k) is int and abs(k) < 1e9 for k in steps)
    ):
        raise InputError('"steps" must be two whole numbers, the first step and the last.')
    if not isinstance(skip, bool):
        raise InputError('"skip" must be true or false.')
    notes = _notes(data.get("notes", {}))
    return Slide(title, "", minutes, subject, str(parse_show(show)), (steps[0], steps[1]), skip, notes)


def _notes(data: Any) -> tuple[tuple[int, str], ...]:
    if not isinstance(data, dict) or not all(re.fullmatch("0|-?[1-9][0-9]{0,8}", step) for step in data):
        raise InputError('"notes" must be an object with step numbers as keys.')
    if len(data) > _MOST_NOTES:
        raise InputError(f"A slide has at most {_MOST_NOTES:,} notes.")
    notes = sorted((int(step), checked_text(note, "note")) for step, note in data.items())
    return tuple(note for note in notes if note[1].strip())


def checked_text(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"The {what} must be text in quotes.")
    if (len(value) if what == "title" else shown_length(value)) > LONGEST[what]:
        raise InputError(f"The {what} has {len(value):,} characters; the limit is {LONGEST[what]:,}.")
    # Half of a surrogate pair could not be written to a file.
    return value.encode(errors="replace").decode()
