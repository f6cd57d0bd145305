"""Data for one small instance with its relaxations side by side (``web/dominance/example.js``)."""

from collections.abc import Iterable
from typing import TypedDict

from qsapviz.experiments.dominance.exact import ExactValues
from qsapviz.experiments.dominance.laws import MAPPED
from qsapviz.experiments.dominance.sentences import size_words
from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.views.dominance.relaxations import Relaxation, relaxation
from qsapviz.views.dominance.tables import NumberTable, number_tables
from qsapviz.views.layout import positions_of


class ExampleData(TypedDict):
    size: str
    processes: list[str]
    processors: list[str]
    points: list[Point]
    #: The instance's own arcs, in the order of its flows or of its arcs' tables.
    arcs: list[tuple[int, int]]
    tables: list[NumberTable]
    values: dict[str, float | None]
    relaxations: dict[str, Relaxation]


def example_data(instance: Instance, keys: Iterable[str]) -> ExampleData:
    """With the relaxations of these bounds, and the exact values of all on the map."""
    exact = ExactValues(instance.graph)
    return {
        "size": size_words(instance),
        "processes": list(instance.processes),
        "processors": list(instance.processors),
        "points": list(positions_of(instance)),
        "arcs": [(arc.source, arc.target) for arc in instance.arcs],
        "tables": number_tables(instance),
        "values": {key: exact[key] for key in MAPPED},
        "relaxations": {key: relaxation(instance, key) for key in keys},
    }
