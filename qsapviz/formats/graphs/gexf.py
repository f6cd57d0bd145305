"""GEXF, Gephi's format: labels, declared attributes with defaults, nested nodes and positions."""

from qsapviz.formats.content.network import Network
from qsapviz.formats.graphs.xml_tree import Element, only_graph, parse_xml
from qsapviz.formats.text.document import Document


class _Attributes:
    """The attributes declared for nodes, or for edges."""

    def __init__(self, document: Document, graph: Element, kind: str) -> None:
        self.document = document
        groups = [group for group in graph.all("attributes") if group.get("class") == kind]
        declared = [attribute for group in groups for attribute in group.all("attribute")]
        self.titles = {x.get("id"): x.get("title") or x.get("id") for x in declared}
        self.defaults = {self.titles[x.get("id")]: d.text for x in declared for d in x.all("default")}

    def values(self, element: Element) -> dict[str, str]:
        given: dict[str, str] = {}
        for value in (value for group in element.all("attvalues") for value in group.all("attvalue")):
            key = value.get("for") or value.get("id")
            title = self.titles.get(key, key)
            if title in given:
                self.document.note("Of values that change over time, the first is used.")
            given.setdefault(title, value.get("value"))
        return self.defaults | given


def read_gexf(document: Document) -> Network:
    graph = only_graph(document, parse_xml(document, "gexf"))
    network = Network(document, y_up=True)
    of_nodes, of_edges = _Attributes(document, graph, "node"), _Attributes(document, graph, "edge")
    for element in graph.below("node"):
        node = network.declare(element.get("id"), element.line)
        node.label, node.values = element.get("label"), of_nodes.values(element)
        for position in element.all("position"):
            node.position = position.get("x"), position.get("y")
        if element.all("nodes"):
            document.note("Nested nodes are flattened; their parents are kept as ordinary nodes.")
    for edge in graph.below("edge"):
        values = {name: edge.get(name) for name in ("weight", "label") if edge.get(name)}
        values = of_edges.values(edge) | values
        network.join(edge.get("source"), edge.get("target"), values, edge.line)
        if (edge.get("type") or graph.get("defaultedgetype")) == "mutual":
            document.note("A mutual edge is a flow in each direction.")
            network.join(edge.get("target"), edge.get("source"), values, edge.line)
    if graph.get("mode") == "dynamic":
        document.note("The graph changes over time; every node and edge that ever exists is used.")
    return network
