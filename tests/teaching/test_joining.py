"""Nothing that a student has answered, or a lecturer has set, is lost when versions meet."""

import json
import random
from dataclasses import replace

import pytest

from qsapviz.teaching import progress
from qsapviz.teaching.homework.assignment import Assignment, Task, assignment_to_dict
from qsapviz.teaching.homework.draft import Draft, draft_from_dict, draft_to_dict
from qsapviz.teaching.homework.joining import choose, join
from qsapviz.teaching.homework.submission import Homework
from tests.teaching.classes import work_through, wrong_answer

WEEK = Assignment("Week", (Task("subgraphs", 1, 1), Task("interval", 1, 2), Task("prices", 1, 3)))


def reloaded(homework):
    return progress.homework_from_dict(json.loads(json.dumps(progress.homework_to_dict(WEEK, homework))))[1]


def having_done(*numbers):
    homework = Homework(WEEK, "s1")
    for k in numbers:
        work_through(homework.attempts[k], random.Random(k), 0)
    return homework


def test_exercises_from_two_computers_are_joined_without_a_question():
    mine = having_done(0)
    mine.attempts[2].answer(mine.attempts[2].current.question.model_answer())
    assert join(mine, having_done(2), "the file") == [2]
    assert (mine.answers, mine.rivals) == (having_done(0, 2).answers, [])
    assert join(mine, Homework(WEEK, "s1"), "the file") == [] and not mine.rivals


@pytest.mark.parametrize("take", [False, True])
def test_differing_answers_wait_for_a_choice_which_the_other_tab_follows(take):
    mine, theirs = having_done(0), Homework(WEEK, "s1")
    theirs.attempts[0].answer([1] * 8)
    wanted = (theirs if take else mine).answers
    assert join(mine, reloaded(theirs), "tab") == join(theirs, reloaded(mine), "tab") == []
    mine = reloaded(mine)
    (rival,) = mine.rivals
    choose(mine, rival, take)
    join(mine, reloaded(theirs), "tab")
    join(theirs, reloaded(mine), "tab")
    assert (mine.answers, theirs.answers, mine.rivals, theirs.rivals) == (wanted, wanted, [], [])


def test_a_changed_option_reaches_the_other_tab_but_an_old_file_is_asked_about():
    mine, theirs = Homework(WEEK, "s1"), Homework(WEEK, "s1")
    for option in (0, 1, 0, 2):
        old = reloaded(mine)
        mine.attempts[1].answer(option)
        join(mine, reloaded(theirs), "tab")
        join(theirs, reloaded(mine), "tab")
        assert mine.answers[1] == theirs.answers[1] == [[option]] and not mine.rivals + theirs.rivals
    join(mine, Homework(WEEK, "s1", old.answers), "the file")
    assert mine.answers[1] == [[2]] and mine.rivals[0].attempt.log == [[0]]


def steps(attempt):
    return [(number, answer) for number, answers in enumerate(attempt.log) for answer in answers]


@pytest.mark.parametrize("seed", range(8))
def test_an_answer_goes_only_when_the_student_gives_it_up(seed):
    """The model: every run of answers that was given and not given up starts one that a tab still holds."""
    dice, tabs, wanted = random.Random(seed), [Homework(WEEK, "s1"), Homework(WEEK, "s1")], []

    def give_up(k, run):
        wanted[:] = [(j, x) for j, x in wanted if j != k or run[: len(x)] != x]

    for _ in range(40):
        t, k, action = dice.randrange(2), dice.randrange(3), dice.random()
        tab, attempt = tabs[t], tabs[t].attempts[k]
        if attempt.current.closed and not attempt.silent:
            attempt.advance()
        if action < 0.5 and not attempt.finished:
            question = attempt.current.question
            if attempt.silent and attempt.current.tries:
                give_up(k, steps(attempt))
            attempt.answer(dice.choice([question.model_answer(), wrong_answer(question, dice)]))
            wanted.append((k, steps(attempt)))
            if dice.random() < 0.6:
                attempt.advance()
        elif action < 0.8:
            join(tab, reloaded(tabs[1 - t]), "tab")
        elif action < 0.9:
            tabs[t] = reloaded(tab)
        elif tab.rivals:
            rival, take = tab.rivals[0], dice.random() < 0.5
            give_up(rival.exercise, steps(tab.attempts[rival.exercise] if take else rival.attempt))
            choose(tab, rival, take)
        held = [(j, steps(x)) for tab in tabs for j, x in enumerate(tab.attempts)]
        held += [(rival.exercise, steps(rival.attempt)) for tab in tabs for rival in tab.rivals]
        assert all(any(j == i and run[: len(x)] == x for i, run in held) for j, x in wanted)


def test_a_file_is_out_of_date_once_an_answer_changes():
    homework = Homework(WEEK, "s1")
    homework.attempts[1].answer(0)
    homework.saved = homework.version
    assert reloaded(homework).is_saved
    homework.attempts[1].answer(1)
    assert not homework.is_saved
    homework.saved = homework.version
    homework.attempts[1].advance()
    assert homework.is_saved


def test_going_back_to_what_was_handed_out_keeps_the_words_and_the_points():
    first, second, third = WEEK.tasks
    earlier = replace(Draft.of(WEEK, handed_out=True), tasks=(first, replace(second, points=2), third))
    assert not earlier.has_strayed
    tasks = (replace(third, seed=9, points=3), replace(first, level=2, points=1), Task("bound", 1, 1))
    draft = replace(earlier, title="New", tries=1, tasks=tasks)
    back = draft.as_handed_out([earlier])
    assert draft.has_strayed and back.assignment().code == WEEK.code
    assert (back.title, [task.points for task in back.tasks]) == ("New", [1, 2, 3])


def test_a_draft_is_kept_whole_even_without_an_exercise():
    draft = draft_from_dict(json.loads(json.dumps(draft_to_dict(Draft("Soon", "Words", handed_out=WEEK)))))
    assert (draft.title, draft.instructions, draft.tasks, draft.has_strayed) == ("Soon", "Words", (), True)
    assert draft_from_dict(assignment_to_dict(WEEK)).assignment().code == WEEK.code
