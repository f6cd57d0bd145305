"""An assignment that is being set. It may have no exercise yet, and it knows the version that the class has."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from qsapviz.teaching.documents import ASSIGNMENT, DRAFT, VERSION, check_format, entry
from qsapviz.teaching.homework.assignment import (
    MOST_TRIES,
    Assignment,
    Task,
    assignment_from_dict,
    assignment_to_dict,
    task_from_dict,
    task_to_dict,
)

UNTITLED = "Homework"


@dataclass(frozen=True)
class Draft:
    title: str = UNTITLED
    instructions: str = ""
    personal: bool = True
    tries: int = MOST_TRIES
    tasks: tuple[Task, ...] = ()
    handed_out: Assignment | None = None

    @classmethod
    def of(cls, assignment: Assignment, handed_out: bool) -> "Draft":
        a = assignment
        return cls(a.title, a.instructions, a.personal, a.tries, a.tasks, a if handed_out else None)

    @property
    def name(self) -> str:
        return self.title.strip() or UNTITLED

    def assignment(self) -> Assignment | None:
        return (
            Assignment(self.name, self.tasks, self.instructions, self.personal, self.tries)
            if self.tasks
            else None
        )

    @property
    def has_strayed(self) -> bool:
        """Whether the class's files no longer fit it."""
        now = self.assignment()
        return self.handed_out is not None and (now is None or now.code != self.handed_out.code)

    def as_handed_out(self, earlier: Sequence["Draft"] = ()) -> "Draft":
        """The questions that the class has, with the words and the points as they have been changed since.

        ``earlier`` drafts, the latest last, know the points of exercises that have been removed.
        """
        assert self.handed_out is not None
        handed = self.handed_out.tasks
        points = [task.points for task in handed]
        for draft in (*earlier, self):
            if draft.handed_out is self.handed_out:
                for k, task in _successors(handed, draft.tasks).items():
                    points[k] = task.points
        tasks = tuple(replace(task, points=value) for task, value in zip(handed, points, strict=True))
        return replace(self, tasks=tasks, personal=self.handed_out.personal, tries=self.handed_out.tries)


def _successors(old: Sequence[Task], new: Sequence[Task]) -> dict[int, Task]:
    """What each old exercise has become: one with its seed, or else with its topic and other numbers."""
    found, free = dict[int, Task](), list(new)
    for same_seed in (True, False):
        for k, task in enumerate(old):
            alike = (x for x in free if x.topic == task.topic and (x.seed == task.seed or not same_seed))
            if k not in found and (successor := next(alike, None)):
                found[k] = successor
                free.remove(successor)
    return found


def draft_to_dict(draft: Draft) -> dict[str, Any]:
    fields = {name: getattr(draft, name) for name in ("title", "instructions", "personal", "tries")}
    handed = {"handed_out": assignment_to_dict(draft.handed_out)} if draft.handed_out else {}
    return {
        "format": DRAFT,
        "version": VERSION,
        **fields,
        "exercises": [*map(task_to_dict, draft.tasks)],
        **handed,
    }


def draft_from_dict(data: Any) -> Draft:
    """The first release kept a draft as an assignment."""
    if isinstance(data, dict) and data.get("format") == ASSIGNMENT:
        return Draft.of(assignment_from_dict(data), handed_out=False)
    check_format(data, DRAFT)
    draft = Draft(
        entry(data, "title", str),
        entry(data, "instructions", str),
        entry(data, "personal", bool),
        entry(data, "tries", int),
        tuple(map(task_from_dict, entry(data, "exercises", list))),
        assignment_from_dict(data["handed_out"]) if "handed_out" in data else None,
    )
    draft.assignment()  # checks the limits
    return draft
