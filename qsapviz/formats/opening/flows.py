"""From a graph or a matrix to processes and arcs, saying how each flow was counted."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from qsapviz.formats.content.attributes import NONE, edge_weights, node_weights, positions
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import read_numbers
from qsapviz.model import Arc, Floats, InputError, format_number
from qsapviz.model.topology import Point
from qsapviz.words.wording import counted, quoted

_NO_ARC = re.compile(r"-1|-?9{3,}|10{6,}|32767|65535|2147483647")


class Processes(NamedTuple):
    """``costs`` has one execution cost for each process, where the file gives node weights."""

    names: tuple[str, ...]
    arcs: tuple[Arc, ...]
    costs: Floats | None = None
    positions: tuple[Point, ...] | None = None


def processes_of(document: Document, graph: Network | Matrix) -> Processes:
    if isinstance(graph, Matrix):
        return _of_matrix(document, graph)
    names = graph.names()
    flows, attribute = edge_weights(graph)
    for k in np.flatnonzero(np.isinf(flows))[:1]:
        raise document.error(graph.edges[k].line, "a flow must be a finite number.")
    arcs = [
        Arc(e.source, e.target, flow) for e, flow in zip(graph.edges, flows.tolist(), strict=True) if flow
    ]
    check_counts(document, edges=len(arcs))
    if zeros := len(flows) - len(arcs):
        document.note(f"A flow of 0 makes no arc ({counted(zeros, 'entry')}).")
    costs = node_weights(graph, attribute) if not graph.execution else None
    return Processes(names, _counted_arcs(document, arcs), costs, positions(graph))


def _of_matrix(document: Document, matrix: Matrix) -> Processes:
    values = matrix.values
    names = matrix.names or tuple(map(str, range(len(values))))
    if matrix.names is None:
        document.note("The processes are numbered from 0.")
    if (empty := np.isnan(values)).any():
        document.note(f"An empty cell is no flow ({counted(int(empty.sum()), 'cell')}).")
    present = (values != 0) & ~empty
    if (mark := _no_arc_mark(document, values)) is not None:
        present &= values != mark
    if (endless := np.isinf(values) & present).any():
        present &= ~endless
        if not present.any():
            i, j = np.argwhere(endless)[0]
            pair = f"{quoted(names[i])} to {quoted(names[j])}"
            raise InputError(f"The flow from {pair} must be a finite number.")
        document.note(f"An infinite entry is no arc ({counted(int(endless.sum()), 'cell')}).")
    check_counts(document, edges=int(present.sum()))
    arcs = [Arc(i, j, float(values[i, j])) for i, j in np.argwhere(present).tolist()]
    return Processes(names, _counted_arcs(document, arcs))


def _no_arc_mark(document: Document, values: Floats) -> float | None:
    """The number that stands for no arc. One such as −1 or 9999 is asked about if no entry is 0 or empty."""
    given = document.answer("no_arc")
    apart = values[~np.eye(len(values), dtype=bool)]
    if given is None and (len(apart) < 3 or not (np.isfinite(apart) & (apart != 0)).all()):
        return None
    if given is None:
        odd = format_number(apart.min() if apart.min() < 0 else apart.max())
        if _NO_ARC.fullmatch(odd) and 1 < (apart == float(odd)).sum() < len(apart):
            question = f"No entry between two processes is 0, and several are {odd}."
            document.ask("no_arc", question, {odd: f"{odd} means no arc", NONE: f"{odd} is a flow"})
        return None
    if given.strip().lower() == NONE:
        document.offer("no_arc", "No arc is written as", {NONE: "0"}, NONE)
        return None
    mark = float(read_numbers(document, [given.strip()], lambda _: "--no-arc")[0])
    document.offer("no_arc", "No arc is written as", {given: given, NONE: "0"}, given)
    document.note(f"An entry of {format_number(mark)} is no arc.")
    return mark


def _counted_arcs(document: Document, arcs: list[Arc]) -> tuple[Arc, ...]:
    uses = Counter(arc[:2] for arc in arcs if arc.source != arc.target)
    if repeated := sum(count > 1 for count in uses.values()):
        document.note(
            f"Listed more than once: {counted(repeated, 'pair')}. Each listing is an arc, so they add up."
        )
    if loops := len(arcs) - uses.total():
        document.note(
            f"From a process to itself: {counted(loops, 'flow')}, paying the same-processor distance."
        )
    if negative := sum((arc.flow or 0) < 0 for arc in arcs):
        document.warn(f"Negative: {counted(negative, 'flow')}, kept as given.")
    two_way = sum(i < j and (j, i) in uses for i, j in uses)
    if not two_way:
        if uses and not repeated:
            document.note("Each edge is one flow, counted once.")
        return tuple(arcs)
    return _counted_both_ways(document, arcs, two_way)


def _counted_both_ways(document: Document, arcs: list[Arc], two_way: int) -> tuple[Arc, ...]:
    """``two_way`` pairs are listed in both directions. Both count, unless the user says that they are one flow."""
    flows = Counter(arc[:3] for arc in arcs)
    choices = {"both": "two flows: count both", "once": "one flow listed twice: count it once"}
    symmetric = all(flows[j, i, flow] == count for (i, j, flow), count in flows.items())
    if (
        symmetric
        and document.choose("two_way", "A pair listed in both directions is", choices, "both") == "once"
    ):
        document.note(f"Listed in both directions: {counted(two_way, 'pair')}, each counted once.")
        return tuple(arc for arc in arcs if arc.source <= arc.target)
    if document.answer("two_way", tuple(choices)) == "once":
        raise InputError("To count a pair once, every flow must equal its opposite, and here some differ.")
    document.note(f"Listed in both directions: {counted(two_way, 'pair')}. Both flows count, on one arc.")
    return tuple(arcs)
