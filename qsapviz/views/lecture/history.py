"""A lecture with its undo history, and the form in which the browser keeps that."""

from dataclasses import dataclass, field
from typing import Any

from qsapviz.model import InputError
from qsapviz.views.lecture.file import VERSION, is_known, slides_from_dict, slides_to_dict
from qsapviz.views.lecture.slides import Data, Lecture, checked_text

_MOST_VERSIONS = 50


@dataclass
class History:
    versions: list[Lecture] = field(default_factory=lambda: [Lecture()])
    at: int = 0

    @property
    def lecture(self) -> Lecture:
        return self.versions[self.at]

    def push(self, lecture: Lecture, amend: bool = False) -> None:
        """``amend`` makes it part of the last step."""
        self.versions = [*self.versions[: self.at + (not amend)], lecture][-_MOST_VERSIONS:]
        self.at = len(self.versions) - 1

    def travel(self, by: int) -> None:
        self.at = max(0, min(len(self.versions) - 1, self.at + by))

    def to_dict(self) -> Data:
        """Every slide once, as in a lecture file, and each version as its title and its slides' positions."""
        pool = tuple(dict.fromkeys(slide for lecture in self.versions for slide in lecture.slides))
        position = {slide: k for k, slide in enumerate(pool)}
        versions = [
            [lecture.title, [position[slide] for slide in lecture.slides]] for lecture in self.versions
        ]
        return {"version": VERSION, **slides_to_dict(pool), "versions": versions, "at": self.at}

    @classmethod
    def from_dict(cls, data: Any) -> "History":
        try:
            if not is_known(data["version"]):
                raise InputError("It is from a later release.")
            pool = slides_from_dict(data)
            versions = [
                Lecture(checked_text(title, "title"), tuple(pool[k] for k in positions))
                for title, positions in data["versions"]
            ]
            return cls(versions, range(len(versions))[data["at"]])
        except InputError:
            raise
        except (TypeError, LookupError, ValueError):
            raise InputError("It is damaged.") from None
