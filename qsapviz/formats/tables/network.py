"""The graph in a list of edges, in an adjacency list, or in a plan that lists each task's predecessors."""

import re
from collections.abc import Iterator

from qsapviz.formats.cells.rows import Row, name_of
from qsapviz.formats.cells.table import BLANKS
from qsapviz.formats.content.network import Edge, Network
from qsapviz.formats.tables.applying import Data, ends_in
from qsapviz.formats.tables.audit import announced_nodes, check_names, check_title
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.literal import parse_literal
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.numerals import as_index, is_number, is_whole, is_zero
from qsapviz.formats.text.values import attributes_of
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS
from qsapviz.words.wording import listed, quoted

NOBODY = BLANKS | {"none", "None", "NONE", "n/a", "N/A", "NA", "[]"}
_ONE_ATTRIBUTE = re.compile(r"\{'(\w+)': ([-+\d.e]+)\}")
# MS Project adds the kind of a dependency and its lag, as in 3FS+2 days.
_LINK_KIND = re.compile(r"(?<=\d)(?:FS|SS|FF|SF)(?:\s*[-+].*)?$")


def of_list(data: Data) -> Network:
    document, rows = data.document, data.rows["data"]
    sources, targets = _ends(data)
    flows = data.cells("value")
    if len(rows) > MAX_ARCS:
        zeros = set(filter(is_zero, set(flows or ())))
        check_counts(document, edges=len(rows) - sum(map(zeros.__contains__, flows or ())))
    names, lines = _nodes(data, sources, targets)
    check_counts(document, nodes=len(lines))
    check_title(data, lines)
    check_names(data, lines, {names[x] for x in set(sources)}, {names[x] for x in set(targets)})
    lines |= dict.fromkeys(announced_nodes(data, lines), 1)

    network = Network(
        document, None if data.reading.having("attributes") else data.table.separator, open_ended=True
    )
    index = _add_nodes(network, lines, data.table.verbatim)
    place = {text: index[name] for text, name in names.items()}
    ends = zip(sources, targets, _attributes(data, "value", "attributes"), rows, strict=True)
    network.edges = [Edge(place[a], place[b], values, row.line) for a, b, values, row in ends]
    return network


def _nodes(data: Data, sources: list[str], targets: list[str]) -> tuple[dict[str, str], dict[str, int]]:
    """The name that each cell of the ends stands for, and every node's first line, lone nodes included."""
    document, rows = data.document, data.rows["data"]
    first_lines: dict[str, int] = {}
    for row, source, target in zip(rows, sources, targets, strict=True):
        if not (source and target):
            raise document.error(row.line, _why_no_edge(row, source))
        first_lines.setdefault(source, row.line)
        first_lines.setdefault(target, row.line)
    in_quotes = not data.table.verbatim and all(
        len(text) > 2 and text[0] == text[-1] == "'" for text in first_lines
    )
    names = {text: composed(text[1:-1]) if in_quotes else name_of(text) for text in first_lines}
    lone = {name_of(row.texts[0]): row.line for row in data.rows["node"]}
    if lone:
        document.note(f"A row with a single name is a node with no edge of its own: {listed(lone)}.")
    lines = {name: line for name, line in lone.items() if line < rows[0].line}
    for name, line in (*((names[text], line) for text, line in first_lines.items()), *lone.items()):
        lines.setdefault(name, line)
    return names, lines


def _ends(data: Data) -> tuple[list[str], list[str]]:
    def title(*roles: str) -> str:
        name = data.titles[data.reading.having(*roles)[0]]
        return quoted(name) if data.heading else name

    kind = f"An edge list{' with no header' * (not data.heading)}"
    if both := data.cells("ends"):
        data.document.note(f"{kind}: {title('ends')} names both ends of each arc.")
        pairs = list(map(ends_in, both))
        return [a for a, _ in pairs], [b for _, b in pairs]
    sources, targets = data.cells("source", "grouped"), data.cells("target")
    if sources is None or targets is None:
        raise InputError("An edge list needs a column of sources and a column of targets.")
    data.document.note(f"{kind}: each row goes from {title('source', 'grouped')} to {title('target')}.")
    return sources, targets


def _why_no_edge(row: Row, source: str) -> str:
    if len(texts := row.texts) == 1:
        return f"{quoted(texts[0])} is not an edge: a row needs a source and a target."
    return f"the {'target' if source else 'source'} is missing."


def _add_nodes(network: Network, lines: dict[str, int], verbatim: bool) -> dict[str, int]:
    """In order of appearance, or of number where all are numbers. 1.0 is then 1."""
    keys = {name: name if verbatim else as_index(name) for name in lines}
    if not all(map(is_whole, keys.values())):
        return {name: network.mention(name, line) for name, line in lines.items()}
    for key in sorted(set(keys.values()), key=lambda key: (int(key), key)):
        network.mention(key, lines.get(key, 1))
    return {name: network.index[key] for name, key in keys.items()}


def _attributes(data: Data, *roles: str) -> Iterator[dict[str, str]]:
    """Each row's cells in the columns with these roles, by title. A dictionary stands for its entries."""
    columns = [
        (k, data.titles[k], data.reading.columns[k] == "attributes") for k in data.reading.having(*roles)
    ]
    for row in data.rows["data"]:
        values = {}
        for k, title, may_be_dictionary in columns:
            text = row.at(k)
            if not (may_be_dictionary and text[:1] == "{"):
                values[title] = text
            elif "column 3" in values and not is_number(values["column 3"]):
                cause = "more than two names stand before the attributes. A name with a space needs quotes."
                raise data.document.error(row.line, cause)
            else:
                values |= attributes_in(data.document, text, row.line)
        yield values


def attributes_in(document: Document, text: str, line: int) -> dict[str, str]:
    """The attributes in a dictionary as NetworkX writes it."""
    if simple := _ONE_ATTRIBUTE.fullmatch(text):
        return {simple[1]: simple[2]}
    record = parse_literal(text, lambda _, cause: document.error(line, cause))
    if not isinstance(record, dict):
        raise document.error(line, f"{quoted(text)} is not a dictionary of attributes.")
    return attributes_of(record)


def of_adjacency(data: Data) -> Network:
    network, rows = Network(data.document, open_ended=True), data.rows["data"]
    data.document.read_as = "an adjacency list"
    nodes, targets = (
        list(map(name_of, data.cells("source") or [""] * len(rows))),
        set(data.reading.having("target")),
    )
    for node, row in zip(nodes, rows, strict=True):
        network.mention(node, row.line)
    for node, row in zip(nodes, rows, strict=True):
        for other in (text for k, text in enumerate(row.cells) if text and k in targets):
            network.link(node, name_of(other), {}, row.line)
    network.sort_if_numbered()
    data.document.note("Each row is a node, and then the nodes that its arcs go to.")
    return network


def of_plan(data: Data) -> Network:
    document, rows = data.document, data.rows["data"]
    document.read_as = "a list of tasks"
    columns, before = data.reading.having("sources", "targets"), bool(data.reading.having("sources"))
    tasks, labels = list(map(name_of, data.cells("source", "target") or ())), data.cells("label")
    if not tasks or not columns:
        raise InputError("A plan needs a column of tasks and a column of their predecessors or successors.")
    network = Network(document, data.table.separator)
    for i, values in enumerate(_attributes(data, "duration")):
        node = network.nodes[network.mention(tasks[i], rows[i].line)]
        node.label, node.values = name_of(labels[i]) if labels else "", values
    known, lists = set(network.index), [",".join(row.at(k) for k in columns) for row in rows]
    # A plan has a row for every task, so another name is a slip; pairs of task and predecessor do not.
    complete = before and any(text.strip(",") in NOBODY for text in lists)
    for task, text, values, row in zip(tasks, lists, _attributes(data, "value"), rows, strict=True):
        for other in names_listed(text, known):
            if complete and other not in known:
                raise document.error(row.line, f"{quoted(other)} is listed, but has no row of its own.")
            network.link(*((other, task) if before else (task, other)), values, row.line)
    way = "from the nodes under {} to the row's own" if before else "from the row's node to those under {}"
    document.note(f"Arcs go {way.format(quoted(data.titles[columns[0]]))}.")
    return network


def names_listed(text: str, known: set[str]) -> list[str]:
    text = composed(text.strip(", "))
    if text in known:
        return [text]
    if text in NOBODY:
        return []
    names = []
    for part in re.split("[,;|]", text.removeprefix("[").removesuffix("]")):
        part = _LINK_KIND.sub("", part.strip(" '\""))
        words = part.split()
        several = part not in known and (any(word in known for word in words) or all(map(is_whole, words)))
        names += words if several else [part]
    return names
