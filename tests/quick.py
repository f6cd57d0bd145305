"""``--quick``: as many tests as fit in under a minute, with no browser.

No test is marked. Every run remembers how long each test took, and a quick run takes last time's failures first and
then the cheapest. When its time is up it leaves the rest out, so it stays quick however many tests there are.
"""

import math
import signal
import time

import pytest

SECONDS = 45
#: A file that imports one of these starts processes or runs whole pages.
_HEAVY = ("subprocess", "psutil", "AppTest")
_KEY = "qsapviz/seconds"
_LATE = f"cut short by the quick run's {SECONDS} s"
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
            self._seconds[report.nodeid] = max(report.duration, cut_short * 4.0)

    def pytest_sessionfinish(self):
        self._cache.set(_KEY, self._cache.get(_KEY, {}) | self._seconds)


class Quick:
    def __init__(self):
        self._collected, self._known = 0, {}
        #: The seconds that each file may still spend on tests never timed, so that a first run reaches every file.
        self._shares = {}

    def pytest_ignore_collect(self, collection_path, config):
        return collection_path == config.rootpath / "tests" / "browser" or None

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, config, items):
        known = self._known = config.cache.get(_KEY, {}) if hasattr(config, "cache") else {}
        # Coarse, so that tests which share a fixture mostly stay together.
        items.sort(key=lambda item: math.floor(math.log(max(known.get(item.nodeid, _guess(item)), 1e-6), 4)))
        self._collected, files = len(items), {item.path for item in items}
        self._shares = {file: SECONDS / len(files) for file in files}

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids):
        self._collected = len(ids)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self):
        return _left() <= 0 or None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item):
        if item.nodeid not in self._known and self._shares[item.path] <= 0:
            pytest.skip("left for the next quick run to time")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if item.nodeid not in self._known:
            self._shares[item.path] -= call.duration

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self):
        if not hasattr(signal, "setitimer"):  # Windows lets the last test finish
            return (yield)
        signal.signal(signal.SIGALRM, lambda *_: pytest.skip(_LATE))
        signal.setitimer(signal.ITIMER_REAL, max(_left(), 0) + 2)
        try:
            return (yield)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def pytest_terminal_summary(self, terminalreporter):
        reports = (report for kind in ("passed", "failed") for report in terminalreporter.stats.get(kind, ()))
        ran = len({report.nodeid for report in reports})
        terminalreporter.write_line(
            f"The quick run covered {ran} of {self._collected} tests, browser tests aside."
        )


def _guess(item):
    """The seconds of a test that has never been timed."""
    if any(hasattr(item.module, name) for name in _HEAVY):
        return 1.0
    return 0.3 if getattr(item.obj, "is_hypothesis_test", False) else 0.02


def _left():
    return _BEGAN + SECONDS - time.monotonic()
