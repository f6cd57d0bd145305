"""Following one mapping through a plan's steps, compiled."""

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.reduction.kernels import LI, PARALLEL, TAIL, Arcs, Store, entry, run_steps


@kernel
def follow(code: Ints, arcs: Arcs, store: Store, u: Floats, mapping: Ints, sums: Floats, best: Ints) -> None:
    """Perform the steps, and note for each what it adds up, with the neighbours where ``mapping`` puts them.

    ``sums[n]`` gets step n's sum on its process's own processor and its least sum, which is on ``best[n]``.
    """
    for n in range(code.shape[0]):
        kind, i = code[n, 0], code[n, 1]
        if kind != PARALLEL:
            sums[n, 1] = np.inf
            for t in range(u.shape[1]):
                x = entry(arcs, store, code[n, 4], i, t, mapping[code[n, 2]])
                if kind != LI:
                    x += u[i, t]
                if kind != TAIL:
                    x += entry(arcs, store, code[n, 5], i, t, mapping[code[n, 3]])
                if t == mapping[i]:
                    sums[n, 0] = x
                if x < sums[n, 1]:
                    sums[n, 1], best[n] = x, t
        run_steps(code[n : n + 1], arcs, store, u)
