import threading

import pytest

from qsapviz.model import InputError
from qsapviz.ui.serving.job_queue import JobQueue

PATIENCE = 60


class Work:
    """Runs until its job should stop."""

    def __init__(self):
        self.began = threading.Event()

    def __call__(self, job):
        self.began.set()
        while not job.should_stop():
            job.wait(0.002)
        return "found so far"


def submit(queue, owner, present=lambda: True):
    work = Work()
    return queue.submit(owner, work, present), work.began


def end(*jobs):
    for job in jobs:
        job.stop()
        assert job.wait(PATIENCE)


def test_jobs_wait_their_turn_in_order():
    queue = JobQueue(1, 600)
    (first, began), (second, second_began), (third, _) = (submit(queue, owner) for owner in "abc")
    assert began.wait(PATIENCE)
    assert [(job.status, job.ahead) for job in (second, third)] == [("waiting", 0), ("waiting", 1)]
    end(first)
    assert second_began.wait(PATIENCE)
    assert (first.status, first.result, third.status, third.ahead) == (
        "stopped",
        "found so far",
        "waiting",
        0,
    )
    end(third, second)
    assert third.result is None


def test_one_visitor_cannot_take_every_slot():
    queue = JobQueue(2, 600)
    (first, _), (greedy, _), (other, began) = (submit(queue, owner) for owner in "aab")
    assert began.wait(PATIENCE)
    assert greedy.status == "waiting"
    end(greedy, first, other)


def test_a_job_may_use_idle_slots_until_another_comes():
    queue = JobQueue(4, 600)
    first, began = submit(queue, "a")
    assert began.wait(PATIENCE) and first.cores == 4
    second, began = submit(queue, "b")
    assert began.wait(PATIENCE) and (first.cores, second.cores) == (2, 2)
    end(first, second)


def test_a_brief_job_does_not_wait_for_long_ones():
    queue = JobQueue(1, 600)
    (running, _), (waiting, _) = (submit(queue, owner) for owner in "ab")
    brief = queue.submit("c", lambda _: 7, lambda: True, brief=True)
    assert brief.wait(PATIENCE)
    assert (brief.result, waiting.status) == (7, "waiting")
    end(waiting, running)


def test_a_job_ends_at_the_time_limit_with_what_it_found():
    job, _ = submit(JobQueue(1, 0.01), "a")
    assert job.wait(PATIENCE)
    assert (job.status, job.result) == ("timed out", "found so far")


def test_jobs_end_when_their_visitor_leaves():
    queue, gone = JobQueue(1, 600, grace=0), threading.Event()
    (running, began), (waiting, _) = (submit(queue, "a", lambda: not gone.is_set()) for _ in range(2))
    assert began.wait(PATIENCE)
    gone.set()
    assert running.wait(PATIENCE) and waiting.wait(PATIENCE)
    assert (running.status, waiting.status) == ("stopped", "stopped")


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("Too few arcs."), "Too few arcs."),
        (MemoryError(), "The computation failed (MemoryError)."),
    ],
)
def test_a_failure_is_reported_and_frees_its_slot(error, message):
    def fail(_):
        raise error

    queue = JobQueue(1, 600)
    failed, following = queue.submit("a", fail, lambda: True), queue.submit("b", lambda _: 7, lambda: True)
    assert following.wait(PATIENCE) and failed.wait(PATIENCE)
    assert (failed.status, failed.error, following.result) == ("failed", message, 7)
