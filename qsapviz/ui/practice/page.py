"""Practice: exercises on a generated instance or the current one, marked step by step. Homework opens here too."""

from dataclasses import replace
from functools import partial

import streamlit as st

from qsapviz.model import InputError, Instance
from qsapviz.teaching import progress
from qsapviz.teaching.exercises import LARGEST_SEED, LEVELS, TOPICS, Exercise, exercise, exercise_on, obstacle
from qsapviz.teaching.practice import Attempt
from qsapviz.ui.frame import navigation
from qsapviz.ui.frame.bar import instance_bar
from qsapviz.ui.homework import opening
from qsapviz.ui.number_box import number_box
from qsapviz.ui.practice.answering import picture_of, show_question
from qsapviz.ui.session import address, keeping, state
from qsapviz.ui.text import plain, show_until_dismissed
from qsapviz.words.wording import listed, quoted

_KIND = "exercise"
_MOST_ATTEMPTS = 12
_SOURCES = ("generated", "current")
_SCORING = "One point at the first try, a half later, none once the answer is shown."


def show() -> None:
    if chosen := keeping.chosen(_KIND):
        opening.leave()
        _bring_choices(chosen)
        _bring_instance(chosen)
    if opening.show_if_open():
        return
    _check_address()
    notices = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        topic, level = _topic_and_level()
        with (bar := st.container(horizontal=True, vertical_alignment="center")):
            seed, own = _numbers()
    if own:
        instance_bar()
    if own and (reason := obstacle(state.current(), topic)):
        bar.space("stretch")
        _explain(reason)
    else:
        name = f"{topic}:{level}:{seed}"
        key = f"{name}:{_costs_key(state.current())}" if own else name
        attempt = _attempt(key, topic, level, seed, own, chosen)
        with bar:
            _score(attempt, own)
        if attempt.finished:
            _summary(attempt, key, own)
        else:
            show_question(attempt, key)
        _keep(attempt, key, own)
    with bar:
        opening.open_button()
    with notices:
        opening.show_errors()
        show_until_dismissed("practice-warning", lambda message: st.warning(plain(message)))


def _topic_and_level() -> tuple[str, int]:
    """These and the numbers are in the address, so that a lecturer can hand out the exercise as a link."""
    address.choice("topic", list(TOPICS), "topic")
    address.choice("level", LEVELS, "level")
    topic = st.selectbox("Topic", list(TOPICS), key="topic", width=140)
    level = st.selectbox("Level", LEVELS, key="level", width=76)
    return topic, level


def _numbers() -> tuple[int, bool]:
    """The seed, and whether the instance is the current one."""
    address.choice("instance", _SOURCES, "instance")
    address.number("seed", range(1, LARGEST_SEED + 1), "seed")
    with st.popover("Numbers", icon=":material/casino:"):
        source = st.radio(
            "Instance",
            _SOURCES,
            captions=[
                "Drawn from the seed",
                "The one on the other pages: a sample, your drawing or your file",
            ],
            key="instance",
        )
        seed = number_box("Seed", 1, LARGEST_SEED, 1, key="seed")
        st.caption("On generated numbers, this page's address gives everybody the same exercise.")
    return seed, source == "current"


def _check_address() -> None:
    """The widgets would pass over a mistyped class link in silence."""
    for name, most in (("level", max(LEVELS)), ("seed", LARGEST_SEED)):
        text = address.get(name) or "1"
        if not 1 <= (address.whole(text) or 0) <= most:
            st.session_state["practice-warning"] = (
                f"The link's {name}, {quoted(text)}, is not from 1 to {most:,}. Check the level and the seed below."
            )
    if (topic := address.get("topic") or "reductions") not in TOPICS:
        st.session_state["practice-warning"] = (
            f"The link's topic, {quoted(topic)}, is none of {listed(TOPICS, 9)}."
        )


def _explain(reason: str) -> None:
    others = [topic for topic in TOPICS if not obstacle(state.current(), topic)]
    st.info(plain(reason) + f" As it is, it suits the topics {', '.join(others)}." * bool(others))
    st.page_link(navigation.page("build"), label="Change it in Build", icon=":material/edit:")


def _costs_key(instance: Instance) -> str:
    """Moving a process on the canvas does not make another exercise."""
    return replace(instance, name="", description="", positions=None, topology=None).fingerprint


def _bring_choices(work: keeping.Work) -> None:
    topic, level, seed, *costs = work.key.split(":")
    source = "current" if costs else "generated"
    st.session_state.update(topic=topic, level=int(level), seed=int(seed), instance=source)


def _bring_instance(work: keeping.Work) -> None:
    """An exercise that was chosen under Recent may be on an instance that is no longer current."""
    try:
        instance = progress.own_instance(work.payload)
    except InputError:
        return
    if instance is not None and _costs_key(instance) != _costs_key(state.current()):
        state.replace(instance)


def _attempts() -> dict[str, Attempt]:
    return st.session_state.setdefault("attempts", {})


def _attempt(key: str, topic: str, level: int, seed: int, own: bool, chosen: keeping.Work | None) -> Attempt:
    """The visitor's attempt at this exercise. The last few are in the session, and the rest in the browser."""

    def make() -> Exercise:
        return exercise_on(state.current(), level, seed, topic) if own else exercise(level, seed, topic)

    attempts = _attempts()
    attempt = attempts.pop(key, None) or Attempt(make())
    if work := keeping.recall(_KIND, key) or chosen:
        try:
            attempt = progress.attempt_from_dict(work.payload, attempt.exercise)
        except InputError as error:
            st.session_state["practice-warning"] = (
                f"The answers that this browser kept cannot be read. {error}"
            )
    attempts[key] = attempt
    if len(attempts) > _MOST_ATTEMPTS:
        del attempts[oldest := next(iter(attempts))]
        keeping.release(_KIND, oldest)
    return attempt


def _keep(attempt: Attempt, key: str, own: bool) -> None:
    if attempt.answered:
        task = attempt.exercise
        which = task.instance.name if own else f"level {task.level}, seed {task.seed}"
        keeping.keep(
            _KIND,
            key,
            f"{TOPICS[task.topic].title}: {which}",
            progress.attempt_to_dict(attempt, own),
            picture_of(task.instance),
            f"{attempt.answered} of {attempt.total} answered",
        )


def _start_again(key: str) -> None:
    _attempts().pop(key, None)
    keeping.drop(_KIND, key)


def _score(attempt: Attempt, own: bool) -> None:
    task, (points, answered) = attempt.exercise, attempt.score
    topic = TOPICS[task.topic]
    which = "" if own else f": {topic.levels[task.level][0]}, seed {task.seed}"
    st.markdown(f"**{topic.title}**{which}", width="stretch")
    if not attempt.finished:
        with st.popover(f"Score: {points:g} of {answered}"):
            st.caption(_SCORING)
            _result(attempt)


def _result(attempt: Attempt) -> None:
    task = attempt.exercise
    student = st.text_input(
        "Your name, for the result", key="student", width=170, max_chars=80, persist_state="session"
    )
    stem = "practice" if task.topic == "reductions" else f"practice-{task.topic}"
    st.download_button(
        "Result",
        partial(attempt.result_csv, student),
        f"{stem}-level{task.level}-seed{task.seed}.csv",
        "text/csv",
        on_click="ignore",
        disabled=not attempt.score[1],
        icon=":material/download:",
    )


def _summary(attempt: Attempt, key: str, own: bool) -> None:
    points, total = attempt.score
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.success(f"Finished: {points:g} of {total} points.")
        _result(attempt)
        if own:
            topics = [topic for topic in TOPICS if not obstacle(attempt.exercise.instance, topic)]
            following: dict[str, object] = {
                "topic": topics[(topics.index(attempt.exercise.topic) + 1) % len(topics)]
            }
        else:
            following = {"seed": int(attempt.exercise.seed) % LARGEST_SEED + 1}
        st.button("Next exercise", type="primary", on_click=st.session_state.update, kwargs=following)
        st.button("Start again", on_click=_start_again, args=(key,))
    st.table(
        [
            {
                "Question": plain(f"{number}. {mark.question.title}"),
                "Slips": ", ".join(dict.fromkeys(mark.slips)) + " (answer shown)" * mark.revealed,
                "Points": f"{mark.points:g}",
            }
            for number, mark in enumerate(attempt.marks, 1)
        ],
        hide_index=True,
        border="horizontal",
    )
