"""What the page and the lesson say of a run of the semidefinite bound or of wider reductions."""

import math

from qsapviz.formats.wording import counted
from qsapviz.model import Floats
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import difference, rounded_up
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide, WidthResult
from qsapviz.search.solving.best_known import Survey
from qsapviz.views.bounds.beyond import leaning_processes
from qsapviz.views.bounds.markup import duration, size

NO_MAPPING = "Every mapping makes a forbidden choice."


def rise_words(found: Semidefinite, survey: Survey, running: bool) -> str:
    """How far a run that has a value got, and why it ended."""
    last = found.history[-1]
    if last.value == math.inf:
        return NO_MAPPING
    if not last.iterations and found.converged:
        return "No iteration was needed: each process's best processor is plain from the costs."
    if not last.iterations:
        ending = "The first iteration is under way." if running else "There was no time for an iteration."
        return f"This is its starting value. {found.reason or ending}"
    work = f"{counted(last.iterations, 'iteration')} on a matrix of {found.size:,} rows"
    if difference(survey.cost, rounded_up(survey.graph, last.value)) <= 0:
        rounded = "Rounded up, it" if brief(last.value) != brief(survey.cost) else "It"
        ending = f"{rounded} proves the best mapping optimal."
    elif found.converged:
        ending = "It has settled: more time would add next to nothing."
    else:
        ending = "It is still rising." if running else "It had not settled when the run ended."
    return f"{work}. {ending}"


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
        return NO_MAPPING
    took = f"It took {size(result.memory)} and {duration(result.seconds)}."
    if result.exact:
        return f"No label was split, so this is the optimum. {took}"
    return f"The labels of {counted(result.split, 'process')} were split, so this is a lower bound. {took}"


def widening_words(found: Wide, running: bool) -> str:
    """Why the widths end where they do."""
    if found.exact or running:
        return ""
    exact = f" Width {found.exact_width} would be exact." if found.exact_width else ""
    return f"{found.reason or 'The run ended before the next width was done.'}{exact}"
