"""A bound as the exact optimum of one reducible graph in which processes have copies.

A partition gives each part its own copy of a process. An L-I step splits off a copy that has two of the process's
arcs and no cost of its own. Either way the arcs are the instance's, so a choice in which all copies agree is a
mapping, and costs what that mapping costs.
"""

from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds.what_if import Split
from qsapviz.model import CostGraph, Ints
from qsapviz.reduction import Kind, Plan


@dataclass(frozen=True, eq=False)
class Copies:
    """The nodes of ``graph`` are copies, and its arcs keep their numbers.

    Copy c is of process ``owner[c]``. In a partition it lies in ``part[c]``.
    """

    graph: CostGraph
    owner: Ints
    part: Ints | None = None


def li_copies(graph: CostGraph, plan: Plan) -> Copies:
    """The processes themselves, and then one copy for each of the plan's L-I steps."""
    ends, owner = graph.ends.copy(), list(range(graph.n))
    # For an arc and one of its ends, the (input arc, side) of every input arc that it stands for there.
    behind = {
        (arc, end): [(arc, side)]
        for arc, pair in enumerate(graph.ends.tolist())
        for side, end in enumerate(pair)
    }
    for step in plan.steps:
        if step.kind == Kind.PARALLEL:
            for end in (step.j, step.k):
                behind[step.out, end] = behind[step.a, end] + behind[step.b, end]
        elif step.kind != Kind.TAIL:
            behind[step.out, step.j] = behind[step.a, step.j]
            behind[step.out, step.k] = behind[step.b, step.k]
        if step.kind == Kind.LI:
            for arc, side in behind[step.a, step.i] + behind[step.b, step.i]:
                ends[arc, side] = len(owner)
            owner.append(step.i)
    u = np.vstack([graph.u, np.zeros((len(owner) - graph.n, graph.p))])
    return Copies(replace(graph, u=u, ends=ends, loads=None, capacities=None), np.array(owner))


def part_copies(graph: CostGraph, split: Split) -> Copies:
    """A copy of a process in each part that has an arc at it, or pays a share of its execution costs."""
    ends = graph.ends.copy()
    owner: list[int] = []
    parts: list[int] = []
    labels = []
    for k, part in enumerate(split.parts):
        members = np.union1d(np.flatnonzero(part.share), graph.ends[part.arcs])
        ends[part.arcs] = len(owner) + np.searchsorted(members, graph.ends[part.arcs])
        share = part.share[members, None]
        labels.append(np.where(share > 0, graph.u[members], 0.0) * share)
        owner += members.tolist()
        parts += [k] * len(members)
    copied = replace(graph, u=np.vstack(labels), ends=ends, loads=None, capacities=None)
    return Copies(copied, np.array(owner), np.array(parts))
