"""The chapters: each is a file ``NN-name.md`` that begins with its title."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from html import escape
from pathlib import Path
from typing import TypedDict
from urllib.parse import urlencode

from qsapviz.model import InputError
from qsapviz.resources import LESSON
from qsapviz.views.lesson.instances import instance_named
from qsapviz.views.lesson.markdown import Node, Setter, heading_of, parse, target_of
from qsapviz.views.link import encode

#: The reading time is estimated from these: words a minute for mathematical prose, and minutes with a figure.
_WORDS_A_MINUTE, _MINUTES_A_FIGURE = 160, 1.0


class Heading(TypedDict):
    id: str
    title: str


class Outline(Heading):
    """A chapter's line in the table of contents."""

    sections: list[Heading]
    figures: list[str]


@dataclass(frozen=True, eq=False)
class Chapter:
    number: int
    file: Path
    tree: Node

    @cached_property
    def outline(self) -> Outline:
        headings = [heading_of(node) for node in self.tree.children if node.type == "heading"]
        (name, title), *sections = headings
        listed: list[Heading] = [{"id": each, "title": words} for each, words in sections]
        return {"id": name, "title": title, "sections": listed, "figures": self.figures}

    @cached_property
    def figures(self) -> list[str]:
        return [target_of(node)[1] for node in self.tree.walk() if node.type == "image"]

    @property
    def minutes(self) -> int:
        words = sum(len(node.content.split()) for node in self.tree.walk() if node.type == "text")
        return round(words / _WORDS_A_MINUTE + len(self.figures) * _MINUTES_A_FIGURE)

    def html(self, app: str | None) -> str:
        """``app`` is the address to which links into the app lead. With None, they are left as words."""
        setter = Setter(lambda target: None if app is None else app + _path(target, self.file.parent))
        try:
            body = setter.html(self.tree.children[1:])
        except InputError as error:
            raise InputError(f"{self.file.name}: {error}") from None
        name, title = self.outline["id"], self.outline["title"]
        return (
            f'<article class="prose" id="{escape(name)}"><header><p>Chapter {self.number} · {self.minutes} minutes</p>'
            f"<h1>{escape(title)}</h1></header>{body}</article>"
        )


@cache
def chapters(folder: Path = LESSON) -> tuple[Chapter, ...]:
    files = sorted(folder.glob("[0-9]*.md"))
    if not files:
        raise InputError(f"{folder} holds no chapters. Their names begin with a number, as in 01-problem.md.")
    return tuple(_read(number, file) for number, file in enumerate(files, 1))


def _read(number: int, file: Path) -> Chapter:
    try:
        tree = parse(file.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(f"{file.name} is not in UTF-8. Save it again in that encoding.") from None
    if not tree.children or tree.children[0].tag != "h1":
        raise InputError(f"{file.name} must begin with its title, as in: # The problem")
    return Chapter(number, file, tree)


def _path(target: str, folder: Path) -> str:
    """For ``app:PATH``, or ``stepper:INSTANCE`` with ``/METHOD`` after it if that is not the reductions."""
    if not (found := re.fullmatch(r"stepper:([^/]*)(?:/(.*))?", target)):
        return target.removeprefix("app:")
    query = {"s": encode(instance_named(found[1], folder)), "show": found[2]}
    return "?" + urlencode({name: value for name, value in query.items() if value})
