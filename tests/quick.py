"""``--quick``: as many tests as fit in under a minute, with no browser.

No test is marked. Every run remembers how long each test took, and a quick run takes last time's failures first and
then the cheapest. When its time is up it skips the rest, so it stays quick however many tests there are.
"""

import math
import signal
import time
from collections import Counter

import pytest

SECONDS = 48
_KEY = "qsapviz/seconds"
_LATE = f"did not fit in the quick run's {SECONDS} s"
_BEGAN = time.monotonic()


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help=__doc__.splitlines()[0])


def pytest_configure(config):
    if hasattr(config, "cache") and not hasattr(config, "workerinput"):
        config.pluginmanager.register(Stopwatch(config.cache))
    if config.getoption("--quick"):
        config.pluginmanager.register(Quick())


class Stopwatch:
    def __init__(self, cache):
        self._cache, self._seconds = cache, {}

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self._seconds[report.nodeid] = 0.0
        elif report.when == "call":
            cut_short = report.skipped and _LATE in str(report.longrepr)
            self._seconds[report.nodeid] = max(report.duration, cut_short * 1.0)

    def pytest_sessionfinish(self):
        self._cache.set(_KEY, self._cache.get(_KEY, {}) | self._seconds)


class Quick:
    def pytest_ignore_collect(self, collection_path, config):
        return collection_path == config.rootpath / "tests" / "browser" or None

    def pytest_collection_modifyitems(self, config, items):
        known = config.cache.get(_KEY, {}) if hasattr(config, "cache") else {}
        earlier = Counter()

        def rank(item):
            # A test that has never been timed: the first of each file, and then deeper; whole pages last.
            earlier[item.path] += 1
            guess = 0.005 * earlier[item.path] + hasattr(getattr(item, "module", None), "AppTest")
            # Coarse, so that tests which share a fixture mostly stay together.
            return math.floor(math.log(max(known.get(item.nodeid, guess), 1e-6), 4))

        items.sort(key=rank)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self):
        if _left() <= 0:
            _give_up()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self):
        if not hasattr(signal, "setitimer"):  # Windows lets the last test finish
            return (yield)
        signal.signal(signal.SIGALRM, _give_up)
        signal.setitimer(signal.ITIMER_REAL, max(_left(), 0) + 3)
        try:
            return (yield)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)


def _left():
    return _BEGAN + SECONDS - time.monotonic()


def _give_up(*_):
    pytest.skip(_LATE)
