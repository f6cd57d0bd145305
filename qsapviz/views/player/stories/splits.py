"""What the stories of subgraphs, partitions and decompositions all say about their parts."""

import math
from collections import Counter
from collections.abc import Callable

from qsapviz.lower_bounds.losses import Loss
from qsapviz.lower_bounds.what_if import Part, Split
from qsapviz.model import CostGraph, Ints
from qsapviz.reduction import make_plan
from qsapviz.views.losses import Place, Relaxation
from qsapviz.views.player.story import Story

MOST_ROWS = 7


def finite_mapping(part: Part) -> Ints | None:
    return part.mapping if part.value < math.inf else None


def reductions_used(graph: CostGraph, part: Part) -> str:
    """The beginning of a sentence."""
    counts = Counter(step.kind for step in make_plan(graph, part.arcs.tolist()).steps)
    if not counts:
        return "With no arc, each process takes its cheapest processor"
    *others, last = [f"{count:,} {kind.label}" for kind, count in sorted(counts.items())]
    kinds = f"{', '.join(others)} and {last}" if others else last
    return f"{kinds} step removes them" if counts.total() == 1 else f"{kinds} steps remove them"


def split_relaxation(
    story: Story, split: Split, name: str = "part {}", drop_of: Callable[[int], Place] | None = None
) -> Relaxation:
    """A story's ``relaxation``, whose losses play in the reductions of their parts.

    ``name`` is what a part is called, given its number. ``drop_of`` finds the step at which an arc is dropped.
    """
    runs = [story.reductions_of(part, name.format(k + 1))["run"] for k, part in enumerate(split.parts)]

    def place_of(loss: Loss) -> Place:
        if drop_of and loss.arc >= 0:
            return drop_of(loss.arc)
        return {"run": runs[loss.part], "step": loss.number + 1}

    return Relaxation(story.title, story.value, split, place_of)
