import threading
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.ui.serving.memory import bytes_of
from qsapviz.ui.serving.sharing import Store
from qsapviz.ui.session.state import Workspace

PATIENCE = 60


def fetch(store, key, compute):
    return store.fill(store.entry(key), compute)


def test_those_who_ask_at_once_get_one_computation():
    store, calls, all_here = Store(10**6), [], threading.Barrier(8)

    def visit(_):
        entry = store.entry("frames")
        all_here.wait(PATIENCE)
        return store.fill(entry, lambda: calls.append(1) or object())

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(visit, range(8)))) == len(calls) == 1


def test_a_failure_is_not_kept():
    store = Store(10**6)
    with pytest.raises(ZeroDivisionError):
        fetch(store, "key", lambda: 1 / 0)
    assert fetch(store, "key", lambda: 7) == 7


def test_a_large_result_lives_exactly_as_long_as_somebody_holds_it():
    store = Store(10**6)
    entry = store.entry("large")
    value = weakref.ref(store.fill(entry, lambda: np.zeros(10**5)))
    assert fetch(store, "large", list) is value()
    del entry
    assert value() is None


def test_the_shelf_keeps_the_latest_within_its_size_and_for_a_while():
    store = Store(10**6)
    values = []
    for key in range(40):
        values.append(weakref.ref(fetch(store, key, lambda: np.zeros(10**4))))
        fetch(store, 0, list)
    assert [key for key, value in enumerate(values) if value() is not None] == [0, *range(29, 40)]
    store.expire(0)
    assert not any(value() is not None for value in values)


def test_a_value_is_weighed_about_as_the_allocator_weighs_it():
    generate("mesh", 9, 12, 4).graph  # noqa: B018 (loads the modules)
    tracemalloc.start()
    instance = generate("mesh", 200, 800, 16)
    held = (instance, instance.graph, lambda: instance)
    allocated = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert bytes_of(held, 10**9) == pytest.approx(allocated, rel=0.25)
    assert bytes_of(held, allocated // 2) is None


def script():
    import streamlit as st

    from qsapviz.ui.serving import jobs
    from qsapviz.ui.session import state

    work, seconds = st.session_state["work"], st.session_state["seconds"]
    st.text(jobs.result("test", state.current(), "settings", work, "Working", seconds, patience=0))


class Work:
    def __init__(self):
        self.calls, self.release = 0, threading.Event()

    def __call__(self, job):
        self.calls += 1
        while not (self.release.wait(0.002) or job.should_stop()):
            pass
        return "the result"


def visit(work, seconds, name="k4"):
    app = AppTest.from_function(script, default_timeout=PATIENCE)
    app.session_state["workspace"] = Workspace(sample(name))
    app.session_state["work"], app.session_state["seconds"] = work, seconds
    return app.run()


def job_of(app):
    return app.session_state["jobs"]["test"].job


def test_quick_work_is_done_at_once_and_once_for_each_instance():
    work = Work()
    work.release.set()
    apps = [visit(work, None, name) for name in ("k4", "k4", "partition-wins")]
    assert [app.text[0].value for app in apps] == ["the result"] * 3
    assert work.calls == 2


def test_visitors_share_a_job_and_one_may_stop_and_start_again():
    work = Work()
    first, second = visit(work, 20), visit(work, 20)
    first.button("stop-Working").click().run()
    assert (first.caption[0].value, job_of(second).status) == ("Stopped.", "running")
    work.release.set()
    assert job_of(second).wait(PATIENCE)
    assert (first.run().text[0].value, second.run().text[0].value) == ("None", "the result")
    assert first.button("again-Working").click().run().text[0].value == "the result"
    assert (visit(work, 20).text[0].value, work.calls) == ("the result", 1)


def test_a_job_that_was_cut_short_is_not_handed_to_a_newcomer():
    work = Work()
    first = visit(work, 20)
    first.button("stop-Working").click().run()
    assert job_of(first).wait(PATIENCE)
    work.release.set()
    second = visit(work, 20)
    assert job_of(second).wait(PATIENCE)
    assert (job_of(first).status, job_of(second).status, work.calls) == ("stopped", "done", 2)


def test_another_instance_ends_the_last_ones_job():
    work = Work()
    app = visit(work, 20)
    old = job_of(app)
    app.session_state["workspace"].instance = sample("partition-wins")
    app.run()
    assert old.wait(PATIENCE) and old.status == "stopped"
    work.release.set()
