"""Hand a graph to toulbar2 in a child process, and follow its log.

toulbar2 takes whole, non-negative costs. Each label is shifted to start at 0, scaled, and rounded *down*, so
every lower bound it proves holds for the true costs. Its mappings are costed again here.
"""

import importlib.util
import math
import queue
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.model import CostGraph, Floats, InputError, Ints
from qsapviz.search.bounds.rounding import rounded_up
from qsapviz.search.results import History, Progress, SearchResult

MISSING = (
    "The toulbar2 engine is not installed. It exists for Linux and for macOS 14 or later; "
    'there, in the project folder, run: pip install ".[toulbar2]"'
)
LARGEST_TOTAL = 2**52
POLL_SECONDS = 0.05

_BOUND = re.compile(r"(?:Initial lower and upper bounds: \[|Optimality gap: \[|Optimum: )(\d+)")
_NODES = re.compile(r"(\d+) nodes|^finished (\d+)")


def toulbar2_available() -> bool:
    return importlib.util.find_spec("pytoulbar2") is not None


def run_toulbar2(
    graph: CostGraph,
    *,
    time_limit: float | None = 10.0,
    seed: int = 0,
    count_loading: bool = True,
    stop: Stop | None = None,
    report: Callable[[SearchResult], None] | None = None,
) -> SearchResult:
    """toulbar2's default search, with VAC. The child is killed when time is up or a stop is asked for.

    Without ``count_loading``, neither the limit nor ``seconds`` counts until toulbar2 has the instance.
    """
    if not toulbar2_available():
        raise InputError(MISSING)
    clock = Clock(time_limit, stop)
    loading = clock if count_loading else Clock(None, stop)
    log = _Log(graph)
    with suppress(Interrupted), tempfile.TemporaryFile() as problem:
        forbidden = log.write_problem(problem, loading)
        if log.lower_bound == math.inf:
            return log.result(clock.seconds)
        # The child's own limit only matters if this process dies first.
        backstop = math.ceil(clock.limit) + 60 if clock.limit < 1e8 else 0
        numbers = (graph.n, graph.m, graph.p, forbidden, backstop, seed % 2**30 + 1)
        command = [
            sys.executable,
            "-P",
            str(Path(__file__).with_name("toulbar2_child.py")),
            *map(str, numbers),
        ]
        with subprocess.Popen(
            command,
            stdin=problem,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        ) as child:
            lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
            reader = threading.Thread(target=_forward, args=(child.stdout, lines), daemon=True)
            reader.start()
            try:
                for line in _follow(lines, loading):
                    if line == "loaded":
                        break
                clock = clock if count_loading else Clock(time_limit, stop)
                for line in _follow(lines, clock):
                    log.read(line, clock.seconds)
                    if line.startswith("finished"):
                        return log.result(clock.seconds)
                    if report and clock.report_due():
                        report(log.result(clock.seconds))
            finally:
                child.kill()
                reader.join()
    return log.result(clock.seconds)


def _forward(output: IO[str], lines: queue.SimpleQueue[str | None]) -> None:
    for line in output:
        lines.put(line.strip())
    lines.put(None)


def _follow(lines: queue.SimpleQueue[str | None], clock: Clock) -> Iterator[str]:
    """The child's lines, with an empty one whenever it is silent for a moment, until the clock interrupts."""
    last = "no message"
    while True:
        clock.check()
        try:
            line = lines.get(timeout=min(POLL_SECONDS, clock.remaining))
        except queue.Empty:
            line = ""
        if line is None:
            clock.check()  # Ctrl+C in a terminal reaches the child too
            raise InputError(f"toulbar2 ended unexpectedly ({last}). Try the built-in engine.")
        last = line or last
        yield line


class _Log:
    """The scaling of a graph's costs, and what toulbar2 has said about it so far, in the true costs."""

    def __init__(self, graph: CostGraph) -> None:
        self.graph = graph
        self.shift, self.scale = 0.0, 1.0
        self.lower_bound, self.cost, self.nodes = -math.inf, math.inf, 0
        self.mapping: Ints | None = None
        self._history = History()
        self._mapping_follows = False

    def _labels(self, clock: Clock) -> Iterator[tuple[Floats, Floats]]:
        """What precedes each label in the child's input, and the label."""
        for row in self.graph.u:
            yield np.zeros(0), row
        for arc, ends in enumerate(self.graph.ends.astype(float)):
            clock.check()
            yield ends, self.graph.table(arc)

    def write_problem(self, file: IO[bytes], clock: Clock) -> int:
        """Write the child's input, and return the cost that means forbidden."""
        ranges = [(x.min(), x.max(where=x < np.inf, initial=-np.inf)) for _, x in self._labels(clock)]
        self.lower_bound = self.shift = math.fsum([self.graph.constant, *(low for low, _ in ranges)])
        if self.shift == math.inf:
            return 0
        total = math.fsum(high - low for low, high in ranges)
        if total > LARGEST_TOTAL or (total > 0 and not self.graph.integral):
            # A power of two, so that scaling itself is exact.
            self.scale = 2.0 ** min(1000, math.floor(math.log2(LARGEST_TOTAL) - math.log2(total)))
        forbidden = math.ceil(total * self.scale) + 2
        for ends, label in self._labels(clock):
            file.write(ends.tobytes())
            file.write(np.minimum(np.floor((label - label.min()) * self.scale), forbidden).tobytes())
        file.seek(0)
        return forbidden

    def read(self, line: str, seconds: float) -> None:
        if self._mapping_follows and line:
            self._mapping_follows = False
            mapping = np.array(line.split(), dtype=np.int64)
            if (cost := self.graph.cost(mapping)) < self.cost:
                self.mapping, self.cost = mapping, cost
        elif line.startswith("New solution"):
            self._mapping_follows = True
        elif line.startswith("No solution"):
            self.lower_bound = math.inf
        elif bound := _BOUND.match(line):
            self.lower_bound = max(self.lower_bound, self.shift + int(bound[1]) / self.scale)
        if nodes := _NODES.search(line):
            self.nodes = int(nodes[1] or nodes[2])
        self._history.note(self._progress(seconds))

    def _progress(self, seconds: float) -> Progress:
        bound = rounded_up(self.graph, self.lower_bound)
        if self.mapping is not None and self.graph.meets(self.mapping, bound):
            bound = self.cost
        return Progress(seconds, self.nodes, bound, self.cost)

    def result(self, seconds: float) -> SearchResult:
        now = self._progress(seconds)
        history = self._history.until(now)
        return SearchResult(now.lower_bound, self.cost, self.mapping, self.nodes, seconds, history)
