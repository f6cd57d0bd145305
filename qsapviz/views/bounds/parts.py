"""How a subgraph or partition bound arises: its arcs drawn, and what each part leaves out of account."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds.what_if import Part, Split, Subgraph, as_instance
from qsapviz.model import Instance, Ints
from qsapviz.model.topology import Point
from qsapviz.search.bounds.rounding import difference
from qsapviz.views.bounds.markup import Html, aside, joined, short, swatch, table
from qsapviz.views.layout import positions_of
from qsapviz.views.palette import PARTS
from qsapviz.views.picture import MOST_ARCS, MOST_NODES, picture

MOST_ANNOTATED = 30
#: Neighbouring parts differ in dashes as well as in colour.
_DASHES = (None, "10 7", "1 7")


def drawn_whole(instance: Instance) -> bool:
    return instance.n <= MOST_NODES and instance.graph.m <= MOST_ARCS


def part_colour(k: int) -> str:
    return PARTS[k % len(PARTS)]


def arc_name(instance: Instance, arc: int) -> str:
    return "–".join(instance.processes[i] for i in instance.graph.ends[arc])


def part_positions(instance: Instance, part: Part) -> tuple[Point, ...]:
    """Places that suit one part of a dense graph, whose own layout would tangle it."""
    return positions_of(replace(as_instance(instance, "part", part), positions=None))


def _dropped(instance: Instance) -> dict[str, Any]:
    return {"dash": "2 6", "width": 1.5, "opacity": 1 if instance.graph.m <= 60 else 0.5}


def _bold(instance: Instance) -> float:
    return 4.5 if instance.graph.m <= 60 else 2.5


def split_picture(
    instance: Instance, positions: Sequence[Point], split: Split, shown: int | None, best: Ints | None
) -> dict[str, Any]:
    """Every part in its colour, or the part ``shown`` with its own optimal mapping.

    A graph too dense to draw needs a part to be shown, and has only that part's arcs.
    """
    part = None if shown is None else split.parts[shown]
    arcs = None if part is None or drawn_whole(instance) else part.arcs.tolist()
    mapping = part.mapping if part and part.value < np.inf else None
    data = picture(instance, positions, mapping, arcs)
    owner = {arc: k for k, each in enumerate(split.parts) for arc in each.arcs.tolist()}
    for arc in data["arcs"]:
        k = owner.get(arc["id"])
        arc["title"] += ", dropped" if k is None else f", in part {k + 1}"
        if k is None or shown not in (None, k):
            arc.update(_dropped(instance))
        else:
            dash = _DASHES[k % len(_DASHES)] if shown is None else None
            arc.update(colour=part_colour(k), width=_bold(instance), dash=dash)
    if part and mapping is not None:
        involved = _involved(instance, split, shown or 0)
        for i, node in enumerate(data["nodes"]):
            if not involved[i]:
                node.update(fill=None, tag=None, title=f"{node['name']} is not in this part")
            elif best is not None and best[i] != mapping[i]:
                node["title"] += f"; the best mapping has {instance.processors[best[i]]}"
                node["badge"] = "≠"
    return uncluttered(data) | {"label": "The arcs of each part"}


def uncluttered(data: dict[str, Any]) -> dict[str, Any]:
    """A picture with nothing written around its nodes, if it has too many for that."""
    if len(data["nodes"]) > MOST_ANNOTATED:
        for node in data["nodes"]:
            node.pop("tag", None)
            node.pop("badge", None)
    return data


def _involved(instance: Instance, split: Split, k: int) -> np.ndarray:
    involved = split.parts[k].share > 0
    involved[instance.graph.ends[split.parts[k].arcs].ravel()] = True
    return involved


def split_table(instance: Instance, split: Split, shown: int | None, best: Ints | None) -> Html:
    """Each part's optimum beside what it pays under the best mapping. The differences add up to the gap."""
    graph, several = instance.graph, len(split.parts) > 1
    names: list[str] = [
        swatch(part_colour(k), f"Part {k + 1}" if several else "Kept") for k in range(len(split.parts))
    ]
    lines = [(len(part.arcs), part.value) for part in split.parts]
    if len(split.dropped):
        names.append("Dropped")
        lines.append((len(split.dropped), 0.0))
    head = ["Part", "Arcs", "Adds to the bound"]
    rows = [[name, f"{arcs:,}", short(value)] for name, (arcs, value) in zip(names, lines, strict=True)]
    total = [f"All {len(split.parts)}" if several else "Total", f"{graph.m:,}", short(split.value)]
    if best is not None:
        paid, dropped = split.paid(graph, best)
        head += ["At the best mapping", "Missed"]
        for row, (_, value), cost in zip(rows, lines, [*paid, dropped], strict=False):
            row += [short(cost), short(difference(cost, value))]
        total += [short(graph.cost(best)), short(difference(graph.cost(best), split.value))]
    return table("What each part adds", head, rows, total, marked=shown if several else None)


def split_note(instance: Instance, split: Split, shown: int | None, best: Ints | None) -> Html:
    """How to read the picture, and what the part shown ignores."""
    if shown is None:
        return aside(
            "Each part is solved alone, so the parts may put one process on different processors. A real "
            "mapping cannot, and what that costs each part is what the bound misses."
        )
    graph, part = instance.graph, split.parts[shown]
    name = f"Part {shown + 1}" if len(split.parts) > 1 else "The subgraph"
    if part.value == np.inf:
        return aside(f"{name} alone has no mapping without a forbidden choice, so neither has the instance.")
    ignored = [counted(graph.m - len(part.arcs), "arc")] if len(part.arcs) < graph.m else []
    if (part.share < 1).any() and graph.u.any():
        ignored.append("some of the linear costs" if part.share.any() else "the linear costs")
    if not ignored:
        return aside(f"{name} ignores nothing, so its optimum is the instance's.")
    words = f"{name} ignores {' and '.join(ignored)}"
    if best is None:
        return aside(words, ".")
    rest = difference(graph.cost(best), split.paid(graph, best)[0][shown])
    differing = int((_involved(instance, split, shown) & (part.mapping != best)).sum())
    return aside(
        f"{words}, worth {short(rest)} at the best mapping. ",
        f"Solved alone, it differs from that mapping on {counted(differing, 'process')}",
        " (marked ≠; a process's colour is its processor)."
        if differing and instance.n <= MOST_ANNOTATED
        else ".",
    )


def arc_columns(instance: Instance, arcs: Ints, best: Ints | None) -> dict[str, Any]:
    """These arcs as the columns of a table, for a graph too large to draw."""
    graph, names = instance.graph, np.array(instance.processes, dtype=object)
    columns = {
        "From": names[graph.ends[arcs, 0]],
        "To": names[graph.ends[arcs, 1]],
        "Weight": graph.weights[arcs],
    }
    return columns if best is None else columns | {"At the best mapping": graph.arc_costs(best)[arcs]}


def choice_picture(
    instance: Instance, positions: Sequence[Point], kept: Collection[int], outcome: Subgraph | None
) -> dict[str, Any]:
    """The arcs as switches: all of them, or in a dense graph only those that are kept."""
    data = picture(instance, positions, arcs=None if drawn_whole(instance) else sorted(kept)[:MOST_ARCS])
    for arc in data["arcs"]:
        on = arc["id"] in kept
        arc.update({"colour": PARTS[0], "width": _bold(instance)} if on else _dropped(instance))
        arc.update(pickable=True, title=f"{'Drop' if on else 'Keep'} arc {arc_name(instance, arc['id'])}")
    for i in outcome.stuck if outcome else ():
        data["nodes"][i].update(colour="var(--bad)", look="active", badge="!")
    return data | {"label": "Your subgraph"}


def some_names(names: Sequence[str], most: int = 8) -> Html:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return joined(", ".join(names[:most]), rest)
