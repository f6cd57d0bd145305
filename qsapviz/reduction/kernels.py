"""Label arithmetic, compiled. Every caller in the product updates labels through these kernels.

No ``fastmath`` (forbidden choices are infinities) and no ``parallel`` (callers run in threads).

``arcs`` is the tuple ``(ends, flows, table_of, tables, distance, distance transposed)`` of a ``CostGraph``.
``store`` is ``(work, slot_of, first_of, free)``: the arc numbered ``m + c`` has its label in
``work[slot_of[c]]`` with node ``first_of[c]`` on the rows; ``free[1:1 + free[0]]`` are the unused slots.
Slots 0 and 1 are scratch.
"""

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.reduction.lanes import WIDTH, lesser, load, plus, save, splat

Arcs = tuple[Ints, Floats, Ints, Floats, Floats, Floats]
Store = tuple[Floats, Ints, Ints, Ints]

TAIL, SERIES, PARALLEL, LI = range(4)


@kernel
def series(left: Floats, right: Floats, out: Floats) -> None:
    """``out[r, s] = min over t of left[r, t] + right[t, s]``; the node's label is already in ``left``.

    Four rows by eight columns of ``out`` stay in registers while t runs. Where p is not a multiple of
    these, the last block harmlessly overlaps the one before.
    """
    p = out.shape[0]
    if p < WIDTH:
        for r in range(p):
            for s in range(p):
                best = np.inf
                for t in range(p):
                    x = left[r, t] + right[t, s]
                    best = x if x < best else best
                out[r, s] = best
        return
    for row in range(0, p, 4):
        r = row if row + 4 <= p else p - 4
        for column in range(0, p, WIDTH):
            s = column if column + WIDTH <= p else p - WIDTH
            x0 = x1 = x2 = x3 = splat(np.inf)
            for t in range(p):
                far = load(right, t * p + s)
                x0 = lesser(plus(splat(left[r, t]), far), x0)
                x1 = lesser(plus(splat(left[r + 1, t]), far), x1)
                x2 = lesser(plus(splat(left[r + 2, t]), far), x2)
                x3 = lesser(plus(splat(left[r + 3, t]), far), x3)
            save(out, r * p + s, x0)
            save(out, (r + 1) * p + s, x1)
            save(out, (r + 2) * p + s, x2)
            save(out, (r + 3) * p + s, x3)


@kernel
def fetch(arcs: Arcs, store: Store, arc: int, first: int, out: Floats) -> None:
    """Copy an arc's label into ``out``, with the processors of node ``first`` on the rows."""
    ends, flows, table_of, tables, distance, transposed = arcs
    work, slot_of, first_of, _ = store
    m, p = ends.shape[0], out.shape[0]
    if arc >= m:
        source, turned = work[slot_of[arc - m]], first_of[arc - m] != first
    elif table_of[arc] >= 0:
        source, turned = tables[table_of[arc]], ends[arc, 0] != first
    else:
        side = 0 if ends[arc, 0] == first else 1
        forward, backward = flows[arc, side], flows[arc, 1 - side]
        for r in range(p):
            for s in range(p):
                out[r, s] = forward * distance[r, s] + backward * transposed[r, s]
        return
    if turned:
        for r in range(p):
            for s in range(p):
                out[r, s] = source[s, r]
    else:
        for r in range(p):
            for s in range(p):
                out[r, s] = source[r, s]


@kernel
def run_steps(code: Ints, arcs: Arcs, store: Store, u: Floats) -> None:
    """Perform the steps in ``code`` on the node labels ``u`` and the arc labels in ``store``.

    Tail's and Series' inputs keep their slots, since ``unwind`` reads them; the others' are used again.
    """
    work, slot_of, first_of, free = store
    m, p = arcs[0].shape[0], u.shape[1]
    left, right = work[0], work[1]
    for n in range(code.shape[0]):
        kind, i, j, a, b = code[n, 0], code[n, 1], code[n, 2], code[n, 4], code[n, 5]
        if kind == TAIL:
            fetch(arcs, store, a, i, left)
            for r in range(p):
                right[0, r] = np.inf
            for s in range(p):
                own = u[i, s]
                for r in range(p):
                    x, best = own + left[s, r], right[0, r]
                    right[0, r] = x if x < best else best
            for r in range(p):
                u[j, r] += right[0, r]
            continue

        fetch(arcs, store, a, j, left)
        fetch(arcs, store, b, j if kind == PARALLEL else i, right)
        if kind != SERIES:
            for column in range(4, 6):
                if code[n, column] >= m:
                    free[0] += 1
                    free[free[0]] = slot_of[code[n, column] - m]
        slot = free[free[0]]
        free[0] -= 1
        slot_of[code[n, 6] - m], first_of[code[n, 6] - m] = slot, j
        out = work[slot]
        if kind == PARALLEL:
            for r in range(p):
                for s in range(p):
                    out[r, s] = left[r, s] + right[r, s]
            continue
        if kind == SERIES:
            for r in range(p):
                for t in range(p):
                    left[r, t] += u[i, t]
        series(left, right, out)


@kernel
def entry(arcs: Arcs, store: Store, arc: int, node: int, r: int, s: int) -> float:
    """One entry of an arc's label: ``node`` on processor r, the other end on s."""
    ends, flows, table_of, tables, distance, _ = arcs
    work, slot_of, first_of, _free = store
    m = ends.shape[0]
    if (first_of[arc - m] if arc >= m else ends[arc, 0]) != node:
        r, s = s, r
    if arc >= m:
        return work[slot_of[arc - m], r, s]
    if table_of[arc] >= 0:
        return tables[table_of[arc], r, s]
    return flows[arc, 0] * distance[r, s] + flows[arc, 1] * distance[s, r]


@kernel
def unwind(code: Ints, arcs: Arcs, store: Store, u: Floats, mapping: Ints) -> None:
    """Pop the stack: complete a ``mapping`` that has the nodes which the steps leave. Ties go to the first.

    Of each argmin table only the one entry that is looked up is computed.
    """
    for n in range(code.shape[0] - 1, -1, -1):
        kind, i = code[n, 0], code[n, 1]
        if kind > SERIES:
            continue
        best, mapping[i] = np.inf, 0
        for t in range(u.shape[1]):
            x = entry(arcs, store, code[n, 4], i, t, mapping[code[n, 2]]) + u[i, t]
            if kind == SERIES:
                x += entry(arcs, store, code[n, 5], i, t, mapping[code[n, 3]])
            if x < best:
                best, mapping[i] = x, t


@kernel
def release(store: Store) -> None:
    """Mark every slot unused, before a plan's first step."""
    free = store[3]
    free[0] = free.shape[0] - 1
    for k in range(1, free.shape[0]):
        free[k] = free.shape[0] + 1 - k


@kernel
def place_roots(code: Ints, u: Floats, mapping: Ints) -> float:
    """After a complete plan: give each node that is left its least label, and return the sum of those."""
    for i in range(u.shape[0]):
        mapping[i] = 0
    for n in range(code.shape[0]):
        if code[n, 0] <= SERIES:
            mapping[code[n, 1]] = -1
    total = 0.0
    for i in range(u.shape[0]):
        if mapping[i] == 0:
            for r in range(1, u.shape[1]):
                if u[i, r] < u[i, mapping[i]]:
                    mapping[i] = r
            total += u[i, mapping[i]]
    return total
