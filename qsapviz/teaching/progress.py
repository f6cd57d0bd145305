"""Exercises and homework in progress, as a browser keeps them: the answers given, to be marked afresh."""

from typing import Any

from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import Instance
from qsapviz.teaching.documents import EXERCISE, HOMEWORK, VERSION, check_format, entry
from qsapviz.teaching.exercises import Exercise
from qsapviz.teaching.homework.assignment import Assignment, assignment_from_dict, assignment_to_dict
from qsapviz.teaching.homework.submission import Homework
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
    work = (
        {"student": homework.student, "answers": homework.answers, "open": homework.open} if homework else {}
    )
    return {"format": HOMEWORK, "version": VERSION, "assignment": assignment_to_dict(assignment), **work}


def homework_from_dict(data: Any) -> tuple[Assignment, Homework | None]:
    check_format(data, HOMEWORK)
    assignment = assignment_from_dict(data.get("assignment"))
    if "student" not in data:
        return assignment, None
    homework = Homework(assignment, entry(data, "student", str), entry(data, "answers", list))
    homework.open = entry(data, "open", int, 0) % len(assignment.tasks)
    return assignment, homework
