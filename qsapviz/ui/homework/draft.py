"""The assignment that the lecturer is setting. The browser keeps it, and each version handed out."""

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

_KIND, _HANDED = "assignment", "handout"
_UNTITLED = "Homework"
_MOST_UNDONE = 50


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
    #: The lists of exercises that Undo goes back through.
    earlier: list[list[Task]] = field(default_factory=list)
    handed_out: Assignment | None = None

    def remember(self) -> None:
        self.earlier = [*self.earlier[-_MOST_UNDONE:], [*self.tasks]]

    def rearrange(self, tasks: list[Task], undoable: bool = True) -> None:
        if undoable:
            self.remember()
        self.tasks, self.turn = tasks, keeping.new_key()
        if not tasks:
            keeping.drop(_KIND, self.key)

    def undo(self) -> None:
        self.rearrange(self.earlier.pop(), undoable=False)

    def assignment(self) -> Assignment | None:
        if not self.tasks:
            return None
        return Assignment(
            self.title.strip() or _UNTITLED, tuple(self.tasks), self.instructions, self.personal, self.tries
        )


def new_seed() -> int:
    return 1 + secrets.randbelow(LARGEST_SEED)


def begin(assignment: Assignment | None, key: str | None = None, handed_out: bool = False) -> None:
    """Set another assignment. The last one stays under Recent."""
    draft = st.session_state["homework-draft"] = Draft(key or keeping.new_key())
    if assignment is not None:
        draft.title, draft.instructions, draft.tasks = (
            assignment.title,
            assignment.instructions,
            [*assignment.tasks],
        )
        draft.personal, draft.tries = assignment.personal, assignment.tries
        draft.handed_out = assignment if handed_out else None


def is_chosen() -> bool:
    """Whether an assignment or a handout has just been chosen under Recent."""
    return keeping.is_chosen(_KIND) or keeping.is_chosen(_HANDED)


def current() -> Draft:
    """Call it once a run, outside fragments."""
    draft = st.session_state.setdefault("homework-draft", Draft())
    handout = keeping.chosen(_HANDED)
    chosen = handout or keeping.chosen(_KIND)
    if (work := chosen or keeping.recall(_KIND)) and (chosen or not draft.tasks):
        try:
            begin(assignment_from_dict(work.payload), None if handout else work.key, bool(handout))
        except InputError as error:
            st.session_state["setting-error"] = (
                f"The assignment that this browser kept cannot be read. {error}"
            )
    return st.session_state["homework-draft"]


def keep(draft: Draft) -> None:
    if assignment := draft.assignment():
        _keep(_KIND, draft.key, assignment)
    if draft.handed_out:
        _keep(_HANDED, draft.handed_out.code, draft.handed_out)


def _keep(kind: str, key: str, assignment: Assignment) -> None:
    note = ", ".join(task.topic for task in assignment.tasks)
    picture = picture_of(assignment.tasks[0].common.instance)
    keeping.keep(kind, key, assignment.title, assignment_to_dict(assignment), picture, note)
