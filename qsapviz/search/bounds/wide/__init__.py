"""Wider reductions: bucket elimination (Dechter 1999) and mini-buckets (Dechter and Rish 2003).

Tail and Series remove a process with one or two neighbours. Removing one with k neighbours is just as exact:
add up the labels that mention it, and keep the least over its processors. That leaves a label with k indices.
The **width** of an order is its largest k, so a graph is reducible when some order has width 2 or less.

Where a label would be too large, the process's labels are split into groups that each fit, and the least is
taken in each group apart. The groups may then choose different processors for it, so the result is a lower
bound, as after an L-I step. Shifting costs until the groups agree on what they share tightens it (Ihler,
Flerova, Dechter and Otten 2012).

Read ``orders``, ``planning``, ``elimination`` and then ``widening``, which tries one width after another.
"""

from qsapviz.search.bounds.wide.elimination import Label, WideRun, WideStep
from qsapviz.search.bounds.wide.widening import Wide, Widener, WidthResult, wide_bound, wide_run, wide_steps

__all__ = [
    "Label",
    "Wide",
    "WideRun",
    "WideStep",
    "Widener",
    "WidthResult",
    "wide_bound",
    "wide_run",
    "wide_steps",
]
