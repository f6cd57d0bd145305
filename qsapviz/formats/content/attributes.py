"""Finding the weight among a graph's attributes or a table's columns, and where its nodes are drawn."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from qsapviz.formats.content.network import Network
from qsapviz.formats.files.numerals import Exact, is_number, read_numbers
from qsapviz.formats.wording import counted, listed, quoted
from qsapviz.model import Floats, InputError
from qsapviz.model.topology import Point


def vocabulary(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Likeliest first.
FLOW_WORDS = vocabulary(
    "flow weight value volume traffic bandwidth bw data size bytes communication comm cost amount load "
    "rate count messages capacity w gewicht poids peso"
)
LENGTH_WORDS = vocabulary("distance length dist latency delay hops cost weight value w len")
EXECUTION_WORDS = vocabulary(
    "execution exec weight cost load work workload computation comp runtime time duration"
)
# Numbers that identify or draw something. The user may still pick them.
_NOT_WEIGHTS = frozenset(
    vocabulary(
        "id key index no x y z r g b pos width height penwidth fontsize labelfontsize arrowsize minlen "
        "labeldistance labelangle color colour opacity thickness timestamp date year start end type group "
        "directed constraint headport tailport ports unnamed"
    )
)
NONE = "none"


def words_of(name: str) -> list[str]:
    """The lower-case words of a heading such as ``FromNodeId`` or ``Flow (MB/s)``, without the unit."""
    name = re.sub(r"(?<=\S)\s?[(\[].*", "", name[:200])
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def rank(name: str, wanted: Sequence[str]) -> int | None:
    """How likely the name is to mean what is wanted: 0 is likeliest, None is not at all."""
    words = words_of(name)
    ranks = [wanted.index(word) for word in words if word in wanted]
    if not ranks or (len(words) > 1 and _NOT_WEIGHTS.intersection(words)):
        return None
    return min(ranks) + (len(wanted) if len(words) > 1 else 0)


def edge_weights(network: Network, meaning: str, wanted: Sequence[str]) -> tuple[Floats, str]:
    """Each edge's weight, and the attribute it came from. ``meaning`` is "flow" or "length"."""
    document, records = network.document, [edge.values for edge in network.edges]
    table = network.separator is not None
    kind = "column" if table else "edge attribute"
    samples = _samples(records)
    usable = [name for name, texts in samples.items() if _could_be_weight(name, texts, wanted, table)]
    likely = _likeliest(usable, wanted)
    # Of attributes with telling names none is left, so take the first plain one; a label comes last.
    plain = [name for name in usable if not _NOT_WEIGHTS.intersection(words_of(name))]
    default = likely or min(plain, key=lambda name: "label" in name.lower(), default=NONE)
    chosen = _chosen(network, "weight", f"The {meaning} is", list(samples), usable, default, "1 for each")
    if chosen == NONE:
        if records:
            cause = f"No {kind} is used as a weight" if samples else "The file gives no weights"
            document.note(f"{cause}, so every {meaning} is 1.")
        values = np.ones(len(records))
    else:
        title = chosen.capitalize() if re.fullmatch(r"column \d+", chosen) else f"The {kind} {quoted(chosen)}"
        document.note(f"{title} is the {meaning}.")
        lines = [edge.line for edge in network.edges]
        values = _column(network, records, lines, chosen, None if table else 1, "edge")
    if unused := [name for name in samples if name != chosen]:
        document.note(f"Not used: the {kind}{'s' * (len(unused) > 1)} {listed(unused)}.")
    return values, chosen


def node_weights(network: Network, edge_attribute: str) -> Floats | None:
    """Each node's execution cost, if the nodes have weights."""
    records = [node.values for node in network.nodes]
    samples = _samples(records)
    usable = [
        name for name, texts in samples.items() if _could_be_weight(name, texts, EXECUTION_WORDS, False)
    ]
    # A node's size or value is often its look or its class, unless the edges are weighed by the same name.
    same_as_edges = edge_attribute if edge_attribute in usable and rank(edge_attribute, FLOW_WORDS) else NONE
    default = _likeliest(usable, EXECUTION_WORDS) or same_as_edges
    chosen = _chosen(
        network, "node_weight", "The execution cost is", list(samples), usable, default, "0 for each"
    )
    if unused := [name for name in usable if name != chosen and name.lower() not in _NOT_WEIGHTS]:
        network.document.note(f"Not used: the node attribute{'s' * (len(unused) > 1)} {listed(unused)}.")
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
    if rank(name, wanted) is not None:
        return any(re.match(r"\W{0,3}\d", text) for text in texts)
    if table:
        return 2 * sum(bool(re.match(r"\W{0,3}\d", text)) for text in texts) >= len(texts) > 0
    return bool(texts) and all(map(is_number, texts))


def _likeliest(names: list[str], wanted: Sequence[str]) -> str | None:
    ranks = {name: place for name in names if (place := rank(name, wanted)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def _chosen(
    network: Network,
    option: str,
    title: str,
    names: list[str],
    usable: list[str],
    default: str,
    otherwise: str,
) -> str:
    document = network.document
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
    if default is not None:
        texts = [text if isinstance(text, Exact) else text.strip() for text in texts]
        if missing := texts.count(""):
            document.note(f"{quoted(name)} is missing on {counted(missing, noun)}, where {default} is used.")
            texts = [text or str(default) for text in texts]

    def place(k: int) -> str:
        return f"{document.line_word} {lines[k]}, {quoted(name)}"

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
