"""The frames that are not steps: the start, the turn from reducing to unwinding, and the result."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qsapviz.formats.shortening import short_names
from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import Bounds
from qsapviz.model import Instance, format_number
from qsapviz.model.capacity import can_overflow
from qsapviz.model.topology import Point
from qsapviz.reduction import Kind
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.glossary import FIRST_TERMS
from qsapviz.teaching.narration import Table, named, short, the_optimum
from qsapviz.teaching.remarks import sharing_note
from qsapviz.views.player.blocks import text
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.ending import gap_words, mapping_ending
from qsapviz.views.player.packing import table_data

if TYPE_CHECKING:
    from qsapviz.search.solving.best_known import Survey

_MOST_ROOTS = 4
#: The first frame shows the execution costs of up to so many processes and processors.
_MOST_TABLED = (10, 6)
_LONG_DESCRIPTION = 200  # characters


def start(trace: Trace, subject: str = "") -> dict[str, Any]:
    instance, tables = trace.instance, []
    if instance.n <= _MOST_TABLED[0] and instance.p <= _MOST_TABLED[1]:
        costs = Table("execution", ["u"], "execution costs", "", "", trace.graph.u)
        tables.append(table_data(costs) | {"rowNames": short_names(instance.processes)})
    if instance.distance is not None and trace.graph.flows.any():
        tables.append(table_data(Table("distance", ["d"], "distances", "from", "to", instance.distance)))
    frame = {"kind": "start", "tables": tables, "note": sharing_note(instance)}
    if subject:
        paid = " It has no execution costs: a bound pays those only once." * (not instance.execution.any())
        sentence = f"This is {subject} as a problem of its own.{paid} Return above, or step past the end, to go back."
        return frame | {"title": subject.capitalize(), "sentence": sentence}
    return frame | {
        "title": "The problem",
        "sentence": problem(instance),
        "welcome": True,
        "blocks": [text(short(instance.description, 600))] * bool(instance.description),
        # A long description says what things mean in its own words, and the tables need the room.
        "terms": list(FIRST_TERMS.items()) if len(instance.description) <= _LONG_DESCRIPTION else None,
    }


def problem(instance: Instance) -> str:
    """What is being asked, in two sentences."""
    in_flows = all(arc.cost is None for arc in instance.arcs)
    arc = "its flow × the distance between" if in_flows else "its own table's entry for"
    limit = ", within their capacities" * instance.capacitated
    return (
        f"Put {counted(instance.n, 'process')} on {counted(instance.p, 'processor')} at the least total cost{limit}: "
        "that is the Quadratic Semi-Assignment Problem. A process (a node) pays its execution cost, and an arc "
        f"pays {arc} the processors at its ends."
    )


def choose(trace: Trace) -> dict[str, Any]:
    instance, roots = trace.instance, trace.plan.roots
    names = [short_names(instance.processes)[root] for root in roots[:_MOST_ROOTS]]
    value = format_number(trace.value)
    meaning = the_optimum(instance) if trace.plan.exact else "a lower bound, since L-I was used"
    constant = f" + {format_number(instance.constant)} (constant)" if instance.constant else ""
    if math.isinf(trace.value):
        sentence = "Every entry of a last label is ∞: each mapping makes a forbidden choice."
    elif len(roots) == 1:
        processor, label = short_names(instance.processors)[trace.mapping[roots[0]]], trace.final_u[roots[0]]
        tie = " (a tie, so the first is taken)" * int((label == label.min()).sum() > 1)
        sentence = (
            f"Only {named(names[0])} is left, and its label is least on {processor}{tie}. "
            f"The value {value} is {meaning}."
        )
    else:
        sentence = (
            f"One process is left of each of the {len(roots):,} components, and each takes the processor where "
            f"its label is least. The sum, {value}, is {meaning}."
        )
    last = names[0] if len(roots) == 1 else "i"
    tables = [
        {
            **table_data(Table("final", [("u", name)], "last label", None, name, trace.final_u[root])),
            "least": int(trace.mapping[root]),
        }
        for root, name in zip(roots, names, strict=False)
    ]
    total = [("Σ", "i"), " "] if len(roots) > 1 else []
    return {
        "kind": "choose",
        "title": "Place the last process" + "es" * (len(roots) > 1),
        "sentence": sentence,
        "formula": ["value = ", *total, ("min", "r"), " ", ("u", last), f"[r]{constant} = {value}"],
        "note": "Next the run goes backwards. Each entry popped off the stack gives one more process its "
        "processor; ρ(i) is the processor of process i." * bool(trace.stack),
        "tables": tables,
    }


def end(trace: Trace, subject: str = "") -> dict[str, Any]:
    if subject:
        value = format_number(trace.value)
        meaning = "the optimum of" if trace.plan.exact else "a lower bound for"
        aside = ", with capacities ignored" * can_overflow(trace.instance)
        sentence = (
            f"The reductions gave {value}, which is {meaning} {subject}{aside}. Colours are processors."
        )
        return {"kind": "end", "title": f"Value {value}", "sentence": sentence, "tables": []}
    return {"kind": "result", "title": "Result", "sentence": verdict(trace, trace.value)[1], "tables": []}


def verdict(trace: Trace, lower: float) -> tuple[str, str]:
    """A tone (good, warn or bad) and what can honestly be said of the mapping, given a lower bound."""
    cost = trace.cost.total
    if math.isinf(lower):
        return "bad", "Infeasible: every mapping makes a forbidden choice."
    if trace.plan.exact or trace.instance.graph.meets(trace.mapping, lower):
        why = "only exact reductions were used" if trace.plan.exact else "it meets a lower bound"
        return "good", f"Optimal. The optimum is {format_number(cost)}: this mapping costs that, and {why}."
    steps = counted(sum(step.kind == Kind.LI for step in trace.steps), "L-I step")
    if math.isinf(cost):
        return "warn", (
            f"No feasible mapping yet: after {steps} the stack gives one with a forbidden choice. "
            f"Any feasible mapping costs at least {format_number(lower)}."
        )
    return "warn", (
        f"A gap of {gap_words(cost, lower)} remains after {steps}: the optimum lies between "
        f"{format_number(lower)}, the best lower bound, and this mapping's {format_number(cost)}."
    )


def ending(trace: Trace, known: "Survey", positions: Sequence[Point] | None = None) -> dict[str, Any]:
    """The best mapping and interval known, beside what unwinding the stack gave."""
    exact, graph = trace.plan.exact, trace.instance.graph
    known = known.offered(trace.mapping, graph.cost(trace.mapping) if exact else trace.value)
    steps = counted(sum(step.kind == Kind.LI for step in trace.steps), "L-I step")
    source, proof = f"After {steps}, unwinding the stack", "only exact reductions were used" * exact
    return mapping_ending(
        Canvas(trace.instance, positions), known, trace.mapping, "From the stack", source, proof
    )


def result(trace: Trace, bounds: Bounds) -> dict[str, Any]:
    """The ending with the stack's mapping alone, judged by the five bounds."""
    from qsapviz.search.solving.best_known import Survey

    return ending(trace, Survey(trace.instance.graph, five=bounds).offered(None, bounds.best))
