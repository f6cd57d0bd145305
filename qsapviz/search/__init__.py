"""Upper bounds and exact search: annealing, branch and bound, toulbar2, and ``solve``, which runs all."""

from qsapviz.search.exact.branching import branch_and_bound
from qsapviz.search.exact.pruning import PRUNING_BOUNDS
from qsapviz.search.exact.toulbar2 import run_toulbar2, toulbar2_available
from qsapviz.search.mappings.annealing import Annealing, anneal
from qsapviz.search.results import (
    ALL_BOUND_NAMES,
    OUTCOMES,
    STATUSES,
    Progress,
    SearchResult,
    Solution,
    TreeNode,
)
from qsapviz.search.solving.solver import ENGINES, STAGES, solve

__all__ = [
    "ALL_BOUND_NAMES",
    "ENGINES",
    "OUTCOMES",
    "PRUNING_BOUNDS",
    "STAGES",
    "STATUSES",
    "Annealing",
    "Progress",
    "SearchResult",
    "Solution",
    "TreeNode",
    "anneal",
    "branch_and_bound",
    "run_toulbar2",
    "solve",
    "toulbar2_available",
]
