"""What stops an arc from being kept, or a graph from being reduced: a cycle for Tree, and a K4 for the reductions.

A graph is reducible exactly when it holds no subdivided K4: four corners, each two joined by a path that meets no
other (Dirac 1952). Where the reductions are stuck, every process has three neighbours or more, and a K4 is found thus.

Take a cycle. If some process off it has separate ways to three of its processes, those four are the corners.
If none has, each piece that hangs from the cycle touches it in two places at most. Lead the cycle through one such
piece by a shortest path, and look again. The piece has processes off that path, since those on it have a third
neighbour, so the pieces get smaller and never run out.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from qsapviz.model import CostGraph
from qsapviz.reduction import Kind, make_plan

#: Gives a process's neighbours.
Neighbours = Callable[[int], Collection[int]]
Path = list[int]

#: A small K4 is easier to see, so the search begins from up to so many arcs, and the smallest result is kept.
_STARTS = 12


class K4(NamedTuple):
    """Four ``corners``, and for each two of them, in the order of ``combinations``, the processes on their path."""

    corners: tuple[int, ...]
    paths: tuple[Path, ...]


def bypass(graph: CostGraph, arcs: Sequence[int], arc: int) -> list[int]:
    """A shortest path of these arcs from this arc's first end to its second; empty if there is none."""
    near = defaultdict(list)
    for each, (i, j) in zip(arcs, graph.ends[list(arcs)].tolist(), strict=True):
        near[i].append((j, each))
        near[j].append((i, each))
    node, goal = graph.ends[arc].tolist()
    towards, queue = {goal: (goal, -1)}, [goal]
    for here in queue:
        for there, each in near[here]:
            if there not in towards:
                towards[there] = (here, each)
                queue.append(there)
    path = []
    while node != goal and node in towards:
        node, each = towards[node]
        path.append(each)
    return path


def find_k4(graph: CostGraph, arcs: Sequence[int] | None = None, at: Collection[int] = ()) -> K4 | None:
    """A K4 among these arcs, by default all, or None if they reduce. It is looked for ``at`` these processes first."""
    routes = _routes_left(graph, arcs)
    if not routes:
        return None
    near = defaultdict(list)
    for i, j in routes:
        near[i].append(j)

    def spelt_out(k4: K4) -> K4:
        paths = ([path[0], *(i for pair in pairwise(path) for i in routes[pair][1:])] for path in k4.paths)
        return K4(k4.corners, tuple(paths))

    first = [*(i for i in at if i in near), *sorted(near, key=lambda i: -len(near[i]))]
    return min(map(spelt_out, _k4s(near.__getitem__, first, _STARTS)), key=_size)


def stuck_k4(near: Neighbours, at: Iterable[int], starts: int = _STARTS) -> K4:
    """A K4 in a graph whose processes all have three neighbours or more, looked for ``at`` these, in turn."""
    return min(_k4s(near, at, starts), key=_size)


def _size(k4: K4) -> int:
    return sum(map(len, k4.paths))


def _k4s(near: Neighbours, at: Iterable[int], starts: int) -> Iterator[K4]:
    arcs = ((i, j) for i in at for j in islice(near(i), 3))
    return (_k4_from(near, i, j) for i, j in islice(arcs, starts))


def _routes_left(graph: CostGraph, arcs: Sequence[int] | None) -> dict[tuple[int, int], Path]:
    """The path behind each arc that the exact reductions leave, both ways. Of parallel paths the shorter is taken."""
    plan = make_plan(graph, arcs, pairing=None)
    made = {step.out: step for step in plan.steps if step.kind != Kind.TAIL}
    length: dict[int, int] = defaultdict(lambda: 1)
    for out, step in made.items():
        length[out] = (min if step.kind == Kind.PARALLEL else sum)((length[step.a], length[step.b]))

    def route(arc: int, start: int, end: int) -> Path:
        path, waiting = [start], [(arc, end)]
        while waiting:
            arc, end = waiting.pop()
            if (step := made.get(arc)) is None:
                path.append(end)
            elif step.kind == Kind.PARALLEL:
                waiting.append((min(step.a, step.b, key=length.__getitem__), end))
            else:
                first, second = (step.a, step.b) if end == step.k else (step.b, step.a)
                waiting += [(second, end), (first, step.i)]
        return path

    routes = {ends: route(arc, *ends) for arc, ends in plan.left.items()}
    return routes | {(j, i): path[::-1] for (i, j), path in routes.items()}


def _k4_from(near: Neighbours, i: int, j: int) -> K4:
    """Begin with the arc i–j as a cycle of two. ``here`` is the process on the cycle from which a piece hangs."""
    cycle, here = [i, j], j
    while True:
        start = next(k for k in near(here) if k not in cycle)
        ways = _ways_to(near, start, cycle)
        if len(ways) == 3:
            return _joined(cycle, ways)
        way = next((way for way in ways if way[-1] != here), None)
        if way is None:
            cycle, here = [here, start], start
            continue
        # Leaving ``here`` as late as possible makes it a shortest path.
        way = way[max(k for k, node in enumerate(way[:-1]) if node in near(here)) :]
        back = min(_along(cycle, way[-1], here), _along(cycle[::-1], way[-1], here), key=len)
        cycle, here = way + back[1:], way[0]


def _ways_to(near: Neighbours, start: int, cycle: Path) -> list[Path]:
    """Shortest ways from a process off the cycle to the nearest three on it, or to as many as it can reach."""
    on_cycle, wanted = set(cycle), min(3, len(cycle))
    before, queue = {start: start}, [start]
    reached: list[int] = []
    for here in queue:
        for there in near(here):
            if there not in before:
                before[there] = here
                (reached if there in on_cycle else queue).append(there)
        if len(reached) >= wanted:
            break

    def way(node: int) -> Path:
        path = [node]
        while path[-1] != start:
            path.append(before[path[-1]])
        return path[::-1]

    return [way(node) for node in reached[:wanted]]


def _along(cycle: Path, start: int, end: int) -> Path:
    """From one process forwards round the cycle to another."""
    turned = cycle[cycle.index(start) :] + cycle[: cycle.index(start)]
    return turned[: turned.index(end) + 1]


def _joined(cycle: Path, ways: list[Path]) -> K4:
    """The K4 of a cycle and three ways to it from one process. The last process that two of them share is a corner."""

    def shared(pair: tuple[Path, Path]) -> int:
        return sum(i == j for i, j in zip(*pair, strict=False))

    first, second = max(combinations(ways, 2), key=shared)
    fork = shared((first, second)) - 1
    (third,) = (way for way in ways if way is not first and way is not second)
    parting = shared((first, third)) - 1
    legs = [first[fork:], second[fork:], first[parting : fork + 1][::-1] + third[parting + 1 :]]
    legs.sort(key=lambda leg: cycle.index(leg[-1]))
    a, b, c = (leg[-1] for leg in legs)
    sides = _along(cycle, a, b), _along(cycle, c, a)[::-1], _along(cycle, b, c)
    return K4((first[fork], a, b, c), (*legs, *sides))
