"""An assignment and its file. It holds seeds and instances, and no answer."""

import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import InputError, Instance
from qsapviz.teaching.documents import ASSIGNMENT, VERSION, check_format, digest, entry, parsed, written
from qsapviz.teaching.exercises import (
    LARGEST_SEED,
    TOPICS,
    Exercise,
    exercise,
    exercise_on,
    with_other_numbers,
)

MOST_TASKS = 20
MOST_TRIES = 3
MOST_POINTS = 1000
LONGEST_TITLE = 100
LONGEST_INSTRUCTIONS = 2000
LONGEST_IDENTIFIER = 80


def tidy_identifier(typed: str) -> str:
    """An identifier without invisible characters and stray spaces."""
    visible = (c for c in typed if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    identifier = " ".join(unicodedata.normalize("NFKC", "".join(visible)).split())
    if not identifier:
        raise InputError("The student's identifier is empty.")
    if len(identifier) > LONGEST_IDENTIFIER:
        raise InputError(f"The student's identifier is longer than {LONGEST_IDENTIFIER} characters.")
    return identifier


def identity(identifier: str) -> str:
    """What makes two identifiers the same student: capitals and spaces do not count."""
    return tidy_identifier(identifier).casefold().replace(" ", "")


@dataclass(frozen=True, eq=False)
class Task:
    """One exercise of an assignment: on the lecturer's ``instance``, or else generated."""

    topic: str
    level: int
    seed: int
    points: float = 10
    instance: Instance | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.seed <= LARGEST_SEED:
            raise InputError(f"The seed must be from 1 to {LARGEST_SEED:,}.")
        if not 0 <= self.points <= MOST_POINTS:
            raise InputError(f"The points must be from 0 to {MOST_POINTS:,}.")
        _ = self.common

    @property
    def title(self) -> str:
        return TOPICS[self.topic].title

    @cached_property
    def common(self) -> Exercise:
        """The exercise when everybody has the same numbers."""
        return self.exercise("")

    def exercise(self, student: str) -> Exercise:
        # Practice takes numbers alone as seeds, so it cannot be asked to show these exercises' answers.
        seed = f"homework:{self.seed}:{student}"
        if self.instance is None:
            return exercise(self.level, seed, self.topic)
        if student:
            return with_other_numbers(self.common, seed)
        return exercise_on(self.instance, self.level, seed, self.topic, homework=True)


@dataclass(frozen=True, eq=False)
class Assignment:
    """With ``personal`` each student has their own numbers. With one of ``tries`` there is no feedback."""

    title: str
    tasks: tuple[Task, ...]
    instructions: str = ""
    personal: bool = True
    tries: int = MOST_TRIES

    def __post_init__(self) -> None:
        if not 1 <= len(self.tasks) <= MOST_TASKS:
            raise InputError(f"An assignment has from 1 to {MOST_TASKS} exercises, not {len(self.tasks):,}.")
        if not 1 <= self.tries <= MOST_TRIES:
            raise InputError(f"A question has from 1 to {MOST_TRIES} tries.")
        if not self.title.strip() or len(self.title) > LONGEST_TITLE:
            raise InputError(f"The title must have from 1 to {LONGEST_TITLE} characters.")
        if len(self.instructions) > LONGEST_INSTRUCTIONS:
            raise InputError(f"The instructions are longer than {LONGEST_INSTRUCTIONS:,} characters.")

    @cached_property
    def code(self) -> str:
        """What ties a submission to these questions. The words and the points may change without it."""
        tasks = [[t.topic, t.level, t.seed, t.instance and _numbers(t.instance)] for t in self.tasks]
        return digest([self.personal, self.tries, tasks])

    @property
    def points(self) -> float:
        return sum(task.points for task in self.tasks)

    def exercise(self, number: int, identifier: str) -> Exercise:
        task = self.tasks[number]
        return task.exercise(identity(identifier)) if self.personal else task.common


def _numbers(instance: Instance) -> list[Any]:
    """What an instance's questions depend on, in a form that no file format's growth can alter."""

    def plain(table: Any) -> Any:
        return None if table is None else (table + 0.0).tolist()

    arcs = [
        [a.source, a.target, None if a.flow is None else a.flow + 0.0, plain(a.cost)] for a in instance.arcs
    ]
    limits = [] if instance.capacities is None else [plain(instance.loads), plain(instance.capacities)]
    return [plain(instance.execution), plain(instance.distance), instance.constant + 0.0, arcs, *limits]


def assignment_to_dict(assignment: Assignment) -> dict[str, Any]:
    return {
        "format": ASSIGNMENT,
        "version": VERSION,
        "title": assignment.title,
        "instructions": assignment.instructions,
        "personal": assignment.personal,
        "tries": assignment.tries,
        "exercises": [task_to_dict(task) for task in assignment.tasks],
    }


def task_to_dict(task: Task) -> dict[str, Any]:
    points = int(task.points) if task.points % 1 == 0 else task.points
    own = {} if task.instance is None else {"instance": instance_to_dict(task.instance)}
    return {"topic": task.topic, "level": task.level, "seed": task.seed, "points": points, **own}


def assignment_from_dict(data: Any) -> Assignment:
    check_format(data, ASSIGNMENT)
    items = entry(data, "exercises", list)
    if len(items) > MOST_TASKS:
        raise InputError(f"An assignment has at most {MOST_TASKS} exercises, not {len(items):,}.")
    tasks = []
    for number, item in enumerate(items, 1):
        try:
            tasks.append(task_from_dict(item))
        except InputError as error:
            raise InputError(f"Exercise {number}: {error}") from None
    return Assignment(
        entry(data, "title", str),
        tuple(tasks),
        entry(data, "instructions", str, ""),
        entry(data, "personal", bool),
        entry(data, "tries", int),
    )


def task_from_dict(data: Any) -> Task:
    return Task(
        entry(data, "topic", str),
        entry(data, "level", int),
        entry(data, "seed", int),
        entry(data, "points", float),
        instance_from_dict(data["instance"]) if "instance" in data else None,
    )


def write_assignment(assignment: Assignment) -> str:
    return written(assignment_to_dict(assignment), "exercises")


def read_assignment(data: bytes) -> Assignment:
    return assignment_from_dict(parsed(data, ASSIGNMENT))


@cache
def ready_assignment() -> Assignment:
    """The one that comes with the app. Classes hand in against it, so its exercises must not change."""
    return read_assignment((Path(__file__).parent / "ready.json").read_bytes())
