"""The assignment that the lecturer is setting. The browser keeps it as the file's content."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from qsapviz.model import InputError
from qsapviz.teaching.exercises import LARGEST_SEED
from qsapviz.teaching.homework.assignment import (
    MOST_TRIES,
    Assignment,
    Task,
    assignment_from_dict,
    assignment_to_dict,
)
from qsapviz.ui.practice.answering import picture_of
from qsapviz.ui.session import keeping

_KIND = "assignment"
_UNTITLED = "Homework"


@dataclass
class Draft:
    """Unlike an assignment, it may be empty. ``turn`` is part of its widgets' keys, so changing it resets them."""

    key: str = field(default_factory=keeping.new_key)
    title: str = _UNTITLED
    instructions: str = ""
    personal: bool = True
    tries: int = MOST_TRIES
    tasks: list[Task] = field(default_factory=list)
    turn: str = field(default_factory=keeping.new_key)

    def assignment(self) -> Assignment | None:
        if not self.tasks:
            return None
        return Assignment(
            self.title.strip() or _UNTITLED, tuple(self.tasks), self.instructions, self.personal, self.tries
        )


def new_seed() -> int:
    return 1 + secrets.randbelow(LARGEST_SEED)


def begin(assignment: Assignment | None, key: str | None = None) -> None:
    """Set another assignment. The last one stays under Recent."""
    draft = st.session_state["homework-draft"] = Draft(key or keeping.new_key())
    if assignment is not None:
        draft.title, draft.instructions, draft.tasks = (
            assignment.title,
            assignment.instructions,
            [*assignment.tasks],
        )
        draft.personal, draft.tries = assignment.personal, assignment.tries


def current() -> Draft:
    """Call it once a run, outside fragments."""
    draft = st.session_state.setdefault("homework-draft", Draft())
    chosen = keeping.chosen(_KIND)
    if (work := chosen or keeping.recall(_KIND)) and (chosen or not draft.tasks):
        try:
            begin(assignment_from_dict(work.payload), work.key)
        except InputError as error:
            st.session_state["setting-error"] = (
                f"The assignment that this browser kept cannot be read. {error}"
            )
    return st.session_state["homework-draft"]


def keep(draft: Draft) -> None:
    if assignment := draft.assignment():
        note = ", ".join(task.topic for task in draft.tasks)
        picture = picture_of(draft.tasks[0].common.instance)
        keeping.keep(_KIND, draft.key, assignment.title, assignment_to_dict(assignment), picture, note)


def emptied(draft: Draft) -> None:
    keeping.drop(_KIND, draft.key)
