"""Processors and their distances, from a preset, a list of links or a matrix."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.formats.content.attributes import NONE, edge_weights, positions
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.meaning import LENGTH_WORDS, SPEED_WORDS, rank, words_of
from qsapviz.formats.text.numerals import read_number
from qsapviz.formats.text.options import LAYOUTS
from qsapviz.model import Floats, InputError, Link, Topology, format_number
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.model.topology import Point, circle, processor_names, with_same_processor
from qsapviz.words.wording import counted, listed, quoted

_LAYOUTS = {"matrix": "the distances as they stand", "edges": "links, with distances along shortest paths"}
_VALUES = {
    "relative": "speeds: a distance is the fastest divided by each",
    "inverse": "speeds: a distance is 1 divided by each",
    "distances": "distances",
}


class Processors(NamedTuple):
    """``distance`` has NaN on its diagonal until the same-processor distance is settled."""

    names: tuple[str, ...]
    distance: Floats
    topology: Topology | None = None
    made_up_names: bool = False


def of_topology(topology: Topology, names: tuple[str, ...] | None = None) -> Processors:
    distance = topology.distances()
    np.fill_diagonal(distance, np.nan)
    return Processors(names or processor_names(topology.size), distance, topology, names is None)


def processors_of(document: Document, graph: Network | Matrix | Topology) -> Processors:
    if isinstance(graph, Topology):
        document.note(f"The processors are {graph.spec}.")
        return of_topology(graph)
    processors = _of_matrix(document, graph) if isinstance(graph, Matrix) else _of_network(document, graph)
    cut_off = [
        name for name, d in zip(processors.names[1:], processors.distance[0, 1:], strict=True) if d == np.inf
    ]
    if cut_off:
        document.warn(
            f"The processors are disconnected: nothing leads from {quoted(processors.names[0])} to "
            f"{listed(cut_off)}. Processes that communicate are forbidden to sit on processors with no path."
        )
    return processors


def _as_distances(document: Document, values: Floats, *names: str) -> Floats:
    """The values as they are, or inverted if they grow with speed. The first of their ``names`` that tells, decides."""
    words = next(
        (
            x
            for name in names
            if (x := set(words_of(re.sub(r"[(\[]", " ", name))) & {*SPEED_WORDS, *LENGTH_WORDS[:6]})
        ),
        set(),
    )
    if (words and words <= set(SPEED_WORDS)) or re.search(r"(?i)[kmgt]i?b(it|yte)?s?(/s|ps)\b", names[0]):
        document.ask(
            "values", "The values seem to grow with speed, but a distance must grow with cost.", _VALUES
        )
    kind = document.choose("values", "The values are", _VALUES, "distances")
    if kind == "distances":
        return values
    fastest = values[np.isfinite(values)].max(initial=0)
    if (values < 0).any() or not fastest:
        raise InputError("Speeds must be positive, or 0 where there is no link.")
    top = fastest if kind == "relative" else 1
    document.note(f"The values are speeds: a distance is {format_number(top)} divided by one.")
    with np.errstate(divide="ignore", over="ignore"):
        return top / values


def _of_matrix(document: Document, matrix: Matrix) -> Processors:
    values, p = matrix.values, len(matrix.values)
    names, apart = matrix.names or processor_names(p), ~np.eye(p, dtype=bool)
    distances = _as_distances(document, values, f"{matrix.corner} {matrix.title}", document.stem)
    if distances is not values:
        return _of_speeds(document, matrix._replace(values=distances))
    is_unnamed = p > 1 and rank(matrix.corner, LENGTH_WORDS) is None and not document.answer("values")
    if is_unnamed and np.inf > values.diagonal().min() > values[apart].max():
        advice = document.advice("values", "relative")
        document.warn(
            f"The largest values are on the diagonal, as speeds would be. If they are speeds, {advice}."
        )
    if set(np.nan_to_num(values[apart]).tolist()) == {0, 1} and rank(matrix.corner, LENGTH_WORDS) is None:
        question = "The matrix holds only 0 and 1, so it may say which processors are linked."
        if document.ask("layout", question, _LAYOUTS) == "edges":
            links = [Link(a, b) for a, b in np.argwhere(apart & (values == 1)).tolist()]
            return _of_links(document, names, links, None)._replace(made_up_names=matrix.names is None)
    return _checked_distances(document, matrix)


def _of_speeds(document: Document, matrix: Matrix) -> Processors:
    """Distances made from speeds. A speed of 0 was no link, and on the diagonal it said nothing."""
    distances, p = matrix.values, len(matrix.values)
    own = np.where(np.isinf(distances.diagonal()), np.nan, distances.diagonal())
    np.fill_diagonal(distances, np.nan)
    if np.isinf(distances).any():
        links = [Link(a, b, distances[a, b]) for a, b in np.argwhere(np.isfinite(distances)).tolist()]
        processors = _of_links(document, matrix.names or processor_names(p), links, None)
        processors = processors._replace(made_up_names=matrix.names is None)
    else:
        processors = _checked_distances(document, matrix)
    if np.isnan(own).all():
        return processors
    distance = with_same_processor(processors.distance, None)
    if missing := [name for name, x in zip(processors.names, own, strict=True) if np.isnan(x)]:
        document.warn(f"No speed is given within {listed(missing)}, so the largest distance holds there.")
    np.fill_diagonal(distance, np.where(np.isnan(own), distance.diagonal(), own))
    # A drawn network has one same-processor distance for all.
    topology = processors.topology if (own == own[0]).all() else None
    return processors._replace(
        distance=distance, topology=topology and replace(topology, same_processor=float(own[0]))
    )


def _checked_distances(document: Document, matrix: Matrix) -> Processors:
    values, p = matrix.values.copy(), len(matrix.values)
    names = matrix.names or processor_names(p)
    if (mirrored := np.isnan(values) & ~np.isnan(values.T)).any():
        document.note("A distance given in one direction only holds for both.")
        values[mirrored] = values.T[mirrored]
    # The diagonal may be left out, but only as a whole.
    needed = ~np.eye(p, dtype=bool) | (not np.isnan(values.diagonal()).all())
    for a, b in np.argwhere(np.isnan(values) & needed)[:1].tolist():
        raise InputError(f"The distance from {quoted(names[a])} to {quoted(names[b])} is missing.")
    document.note("Every pair of processors has a distance, so the distances are used as they stand.")
    return Processors(names, values, None, matrix.names is None)


def _of_network(document: Document, network: Network) -> Processors:
    names, p = network.names(), len(network.nodes)
    given, attribute = edge_weights(network)
    lengths = given
    if attribute != NONE:
        lengths = _as_distances(document, given, f"{attribute} {network.edges[0].values.get(attribute, '')}")
    links = [Link(e.source, e.target, x) for e, x in zip(network.edges, lengths.tolist(), strict=True)]
    pairs = {frozenset(link[:2]) for link in links if link.a != link.b}
    layout = document.answer("layout", LAYOUTS) if network.separator is not None else "edges"
    every_pair = len(pairs) == p * (p - 1) // 2 and attribute != NONE
    if layout == "long" or (layout is None and every_pair):
        values = np.full((p, p), np.nan)
        for (a, b, length), edge in zip(links, network.edges, strict=True):
            if values[a, b] != length and not np.isnan(values[a, b]):
                raise document.error(
                    edge.line, f"{quoted(names[a])} to {quoted(names[b])} has another distance above."
                )
            values[a, b] = length
        document.offer(
            "layout", "The rows are", {"long": _LAYOUTS["matrix"], "edges": _LAYOUTS["edges"]}, "long"
        )
        return (_checked_distances if lengths is given else _of_speeds)(document, Matrix(values, names))
    if layout == "edges" and every_pair and network.separator is not None:
        document.offer(
            "layout", "The rows are", {"long": _LAYOUTS["matrix"], "edges": _LAYOUTS["edges"]}, "edges"
        )
    for link, edge in zip(links, network.edges, strict=True):
        if link.length < 0:
            raise document.error(
                edge.line, f"a link's length cannot be negative ({format_number(link.length)})."
            )
    return _of_links(document, names, links, positions(network))


def _of_links(
    document: Document, names: tuple[str, ...], links: list[Link], drawing: tuple[Point, ...] | None
) -> Processors:
    if any(link.a == link.b for link in links):
        document.leave_out(
            "Links from a processor to itself are not used: set the same-processor distance instead."
        )
    shortest: dict[tuple[int, int], float] = {}
    for a, b, length in links:
        if a != b and length < shortest.get((a, b), math.inf):
            shortest[a, b] = length
    two_way = [Link(a, b, x) for (a, b), x in shortest.items() if a < b or (b, a) not in shortest]
    document.note(f"{counted(len(two_way), 'link')}, usable both ways; distances are the shortest paths.")
    if all(shortest.get((b, a), length) == length for (a, b), length in shortest.items()):
        return of_topology(Topology(drawing or circle(len(names)), tuple(two_way)), names)

    document.note("Links listed with another length on the way back keep a length for each direction.")
    distance = np.full((len(names), len(names)), np.inf)
    for (a, b), length in shortest.items():
        distance[a, b], distance[b, a] = length, shortest.get((b, a), length)
    for via in range(len(names)):
        np.minimum(distance, distance[:, via, None] + distance[via], out=distance)
    np.fill_diagonal(distance, np.nan)
    return Processors(names, distance)


def parse_same_processor(value: float | str) -> float | None:
    """The option's value as ``Topology`` takes it: None for max."""
    if isinstance(value, str) and value.strip().lower() == "max":
        return None
    try:
        number = read_number(value) if isinstance(value, str) else float(value)
    except (ValueError, OverflowError):
        number = math.nan
    if not (abs(number) <= MAX_MAGNITUDE or number == math.inf):
        raise InputError(f"The same-processor distance must be a number or max, not {quoted(value)}.")
    return number


def settled(processors: Processors, given: float | str | None, notes: list[str]) -> Processors:
    """With the same-processor distance on the diagonal: the user's, the file's own, or the largest."""
    diagonal = processors.distance.diagonal()
    if given is None and not np.isnan(diagonal).any():
        return processors
    same = None if given is None else parse_same_processor(given)
    distance = with_same_processor(processors.distance, same)
    why = "as chosen" if same is not None else "the largest distance"
    if given is None:
        why += " (the default, as in the paper, so that sharing a processor is not free)"
    notes.append(f"The same-processor distance is {format_number(distance[0, 0])}, {why}.")
    topology = processors.topology and replace(processors.topology, same_processor=same)
    return processors._replace(distance=distance, topology=topology)


def reordered(processors: Processors, names: tuple[str, ...]) -> Processors:
    """The same processors, listed in the order of ``names``."""
    order = [processors.names.index(name) for name in names]
    topology = processors.topology
    if topology is not None:
        links = tuple(Link(order.index(a), order.index(b), length) for a, b, length in topology.links)
        topology = replace(
            topology, positions=tuple(topology.positions[r] for r in order), links=links, spec=""
        )
    return Processors(names, processors.distance[np.ix_(order, order)], topology)
