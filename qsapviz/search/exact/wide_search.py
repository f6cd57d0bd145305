"""A search that prunes with the labels of a wider reduction.

It places processes in the reverse of the order of their removal. The labels that the later steps left then
bound what the others must still cost, at the price of a few look-ups a node. Only processes whose steps were
not exact are placed: the argmin tables finish the rest.

Each pass searches depth first below a threshold, and the threshold rises, so the lower bound rises with it.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds.clock import SLICE
from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.search.bounds.wide import Widener, WideRun
from qsapviz.search.bounds.wide.widening import compile_wide
from qsapviz.search.method import Method, Steps, Task
from qsapviz.search.record import Result
from qsapviz.search.tuning import TUNING

START, STEP, FIRST_INDEX = range(3)  # columns of _Lookups.labels
DEPTH, NODES = range(2)  # entries of _Stack.counts
LEAST_CUT, LEAF = range(2)  # entries of _Stack.figures
#: A pass should take about this many times the nodes of the one before.
GROWTH = 4


class _Lookups(NamedTuple):
    """Depth k adds labels ``first[k]`` up to ``first[k + 1]``, less ``constants[k]``.

    A label with a ``STEP`` along the process's own choices is one that its removal took in, and one with step
    0 is a result, which is taken off. ``indices`` lists each label's other axes as (depth, step).
    """

    pool: Floats
    first: Ints
    labels: Ints
    indices: Ints
    constants: Floats
    sizes: Ints


class _Stack(NamedTuple):
    """For each depth, the choices ``left`` to try, the most promising last, and the one that it is ``at``."""

    at: Ints
    left: Ints
    choices: Ints
    bounds: Floats
    sums: Floats  # scratch, p
    counts: Ints
    figures: Floats


class WideSearch(Method):
    """Widens, and searches with each width's labels for about as long as they took. The last has no limit."""

    presolves = True

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.widener = Widener(self.graph, task.memory, task.clock)

    def rehearsal(self) -> Iterator[object]:
        compile_wide()
        yield from self.widener.steps(most_width=1)
        yield from self._search(1)

    def results(self) -> list[Result]:
        found = self.widener.result()
        if not found.widths:
            return [Result("wide", reason=found.reason, detail=found)] if found.reason else []
        found = replace(found, mapping=self.whole(found.mapping))
        best = max(found.widths, key=lambda each: (each.exact, each.value))
        unaided = self.graph is self.task.graph and self.widener.ceiling == math.inf
        shown = (
            found.seconds,
            {"width": best.width},
            not found.exact,
            unaided,
            found.reason,
            self.nodes,
            found,
        )
        return [Result("wide", best.value, found.mapping, *shown)]

    def steps(self) -> Steps:
        widener, known, spent = self.widener, 0, 0
        widener.ceiling = self.record.cost
        # Run alone, it shows every width.
        for work in widener.steps(hurry=bool(self.task.simplifications)):
            spent, self.certain = spent + work, widener.will_be_exact
            self.hopeful = widener.order is not None and widener.order.entries < TUNING.few_sums
            if len(widener.widths) > known:
                known = len(widener.widths)
                self.offer(widener.mapping, widener.widths[-1].value)
                yield from self._search(spent // 2)
            yield work
        self.offer(None, widener.result().value)
        yield from self._search(math.inf)

    @property
    def _cutoff(self) -> float:
        return self.record.cutoff + self.widener.margin(self.record.cost)

    def _search(self, allowed: float) -> Iterator[int]:
        run = self.widener.run
        if run is None or run.plan.exact or self.record.settled or not self.task.searching:
            return
        lookups, processes = _lookups(run)
        depths, p = len(processes), self.graph.p
        stack = _Stack(
            np.zeros(depths, np.int64),
            np.zeros(depths, np.int64),
            np.zeros((depths, p), np.int64),
            np.zeros((depths, p)),
            np.zeros(p),
            np.zeros(2, np.int64),
            np.zeros(2),
        )
        node_work = 40 + (len(lookups.labels) * (10 + p) + 2 * len(lookups.indices)) // depths
        yield 2000 * len(lookups.labels)
        # The kernel's bounds, and the threshold, count from the root's.
        root, threshold, last = run.value, 0.0, 0
        rise = max(0.0, self.record.cost - root) / 16
        while allowed > 0:
            threshold = math.nextafter(threshold + rise, math.inf)
            stack.counts[:], stack.figures[:] = (-1, 0), np.inf
            while allowed > 0 and (stack.counts[DEPTH] >= 0 or not stack.counts[NODES]):
                before = int(stack.counts[NODES])
                _dive(lookups, stack, min(threshold, self._cutoff - root), before + SLICE // node_work)
                done = int(stack.counts[NODES]) - before
                work = 30_000 + done * node_work
                if stack.figures[LEAF] < np.inf:
                    placed = np.zeros(self.graph.n, np.int64)
                    placed[processes] = stack.at
                    self.offer(run.mapping(placed))
                    stack.figures[LEAF], work = np.inf, work + 3000 * self.graph.n
                self.nodes, allowed = self.nodes + done, allowed - work
                yield work
            if stack.counts[DEPTH] >= 0:
                return
            least, nodes = float(stack.figures[LEAST_CUT]), int(stack.counts[NODES])
            if least >= self._cutoff - root:
                self.record = self.record.proved("")
                yield 0
                return
            self.offer(None, root + least - self.widener.margin(root + least))
            if last:
                rise *= min(1.5, max(0.5, math.log(GROWTH) / math.log(max(nodes / last, 1.01))))
            threshold, last = max(threshold, least - rise / 2), nodes


def _lookups(run: WideRun) -> tuple[_Lookups, list[int]]:
    """Also the process of each depth."""
    buckets = [bucket for bucket in reversed(run.plan.buckets) if not bucket.exact]
    depth = {bucket.process: k for k, bucket in enumerate(buckets)}
    first, labels, constants = [0], [], np.zeros(len(buckets))
    indices: list[tuple[int, int]] = []
    for k, bucket in enumerate(buckets):
        for label in (*run.labels_of(bucket), *(group.result for group in bucket.groups)):
            scope, values = run.labels[label]
            if not scope:
                constants[k] += values
                continue
            steps = {depth[i]: math.prod(values.shape[axis + 1 :]) for axis, i in enumerate(scope)}
            labels.append((run.starts[label], steps.pop(k, 0), len(indices)))
            indices += steps.items()
        first.append(len(labels))
    labels.append((0, 0, len(indices)))
    sizes = [run.plan.sizes[process] for process in depth]
    whole = [np.array(x, dtype=np.int64) for x in (first, labels, indices, sizes)]
    return _Lookups(run.pool, whole[0], whole[1], whole[2].reshape(-1, 2), constants, whole[3]), list(depth)


@kernel
def _dive(lookups: _Lookups, stack: _Stack, cutoff: float, most_nodes: int) -> None:
    """Search until the pass ends (the depth is then −1), a leaf is reached, or ``most_nodes`` are counted."""
    k = stack.counts[DEPTH]
    if k < 0:
        k = 0
        _expand(lookups, stack, 0, 0.0, cutoff)
    while k >= 0 and stack.counts[NODES] <= most_nodes:
        stack.left[k] -= 1
        if stack.left[k] < 0:
            k -= 1
            continue
        stack.at[k], bound = stack.choices[k, stack.left[k]], stack.bounds[k, stack.left[k]]
        if bound >= cutoff:
            stack.figures[LEAST_CUT] = min(stack.figures[LEAST_CUT], bound)
            k -= 1
        elif k + 1 == stack.at.shape[0]:
            stack.figures[LEAF] = bound
            break
        else:
            k += 1
            _expand(lookups, stack, k, bound, cutoff)
    stack.counts[DEPTH] = k


@subkernel
def _expand(lookups: _Lookups, stack: _Stack, k: int, bound: float, cutoff: float) -> None:
    """List the choices at depth k whose bounds are below the cutoff."""
    pool, labels, indices, sums, size = (
        lookups.pool,
        lookups.labels,
        lookups.indices,
        stack.sums,
        lookups.sizes[k],
    )
    stack.counts[NODES] += 1
    bound -= lookups.constants[k]
    for t in range(size):
        sums[t] = 0.0
    for label in range(lookups.first[k], lookups.first[k + 1]):
        start, step = labels[label, START], labels[label, STEP]
        for index in range(labels[label, FIRST_INDEX], labels[label + 1, FIRST_INDEX]):
            start += stack.at[indices[index, 0]] * indices[index, 1]
        if step:
            for t in range(size):
                sums[t] += pool[start + t * step]
        else:
            bound -= pool[start]
    choices, bounds, count = stack.choices[k], stack.bounds[k], 0
    for t in range(size):
        own = bound + sums[t]
        if own >= cutoff:
            stack.figures[LEAST_CUT] = min(stack.figures[LEAST_CUT], own)
            continue
        place = count
        while place > 0 and bounds[place - 1] <= own:
            choices[place], bounds[place] = choices[place - 1], bounds[place - 1]
            place -= 1
        choices[place], bounds[place] = t, own
        count += 1
    stack.left[k] = count
