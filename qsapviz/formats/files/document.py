"""One file being read: its text, the user's answers about it, and the report on how it was read."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Literal

from qsapviz.formats.files.options import Alternative, Ambiguous, ReadOptions, flag
from qsapviz.formats.files.source import Source, check_file_size
from qsapviz.formats.files.text import CODE_PAGES, decode
from qsapviz.formats.wording import listed, printable, quoted
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_FILE_BYTES

Role = Literal["graph", "processors", "execution"]
_FOR_ALL_FILES = ("encoding", "decimal", "comments")


def role_of(option: str) -> Role:
    """The file that an option is about; those for all files count as the graph's."""
    if option.startswith("processors_"):
        return "processors"
    return "execution" if option.startswith("execution_") else "graph"


@dataclass
class Report:
    """What the files of one ``load`` have to say, and which options they have looked at."""

    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    alternatives: dict[str, Alternative] = field(default_factory=dict)
    consulted: set[str] = field(default_factory=set)


class Document:
    """Readers name options without the role: ``layout`` of a processor file is ``processors_layout``."""

    def __init__(self, source: Source, role: Role, report: Report) -> None:
        self.name = printable(source.name)
        self.role = role
        self.report = report
        self.line_word = "Line"
        self._data = source.data
        path = PurePath(re.sub(r"(?i)\.gz$", "", self.name))
        self.stem, self.suffix = path.stem.strip() or "untitled", path.suffix.lower()

    @cached_property
    def data(self) -> bytes:
        check_file_size(len(self._data))
        if not self._data.startswith(b"\x1f\x8b"):
            return self._data
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(self._data)).read(MAX_FILE_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("The gzip file is damaged or cut short.") from None
        check_file_size(len(data), "the unpacked file")
        return data

    @cached_property
    def text(self) -> str:
        text, code_page = decode(self.data, self.answer("encoding"))
        if not text or text.isspace():
            raise InputError("The file is empty.")
        if code_page:
            at = re.search(r"[^\x00-\x7f]", text)
            near = text[max(0, at.start() - 20) : at.end() + 20] if at else ""
            word = next((word for word in re.split(r'[\s,;"<>]+', near) if not word.isascii()), near)
            self.note(f"The text is not Unicode. It was read as {code_page}, which gives {quoted(word)}.")
            pages = {name: f"{region} ({name})" for name, region in CODE_PAGES.items()}
            self.offer("encoding", "Text encoding", {code_page: code_page} | pages, code_page)
        return text

    def option_name(self, option: str) -> str:
        return option if self.role == "graph" or option in _FOR_ALL_FILES else f"{self.role}_{option}"

    def flag(self, option: str) -> str:
        return flag(self.option_name(option))

    def answer(self, option: str, allowed: tuple[str, ...] = ()) -> str | None:
        """What the user said, if anything. With ``allowed``, it must be one of those words."""
        name = self.option_name(option)
        self.report.consulted.add(name)
        value: str | None = getattr(self.report.options, name, None)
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
            raise Ambiguous(question, self.option_name(option), choices)
        self.offer(option, question, choices, chosen)
        return chosen

    def offer(self, option: str, title: str, choices: Mapping[str, str], chosen: str) -> None:
        name = self.option_name(option)
        self.report.alternatives[name] = Alternative(name, title, dict(choices), chosen)

    def note(self, sentence: str) -> None:
        sentence = sentence if self.role == "graph" else f"{self.name}: {sentence}"
        if sentence not in self.report.notes:
            self.report.notes.append(sentence)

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
