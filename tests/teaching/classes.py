"""Students who answer, with and without slips, and the ZIPs that their files arrive in."""

import io
import random
import zipfile
from datetime import UTC, datetime, timedelta

import numpy as np

from qsapviz.formats import Source
from qsapviz.teaching.asking import Numbers, Options, texts_of
from qsapviz.teaching.homework.submission import Homework, write_submission

MORNING = datetime(2026, 3, 2, 9, tzinfo=UTC)


def wrong_answer(question, dice):
    """A wrong answer of the kind that students give, or None if there is none to hand."""
    if isinstance(question, Numbers):
        shape = question.expected.shape
        slips = [np.broadcast_to(np.asarray(values, float), shape) for _, values, _ in question.slips()]
        answers = [texts_of(values) for values in [*slips[:4], question.expected + 1]]
    elif isinstance(question, Options):
        answers = list(range(len(question.options)))
    elif question.kind == "tree":
        answers = [question.tree.fates(question.tree.search(incumbent)) for incumbent in (-np.inf, np.inf)]
    elif question.kind == "choose":
        answers = [[kind, node, -1, -1] for kind in (0, 1) for node in range(question.instance.n)]
    else:
        right = question.model_answer()
        answers = [[1] * len(right), right[::-1], right[1:] + right[:1]]
    wrong = [answer for answer in answers if not question.mark(answer).right]
    return wrong[int(dice.random() * len(wrong))] if wrong else None


def work_through(attempt, dice, carelessness):
    while not attempt.finished:
        question = attempt.current.question
        wrong = wrong_answer(question, dice) if dice.random() < carelessness else None
        attempt.answer(question.model_answer() if wrong is None else wrong)
        if attempt.current.closed:
            attempt.advance()


def done(assignment, student, carelessness=0.0):
    homework, dice = Homework(assignment, student), random.Random(student)
    for attempt in homework.attempts:
        work_through(attempt, dice, carelessness)
    return homework


def handed_in(homework, minutes=0):
    return write_submission(homework.submission(MORNING + timedelta(minutes=minutes))).encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def sources(files):
    return [Source(name, data) for name, data in files.items()]
