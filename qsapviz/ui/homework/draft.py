"""The lecturer's draft in the session, with its history. The browser keeps it, and each version handed out."""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from qsapviz.model import InputError
from qsapviz.teaching.exercises import LARGEST_SEED
from qsapviz.teaching.homework.assignment import Assignment, assignment_from_dict, assignment_to_dict
from qsapviz.teaching.homework.draft import Draft, draft_from_dict, draft_to_dict
from qsapviz.ui.practice.answering import picture_of
from qsapviz.ui.session import keeping

#: Where the session holds what has gone wrong, until it is dismissed.
ERROR = "setting-error"
_KIND, _HANDED = "assignment", "handout"
_MOST_UNDONE = 50


@dataclass
class Bench:
    """``turn`` is part of the widgets' keys, so changing it has them show the draft afresh."""

    draft: Draft = field(default_factory=Draft)
    key: str = field(default_factory=keeping.new_key)
    turn: str = field(default_factory=keeping.new_key)
    earlier: list[Draft] = field(default_factory=list)
    #: Until the lecturer has done something, the bench waits for whatever the browser has kept.
    in_use: bool = False

    def note(self, **changes: Any) -> None:
        """A change that Undo leaves alone: the words, or what was handed out."""
        self.draft, self.in_use = replace(self.draft, **changes), True

    def change(self, draft: Draft, redraw: bool = True) -> None:
        self.earlier = [*self.earlier[-_MOST_UNDONE:], self.draft]
        self.draft, self.in_use = draft, True
        if redraw:
            self.turn = keeping.new_key()

    def undo(self) -> None:
        if self.earlier:
            last = self.earlier.pop()
            self.note(tasks=last.tasks, personal=last.personal, tries=last.tries)
            self.turn = keeping.new_key()


def new_seed() -> int:
    return 1 + secrets.randbelow(LARGEST_SEED)


def begin(draft: Draft, key: str | None = None) -> None:
    """Set another assignment. The last one stays under Recent."""
    st.session_state["homework-bench"] = Bench(draft, key or keeping.new_key(), in_use=True)


def is_chosen() -> bool:
    """Whether an assignment or a handout has just been chosen under Recent."""
    return keeping.is_chosen(_KIND) or keeping.is_chosen(_HANDED)


def current() -> Bench:
    """Call it once a run, outside fragments."""
    bench = st.session_state.setdefault("homework-bench", Bench())
    handout = keeping.chosen(_HANDED)
    chosen = handout or keeping.chosen(_KIND)
    if (work := chosen or keeping.recall(_KIND)) and (chosen or not bench.in_use):
        try:
            if handout:
                begin(Draft.of(assignment_from_dict(work.payload), handed_out=True))
            else:
                begin(draft_from_dict(work.payload), work.key)
        except InputError as error:
            st.session_state[ERROR] = f"The assignment that this browser kept cannot be read. {error}"
    return st.session_state["homework-bench"]


def keep(bench: Bench) -> None:
    draft = bench.draft
    if bench.in_use:
        keeping.keep(
            _KIND, bench.key, draft.name, draft_to_dict(draft), *_looks(draft), listed=draft != Draft()
        )
    if handed := draft.handed_out:
        keeping.keep(_HANDED, handed.code, handed.title, assignment_to_dict(handed), *_looks(handed))


def _looks(work: Draft | Assignment) -> tuple[dict[str, object] | None, str]:
    """The picture and the note under Recent."""
    if not work.tasks:
        return None, "no exercise yet"
    return picture_of(work.tasks[0].common.instance), ", ".join(task.topic for task in work.tasks)
