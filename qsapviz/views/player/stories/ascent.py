"""What the stories of LD and of the prices share: the chart, the step size, and the iterations between frames."""

import math

from qsapviz.lower_bounds import Ascent
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.lower_bounds.lagrangean_kernels import NARROW, WIDEN
from qsapviz.lower_bounds.lagrangean_record import StepSize
from qsapviz.model import CostGraph
from qsapviz.model.numbers import brief
from qsapviz.reduction.execute import step_work
from qsapviz.search.bounds.rounding import difference
from qsapviz.teaching.narration import Maths
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import line

#: Rough nanoseconds for all the iterations, which are the solver's usual thousand where that allows.
_WORK = 1_200_000_000
#: Up to so many iterations between two frames are listed one by one.
MOST_BETWEEN = 4
MARGIN_RULE = (
    f"The margin grows × {WIDEN} with each new high, and shrinks × {NARROW} when there is none for long."
)


def affordable_iterations(graph: CostGraph, multipliers: int) -> int:
    return max(5, min(ITERATIONS, _WORK // (graph.m * step_work(graph.p) + 10 * multipliers)))


def rising_chart(title: str, name: str, ascent: Ascent, start: str) -> Data:
    """``start`` names the level from which it rises."""
    return {
        "title": title,
        "x": "iteration (log scale)",
        "log": True,
        "best": True,
        "levels": [[start, ascent.start]] if math.isfinite(ascent.start) else [],
        "lines": [
            line("", "step", enumerate(ascent.values.tolist(), 1), thin=True),
            line(name, "step", enumerate(ascent.best_values.tolist(), 1)),
        ],
    }


def progress_words(value: float, best: float) -> str:
    if not difference(value, best):
        return "the same as the best so far"
    return "a new best" if value > best else f"below the best so far, {brief(best)}, which stands"


def decimals_for(size: float) -> int:
    """Enough decimals to give a number of this size four figures, and at least two."""
    return min(12, max(2, 3 - math.floor(math.log10(abs(size))))) if size else 2


def fixed(value: float, decimals: int) -> str:
    text = f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
    return text.replace("-", "−")


def bracketed(text: str) -> str:
    """A number as it stands after a sign."""
    return f"({text})" if text.startswith(("-", "−")) else text


def step_size_lines(step: StepSize, value: str, norm: str) -> list[Maths]:
    """Its formula, in which ``value`` and ``norm`` are the names of those numbers, and the formula filled in."""
    decimals = decimals_for(step.best + step.margin - step.value)
    highest, margin, present = (fixed(number, decimals) for number in (step.best, step.margin, step.value))
    squares, size = (fixed(number, decimals_for(number)) for number in (step.norm, step.size))
    if not step.size:
        return [[f"t = 0, since {norm} is next to nothing"]]
    return [
        [f"t = (highest {value} + margin − {value}) / {norm}"],
        [f"= ({highest} + {margin} − {bracketed(present)}) / {squares} = {size}"],
    ]


def iterations_between(ascent: Ascent, before: int, now: int) -> str:
    """A sentence on the iterations that have no frame, between these two, which count from 0."""
    first, last = before + 2, now
    values = [brief(value) for value in ascent.values[before + 1 : now].tolist()]
    if not values:
        return ""
    if len(values) == 1:
        return f"Iteration {first:,} went by the same rule and gave {values[0]}."
    which = f"Iterations {first:,} {'and' if len(values) == 2 else 'to'} {last:,} went by the same rule"
    if len(values) > MOST_BETWEEN:
        return f"{which}; the chart has them all."
    return f"{which} and gave {', '.join(values[:-1])} and {values[-1]}."
