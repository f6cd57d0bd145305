"""Depth-first branch and bound below one node, compiled.

Only processes of the cutset are branched on. Once they are all fixed the rest is reducible, and the
reduction kernels solve it exactly. With capacities the cutset is all the processes.
"""

from typing import NamedTuple

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.reduction.kernels import Arcs, Store, place_roots, release, run_steps, unwind
from qsapviz.search.bounds.dual_ascent import ALIVE, FLOOR, LOW, PROCESS, WEIGHT, Free, ascend, pack
from qsapviz.search.bounds.transport import Transport
from qsapviz.search.neighbours import Neighbours, charge_neighbours, copy_rows

PATIENCE = 20.0  # see ``ascend``

LEVEL, NODES, LEAVES, IMPROVED, WORK = range(5)  # entries of Stack.counts
BRANCH, LEFT = range(2)  # columns of Stack.frames: the process branched on, and its children not yet visited
NODE_FIELDS = ("u", "messages", "mapping", "fixed_cost", "room", "prices")  # of a Stack: what a node inherits


class Stack(NamedTuple):
    """A row of each array for each level. Level 0 keeps the root, and a dive starts at level 1."""

    u: Floats
    messages: Floats
    mapping: Ints  # -1 where a process is not fixed
    fixed_cost: Floats
    room: Floats  # what the fixed processes leave of each processor's; no columns without capacities
    prices: Floats
    bound: Floats
    frames: Ints
    children: Ints  # processors, the most promising last
    child_bounds: Floats
    counts: Ints
    best: Ints  # the best mapping that a dive has found
    loads: Floats
    transport: Transport  # scratch


class Rules(NamedTuple):
    """How to bound. Plan d is ``code[starts[d]:starts[d + 1]]``, and ``offsets[d]`` is added to its value.

    With ``dual`` there is one plan, for the whole cutset fixed. Otherwise plan d is for the first d processes
    of the cutset fixed, and the search takes them in that order.
    """

    dual: bool
    rounds: int
    gain: float  # by how much a mapping must improve on the last to matter
    cutset: Ints
    rank: Ints  # each process's place in the cutset, or its length
    weights: Floats  # for each link
    code: Ints
    starts: Ints
    offsets: Floats
    arcs: Arcs
    store: Store
    step_work: int
    padded: Floats  # scratch, as Neighbours.u
    u: Floats  # scratch, n × p
    mapping: Ints  # scratch, n


@kernel
def fix(near: Neighbours, stack: Stack, level: int, i: int, r: int) -> None:
    stack.mapping[level, i] = r
    stack.fixed_cost[level] += stack.u[level, i, r]
    charge_neighbours(near, i, r, stack.u[level])
    if stack.loads.shape[0]:
        stack.room[level, r] -= stack.loads[i]
        if stack.room[level, r] < 0:
            stack.fixed_cost[level] = np.inf


@kernel
def descend(near: Neighbours, stack: Stack, level: int, path: Ints, bound: float) -> None:
    """Make the next level a copy of this one with each (process, processor) of ``path`` fixed."""
    copy_rows(stack.u[level], stack.u[level + 1])
    copy_rows(stack.messages[level], stack.messages[level + 1])
    for i in range(stack.mapping.shape[1]):
        stack.mapping[level + 1, i] = stack.mapping[level, i]
    for r in range(stack.room.shape[1]):
        stack.room[level + 1, r], stack.prices[level + 1, r] = stack.room[level, r], stack.prices[level, r]
    stack.fixed_cost[level + 1], stack.bound[level + 1] = stack.fixed_cost[level], bound
    for k in range(path.shape[0]):
        fix(near, stack, level + 1, path[k, 0], path[k, 1])
    stack.frames[level + 1, BRANCH] = -1
    stack.counts[LEVEL] = level + 1


@kernel
def dive(
    near: Neighbours,
    rules: Rules,
    free: Free,
    stack: Stack,
    depth: int,
    deepest: int,
    cutoff: float,
    work: int,
) -> None:
    """Search below level 1, a node at ``depth``, until it is finished (the level is then 0), the work is
    spent, or the next node lies below level ``deepest``. It can be called again to go on."""
    counts, frames = stack.counts, stack.frames
    counts[WORK] = 0
    while counts[LEVEL] > 0:
        level = counts[LEVEL]
        if frames[level, BRANCH] < 0:
            cutoff = _visit(near, rules, free, stack, level, depth + level - 1, cutoff)
        left = frames[level, LEFT] - 1
        if left < 0 or stack.child_bounds[level, left] >= cutoff:
            counts[LEVEL] -= 1
        elif counts[WORK] >= work or level >= deepest:
            return
        else:
            frames[level, LEFT] = left
            descend(near, stack, level, frames[:0], stack.child_bounds[level, left])
            fix(near, stack, level + 1, frames[level, BRANCH], stack.children[level, left])


@subkernel
def _visit(
    near: Neighbours, rules: Rules, free: Free, stack: Stack, level: int, depth: int, cutoff: float
) -> float:
    """Bound a node and list its children, or solve it. Returns the cutoff, lowered by a better mapping."""
    stack.counts[NODES] += 1
    stack.counts[WORK] += 100 + (near.u.size + stack.messages.shape[1]) // 8
    stack.frames[level, BRANCH] = stack.frames[level, LEFT] = 0
    if rules.dual:
        if not _branch_by_ascent(near, rules, free, stack, level, cutoff):
            return cutoff
        depth = rules.cutset.shape[0]
    else:
        _keep_to_the_room(stack, level)
    if stack.loads.shape[0] and stack.fixed_cost[level] == np.inf:
        stack.bound[level] = np.inf
        return cutoff
    plan = 0 if rules.dual else depth
    code = rules.code[rules.starts[plan] : rules.starts[plan + 1]]
    value = _reduce(near, rules, stack.mapping[level], depth, code) + rules.offsets[plan]
    stack.counts[WORK] += code.shape[0] * rules.step_work + near.other.shape[0] * near.u.shape[1] // 4
    stack.bound[level] = max(stack.bound[level], value)
    if depth == rules.cutset.shape[0]:
        stack.counts[LEAVES] += 1
        if value < cutoff:
            unwind(code, rules.arcs, rules.store, rules.u, rules.mapping)
            for i in range(stack.best.shape[0]):
                stack.best[i] = rules.mapping[i]
            stack.counts[IMPROVED] = 1
            return value - rules.gain
    elif value < cutoff:
        i = rules.cutset[depth]
        _list_children(stack, level, i, rules.padded[i])
        for k in range(stack.frames[level, LEFT]):
            stack.child_bounds[level, k] = stack.bound[level]
    return cutoff


@subkernel
def _reduce(near: Neighbours, rules: Rules, mapping: Ints, depth: int, code: Ints) -> float:
    """Execute a plan for the arcs that remain when the first ``depth`` processes of the cutset are fixed."""
    padded, u = rules.padded, rules.u
    copy_rows(near.u, padded)
    fixed_cost = 0.0
    for k in range(depth):
        i = rules.cutset[k]
        fixed_cost += padded[i, mapping[i]]
        charge_neighbours(near, i, mapping[i], padded)
    for i in range(u.shape[0]):
        for r in range(u.shape[1]):
            u[i, r] = padded[i, r] if rules.rank[i] >= depth else 0.0 if r == mapping[i] else np.inf
    release(rules.store)
    run_steps(code, rules.arcs, rules.store, u)
    return fixed_cost + place_roots(code, u, rules.mapping)


@subkernel
def _keep_to_the_room(stack: Stack, level: int) -> None:
    """Forbid each free process the processors that it no longer fits, and give up the room that none can use."""
    u, room = stack.u[level], stack.room[level]
    for r in range(room.shape[0]):
        usable = 0.0
        for i in range(u.shape[0]):
            if stack.mapping[level, i] < 0:
                if stack.loads[i] > room[r]:
                    u[i, r] = np.inf
                usable += stack.loads[i] if u[i, r] < np.inf else 0.0
        if room[r] != np.floor(room[r]):  # the loads are not in whole units, so their sum is not exact
            usable *= 1 + 1e-9
        if usable < room[r]:
            stack.fixed_cost[level] += stack.prices[level, r] * (room[r] - usable)
            room[r] = usable


@kernel
def raise_bound(
    near: Neighbours, rules: Rules, free: Free, stack: Stack, level: int, cutoff: float, patience: float
) -> tuple[float, int, int]:
    """A node's bound by dual ascent, the number of its free processes, and the passes that were made."""
    _keep_to_the_room(stack, level)
    u, p, size = (
        stack.u[level],
        stack.children.shape[1],
        pack(near, rules.weights, stack.mapping[level], free),
    )
    bound, stack.fixed_cost[level], passes, pricing = ascend(
        near.tables,
        free,
        size,
        u,
        stack.messages[level],
        stack.fixed_cost[level],
        cutoff,
        rules.rounds,
        patience,
        stack.room[level],
        stack.prices[level],
        stack.transport,
    )
    stack.counts[WORK] += 5 * pricing + passes * size * (
        30 + near.other.shape[0] * (100 + p * u.shape[1]) // (36 * u.shape[0])
    )
    return bound, size, passes


@subkernel
def _branch_by_ascent(
    near: Neighbours, rules: Rules, free: Free, stack: Stack, level: int, cutoff: float
) -> bool:
    """Prune the node or list its children; or return True, because the whole cutset is fixed."""
    p = stack.children.shape[1]
    bound, size, _ = raise_bound(near, rules, free, stack, level, cutoff, PATIENCE)
    stack.bound[level] = max(stack.bound[level], bound)
    if bound >= cutoff:
        return False

    chosen, top = -1, -1.0
    for k in range(size):
        i = free.nodes[k, PROCESS]
        if free.nodes[k, ALIVE] == 1:
            r = 0
            while r < p - 1 and free.belief[k, r] > free.figures[k, LOW]:
                r += 1
            fix(near, stack, level, i, r)
        elif rules.rank[i] < rules.cutset.shape[0]:
            score = free.figures[k, WEIGHT] / free.nodes[k, ALIVE]
            if score > top:
                chosen, top = k, score
    if chosen < 0:
        return True
    i = free.nodes[chosen, PROCESS]
    _list_children(stack, level, i, free.belief[chosen])
    for k in range(stack.frames[level, LEFT]):
        own = stack.child_bounds[level, k] + free.figures[chosen, FLOOR]
        stack.child_bounds[level, k] = max(own, stack.bound[level])
    return False


@subkernel
def _list_children(stack: Stack, level: int, i: int, costs: Floats) -> None:
    """Branch on process i: its allowed processors, sorted by falling ``costs``."""
    children, bounds, count = stack.children[level], stack.child_bounds[level], 0
    for r in range(children.shape[0]):
        if costs[r] < np.inf and stack.u[level, i, r] < np.inf:
            k = count
            while k > 0 and bounds[k - 1] <= costs[r]:
                children[k], bounds[k] = children[k - 1], bounds[k - 1]
                k -= 1
            children[k], bounds[k] = r, costs[r]
            count += 1
    stack.frames[level, BRANCH], stack.frames[level, LEFT] = i, count
