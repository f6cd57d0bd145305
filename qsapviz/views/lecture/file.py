"""The lecture file: a title, the instances as in their own files, and the slides."""

import json
from dataclasses import replace
from functools import cache
from typing import Any

from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.formats.files.source import check_file_size
from qsapviz.formats.problems.instance_file import parse_json
from qsapviz.formats.text.decoding import decode
from qsapviz.model import InputError, Instance
from qsapviz.resources import SAMPLES
from qsapviz.views.lecture.formulas import without_formulas
from qsapviz.views.lecture.slides import (
    Data,
    Lecture,
    Slide,
    Subject,
    check_count,
    checked_text,
    slide_to_dict,
    slides_from_list,
)
from qsapviz.views.link import order_from_list, order_to_list

FORMAT = "qsapviz-lecture"
VERSION = 2


def slides_to_dict(slides: tuple[Slide, ...]) -> Data:
    """The ``instances``, each once, and the ``slides``."""
    numbers: dict[str, int] = {}
    instances: list[Data] = []

    def name(subject: Subject) -> Data:
        number = numbers.setdefault(subject.instance.fingerprint, len(numbers))
        if number == len(instances):
            instances.append(instance_to_dict(subject.instance))
        return {"instance": number, "order": order_to_list(subject.order)}

    return {"slides": [slide_to_dict(slide, name) for slide in slides], "instances": instances}


def is_known(version: Any) -> bool:
    return version in (1, VERSION) and not isinstance(version, bool)


def _from_version_1(slide: Slide) -> Slide:
    """Its texts knew no formulas."""
    notes = tuple((step, without_formulas(note)) for step, note in slide.notes)
    return replace(slide, text=without_formulas(slide.text), notes=notes)


def slides_from_dict(data: Data) -> tuple[Slide, ...]:
    """``data`` also has a ``version`` that is known."""
    if not isinstance(listed := data.get("instances", []), list):
        raise InputError('"instances" must be a list.')
    instances: dict[int, Instance] = {}
    subjects: dict[str, Subject] = {}

    def find(slide: Data) -> Subject | None:
        if (number := slide.get("instance")) is None:
            return None
        if type(number) is not int or not 0 <= number < len(listed):
            raise InputError(f'"instance" must be a position among the {len(listed)} "instances", from 0.')
        if number not in instances:
            instances[number] = instance_from_dict(listed[number])
        order = slide.get("order", [])
        if (name := f"{number} {order}") not in subjects:
            subjects[name] = Subject(instances[number], order_from_list(order, instances[number]))
        return subjects[name]

    slides = slides_from_list(data.get("slides"), find)
    return tuple(map(_from_version_1, slides)) if data["version"] == 1 else slides


def write_lecture(lecture: Lecture) -> str:
    """The file, with one slide or instance to a line."""

    def dump(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    head = {"format": FORMAT, "version": VERSION, "title": lecture.title}
    entries = [f' "{key}": {dump(value)}' for key, value in head.items()]
    for key, values in slides_to_dict(lecture.slides).items():
        entries.append(f' "{key}": [' + ",".join(f"\n  {dump(value)}" for value in values) + "\n ]")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _text(content: bytes) -> str:
    """Save writes UTF-8, so a guess at another code page could only garble the slides."""
    try:
        text, guess = decode(content)
        if guess is None:
            return text.lstrip()
    except InputError:
        pass
    raise InputError("This is not a lecture file, or it was saved again as something other than UTF-8 text.")


def read_lecture(content: bytes) -> Lecture:
    """Anything amiss is an ``InputError`` that names the slide and the cause."""
    check_file_size(len(content))
    text = _text(content)
    if text[:15].lower() == "<!doctype html>":
        raise InputError(
            "This is a web page. An exported lecture opens in a browser; to edit it, open the saved file."
        )
    data = parse_json(text) if text.startswith("{") else {}
    if (found := data.get("format")) != FORMAT:
        other = isinstance(found, str) and found.startswith("qsapviz-") and found[8:30]
        what = f"qsapviz's {other} file, not a lecture" if other else "not a lecture"
        raise InputError(f'This is {what} file, which has "format": "{FORMAT}".')
    if not is_known(version := data.get("version")):
        raise InputError(
            f"The lecture has version {json.dumps(version)[:20]}; this release reads 1 and {VERSION}."
        )
    if isinstance(data.get("slides"), list):
        check_count(len(data["slides"]))
    return Lecture(checked_text(data.get("title", Lecture.title), "title"), slides_from_dict(data))


@cache
def ready_lecture() -> Lecture:
    """The lecture that comes with the app."""
    return read_lecture((SAMPLES / "lectures" / "the-paper.json").read_bytes())
