"""The Quadratic Semi-Assignment Problem by graph reductions, after Malucelli and Pretolani."""

from qsapviz import figures
from qsapviz.api import bounds, read, reading, show, solve, trace
from qsapviz.model import Arc, InputError, Instance, cost_of

__all__ = [
    "Arc",
    "InputError",
    "Instance",
    "bounds",
    "cost_of",
    "figures",
    "read",
    "reading",
    "show",
    "solve",
    "trace",
]
