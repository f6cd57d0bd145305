"""Finding the weight among a graph's attributes or a table's columns, and where its nodes are drawn."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.meaning import (
    DATE,
    DRAWING,
    EXECUTION_WORDS,
    FLOW_WORDS,
    IDENTIFIER,
    LENGTH_WORDS,
    are_dates,
    are_packed_dates,
    are_ports,
    named_as,
    rank,
    valued_as,
    words_of,
)
from qsapviz.formats.text.numerals import Exact, is_number, read_numbers
from qsapviz.formats.text.units import MEASURE, are_amounts, without_unit
from qsapviz.model import Floats, InputError
from qsapviz.model.topology import Point
from qsapviz.words.wording import counted, listed, quoted

NONE = "none"
#: Starts the attributes in which our own GraphML keeps tables.
OWN_PREFIX = "qsapviz_"
_REMARKS = {"comment", "comments", "note", "notes", "remark", "remarks", "description"}
_POSITIONAL = re.compile(r"column \d+")


def _meaning(document: Document) -> tuple[str, Sequence[str]]:
    return ("flow", FLOW_WORDS) if document.role == "graph" else ("length", LENGTH_WORDS)


def edge_weights(network: Network) -> tuple[Floats, str]:
    """Each edge's flow or length, and the attribute it came from. A table's reading has chosen that already."""
    document, records = network.document, [edge.values for edge in network.edges]
    table, samples, (meaning, _) = network.separator is not None, _samples(records), _meaning(document)
    kind = "column" if table else "edge attribute"
    if table and len(samples) > 1:
        raise InputError(f"Only one column can be the {meaning}, not {listed(samples)}.")
    chosen = next(iter(samples), NONE) if table else chosen_weight(document, samples, default=network.weight)
    if unused := [name for name in samples if name != chosen]:
        document.leave_out(f"Not used: the {kind}{'s' * (len(unused) > 1)} {listed(unused)}.")
    if chosen not in samples:
        if records:
            document.note(f"No {kind} is used as a weight, so every {meaning} is 1.")
        return np.ones(len(records)), NONE
    title = chosen.capitalize() if _POSITIONAL.fullmatch(chosen) else f"The {kind} {quoted(chosen)}"
    document.note(f"{title} is the {meaning}.")
    lines = [edge.line for edge in network.edges]
    return _column(network, records, lines, chosen, None if table else 1, "edge"), chosen


def chosen_weight(
    document: Document,
    samples: dict[str, list[str]],
    table: bool = False,
    default: str | None = None,
    guess: bool = True,
) -> str:
    """The attribute or column that weighs the edges, or ``NONE``. Without ``guess``, its name must say so."""
    meaning, wanted = _meaning(document)
    usable = [name for name, texts in samples.items() if _could_be_weight(name, texts, wanted, table)]
    others = {name: _other_meaning(name, samples[name], len(usable)) for name in usable}
    # Without a telling name, take the first attribute that is nothing else; a label comes last.
    plain = sorted((x for x in usable if guess and not others[x]), key=lambda x: "label" in x.lower())
    named = default if default in samples else _likeliest(usable, wanted)
    likeliest = named or [*plain, NONE][0]
    chosen = _chosen(document, "weight", f"The {meaning} is", list(samples), usable, likeliest, "1 for each")
    if named is None and document.answer("weight") is None and guess:
        _warn_of_guess(document, plain, others, table)
    if chosen in samples:
        _check_units(samples, chosen)
    return chosen


def _warn_of_guess(document: Document, plain: list[str], others: dict[str, str | None], table: bool) -> None:
    """No name says which is the weight. The first of the ``plain`` ones was taken; ``others`` seem something else."""
    meaning, _ = _meaning(document)
    if others and not plain:
        name = next(iter(others))
        document.warn(
            f"The {'column' if table else 'edge attribute'} {quoted(name)} seems to be {others[name]}. "
            f"If it is the {meaning}, {document.advice('weight', name)}."
        )
    elif table and plain and (len(plain) > 1 or not (_POSITIONAL.search(plain[0]) or len(plain[0]) < 2)):
        document.warn(
            f"The column {quoted(plain[0])} is taken for the {meaning}, though no heading says so. "
            f"If it is not, {document.advice('weight', [*plain, NONE][1])}."
        )


def _other_meaning(name: str, texts: list[str], rivals: int) -> str | None:
    """What the numbers are, if no weight. The only numbers beside two names are a weight, unless dates."""
    if _POSITIONAL.fullmatch(name) and rivals == 1:
        return DATE if are_packed_dates(texts) else IDENTIFIER if are_ports(texts) else None
    # Graphviz's len is how long an edge is drawn.
    return DRAWING if name == "len" else named_as(name) or valued_as(texts)


def _check_units(samples: Mapping[str, list[str]], chosen: str) -> None:
    """A column of units just after the numbers must not change."""
    names = list(samples)
    for name in names[names.index(chosen) + 1 :][:1]:
        units = list(dict.fromkeys(samples[name]))
        if len(units) > 1 and all(map(MEASURE.fullmatch, units)):
            raise InputError(
                f"The values have different units, {listed(units)}. Give every value in one unit."
            )


def chosen_node_weight(document: Document, samples: dict[str, list[str]], edge_attribute: str = NONE) -> str:
    usable = [
        name for name, texts in samples.items() if _could_be_weight(name, texts, EXECUTION_WORDS, False)
    ]
    # A node's size or value is often its look or its class, unless the edges are weighed by the same name.
    same_as_edges = edge_attribute if edge_attribute in usable and rank(edge_attribute, FLOW_WORDS) else NONE
    default = (
        _likeliest([x for x in usable if not are_packed_dates(samples[x])], EXECUTION_WORDS) or same_as_edges
    )
    return _chosen(
        document, "node_weight", "The execution cost is", list(samples), usable, default, "0 for each"
    )


def node_weights(network: Network, edge_attribute: str) -> Floats | None:
    """Each node's execution cost, if the nodes have weights."""
    records = [node.values for node in network.nodes]
    samples, table = _samples(records), network.separator is not None
    chosen = (
        next(iter(samples), NONE) if table else chosen_node_weight(network.document, samples, edge_attribute)
    )
    if unused := [name for name in samples if name != chosen]:
        network.document.leave_out(f"Not used: the node attribute{'s' * (len(unused) > 1)} {listed(unused)}.")
    if chosen == NONE:
        return None
    network.document.note(f"The node attribute {quoted(chosen)} is the execution cost, on every processor.")
    return _column(network, records, [node.line for node in network.nodes], chosen, 0, "node")


def _samples(records: Sequence[Mapping[str, str]]) -> dict[str, list[str]]:
    samples: dict[str, list[str]] = {}
    for record in records:
        for name, text in record.items():
            texts = samples.setdefault(name, [])
            if text and len(texts) < 200:
                texts.append(text.strip())
    return samples


def _could_be_weight(name: str, texts: list[str], wanted: Sequence[str], table: bool) -> bool:
    """Generous with telling names and with tables, so that a bad weight is reported and not passed over."""
    if name.lower() in ("weight", "flow") or (table and name.lower() in wanted[:8] and not texts):
        return True
    if name.startswith(OWN_PREFIX) or are_dates(texts):
        return False
    if rank(name, wanted) is not None:
        return any(re.match(r"\W{0,3}\d", text) for text in texts) or are_amounts(texts)
    if table and not are_amounts(texts):
        numbers = sum(bool(re.fullmatch(r"\W{0,3}\d\S*", text)) or is_number(text) for text in texts)
        return 2 * numbers >= len(texts) > 0 and _REMARKS.isdisjoint(words_of(name))
    return bool(texts) and (all(map(is_number, texts)) or are_amounts(texts))


def _likeliest(names: list[str], wanted: Sequence[str]) -> str | None:
    ranks = {name: place for name in names if (place := rank(name, wanted)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def _chosen(
    document: Document,
    option: str,
    title: str,
    names: list[str],
    usable: list[str],
    default: str,
    otherwise: str,
) -> str:
    chosen = document.answer(option)
    if chosen is None:
        chosen = default
    elif chosen not in names:
        spelled = {name.casefold(): name for name in (NONE, *names)}
        if chosen.strip().casefold() not in spelled:
            known = f"Choose from {listed([*usable, NONE], 10)}."
            raise InputError(f"{document.flag(option)}: the file has no {quoted(chosen)}. {known}")
        chosen = spelled[chosen.strip().casefold()]
    if usable:
        choices = {name: name for name in (*usable, chosen) if name != NONE}
        document.offer(option, title, choices | {NONE: otherwise}, chosen)
    return chosen


def _column(
    network: Network,
    records: Sequence[Mapping[str, str]],
    lines: list[int],
    name: str,
    default: int | None,
    noun: str,
) -> Floats:
    document = network.document
    # An attribute spelled in two cases is one attribute.
    texts = [
        record[name]
        if name in record
        else next((x for k, x in record.items() if k.lower() == name.lower()), "")
        for record in records
    ]

    def place(k: int) -> str:
        return f"{document.line_word} {lines[k]}, {quoted(name)}"

    if default is not None:
        texts = [text if isinstance(text, Exact) else text.strip() for text in texts]
    # In a table, one cell alone does not tell a unit from a slip of the hand.
    if default is not None or len(texts) > 1:
        texts, unit = without_unit(texts, place)
        if unit:
            document.note(f"Every value of {quoted(name)} comes with {quoted(unit)}; the numbers are used.")
    if default is not None and (missing := texts.count("")):
        document.warn(f"{quoted(name)} is missing on {counted(missing, noun)}, where {default} is used.")
        texts = [text or str(default) for text in texts]
    return read_numbers(document, texts, place, network.separator or "")


def positions(network: Network) -> tuple[Point, ...] | None:
    """The file's own drawing, scaled so that a typical edge is one unit long; None if it has none."""
    given = [node.position for node in network.nodes if node.position is not None]
    if len(given) < len(network.nodes):
        return None
    try:
        points = np.array([(float(x), float(y)) for x, y in given])
    except ValueError:
        return None
    ends = np.array([edge[:2] for edge in network.edges if edge.source != edge.target])
    if (
        not (np.abs(points) < 1e12).all()
        or len(np.unique(points.round(6), axis=0)) < len(points)
        or not len(ends)
    ):
        return None
    points = (points - points.min(axis=0)) * (1, -1 if network.y_up else 1)
    points /= np.median(np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1))
    return tuple((x, y) for x, y in (points.round(4) + 0.0).tolist())
