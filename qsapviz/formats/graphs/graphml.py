"""GraphML, with nested graphs, key defaults and yEd's labels; also the files that ``write_graphml`` saves."""

from typing import Any

from qsapviz.formats.content.network import Edge, Network, Node
from qsapviz.formats.graphs.xml_tree import Element, only_graph, parse_xml
from qsapviz.formats.problems.instance_file import instance_from_dict, parse_json
from qsapviz.formats.text.document import Document
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import counted, quoted

# What GraphML has no words for travels as JSON under these attribute names.
INSTANCE_KEY = "qsapviz_instance"
EXECUTION_KEY = "qsapviz_execution"
COST_KEY = "qsapviz_cost"
LOAD_KEY = "qsapviz_load"


class _Keys:
    def __init__(self, root: Element) -> None:
        self.names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.all("key"):
            name = self.names[key.get("id")] = key.get("attr.name") or key.get("id")
            for domain, defaults in self.defaults.items():
                if key.get("for") in (domain, "all", ""):
                    defaults.update((name, x.text) for x in key.all("default") if x.text.strip())

    def values(self, element: Element) -> dict[str, str]:
        values = dict(self.defaults[element.tag])
        for data in element.all("data"):
            if data.children:
                if label := _drawn_label(data):
                    values.setdefault("label", label)
            elif data.text.strip():
                values[self.names.get(data.get("key"), data.get("key"))] = data.text
        return values


def _drawn_label(data: Element) -> str:
    """The text that yEd, on the desktop or in the browser, draws on a node or an edge."""
    for tag in ("NodeLabel", "EdgeLabel", "Label.Text", "Label"):
        for label in data.below(tag):
            if text := label.text.strip() or label.get("Text"):
                return text
    return ""


def read_graphml(document: Document) -> Network | Instance:
    root = parse_xml(document, "graphml")
    graph, keys, network = only_graph(document, root), _Keys(root), Network(document)
    for hyperedge in graph.below("hyperedge"):
        raise document.error(hyperedge.line, "a hyperedge is not an arc: an arc joins two processes.")
    groups = 0
    for element in graph.below("node"):
        node = network.declare(element.get("id"), element.line)
        node.values = keys.values(element)
        _find_label_and_position(node, element)
        groups += bool(element.all("graph"))
    for edge in graph.below("edge"):
        network.join(edge.get("source"), edge.get("target"), keys.values(edge), edge.line)
    if groups:
        document.note(f"Nested graphs are flattened; {counted(groups, 'group node')} kept as ordinary.")
    saved = keys.values(graph).get(INSTANCE_KEY)
    if saved and document.role == "graph":
        return _saved_instance(network, saved, graph.line)
    if not saved and any(EXECUTION_KEY in node.values for node in network.nodes):
        document.warn(
            "The file was saved by qsapviz, but another program has dropped its processors. It is read as a "
            "plain graph, without its execution costs, cost tables and capacities."
        )
    return network


def _find_label_and_position(node: Node, element: Element) -> None:
    spelled = {name.lower(): name for name in node.values}
    if name := spelled.get("label") or spelled.get("name"):
        node.label = node.values.pop(name)
    if "x" in spelled and "y" in spelled:
        node.position = node.values.pop(spelled["x"]), node.values.pop(spelled["y"])
    for box in (box for data in element.all("data") for box in data.below("Geometry")):
        node.position = node.position or (box.get("x"), box.get("y"))


def _saved_instance(network: Network, saved: str, line: int) -> Instance:
    """Nodes and edges come from the graph itself, so that changes made in another program count."""
    document = network.document
    data = _unpacked(document, saved, INSTANCE_KEY, line)
    if not isinstance(data, dict) or not isinstance(data.get("processors"), list):
        raise document.error(line, f"{quoted(INSTANCE_KEY)} does not list the processors.")
    data |= _saved_processes(network, len(data["processors"]))
    data["arcs"] = [_saved_arc(document, edge, data["processes"]) for edge in network.edges]
    document.note("The file was saved by qsapviz, so it brings its processors and execution costs.")
    if any(EXECUTION_KEY not in node.values for node in network.nodes):
        document.note("Nodes added since it was saved cost 0 to execute.")
    if any("weight" not in edge.values and COST_KEY not in edge.values for edge in network.edges):
        document.note("Edges without a weight have flow 1.")
    return instance_from_dict(data)


def _saved_processes(network: Network, p: int) -> dict[str, Any]:
    """The keys of an instance file that say something of each process."""
    document, nodes = network.document, network.nodes
    labels = [node.label for node in nodes]
    names = labels if all(labels) and len(set(labels)) == len(labels) else list(network.names())
    data: dict[str, Any] = {"processes": names, "execution": []}
    for node in nodes:
        costs = node.values.get(EXECUTION_KEY)
        data["execution"].append(_unpacked(document, costs, EXECUTION_KEY, node.line) if costs else [0] * p)
    if loaded := sum(LOAD_KEY in node.values for node in nodes):
        data["loads"] = [
            _number(document, node.values.get(LOAD_KEY, "1"), "load", node.line) for node in nodes
        ]
        if loaded < len(names):
            document.note("Nodes without a load have load 1.")
    if all(node.position for node in nodes):
        data["positions"] = [
            [_number(document, x, "position", n.line) for x in n.position or ()] for n in nodes
        ]
    return data


def _saved_arc(document: Document, edge: Edge, names: list[str]) -> dict[str, Any]:
    ends = {"from": names[edge.source], "to": names[edge.target]}
    if COST_KEY in edge.values:
        return {**ends, "cost": _unpacked(document, edge.values[COST_KEY], COST_KEY, edge.line)}
    return {**ends, "flow": _number(document, edge.values.get("weight", "1"), "weight", edge.line)}


def _unpacked(document: Document, text: str, name: str, line: int) -> Any:
    try:
        return parse_json(text)
    except InputError:
        raise document.error(line, f"{quoted(name)} is damaged: {quoted(text)}.") from None


def _number(document: Document, text: str, name: str, line: int) -> float:
    try:
        return float(text)
    except ValueError:
        raise document.error(line, f"the {name} {quoted(text)} is not a number.") from None
