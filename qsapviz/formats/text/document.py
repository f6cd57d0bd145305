"""One file being read: its text, the user's answers about it, and the report on how it was read."""

import shlex
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any, Literal, get_args

from qsapviz.formats.files.packing import ENDINGS, unpacked
from qsapviz.formats.files.source import InMemory, Source
from qsapviz.formats.text.code_pages import readings
from qsapviz.formats.text.decoding import decode
from qsapviz.formats.text.options import Alternative, Ambiguous, ReadOptions, flag
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES, MAX_PROCESSORS
from qsapviz.words.wording import listed, printable, quoted

MAX_LINES = 2_000_000
Role = Literal["graph", "processors", "execution", "loads", "capacity", "mapping"]
ROLES: tuple[Role, ...] = get_args(Role)
_FOR_ALL_FILES = ("encoding", "decimal", "comments")


def role_of(option: str) -> Role:
    """The file that an option is about; those for all files count as the graph's."""
    return next((role for role in ROLES if option.startswith(f"{role}_")), "graph")


@dataclass
class Report:
    """What the files of one ``load`` have to say, and which options they have looked at."""

    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    alternatives: dict[str, Alternative] = field(default_factory=dict)
    consulted: set[str] = field(default_factory=set)
    warnings: set[str] = field(default_factory=set)
    left_out: set[str] = field(default_factory=set)
    originals: dict[Role, dict[str, Hashable]] = field(default_factory=dict)
    #: The unit of the loads and that of the capacities, where they have one.
    units: dict[Role, str] = field(default_factory=dict)
    #: For ``Preview.tables``. The layers above fill it, and this one never looks inside.
    tables: dict[Role, Any] = field(default_factory=dict)


class Document:
    """Readers name options without the role: ``layout`` of a processor file is ``processors_layout``."""

    def __init__(self, source: Source | InMemory, role: Role, report: Report) -> None:
        self.source = source
        self.name = printable(source.name)
        self.role = role
        self.report = report
        self.line_word = "Line"
        #: What the report calls the format. A reader may be more exact than the catalogue.
        self.read_as = ""
        path = PurePath(ENDINGS.sub("", self.name))
        self.stem, self.suffix = path.stem.strip() or "untitled", path.suffix.lower()
        if isinstance(source, InMemory):
            self.stem, self.suffix = self.name.strip() or "untitled", ""

    @property
    def holds_graph(self) -> bool:
        """Whether the file joins nodes. The others say something of each process or processor."""
        return self.role in ("graph", "processors")

    @cached_property
    def data(self) -> bytes:
        assert isinstance(self.source, Source)
        return unpacked(self.source.data)

    @cached_property
    def text(self) -> str:
        text, code_page = decode(self.data, self.answer("encoding"))
        if not text or text.isspace():
            raise InputError("The file is empty.")
        if code_page:
            choices = readings(self.data, code_page)
            say = self.note if self.answer("encoding") else self.warn
            say(f"The text is not Unicode. It was read as {choices[code_page]}.")
            self.offer("encoding", "Text encoding", choices, code_page)
        return text

    def lines(self, *comments: str) -> Iterator[tuple[int, str]]:
        """The numbers and the stripped text of the lines that are neither blank nor comments."""
        if (count := self.text.count("\n")) > MAX_LINES:
            raise InputError(f"Too large: {count:,} lines; the limit is {MAX_LINES:,}.")
        for line, text in enumerate(self.text.split("\n"), 1):
            if (bare := text.strip()) and not bare.startswith(comments):
                yield line, bare

    def opening_lines(self, *comments: str) -> list[str]:
        """Like ``lines``, but only enough of them to tell a format by."""
        lines = self.text[:50_000].split("\n")
        whole = (line.strip() for line in (lines[:-1] if len(self.text) > 50_000 and lines[1:] else lines))
        return [line[:2000] for line in whole if line and not line.startswith(comments)][:200]

    @property
    def originals(self) -> dict[str, Hashable]:
        """What each name stands for, where the data is in memory."""
        return self.report.originals.setdefault(self.role, {})

    def option_name(self, option: str) -> str:
        return option if self.role == "graph" or option in _FOR_ALL_FILES else f"{self.role}_{option}"

    def flag(self, option: str) -> str:
        return flag(self.option_name(option))

    def advice(self, option: str, value: str) -> str:
        """How to give an option, as a clause. The Open dialog rewords it to name its own control."""
        return f"use {self.flag(option)} {shlex.quote(value)}"

    def answer(self, option: str, allowed: tuple[str, ...] = ()) -> str | None:
        """What the user said, if anything. With ``allowed``, it must be one of those words."""
        name = self.option_name(option)
        self.report.consulted.add(name)
        value = getattr(self.report.options, name, None)
        # From Python, header=True and from_column=2 come naturally.
        if value is not None:
            value = ("yes" if value else "no") if isinstance(value, bool) else str(value)
        if value is None or not allowed:
            return value
        if value.strip().lower() not in allowed:
            raise InputError(f"{flag(name)} must be one of {listed(allowed, 20)}, not {quoted(value)}.")
        return value.strip().lower()

    def choose(self, option: str, title: str, choices: Mapping[str, str], default: str) -> str:
        """The user's answer or the default, with the other choices put on offer."""
        chosen = self.answer(option, tuple(choices)) or default
        self.offer(option, title, choices, chosen)
        return chosen

    def ask(self, option: str, question: str, choices: Mapping[str, str]) -> str:
        """The user's answer; without one, reading stops with the question."""
        chosen = self.answer(option, tuple(choices))
        if chosen is None:
            raise self.question(option, question, choices)
        self.offer(option, question, choices, chosen)
        return chosen

    def question(self, option: str, question: str, choices: Mapping[str, str]) -> Ambiguous:
        return Ambiguous(question, self.option_name(option), choices)

    def offer(self, option: str, title: str, choices: Mapping[str, str], chosen: str) -> None:
        name = self.option_name(option)
        self.report.alternatives[name] = Alternative(name, title, dict(choices), chosen)

    def note(self, sentence: str) -> str:
        sentence = sentence if self.role == "graph" else f"{self.name}: {sentence}"
        if sentence not in self.report.notes:
            self.report.notes.append(sentence)
        return sentence

    def warn(self, sentence: str) -> None:
        """Note something that may mean a mistake, in the file or in the reading."""
        self.report.warnings.add(self.note(sentence))

    def leave_out(self, sentence: str) -> None:
        """Note a part of the file that is not in the instance."""
        self.report.left_out.add(self.note(sentence))

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.line_word} {line}: {cause}")

    def error_at(self, offset: int, cause: str) -> InputError:
        return self.error(self.text.count("\n", 0, offset) + 1, cause)

    @contextmanager
    def blamed(self) -> Iterator["Document"]:
        """Put this file's name on whatever goes wrong inside."""
        try:
            yield self
        except Ambiguous as error:
            raise Ambiguous(f"{self.name}: {error.question}", error.option, error.choices) from None
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        except Exception as error:
            # A reader's oversight must not reach the user as a traceback; tests look for this cause.
            raise InputError(f"{self.name}: The file cannot be read ({type(error).__name__}).") from error


def check_counts(document: Document, nodes: int = 0, edges: int = 0) -> None:
    """Refuse a graph past the limits. The counts may be what has been seen so far."""
    processes = document.role == "graph"
    most = MAX_PROCESSES if processes else MAX_PROCESSORS
    if nodes > most:
        what = "processes" if processes else "processors"
        raise InputError(f"Too large: at least {nodes:,} {what}; the limit is {most:,}.")
    if edges > MAX_ARCS:
        raise InputError(f"Too large: at least {edges:,} arcs; the limit is {MAX_ARCS:,}.")
