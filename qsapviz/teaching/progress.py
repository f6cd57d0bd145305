"""Exercises and homework in progress, as a browser keeps them: the answers given, to be marked afresh."""

from typing import Any

from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import InputError, Instance
from qsapviz.teaching.documents import EXERCISE, HOMEWORK, VERSION, check_format, entry
from qsapviz.teaching.exercises import Exercise
from qsapviz.teaching.homework.assignment import Assignment, assignment_from_dict, assignment_to_dict
from qsapviz.teaching.homework.submission import Homework, Rival
from qsapviz.teaching.practice import Attempt


def attempt_to_dict(attempt: Attempt, own: bool) -> dict[str, Any]:
    """The page's address names the exercise. Only the student's ``own`` instance has to be kept."""
    instance = {"instance": instance_to_dict(attempt.exercise.instance)} if own else {}
    return {"format": EXERCISE, "version": VERSION, "answers": attempt.log, **instance}


def attempt_from_dict(data: Any, exercise: Exercise) -> Attempt:
    check_format(data, EXERCISE)
    return Attempt.replayed(exercise, entry(data, "answers", list))


def own_instance(data: Any) -> Instance | None:
    check_format(data, EXERCISE)
    return instance_from_dict(data["instance"]) if "instance" in data else None


def homework_to_dict(assignment: Assignment, homework: Homework | None) -> dict[str, Any]:
    """``homework`` is None until a student has begun."""
    data = {"format": HOMEWORK, "version": VERSION, "assignment": assignment_to_dict(assignment)}
    if homework is None:
        return data
    return data | {
        "student": homework.student,
        "answers": homework.answers,
        "open": homework.open,
        "saved": homework.saved,
        "lineages": [
            [*attempt.lineage] for attempt in homework.attempts + [x.attempt for x in homework.rivals]
        ],
        "rivals": [{"exercise": k, "source": source, "answers": x.log} for k, source, x in homework.rivals],
    }


def homework_from_dict(data: Any) -> tuple[Assignment, Homework | None]:
    check_format(data, HOMEWORK)
    assignment = assignment_from_dict(data.get("assignment"))
    if "student" not in data:
        return assignment, None
    homework = Homework(assignment, entry(data, "student", str), entry(data, "answers", list))
    homework.open = entry(data, "open", int, 0) % len(assignment.tasks)
    homework.saved = entry(data, "saved", str, "")
    for rival in entry(data, "rivals", list, []):
        if (k := entry(rival, "exercise", int)) not in range(len(assignment.tasks)):
            raise InputError(f"There is no exercise {k + 1}.")
        attempt = Attempt.replayed(
            homework.attempts[k].exercise, entry(rival, "answers", list), assignment.tries
        )
        homework.rivals.append(Rival(k, entry(rival, "source", str), attempt))
    attempts = homework.attempts + [rival.attempt for rival in homework.rivals]
    for attempt, lineage in zip(attempts, entry(data, "lineages", list, []), strict=False):
        if lineage and isinstance(lineage, list):
            attempt.lineage = list(map(str, lineage))
    return assignment, homework
