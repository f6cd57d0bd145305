"""A mapping to work on: the data for ``web/bounds/mapping.js``, what pins cost, and a chart of one process's moves."""

import math
from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np
import plotly.graph_objects as go

from qsapviz.model import Floats, Instance, Ints, format_number
from qsapviz.model.capacity import loads_of, room_of
from qsapviz.model.numbers import brief
from qsapviz.model.topology import Point
from qsapviz.search.bounds.rounding import difference
from qsapviz.search.mappings.by_hand import Rules, local_costs, swap_changes
from qsapviz.search.record import Record
from qsapviz.teaching.narration import named
from qsapviz.teaching.remarks import idle_note
from qsapviz.views.bounds.figures import GREY, figure, finite, named_ticks
from qsapviz.views.bounds.markup import signed
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import processor_colour
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.mapped import mapped, processors_data
from qsapviz.views.player.traffic import Network
from qsapviz.views.score import load_text, score
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

#: What every single move would add is sent along up to this many (processes + arcs) × processors.
_MOST_CHANGES = 100_000
#: Of the processes that differ from the best mapping, so many are named.
_MOST_NAMED = 8
#: A graph of more processes has no room to mark those that differ.
_MOST_MARKED = 30
#: The graph shares its row with the mesh, so one of more than a few nodes has room for only so many letters on each.
_FEW_NODES, _CROWDED_LETTERS = 12, 6
_BEST = "The best mapping"
_HOW = (
    "Drag a process to a processor, or onto another process to swap them. A tap or Enter also takes one up."
)


class Changes(TypedDict):
    """What a move or a swap would add, with None for a forbidden one. Both are None where there are no figures."""

    #: For each process and processor.
    changes: list[list[float | None]] | None
    #: For neighbours, under "i j" with i < j.
    swaps: dict[str, float | None] | None


class Board:
    """What all mappings of an instance share: the drawing of its graph, and the routes between its processors."""

    def __init__(self, instance: Instance, positions: Sequence[Point] | None) -> None:
        self.instance, self.network = instance, Network(instance)
        self.drawing, self.processors = Canvas(instance, positions).whole(), processors_data(instance)

    def data(
        self,
        record: Record,
        mapping: Ints,
        rules: Rules,
        own: bool,
        beaten: float | None = None,
        ruled: Record | None = None,
    ) -> dict[str, Any]:
        """A mapping beside the record's best. The visitor's ``own`` may have ``beaten`` the solver's cost.

        ``ruled`` is what is known of the instance under the rules.
        """
        instance, (panel,) = self.instance, self.drawing["panels"]
        scored, title = score(instance, mapping, record), _title(record, mapping, rules, own)
        is_unmet = ruled is not None and ruled.mapping is None and not own
        title = "What your rules ask for" if is_unmet else title
        differing = scored.differing
        best = scored.best.mapping if scored.best and differing else None
        if ruled is not None and is_unmet:
            tone, words = "bad" if ruled.settled else "warn", _why_unmet(instance, record, ruled, rules)
        elif title == _BEST:
            tone, words = "", "Can you beat the solver? " * (not record.settled) + _HOW
        else:
            tone, words = scored.verdict.tone, str(scored.verdict)
        if own and beaten is not None and record.cost_of(mapping) == record.cost < beaten:
            words = f"You beat the solver by {brief(beaten - record.cost)}. {words}"
        if own and (broken := _broken(instance, mapping, rules)):
            tone, words = "bad" if tone == "bad" else "warn", f"{broken} {words}"
        return {
            "instance": instance.fingerprint,
            "name": instance.name,
            "names": short_names(instance.processes),
            "processors": self.processors,
            "drawing": self._graph(mapping, set(differing) if instance.n <= _MOST_MARKED else set()),
            "title": title,
            "own": own,
            "tone": tone,
            "verdict": words,
            "mapping": mapping.tolist(),
            "mapped": mapped(instance, self.network, panel, title, mapping),
            "best": None if best is None else mapped(instance, self.network, panel, _BEST, best),
            "head": [] if best is None else ["This", "Best"],
            "rows": [row[: 2 if best is None else 3] for row in scored.rows()],
            "differing": differing,
            "differences": "" if best is None else _differences(instance, best, differing, rules),
            "idle": idle_note(instance, mapping) if title == _BEST else "",
            **_changes(instance, mapping),
            "loads": None if instance.loads is None else instance.loads.tolist(),
            "rules_cost": "" if ruled is None or is_unmet else rules_cost_words(record, ruled, rules),
            **rules._asdict(),
        }

    def _graph(self, mapping: Ints, marked: set[int]) -> dict[str, Any]:
        (panel,) = self.drawing["panels"]
        names, processors = short_names(self.instance.processes), short_names(self.instance.processors)
        written = short_names(names, _CROWDED_LETTERS) if len(panel["nodes"]) > _FEW_NODES else names

        def marks(i: int) -> dict[str, Any]:
            on, badge = int(mapping[i]), {"badge": "≠"} if i in marked else {}
            load = "" if self.instance.loads is None else f", load {brief(self.instance.loads[i])}"
            return {
                "on": on,
                "pickable": True,
                "title": f"Process {names[i]} on {processors[on]}{load}",
                **badge,
            }

        nodes = [[i, written[i], x, y, marks(i)] for i, _, x, y, _ in panel["nodes"]]
        legend = [("≠", "elsewhere in the best mapping")] if marked else []
        return self.drawing | {"panels": [panel | {"nodes": nodes}], "legend": legend}


def _title(record: Record, mapping: Ints, rules: Rules, own: bool) -> str:
    if own:
        return "Your mapping"
    if record.mapping is None:
        return "A mapping to start from"
    return "With your rules" if rules and rules.allow(mapping) else _BEST


def _why_unmet(instance: Instance, free: Record, ruled: Record, rules: Rules) -> str:
    if not ruled.settled:
        return "No mapping that meets your rules has been found yet."
    if free.status == "infeasible":
        return "No mapping meets your rules, and none is allowed without them either."
    stranded = np.flatnonzero(ruled.graph.u.min(axis=1) == math.inf)
    processes, processors = np.array(rules.pins, np.int64).reshape(-1, 2).T
    pinned = np.bincount(processors, loads_of(instance)[processes], instance.p).astype(float)
    if len(stranded):
        cause = f"they leave {named(short_names(instance.processes)[stranded[0]])} no processor that it may run on"
    elif len(overfull := np.flatnonzero(pinned > room_of(instance))):
        r = int(overfull[0])
        name = named(short_names(instance.processors)[r])
        cause = f"the pins alone give {name} a load of {load_text(instance, pinned, r)}"
    else:
        forbids = max(free.graph.u.max(), free.graph.tables.max(initial=0.0)) == math.inf
        faults = {"makes a forbidden choice": forbids, "overloads a processor": instance.capacitated}
        cause = f"each that obeys them {' or '.join(fault for fault, occurs in faults.items() if occurs)}"
    return f"No mapping meets your rules: {cause}. Lift one, or press Undo."


def _broken(instance: Instance, mapping: Ints, rules: Rules) -> str:
    """The first rule that a mapping breaks, in words."""
    broken = [(i, "on", r) for i, r in rules.pins if mapping[i] != r]
    broken += [(i, "not on", r) for i, r in rules.bans if mapping[i] == r]
    if not broken:
        return ""
    i, where, r = broken[0]
    process, processor = short_names(instance.processes)[i], short_names(instance.processors)[r]
    return f"Your mapping breaks the rule “{named(process)} {where} {named(processor)}”."


def mapping_to_show(record: Record, ruled: Record | None, rules: Rules) -> Ints:
    """The best mapping under the rules. Where there is none, one that shows what they ask for."""
    if ruled is not None and ruled.mapping is not None:
        return ruled.mapping
    return rules.forced_on(any_mapping(record) if record.mapping is None else record.mapping, record.graph.p)


def any_mapping(record: Record) -> Ints:
    """Something to work on while no mapping is known."""
    return np.arange(record.graph.n) % record.graph.p


def _differences(instance: Instance, best: Ints, differing: Sequence[int], rules: Rules) -> str:
    processes, processors = short_names(instance.processes), short_names(instance.processors)
    places = ", ".join(f"{named(processes[i])} on {processors[best[i]]}" for i in differing[:_MOST_NAMED])
    more = f" and {len(differing) - _MOST_NAMED:,} more" * (len(differing) > _MOST_NAMED)
    subject = "The best without your rules" if rules else "The best"
    return f"{subject} differs in {counted(len(differing), 'process')}: it has {places}{more}."


def _changes(instance: Instance, mapping: Ints) -> Changes:
    graph = instance.graph
    if (graph.n + graph.m) * graph.p > _MOST_CHANGES or graph.cost(mapping) == math.inf:
        return {"changes": None, "swaps": None}
    costs, swaps = local_costs(graph, mapping), swap_changes(graph, mapping)
    moves = [
        finite(difference(x, row[r]) for x in row) for row, r in zip(costs.tolist(), mapping, strict=True)
    ]
    keys = [f"{i} {j}" for i, j in swaps]
    return {"changes": moves, "swaps": dict(zip(keys, finite(map(float, swaps.values())), strict=True))}


def rules_cost_words(free: Record, ruled: Record, rules: Rules) -> str:
    """What the rules cost: the best mapping that obeys them, against the best of all."""
    one = len(rules.pins) + len(rules.bans) == 1
    subject = f"this {'pin' if rules.pins else 'ban'}" if one else "these rules"
    if ruled.mapping is None:
        return f"No mapping {'is allowed' if ruled.settled else 'has been found yet'} with {subject}."
    rise, cost = difference(ruled.cost, free.cost), format_number(ruled.cost)
    costs = f"{subject.capitalize()} {'costs' if one else 'cost'}"
    if ruled.settled and free.settled:
        outcome = f"rises from {format_number(free.cost)} to {cost}" if rise else f"is still {cost}"
        return f"{costs} {brief(rise) if rise else 'nothing'}: the optimum {outcome}."
    least, most = max(0.0, difference(ruled.lower_bound, free.cost)), difference(ruled.cost, free.lower_bound)
    outcome = f"becomes {cost}" if rise else f"is still {cost}"
    return (
        f"{costs} {brief(rise) if rise else 'nothing'} on the best mapping found, which {outcome}. "
        f"On the optimum, which is not proved, that cost lies between {brief(least)} and {brief(most)}."
    )


def move_chart(instance: Instance, costs: Floats, here: int) -> go.Figure:
    """What moving a process to each processor adds; from a forbidden mapping, the cost that it leads to."""
    feasible = costs[here] < math.inf
    values = [difference(cost, costs[here]) if feasible else cost for cost in costs.tolist()]
    texts = [
        "here" if r == here else "forbidden" if x == math.inf else signed(x) if feasible else brief(x)
        for r, x in enumerate(values)
    ]
    bars = go.Bar(
        y=[value or 0.0 for value in finite(values)],
        text=[text if instance.p <= 8 else "▼" * (r == here) for r, text in enumerate(texts)],
        textposition="outside",
        textfont={"size": 14},
        constraintext="none",
        cliponaxis=False,
        marker={"color": list(map(processor_colour, range(instance.p))), "line": {"color": GREY, "width": 1}},
        hovertext=[
            chart_text(f"{name}: {text}") for name, text in zip(instance.processors, texts, strict=True)
        ],
        hoverinfo="text",
        customdata=[[r] for r in range(instance.p)],
    )
    chart = figure(
        [bars], 230, y="Change in cost" if feasible else "Cost", margin_t=22, hovermode="x", dragmode=False
    )
    return chart.update_xaxes(named_ticks(instance.processors, 8))
