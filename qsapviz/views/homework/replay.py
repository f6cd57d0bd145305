"""A student's run through one exercise, for ``web/homework/replay.js``.

It has the answers given and their marking, but no model answer: anybody can open the page that shows it.
"""

from functools import cache
from typing import Any

from qsapviz.teaching.homework.replay import moments
from qsapviz.teaching.narration import short
from qsapviz.teaching.practice import Attempt
from qsapviz.views.layout import positions_of
from qsapviz.views.practice import sheet_data, verdict


def replay_data(attempt: Attempt, key: str) -> dict[str, Any]:
    """``key`` names the student's file and the exercise."""
    positions, frames = cache(positions_of), []
    for number, turn, mark, answer, feedback in moments(attempt):
        lead = "Right." if feedback.right else f"Slip: {feedback.slip}."
        tries = f"answer {turn} of {len(mark.tries)}"
        frame = {
            "id": f"{key}:{number}:{turn}",
            "number": number,
            "heading": f"Question {number} of {attempt.total} · {tries} · earned {mark.points:g}",
            "feedback": verdict(
                feedback, lead, f"The answer given: {short(mark.question.describe(answer), 90)}"
            ),
            "actions": [],
        }
        frames.append(
            sheet_data(mark.question, positions(mark.question.instance), answer, locked=True) | frame
        )
    return {"id": key, "frames": frames, "points": [mark.points for mark in attempt.marks if mark.tries]}
