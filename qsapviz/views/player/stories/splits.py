"""What the stories of subgraphs and of partitions both say about their parts."""

import math
from collections import Counter
from typing import TYPE_CHECKING

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds.what_if import Part, Split
from qsapviz.model import CostGraph, Ints
from qsapviz.model.numbers import brief
from qsapviz.reduction import make_plan
from qsapviz.views.player import blocks
from qsapviz.views.player.ending import bound_ending
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import Story

if TYPE_CHECKING:
    from qsapviz.search.record import Record

MOST_ROWS = 7


def finite_mapping(part: Part) -> Ints | None:
    return part.mapping if part.value < math.inf else None


def reductions_used(graph: CostGraph, part: Part) -> str:
    """The beginning of a sentence."""
    counts = Counter(step.kind for step in make_plan(graph, part.arcs.tolist()).steps)
    if not counts:
        return "With no arc, each process takes its cheapest processor"
    *others, last = [f"{count:,} {kind.label}" for kind, count in sorted(counts.items())]
    one = counts.total() == 1
    return f"{', '.join(others)}{' and ' * bool(others)}{last} step{'s' * (not one)} remove{'s' * one} them"


def split_ending(story: Story, split: Split, known: "Record") -> Data:
    """The verdict, and where the gap comes from: what each part pays under the best mapping, less its optimum."""
    known = story.counted_in(known)
    if known.mapping is None:
        return bound_ending(story.instance, known, story.title, story.value)
    paid, dropped = split.paid(story.graph, known.mapping)
    several = story.chosen.key.endswith("_p")
    rows: list[tuple[blocks.Cell, int, float, float]] = [
        (blocks.part(k, "" if several else "Kept"), len(part.arcs), part.value, cost)
        for k, (part, cost) in enumerate(zip(split.parts, paid, strict=True))
    ]
    if len(rows) > MOST_ROWS:
        _, arcs, values, costs = zip(*rows[MOST_ROWS - 1 :], strict=True)
        rows[MOST_ROWS - 1 :] = [(counted(len(arcs), "other part"), sum(arcs), sum(values), sum(costs))]
    if len(split.dropped):
        rows.append(("Dropped", len(split.dropped), 0.0, dropped))
    rows.append(("Total", story.graph.m, split.value, known.cost))
    cells = [
        [
            name,
            f"{arcs:,}",
            brief(value),
            brief(cost),
            "0" if math.isclose(cost, value) else brief(cost - value),
        ]
        for name, arcs, value, cost in rows
    ]
    head = ("", "Arcs", "Adds to the bound", "At the best mapping", "Missed")
    table = blocks.sheet(head, cells, "Where the gap comes from", total=True)
    return bound_ending(story.instance, known, story.title, story.value, [table])
