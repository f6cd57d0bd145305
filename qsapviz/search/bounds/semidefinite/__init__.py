"""The semidefinite (doubly non-negative) bound, after Oliveira, Wolkowicz and Xu (arXiv 1512.05448).

Write a mapping as a 0/1 vector x with an entry for each process and processor. Its cost is ⟨Q, Y⟩ with
Y = x·xᵀ, where Q has a block for each pair of processes. Every such Y lies in two convex sets:

- **A.** Each block is non-negative and adds up to 1, and a block on the diagonal is diagonal.
- **B.** Y is positive semidefinite with trace n, and its range lies among the vectors whose n groups of
  entries have equal sums. P projects on those.

So the least ⟨Q, Y⟩ over both is a lower bound. Pairs of processes with no arc take part too, which is what LD
cannot see. Y's diagonal says how much each process leans to each processor.

Read ``lifting`` (Q), ``certificate`` (why the bound holds), ``splitting`` (the iteration) and then ``rising``.
``equations`` says what capacities add.
"""

from qsapviz.search.bounds.semidefinite.rising import (
    Rise,
    Semidefinite,
    SemidefiniteAscent,
    semidefinite_bound,
)

Riser = SemidefiniteAscent  # its released name

__all__ = ["Rise", "Riser", "Semidefinite", "SemidefiniteAscent", "semidefinite_bound"]
