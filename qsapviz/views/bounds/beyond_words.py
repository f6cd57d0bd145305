"""What the page and the lesson say of a run of the semidefinite bound or of wider reductions."""

import math

from qsapviz.model import Floats
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide, WidthResult
from qsapviz.views.bounds.beyond import leaning_processes
from qsapviz.views.bounds.markup import duration, size
from qsapviz.words.wording import counted

WIDTH = "Removing a process with k neighbours leaves a label with k indices. The width is the most allowed."


def rise_words(found: Semidefinite, at_proof: bool = False) -> str:
    """How far a run that has a value got, and why it ended: ``at_proof`` if that was for proving the optimum."""
    if not found.history[-1].iterations:
        plain = "No iteration was needed: each process's best processor is plain from the costs."
        return plain if found.converged else f"This is its starting value. {found.reason}"
    if at_proof:
        ending = "It stopped early, as nothing was left to prove."
    elif found.converged:
        ending = "It has settled: more time would add next to nothing."
    else:
        ending = "Run longer to raise it."
    return f"The matrix has {found.size:,} rows. {ending}"


def leaning_words(leaning: Floats) -> str:
    taking = int((leaning.sum(axis=1) > 0).sum())
    words = "A column adds up to 100%. One that is spread out is undecided, often between mirror images."
    if absent := len(leaning) - taking:
        words += f" Not drawn: {counted(absent, 'process')} that exact steps had already removed."
    if (drawn := len(leaning_processes(leaning))) < taking:
        words += f" Only the {drawn} least decided processes are drawn."
    return words


def width_words(result: WidthResult) -> str:
    """What one width gave, and took."""
    if result.value == math.inf:
        return "No mapping is left."
    took = f"It took {size(result.memory)} and {duration(result.seconds)}."
    if result.exact:
        return f"No label was split, so this is the optimum. {took}"
    return f"The labels of {counted(result.split, 'process')} were split, so this is a lower bound. {took}"


def widening_words(found: Wide) -> str:
    """Why the widths end where they do."""
    if found.exact:
        return ""
    exact = f" Width {found.exact_width} would be exact." if found.exact_width else ""
    return f"{found.reason or 'The run ended before the next width was done.'}{exact}"
