import threading

import pytest

from qsapviz.model import InputError
from qsapviz.ui.serving.job_queue import JobQueue, Lane, Visitor
from qsapviz.ui.serving.jobs import progress_text

PATIENCE = 60


class Work:
    """Runs until its job should stop."""

    def __init__(self):
        self.began = threading.Event()

    def __call__(self, job):
        job.report("so far")
        self.began.set()
        while not job.should_stop():
            job.wait(0.002)
        return "found so far"


def visitor(name, present=lambda: True):
    return Visitor(name, present)


def submit(queue, owner, present=lambda: True, **lane):
    work = Work()
    return queue.submit(visitor(owner, present), work, Lane(**lane)), work.began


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


@pytest.mark.parametrize(
    ("held", "free", "owner"),
    [
        ({}, Lane(brief=True), "c"),
        ({}, Lane(brief=True), "a"),
        ({}, Lane(small=True), "c"),
        ({"brief": True}, Lane(brief=True, small=True), "c"),
    ],
)
def test_brief_jobs_and_small_instances_do_not_wait_for_the_others(held, free, owner):
    queue = JobQueue(1, 600)
    (running, _), (waiting, _) = (submit(queue, name, **held) for name in "ab")
    job = queue.submit(visitor(owner), lambda _: 7, free)
    assert job.wait(PATIENCE)
    assert (job.result, waiting.status) == (7, "waiting")
    end(waiting, running)


def test_a_job_with_a_free_slot_is_never_seen_waiting():
    job, _ = submit(JobQueue(1, 600), "a")
    assert job.status == "running"
    end(job)


def test_a_waiting_job_says_what_it_waits_for():
    queue = JobQueue(1, 600)
    jobs = [submit(queue, owner)[0] for owner in "abca"]
    assert [progress_text(job, "Solving") for job in jobs[1:]] == [
        "Next in line: this starts when a running job ends.",
        "Waiting for a turn, behind 1 other job.",
        "This starts when your other job ends or is stopped.",
    ]
    end(*reversed(jobs))


def test_one_visitors_stop_or_departure_leaves_a_shared_task_to_the_others():
    queue, gone = JobQueue(1, 600, grace=0), threading.Event()
    first, began = submit(queue, "a")
    leaving = queue.join(visitor("b", lambda: not gone.is_set()), first.task)
    staying = queue.join(visitor("c"), first.task)
    assert began.wait(PATIENCE)
    first.stop()
    gone.set()
    while leaving.active:
        leaving.wait(0.01)
    assert [(job.status, job.result) for job in (first, leaving, staying)] == [
        ("stopped", "so far"),
        ("stopped", "so far"),
        ("running", "so far"),
    ]
    end(staying)
    assert (staying.result, first.result) == ("found so far", "so far")
    assert queue.join(visitor("d"), staying.task) is None


def test_work_that_finishes_without_hearing_of_a_stop_is_done():
    release = threading.Event()
    job = JobQueue(1, 600).submit(visitor("a"), lambda _: release.wait(PATIENCE), Lane())
    job.stop()
    release.set()
    assert job.wait(PATIENCE) and (job.status, job.result) == ("done", True)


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
    failed, following = (queue.submit(visitor("a"), work, Lane()) for work in (fail, lambda _: 7))
    assert following.wait(PATIENCE) and failed.wait(PATIENCE)
    assert (failed.status, failed.error, following.result) == ("failed", message, 7)
