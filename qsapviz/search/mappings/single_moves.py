"""What it would cost to move one process."""

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints


def moved(mapping: Ints, process: int, processor: int) -> Ints:
    result = mapping.copy()
    result[process] = processor
    return result


def move_costs(graph: CostGraph, mapping: Ints, process: int) -> Floats:
    """The mapping's cost with this process on each processor in turn."""
    return np.array([graph.cost(moved(mapping, process, r)) for r in range(graph.p)])
