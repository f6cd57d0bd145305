"""Why Tree or Red could not keep an arc: the cycle that it closes, or what the reductions stick on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from qsapviz.model import CostGraph
from qsapviz.reduction import Kind, make_plan


class Knot(NamedTuple):
    """What no exact reduction removes: the ``ends`` of each arc left, and the input arcs ``behind`` it."""

    ends: list[tuple[int, int]]
    behind: list[list[int]]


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


def knot(graph: CostGraph, arcs: Sequence[int]) -> Knot:
    """Each arc left stands for a path of input arcs. Of parallel paths the shorter one is given."""
    plan = make_plan(graph, arcs, pairing=None)
    made = {step.out: step for step in plan.steps if step.kind != Kind.TAIL}
    length: dict[int, int] = defaultdict(lambda: 1)
    for out, step in made.items():
        length[out] = (min if step.kind == Kind.PARALLEL else sum)((length[step.a], length[step.b]))

    def behind(arc: int) -> list[int]:
        path, waiting = [], [arc]
        while waiting:
            if (step := made.get(arc := waiting.pop())) is None:
                path.append(arc)
            elif step.kind == Kind.PARALLEL:
                waiting.append(min(step.a, step.b, key=length.__getitem__))
            else:
                waiting += [step.a, step.b]
        return path

    return Knot(list(plan.left.values()), [behind(arc) for arc in plan.left])
