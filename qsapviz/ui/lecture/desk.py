"""The lecture that a visitor is working on, and how it is kept in their browser."""

from dataclasses import dataclass, field

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.session import keeping, state
from qsapviz.views.lecture.export import draft
from qsapviz.views.lecture.file import ready_lecture
from qsapviz.views.lecture.history import History
from qsapviz.views.lecture.runs import Runs
from qsapviz.views.lecture.slides import Data, Lecture, Subject
from qsapviz.views.thumbnail import thumbnail
from qsapviz.words.wording import counted

KIND = "lecture"
#: The key in the session of a message that the Lecture tab shows until it is dismissed.
ERROR = "lecture-error"


@dataclass
class Desk:
    key: str = field(default_factory=keeping.new_key)
    history: History = field(default_factory=History)
    revision: int = 0
    runs: Runs = field(default_factory=Runs)
    pictures: dict[str, Data] = field(default_factory=dict)
    #: A slide that the editor is to select, with the revision that asked for it.
    select: tuple[int, int] | None = None

    @property
    def lecture(self) -> Lecture:
        return self.history.lecture

    def open(self, history: History, key: str | None = None) -> None:
        """Turn to another lecture. The last one stays under Recent."""
        self.history, self.key, self.select = history, key or keeping.new_key(), None
        self.pictures = {}
        self.revision += 1

    def change(self, lecture: Lecture, amend: bool = False) -> None:
        if lecture != self.lecture:
            self.history.push(lecture, amend)
            self.revision += 1

    def travel(self, by: int) -> None:
        self.history.travel(by)
        self.revision += 1

    def picture(self, subject: Subject) -> Data:
        if subject.key not in self.pictures:
            used = self.lecture.subjects
            self.pictures = {key: picture for key, picture in self.pictures.items() if key in used}
            self.pictures[subject.key] = thumbnail(subject.instance)
        return self.pictures[subject.key]

    def keep(self) -> None:
        if not self.revision:
            return
        lecture = self.lecture
        first = next(iter(lecture.subjects.values()), None)
        untouched = len(self.history.versions) == 1 and (not lecture.slides or _is_ready(lecture))
        keeping.keep(
            KIND,
            self.key,
            lecture.title.strip() or Lecture.title,
            state.remember("kept-lecture", self.revision, self.history.to_dict),
            self.picture(first) if first else None,
            counted(len(lecture.slides), "slide"),
            listed=not untouched,
            page="teach",
        )


def _is_ready(lecture: Lecture) -> bool:
    ready = ready_lecture()
    return lecture.title == ready.title and draft(lecture) == draft(ready)


def current() -> Desk:
    """The visitor's desk, with the lecture that has come back from the browser if one has."""
    if "lecture-desk" not in st.session_state:
        st.session_state["lecture-desk"] = Desk()
    desk: Desk = st.session_state["lecture-desk"]
    work = keeping.chosen(KIND) or (None if desk.revision else keeping.recall(KIND))
    if work:
        try:
            desk.open(History.from_dict(work.payload), work.key)
        except InputError as error:
            st.session_state[ERROR] = f"The lecture that this browser kept cannot be opened. {error}"
        keeping.confirm(KIND)
    return desk
