"""Results as DataFrames and NetworkX graphs, with the nodes that were read in place of their names."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from qsapviz.formats import node_names
from qsapviz.lower_bounds import Bounds
from qsapviz.model import InputError, Instance, Ints
from qsapviz.model.capacity import capacities_of, processor_loads
from qsapviz.notebook.origin import origin_of
from qsapviz.search import ALL_BOUND_NAMES, Progress, Solution
from qsapviz.words.wording import listed


def _seconds(result: Bounds | Solution) -> dict[str, float]:
    if isinstance(result, Solution):
        return result.bound_seconds
    return {key: bound.seconds for key, bound in result.details.items()}


def bounds_frame(result: Bounds | Solution) -> pd.DataFrame:
    values: Mapping[str, float | None] = result if isinstance(result, Bounds) else result.listed_bounds
    frame = pd.DataFrame(index=pd.Index(list(values), name="bound"))
    frame["name"] = [ALL_BOUND_NAMES[key] for key in values]
    frame["value"] = np.array(list(values.values()), dtype=float)
    if isinstance(result, Solution):
        frame["gap"] = result.cost - frame["value"] if result.cost < math.inf else math.nan
    frame["seconds"] = pd.Series(_seconds(result), dtype=float)
    frame.loc[frame["value"].isna(), "seconds"] = math.nan
    return frame


def mapping_frame(instance: Instance, mapping: Ints) -> pd.DataFrame:
    origin = origin_of(instance)
    communication = np.zeros(instance.n)
    for arc in instance.arcs:
        r, s = mapping[arc.source], mapping[arc.target]
        if arc.cost is not None:
            communication[arc.source] += arc.cost[r, s]
        elif arc.flow and instance.distance is not None:
            communication[arc.source] += arc.flow * instance.distance[r, s]
    columns = {
        "processor": [origin.processors[r] for r in mapping],
        "execution": instance.execution[np.arange(instance.n), mapping],
        "communication": communication,
    }
    # A tuple is one node, and not a row of a MultiIndex.
    return pd.DataFrame(columns, index=pd.Index(list(origin.nodes), name="process", tupleize_cols=False))


def loads_frame(instance: Instance, mapping: Ints) -> pd.DataFrame:
    columns = {
        "processes": np.bincount(mapping, minlength=instance.p),
        "load": processor_loads(instance, mapping),
        "capacity": capacities_of(instance),
    }
    processors = list(origin_of(instance).processors)
    return pd.DataFrame(columns, index=pd.Index(processors, name="processor", tupleize_cols=False))


def history_frame(history: Sequence[Progress]) -> pd.DataFrame:
    kinds = {"seconds": float, "nodes": "int64", "lower_bound": float, "cost": float}
    return pd.DataFrame(list(history), columns=Progress._fields).astype(kinds)


def graph_with(
    instance: Instance, assignment: Mapping[Hashable, Hashable], graph: Any, attribute: str
) -> Any:
    """A copy of ``graph``, or else the instance's own graph, with each node's processor as an attribute."""
    if graph is None:
        graph = _graph_of(instance)
    elif not isinstance(graph, nx.Graph):
        raise InputError(f"to_networkx takes a NetworkX graph or nothing, not a {type(graph).__name__}.")
    if not all(node in assignment for node in graph):
        # The graph went through a file, or the instance is a copy, so only the names are left to go by.
        by_name, names = dict(zip(instance.processes, assignment.values(), strict=True)), node_names(graph)
        if strangers := [name for name in names.values() if name not in by_name]:
            raise InputError(
                f"The instance has no process for {listed(strangers)}. Is this the graph that was solved?"
            )
        assignment = {node: by_name[name] for node, name in names.items()}
    result = graph.copy()
    nx.set_node_attributes(result, {node: {attribute: assignment[node]} for node in graph})
    return result


def _graph_of(instance: Instance) -> Any:
    nodes = origin_of(instance).nodes
    parallel = len({arc[:2] for arc in instance.arcs}) < len(instance.arcs)
    graph = (nx.MultiDiGraph if parallel else nx.DiGraph)(name=instance.name)
    graph.add_nodes_from(nodes)
    graph.add_edges_from(
        (nodes[i], nodes[j], {"flow": flow} if cost is None else {"cost": cost})
        for i, j, flow, cost in instance.arcs
    )
    return graph
