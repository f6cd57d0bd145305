"""Hand a graph to toulbar2 in a child process, and follow its log.

toulbar2 takes whole, non-negative costs. Each label is shifted to start at 0, scaled, and rounded *down*, so
every lower bound it proves holds for the true costs. Its mappings are costed again here.
Capacities become its all-different constraint, or a linear one for each processor, and clashes are forbidden.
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
from contextlib import closing, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.model import CostGraph, Floats, InputError
from qsapviz.model.packing import clashes, packing, without_oversized
from qsapviz.search.method import Method, Steps, Task
from qsapviz.search.record import Result
from qsapviz.search.results import History, Progress, SearchResult

MISSING = (
    "The toulbar2 engine is not installed. It exists for Linux and for macOS 14 or later; "
    'there, in the project folder, run: pip install ".[toulbar2]"'
)
LARGEST_TOTAL = 2**52
LARGEST_LINEAR_TOTAL = 2**44  # its linear constraints work in floating point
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
    clock = Clock(time_limit if count_loading else None, stop)
    method = Toulbar2(Task(graph, clock, seed))
    with suppress(Interrupted), closing(method.steps()) as steps:
        for _ in steps:
            if method.loaded and method.clock is clock and not count_loading:
                method.clock = Clock(time_limit, stop)
                method.began = 0.0
            if method.clock.expired():
                break
            if report and method.clock.report_due():
                report(method.result())
    if method.failure:
        raise InputError(method.failure)
    return method.result()


class Toulbar2(Method):
    """The scaling of a graph's costs, and what toulbar2 has said about it so far, in the true costs."""

    parallel = True  # it has a core of its own, and the scheduler must keep reading its log

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.shift, self.scale, self.loaded, self.began = 0.0, 1.0, False, task.clock.seconds
        self._history = History()
        self._mapping_follows = False
        #: Says why, if the child died. What it had found by then still holds.
        self.failure = ""

    def rehearsal(self) -> Iterator[object]:
        return iter(())

    def results(self) -> list[Result]:
        found = self.result()
        shown = found.seconds, {"engine": "toulbar2"}, not found.settled
        return [
            Result("search", None, found.mapping, *shown, reason=self.failure, nodes=self.nodes, detail=found)
        ]

    def result(self) -> SearchResult:
        record, now = self.record, self._progress()
        history = self._history.until(now)
        return SearchResult(record.lower_bound, record.cost, record.mapping, self.nodes, now.seconds, history)

    def steps(self) -> Steps:
        """The child is killed when these end, however they do."""
        graph, limit = self.graph, self.clock.limit
        with tempfile.TemporaryFile() as problem:
            forbidden = self._write_problem(problem)
            if self.record.settled:
                return
            # The child's own limit only matters if this process dies first.
            backstop = math.ceil(limit) + 60 if limit < 1e8 else 0
            numbers = graph.n, graph.m, graph.p, forbidden, backstop, self.task.seed % 2**30 + 1
            command = [
                sys.executable,
                "-P",
                str(Path(__file__).with_name("toulbar2_child.py")),
                *map(str, numbers),
            ]
            output: dict[str, Any] = {
                "stdout": subprocess.PIPE,
                "stderr": subprocess.STDOUT,
                "errors": "replace",
            }
            with subprocess.Popen(command, stdin=problem, **output) as child:
                lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
                reader = threading.Thread(target=_forward, args=(child.stdout, lines), daemon=True)
                reader.start()
                try:
                    yield from self._follow(lines)
                finally:
                    child.kill()
                    reader.join()

    def _follow(self, lines: queue.SimpleQueue[str | None]) -> Steps:
        """Pauses after each line, and whenever the child is silent for a moment."""
        line: str | None = ""
        last = "no message"
        while line is not None and not line.startswith("finished"):
            yield 0
            try:
                line = lines.get(timeout=min(POLL_SECONDS, self.clock.remaining))
            except queue.Empty:
                line = ""
            self._read(line or "")
            last = line or last
        if line is None:
            self.clock.check()  # Ctrl+C in a terminal reaches the child too
            self.failure = f"toulbar2 ended unexpectedly ({last}). Try the built-in engine."

    def _labels(self) -> Iterator[tuple[Floats, Floats]]:
        """What precedes each label in the child's input, and the label."""
        graph = self.graph
        for row in without_oversized(graph).u:
            yield np.zeros(0), row
        for arc, (ends, clash) in enumerate(zip(graph.ends.astype(float), clashes(graph), strict=True)):
            self.clock.check()
            yield ends, graph.table(arc) + np.diag(np.where(clash, np.inf, 0.0))

    def _write_problem(self, file: IO[bytes]) -> int:
        """Write the child's input, and return the cost that means forbidden."""
        ranges = [(x.min(), x.max(where=x < np.inf, initial=-np.inf)) for _, x in self._labels()]
        self.shift = math.fsum([self.graph.constant, *(low for low, _ in ranges)])
        self.offer(None, self.shift)
        if self.shift == math.inf:
            return 0
        total = math.fsum(high - low for low, high in ranges)
        largest = LARGEST_LINEAR_TOTAL if self.graph.capacitated else LARGEST_TOTAL
        if total > largest or (total > 0 and not self.graph.integral):
            # A power of two, so that scaling itself is exact.
            self.scale = 2.0 ** min(1000, math.floor(math.log2(largest) - math.log2(total)))
        forbidden = math.ceil(total * self.scale) + 2
        for ends, label in self._labels():
            file.write(ends.tobytes())
            file.write(np.minimum(np.floor((label - label.min()) * self.scale), forbidden).tobytes())
        if self.graph.capacitated:
            # Loads are rounded down too, so nothing that fits is lost. The record refuses what does not.
            loads, room, _ = packing(self.graph)
            unit = 1.0 if np.array_equal(loads, np.rint(loads)) else loads.sum() / 2**30
            file.write(np.floor(np.concatenate([loads, room]) / unit).tobytes())
        file.seek(0)
        return forbidden

    def _read(self, line: str) -> None:
        self.loaded |= line == "loaded"
        if self._mapping_follows and line:
            self._mapping_follows = False
            # A child that dies may leave half a line.
            if len(words := line.split()) == self.graph.n and all(word.isdecimal() for word in words):
                self.offer(np.array(words, dtype=np.int64))
        elif line.startswith("New solution"):
            self._mapping_follows = True
        elif line.startswith("No solution"):
            self.offer(None, math.inf)
        elif bound := _BOUND.match(line):
            self.offer(None, self.shift + int(bound[1]) / self.scale)
        if nodes := _NODES.search(line):
            self.nodes = int(nodes[1] or nodes[2])
        self._history.note(self._progress())

    def _progress(self) -> Progress:
        return Progress(
            self.clock.seconds - self.began, self.nodes, self.record.lower_bound, self.record.cost
        )


def _forward(output: IO[str], lines: queue.SimpleQueue[str | None]) -> None:
    for line in output:
        lines.put(line.strip())
    lines.put(None)
