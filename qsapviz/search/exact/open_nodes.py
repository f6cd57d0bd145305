"""The search tree of one irreducible component.

Open nodes wait in a heap. The one of least bound is searched depth first for a slice of work, and what is
left of that dive goes back on the heap: the lower bound rises as in best-first search, in little memory.
With several workers, each has a dive of its own under way.
"""

import heapq
import math
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from qsapviz.lower_bounds.clock import SLICE, Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.model.packing import packing
from qsapviz.search.bounds import dual_ascent
from qsapviz.search.bounds.rounding import least_gain
from qsapviz.search.bounds.transport import new_transport
from qsapviz.search.exact import dive_kernels as kernels
from qsapviz.search.exact.pruning import Pruning
from qsapviz.search.neighbours import Neighbours, aligned, neighbours
from qsapviz.search.record import Record
from qsapviz.search.results import TreeNode
from qsapviz.search.tuning import TUNING
from qsapviz.search.workers import Pipeline, Workers

MOST_OPEN = 50_000
#: All the dives together may take this many times the memory of one.
MOST_STACKS = 4
MOST_ROOT_ROUNDS = 300
SHOWN_DEPTH, MOST_SHOWN = 3, 150


class _Path(NamedTuple):
    """The decisions that lead to a node, sharing their beginning with the node's relatives."""

    parent: "_Path | None"
    process: int
    processor: int


class _Open(NamedTuple):
    bound: float
    age: int  # falling, so that among equal bounds the newest goes first
    path: _Path | None
    shown: int  # its index in ``Tree.top``, or -1


class _Lane(NamedTuple):
    """What one dive writes to."""

    stack: kernels.Stack
    free: dual_ascent.Free
    scratch: dict[str, Any]  # fields of the rules


class _Dive(NamedTuple):
    node: _Open
    lane: _Lane
    depth: int
    deepest: int
    unfold: bool  # whether it visits this node alone, for ``Tree.top``


class Tree:
    """``lower_bound`` and the incumbent in ``record`` are valid whenever ``steps`` pauses.

    While ``top`` has fewer than ``singly`` nodes, each is visited on its own and kept there, and so are the
    children that are pruned at once. ``visited`` is the index of the latest, or -1.
    """

    def __init__(
        self, graph: CostGraph, pruning: str, memory: int, clock: Clock, workers: Workers, singly: int = 0
    ) -> None:
        self.graph, self.singly, self.visited = graph, singly, -1
        self.record = Record(graph)
        self.nodes = self.work = 0
        self.leaves = 1.0
        self.top = [TreeNode(-1, -1, -1, -math.inf, "open")]
        self._ages = count(0, -1)
        self._heap = [_Open(-math.inf, next(self._ages), None, 0)]
        self._dives: deque[_Dive] = deque()
        self._pipeline: Pipeline[None] = Pipeline(workers, clock)
        self.steps = self._search(pruning, memory, clock)

    @property
    def lower_bound(self) -> float:
        waiting = (*self._heap[:1], *(dive.node for dive in self._dives))
        least = min((node.bound for node in waiting), default=math.inf)
        return self.record.cost if least >= self.record.cutoff else least

    def offer(self, mapping: Ints) -> None:
        self.record = self.record.offered(mapping)

    def _search(self, bound: str, memory: int, clock: Clock) -> Iterator[None]:
        near = neighbours(self.graph)
        pruning = Pruning(self.graph, near, bound, clock)
        self.leaves = math.prod(map(float, (self.graph.u[pruning.rules.cutset] < np.inf).sum(axis=1)))
        if self.graph.capacitated:  # they prune as if the tree were half as deep
            self.leaves **= 0.5
        idle = [root := _Lane(*_workspace(near, pruning, memory), {})]
        pipeline, dives = self._pipeline, self._dives
        if pruning.rules.dual:
            yield from self._settle_root(near, pruning, root.stack, root.free)

        def go(dive: _Dive) -> None:
            gain = (
                least_gain(self.graph, None)
                if self.record.mapping is None
                else self.record.cost - self.record.cutoff
            )
            rules = pruning.rules._replace(gain=gain, **dive.lane.scratch)
            work = 0 if dive.unfold else min(2 * SLICE, SLICE // 10 * pipeline.width + 2000 * len(self._heap))
            dives.append(dive)
            pipeline.put(_diving(near, rules, dive, self.record.cutoff, work))

        while len(self._heap) < 2 * MOST_OPEN:
            if self.work > TUNING.serial_work and pruning.rules.dual:
                pipeline.widen(root.stack.u.nbytes + root.stack.messages.nbytes, MOST_STACKS * memory)
            while len(dives) < pipeline.width and self._heap and self._heap[0].bound < self.record.cutoff:
                lane = idle.pop() if idle else _lane_like(root, near, pruning, memory)
                if not (dive := self._next_dive(near, pruning, lane)):
                    return
                go(dive)
            if not dives:
                return
            for _ in pipeline.take():
                pass
            dive = dives.popleft()
            counts = dive.lane.stack.counts
            self.work += int(counts[kernels.WORK])
            if counts[kernels.IMPROVED]:
                self.offer(dive.lane.stack.best)
            if dive.unfold or len(self._heap) < MOST_OPEN or not 0 < counts[kernels.LEVEL] < dive.deepest:
                self._close(dive.node, dive.lane.stack, dive.unfold)
                idle.append(dive.lane)
            else:  # the heap is full, so the dive goes on
                go(dive)
            yield

    def _next_dive(self, near: Neighbours, pruning: Pruning, lane: _Lane) -> _Dive | None:
        """From the open node of least bound; None if there is no memory for a plan at its depth."""
        decisions = _decisions(self._heap[0].path)
        depth = len(decisions)
        deepest = min(len(lane.stack.u) - 1, pruning.reach(depth + 8) - depth + 1)
        if deepest < 1:
            return None
        node = heapq.heappop(self._heap)
        room = len(self.top) + self.graph.p <= MOST_SHOWN
        wanted = len(self.top) < self.singly if self.singly else depth < SHOWN_DEPTH and room
        unfold = node.shown >= 0 and (wanted or depth == 0)
        self.visited = node.shown if unfold else -1
        kernels.descend(near, lane.stack, 0, decisions, node.bound)
        return _Dive(node, lane, depth, deepest, unfold)

    def _settle_root(
        self, near: Neighbours, pruning: Pruning, stack: kernels.Stack, free: dual_ascent.Free
    ) -> Iterator[None]:
        """Every dive starts from the root's messages, so they are worth many passes."""
        rules, reached = pruning.rules, -math.inf
        for _ in range(0, MOST_ROOT_ROUNDS, rules.rounds):
            bound, _, passes = kernels.raise_bound(near, rules, free, stack, 0, self.record.cutoff, 1e300)
            self.work += passes * pruning.round_work // 2
            stack.counts[:] = 0
            if bound >= self.record.cutoff:
                self._heap.clear()
                self.visited = 0
                self.nodes, self.top[0] = (
                    1,
                    replace(self.top[0], bound=min(bound, self.record.cost), outcome="pruned"),
                )
                return
            self._heap[0] = self._heap[0]._replace(bound=bound)
            self.top[0] = replace(self.top[0], bound=bound)
            yield
            if 1000 * (bound - reached) <= min(self.record.cutoff - bound, abs(bound)):
                return
            reached = bound

    def _close(self, node: _Open, stack: kernels.Stack, unfold: bool) -> None:
        """Put what is left of a dive on the heap, and note what became of its first node."""
        levels, visited, leaves = (
            int(stack.counts[k]) for k in (kernels.LEVEL, kernels.NODES, kernels.LEAVES)
        )
        stack.counts[:] = 0
        self.nodes += visited
        path = node.path
        for level in range(1, levels + 1):
            process, left = stack.frames[level].tolist()
            processors = stack.children[level].tolist()
            for k, bound in enumerate(stack.child_bounds[level, :left].tolist()):
                if bound < self.record.cutoff:
                    child = _Path(path, process, processors[k])
                    heapq.heappush(
                        self._heap, _Open(bound, next(self._ages), child, len(self.top) if unfold else -1)
                    )
                    if unfold:
                        self.top.append(TreeNode(node.shown, process, processors[k], bound, "open"))
                elif unfold and self.singly:
                    self.top.append(TreeNode(node.shown, process, processors[k], bound, "pruned"))
            if level < levels:
                path = _Path(path, process, processors[left])
        if node.shown >= 0:
            ended = "solved" if leaves else "pruned"
            outcome = ended if visited == 1 and not levels else "branched" if unfold else "searched"
            self.top[node.shown] = replace(self.top[node.shown], bound=float(stack.bound[1]), outcome=outcome)

    def shown(self) -> list[TreeNode]:
        """The top of the tree, with the waiting nodes that the incumbent has overtaken marked as pruned."""
        return [
            replace(node, outcome="pruned")
            if node.outcome == "open" and node.bound >= self.record.cutoff
            else node
            for node in self.top
        ]


def _diving(
    near: Neighbours, rules: kernels.Rules, dive: _Dive, cutoff: float, work: int
) -> Generator[int, None, None]:
    kernels.dive(near, rules, dive.lane.free, dive.lane.stack, dive.depth, dive.deepest, cutoff, work)
    yield 0


def _lane_like(root: _Lane, near: Neighbours, pruning: Pruning, memory: int) -> _Lane:
    """Another lane, which starts from the same root."""
    stack, free = _workspace(near, pruning, memory)
    for name in kernels.NODE_FIELDS:
        getattr(stack, name)[0] = getattr(root.stack, name)[0]
    rules = pruning.rules
    store = tuple(each.copy() for each in rules.store)
    scratch = {
        "store": store,
        "padded": aligned(near.u.shape),
        "u": rules.u.copy(),
        "mapping": rules.mapping.copy(),
    }
    return _Lane(stack, free, scratch)


def _decisions(path: _Path | None) -> Ints:
    pairs = []
    while path is not None:
        pairs.append((path.process, path.processor))
        path = path.parent
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)


def _workspace(near: Neighbours, pruning: Pruning, memory: int) -> tuple[kernels.Stack, dual_ascent.Free]:
    """As many levels as the cutset needs or ``memory`` bytes hold, and at least the root and one more."""
    (n, width), p, links = near.u.shape, near.tables.shape[1], len(near.other)
    message_entries = links // 2 * width if pruning.rules.dual else 0
    levels = max(2, min(len(pruning.rules.cutset) + 2, memory // (8 * (near.u.size + message_entries))))
    loads, room, _ = packing(pruning.graph) if pruning.graph.capacitated else (np.zeros(0), np.zeros(0), 1.0)
    stack = kernels.Stack(
        u=aligned((levels, n, width)),
        messages=aligned((levels, message_entries)),
        mapping=np.full((levels, n), -1, np.int64),
        fixed_cost=np.zeros(levels),
        room=np.tile(room, (levels, 1)),
        prices=np.zeros((levels, len(room))),
        bound=np.zeros(levels),
        frames=np.zeros((levels, 2), np.int64),
        children=np.zeros((levels, p), np.int64),
        child_bounds=np.zeros((levels, p)),
        counts=np.zeros(5, np.int64),
        best=np.zeros(n, np.int64),
        loads=loads,
        transport=new_transport(len(loads), len(room)),
    )
    stack.u[0] = near.u
    free = dual_ascent.Free(
        nodes=np.zeros((n, 6), np.int64),
        links=np.zeros((links + 1, 3), np.int64),
        scale=np.zeros(links + 1),
        figures=np.zeros((n, 4)),
        belief=aligned((n, width)),
        alive=np.zeros(p, np.int64),
        shares=np.zeros((2, p)),
        loads=loads,
        together=np.zeros(links + 1 if len(loads) else 0),
        apart=aligned((len(room) + 1, width)),
    )
    np.fill_diagonal(free.apart[:-1], np.inf)
    return stack, free
