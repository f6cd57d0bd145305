"""Graphs that do not reduce: more lower ``bounds``, cheap ``mappings``, the ``exact`` search, and ``solving``."""

from qsapviz.search.bounds.semidefinite import Semidefinite, semidefinite_bound
from qsapviz.search.bounds.wide import Wide, wide_bound
from qsapviz.search.exact.branching import branch_and_bound
from qsapviz.search.exact.pruning import PRUNING_BOUNDS
from qsapviz.search.exact.toulbar2 import run_toulbar2, toulbar2_available
from qsapviz.search.mappings.annealing import Annealing, anneal
from qsapviz.search.record import Record, Result
from qsapviz.search.results import OUTCOMES, Progress, SearchResult, TreeNode
from qsapviz.search.solving.registry import ALL_BOUND_NAMES, ENGINES, METHODS, STAGES
from qsapviz.search.solving.solution import Solution
from qsapviz.search.solving.solver import solve
from qsapviz.search.verdict import STATUSES

__all__ = [
    "ALL_BOUND_NAMES",
    "ENGINES",
    "METHODS",
    "OUTCOMES",
    "PRUNING_BOUNDS",
    "STAGES",
    "STATUSES",
    "Annealing",
    "Progress",
    "Record",
    "Result",
    "SearchResult",
    "Semidefinite",
    "Solution",
    "TreeNode",
    "Wide",
    "anneal",
    "branch_and_bound",
    "run_toulbar2",
    "semidefinite_bound",
    "solve",
    "toulbar2_available",
    "wide_bound",
]
