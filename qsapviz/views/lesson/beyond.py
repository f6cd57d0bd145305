"""Data for the figures of the paper's tables and of a price (``web/lesson/beyond.js``)."""

from typing import TypedDict

import numpy as np

from qsapviz.experiments.printed import BOUNDS
from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import Instance
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.reduction import execute, make_plan
from qsapviz.views.dots import Dots, dots
from qsapviz.views.lesson.instances import optimum

#: The paper's tables for 50 processes, by number: a short name, and how the costs were drawn.
_TABLES = {
    1: (
        "Balanced costs",
        "Table 1: processors in a grid, and execution about as dear as communication.",
    ),
    3: (
        "Small execution costs",
        "Table 3: processors in a grid, small execution costs, and sharing charged.",
    ),
    5: ("Random tables", "Table 5: form (1.2), with every cost drawn at random between 0 and 10."),
}
_PROCESSORS = 8
#: The slider's prices.
_PRICES = np.arange(0, 9.5, 0.5)


class Density(TypedDict):
    arcs: int
    values: tuple[float, ...]


class Printed(TypedDict):
    name: str
    recipe: str
    rows: list[Density]


class Tables(TypedDict):
    names: list[str]
    kinds: list[Printed]


class Priced(TypedDict):
    price: float
    mapping: list[int]
    load: float
    value: float
    bound: float


class Prices(Dots):
    capacity: float
    optimum: float
    states: list[Priced]


def tables() -> Tables:
    def rows(table: int) -> list[Density]:
        return [{"arcs": m, "values": values} for (m, p), values in BOUNDS[table].items() if p == _PROCESSORS]

    kinds: list[Printed] = [
        {"name": name, "recipe": recipe, "rows": rows(k)} for k, (name, recipe) in _TABLES.items()
    ]
    return {"names": list(BOUND_NAMES.values()), "kinds": kinds}


def prices(instance: Instance) -> Prices:
    """For a reducible graph in which only the first processor has a capacity."""
    graph = instance.graph
    plan, loads, capacity = make_plan(graph), loads_of(graph), float(capacities_of(graph)[0])

    def at(price: float) -> Priced:
        u = graph.u.copy()
        u[:, 0] += price * loads
        run = execute(graph, plan, u)
        mapping = run.mapping()
        load = float(loads[mapping == 0].sum())
        bound = run.value - price * capacity
        return {"price": price, "mapping": mapping.tolist(), "load": load, "value": run.value, "bound": bound}

    states = [at(price) for price in _PRICES.tolist()]
    return {**dots(instance), "capacity": capacity, "optimum": optimum(instance), "states": states}
