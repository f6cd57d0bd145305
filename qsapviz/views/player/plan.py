"""Costs and plans of reductions as plain data, for ``web/plan.js``, which runs them where there is no server."""

from typing import TypedDict

from qsapviz.model import CostGraph
from qsapviz.reduction import Plan
from qsapviz.views.player.packing import pack


class ArcData(TypedDict):
    a: int
    b: int
    flows: list[float]  # from a to b, and back
    table: int  # its place in ``tables``, or -1 if the flows give its label


class CostsData(TypedDict):
    p: int
    constant: float
    execution: str
    distance: str
    tables: str
    arcs: list[ArcData]


class PlanData(TypedDict):
    steps: list[list[int]]
    roots: list[int]


def costs_data(graph: CostGraph) -> CostsData:
    arcs = zip(graph.ends.tolist(), graph.flows.tolist(), graph.table_of.tolist(), strict=True)
    return {
        "p": graph.p,
        "constant": graph.constant,
        "execution": pack(graph.u),
        "distance": pack(graph.distance),
        "tables": pack(graph.tables),
        "arcs": [{"a": a, "b": b, "flows": flows, "table": table} for (a, b), flows, table in arcs],
    }


def plan_data(plan: Plan) -> PlanData:
    """The plan must be exact: one with no L-I step, which leaves no arc."""
    return {"steps": plan.code.tolist(), "roots": list(plan.roots)}
