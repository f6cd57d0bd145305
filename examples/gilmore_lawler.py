"""The Gilmore-Lawler bound, as an example of a bound of your own. It gives 493 on QAPLIB's nug12.

    qsapviz compare nug12.dat --capacity 1 --bound examples/gilmore_lawler.py:gilmore_lawler
    qsapviz find "gilmore_lawler > optimum" --bound examples/gilmore_lawler.py:gilmore_lawler

Give each end of an arc half of its cost. With process i on processor r, let i place all the other processes as
suits its own arcs best: no mapping that puts i on r charges i less. Then place every process at those charges. Both
steps are linear assignment problems when a processor holds one process, and plain minima when any may share.
"""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from qsapviz import Instance


def gilmore_lawler(instance: Instance) -> float:
    n, p = instance.n, instance.p
    exclusive = one_process_a_processor(instance)
    charges = np.array(instance.execution)
    # halves[i][j][r, s] is i's half of what it and j cost on processors r and s.
    halves: list[dict[int, np.ndarray]] = [{} for _ in range(n)]
    for arc in instance.arcs:
        i, j, table = arc.source, arc.target, instance.arc_table(arc)
        if i == j:
            charges[i] += table.diagonal()
        else:
            halves[i][j] = halves[i].get(j, 0) + table / 2
            halves[j][i] = halves[j].get(i, 0) + table.T / 2

    for i in range(n):
        for r in range(p):
            neighbours = np.array([table[r] for table in halves[i].values()]).reshape(-1, p)
            if exclusive:
                neighbours[:, r] = math.inf
            charges[i, r] += cheapest_placement(neighbours, exclusive)
    return instance.constant + cheapest_placement(charges, exclusive)


def one_process_a_processor(instance: Instance) -> bool:
    """Whether even the two lightest processes overfill every processor."""
    if instance.capacities is None or instance.n < 2:
        return False
    loads = np.ones(instance.n) if instance.loads is None else np.sort(instance.loads)
    return bool(loads[0] + loads[1] > instance.capacities.max() * (1 + 1e-9))


def cheapest_placement(costs: np.ndarray, exclusive: bool) -> float:
    """The least cost of giving each row a column, and if ``exclusive`` a different one."""
    if not exclusive:
        return float(costs.min(axis=1).sum())
    try:
        rows, columns = linear_sum_assignment(costs)
    except ValueError:  # every assignment makes a forbidden choice
        return math.inf
    return float(costs[rows, columns].sum()) if len(rows) == len(costs) else math.inf
