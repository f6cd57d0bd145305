"""The frames that are not steps: the start, the turn from reducing to unwinding, and the result."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from qsapviz.model import Floats, Instance, format_number
from qsapviz.model.capacity import can_overflow
from qsapviz.model.numbers import brief
from qsapviz.model.topology import Point
from qsapviz.reduction import Kind
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.narration import Table, named, overfull_words, short, the_optimum
from qsapviz.teaching.remarks import sharing_note
from qsapviz.views.player.blocks import text
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.ending import mapping_ending, standing
from qsapviz.views.player.packing import table_data
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from qsapviz.search.record import Record

_MOST_ROOTS = 4
#: Execution costs are shown for up to so many processes and processors.
_MOST_TABLED = (10, 6)


def start(trace: Trace, subject: str = "") -> dict[str, Any]:
    instance = trace.instance
    # A part's labels are not the instance's data, and neither are those that include a flow from a process to itself.
    if subject or not np.array_equal(trace.graph.u, instance.execution):
        tables = execution_tables(instance, trace.graph.u, "labels at the start")
    else:
        tables = execution_tables(instance, instance.execution, "execution costs", "e")
    if instance.distance is not None and trace.graph.flows.any():
        tables.append(table_data(Table("distance", ["d"], "distances", "from", "to", instance.distance)))
    frame = {"kind": "start", "tables": tables + load_tables(instance), "note": sharing_note(instance)}
    if subject:
        paid = "" if instance.execution.any() else " It has no execution costs: a bound pays those only once."
        sentence = f"This is {subject} as a problem of its own.{paid} Return above, or step past the end, to go back."
        return frame | {"title": subject.capitalize(), "sentence": sentence}
    return frame | {
        "title": "The problem",
        "sentence": problem(instance),
        "welcome": True,
        "blocks": [text(short(instance.description, 600))] if instance.description else [],
    }


def execution_tables(instance: Instance, costs: Floats, note: str, symbol: str = "u") -> list[dict[str, Any]]:
    """A cost for each process and processor, if they are few."""
    if instance.n > _MOST_TABLED[0] or instance.p > _MOST_TABLED[1]:
        return []
    return [
        table_data(Table("execution", [symbol], note, "", "", costs))
        | {"rowNames": short_names(instance.processes)}
    ]


def load_tables(instance: Instance) -> list[dict[str, Any]]:
    """The processes' loads, if they differ from 1, matter, and are few."""
    if instance.loads is None or not instance.capacitated or instance.n > _MOST_TABLED[0]:
        return []
    loads = table_data(Table("loads", ["w"], "loads", None, "", instance.loads))
    return [loads | {"columnNames": short_names(instance.processes), "asNumbers": True}]


def problem(instance: Instance) -> str:
    """What is being asked, in two sentences."""
    in_flows = all(arc.cost is None for arc in instance.arcs)
    arc = "its flow × the distance between" if in_flows else "its own table's entry for"
    limit = ", within their capacities" if instance.capacitated else ""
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
    return {"kind": "result", "title": "Result", "sentence": "", "tables": []}


def counting(trace: Trace, record: "Record") -> "Record":
    """The record with what the run shows. An exact run's value is its mapping's cost, free of rounding error."""
    bound = record.graph.cost(trace.mapping) if trace.plan.exact else trace.value
    return record.offered(trace.mapping, bound, "li_red")


def outcome(trace: Trace, record: "Record") -> str:
    """The run's own bound, and what it lost to L-I steps and to capacities. The record already counts the run."""
    from qsapviz.search.verdict import gap_words

    instance, value = trace.instance, brief(trace.value)
    steps = counted(sum(step.kind == Kind.LI for step in trace.steps), "L-I step")
    if math.isinf(trace.value):
        return ""
    if can_overflow(instance):
        ignored = f"The reductions ignore capacities, so {value} is {'only ' * trace.plan.exact}a lower bound"
        if overfull := overfull_words(instance, trace.mapping):
            return f"{ignored}, and their mapping overfills {overfull}."
        if trace.plan.exact:
            return "The reductions ignore capacities, but their mapping happens to fit."
        return f"{ignored}. {standing(record, 'It', trace.value)}"
    if trace.plan.exact:
        return ""
    usual = record.value("li_red")
    aside = "" if usual is None or brief(usual) == value else f" LI_Red's own order gives {brief(usual)}."
    if record.mapping is None or not record.optimal:
        return (
            f"After {steps} this run's bound is {value}. {standing(record, 'It', trace.value)}{aside}".strip()
        )
    lost = (
        "nothing" if record.graph.meets(record.mapping, trace.value) else gap_words(record.cost, trace.value)
    )
    return f"This run's bound is {value}: its {steps} lost {lost}.{aside}"


def ending(trace: Trace, record: "Record", positions: Sequence[Point] | None = None) -> dict[str, Any]:
    record = counting(trace, record)
    canvas = Canvas(trace.instance, positions)
    return mapping_ending(canvas, record, outcome(trace, record), trace.mapping, "From the stack")
