"""An instance as the user gave it: named processes and processors, costs, and arcs in input order."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qsapviz.model.capacity import checked_capacities, checked_loads
from qsapviz.model.errors import InputError
from qsapviz.model.graph import CostGraph, flow_table, table_weights
from qsapviz.model.limits import MAX_MAGNITUDE, check_size
from qsapviz.model.numbers import Floats, cost_array
from qsapviz.model.topology import Point, Topology


class Arc(NamedTuple):
    """Communication from one process to another: a flow, or a table of costs.

    Parameters
    ----------
    source, target : int
        Indices into the instance's ``processes``. They are equal for a self-flow.
    flow : float, optional
        It costs ``flow * distance[r, s]`` with the source on processor r and the target on s.
    cost : p × p array, optional
        In place of a flow: the cost for each pair of processors, with the source's on the rows.

    Examples
    --------
    >>> import qsapviz
    >>> qsapviz.Arc(0, 1, flow=2)
    Arc(source=0, target=1, flow=2, cost=None)
    """

    source: int
    target: int
    flow: float | None = None
    cost: Floats | None = None


@dataclass(frozen=True, eq=False)
class Instance:
    """A problem: place each of n processes on one of p processors, at least cost.

    A mapping costs ``constant``, each process's execution cost, and each arc's cost for the processors of its ends.
    A cost of ``inf`` forbids a choice. An instance is checked when it is made and never changes, and its arrays are
    read-only: use ``dataclasses.replace`` for a changed copy.

    Parameters
    ----------
    processes, processors : sequence of str
        The names, which must differ. Everything else refers to them by index.
    execution : n × p array
        ``execution[i, r]`` is what process i costs on processor r.
    arcs : sequence of Arc
        As given: a pair may have several, in either direction. `arc_table` gives the costs of one.
    distance : p × p array, optional
        Needed if an arc has a flow. It need not be symmetric, nor 0 on the diagonal.
    name, description : str
        For people to read.
    constant : float
        Added to every mapping's cost.
    positions : sequence of (x, y), optional
        Where the processes are drawn, in units of about one arc, y downwards.
    topology : Topology, optional
        How the processors are drawn and edited. Costs come from ``distance`` alone.
    upper_bound : float, optional
        The total from which a WCSP or CFN file allows no mapping. It is reported, not enforced.
    loads, capacities : sequence of float, optional
        A load for each process, and a limit (``inf`` or None for none) on each processor's total. Each becomes None
        where it says no more than the default: loads of 1, and no limit.

    Attributes
    ----------
    n, p : int
        The numbers of processes and of processors.
    graph : CostGraph
        The same costs with one arc for each joined pair, which is the easier form for a bound: ``graph.u`` (n × p,
        self-flows included), ``graph.ends`` (m × 2), ``graph.table(k)`` (p × p) and ``graph.constant``.

    Raises
    ------
    InputError
        If a name is empty or repeated, a table has the wrong shape, or a cost is NaN or ``-inf``.

    Examples
    --------
    >>> import qsapviz
    >>> pair = qsapviz.Instance(
    ...     processes=("a", "b"),
    ...     processors=("P0", "P1"),
    ...     execution=[[1, 4], [5, 1]],
    ...     arcs=[qsapviz.Arc(0, 1, flow=2)],
    ...     distance=[[0, 1], [1, 0]],
    ... )
    >>> pair.arc_table(pair.arcs[0]).tolist()
    [[0.0, 2.0], [2.0, 0.0]]

    The simplest bound lets every process and every arc have its own least cost:

    >>> def least_costs(instance):
    ...     on_arcs = sum(instance.arc_table(arc).min() for arc in instance.arcs)
    ...     return float(instance.constant + instance.execution.min(axis=1).sum() + on_arcs)
    >>> least_costs(pair), qsapviz.solve(pair).cost
    (2.0, 4.0)
    """

    processes: tuple[str, ...]
    processors: tuple[str, ...]
    execution: Floats
    arcs: tuple[Arc, ...] = ()
    distance: Floats | None = None
    name: str = "untitled"
    description: str = ""
    constant: float = 0.0
    positions: tuple[Point, ...] | None = None
    topology: Topology | None = None
    upper_bound: float | None = None
    loads: Floats | None = None
    capacities: Floats | None = None

    def __post_init__(self) -> None:
        n, p = len(self.processes), len(self.processors)
        check_size(n, len(self.arcs), p)
        checked: dict[str, object] = {
            "processes": _names(self.processes, "process"),
            "processors": _names(self.processors, "processor"),
            "execution": cost_array(self.execution, (n, p), "The execution costs"),
            "arcs": tuple(self._checked_arc(k, arc) for k, arc in enumerate(self.arcs)),
            "constant": float(self.constant),
        }
        checked["loads"] = checked_loads(self.loads, self.processes)
        checked["capacities"] = checked_capacities(self.capacities, self.processors)
        if self.distance is not None:
            checked["distance"] = cost_array(self.distance, (p, p), "The distances")
        if self.positions is not None:
            points = cost_array(self.positions, (n, 2), "The positions")
            if np.isinf(points).any():
                raise InputError("The positions must be finite.")
            checked["positions"] = tuple((x, y) for x, y in points.tolist())
        if self.topology is not None and self.topology.size != p:
            raise InputError(f"The topology has {self.topology.size} processors but the instance has {p}.")
        if not abs(self.constant) <= MAX_MAGNITUDE:
            raise InputError(f"The constant cost must be a finite number, not {self.constant}.")
        if self.upper_bound is not None:
            if not abs(self.upper_bound) <= MAX_MAGNITUDE:
                raise InputError(f"The upper bound must be a finite number, not {self.upper_bound}.")
            checked["upper_bound"] = float(self.upper_bound)
        for field, value in checked.items():
            object.__setattr__(self, field, value)

    def _checked_arc(self, k: int, arc: Arc) -> Arc:
        source, target, flow, cost = arc
        if not (0 <= source < self.n and 0 <= target < self.n):
            raise InputError(f"Arc {k + 1} joins a process that does not exist.")
        if cost is None and flow is not None and self.distance is not None and abs(flow) <= MAX_MAGNITUDE:
            return Arc(int(source), int(target), float(flow))
        where = f"Arc {k + 1} ({self.processes[source]} → {self.processes[target]})"
        if (flow is None) == (cost is None):
            raise InputError(f"{where} needs either a flow or a cost table.")
        if cost is not None:
            return Arc(
                int(source), int(target), None, cost_array(cost, (self.p, self.p), f"{where}: the costs")
            )
        if self.distance is None:
            raise InputError(f"{where} has a flow, so the instance needs distances between its processors.")
        raise InputError(f"{where}: the flow must be a finite number (up to {MAX_MAGNITUDE:g}), not {flow}.")

    @property
    def n(self) -> int:
        """The number of processes."""
        return len(self.processes)

    @property
    def p(self) -> int:
        """The number of processors."""
        return len(self.processors)

    @property
    def capacitated(self) -> bool:
        """Whether any processor has a limit."""
        return self.capacities is not None

    @cached_property
    def graph(self) -> CostGraph:
        """The simple graph that bounds and search use: one arc for each joined pair, in input order."""
        return self._cost_graph(keep_parallel=False)

    @cached_property
    def multigraph(self) -> CostGraph:
        """The graph that the stepper reduces: repeated pairs stay parallel arcs.

        As in the paper, a flow and the flow in the opposite direction make one arc.
        """
        joining = sum(arc.source != arc.target and arc.flow != 0 for arc in self.arcs)
        return self.graph if joining == self.graph.m else self._cost_graph(keep_parallel=True)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that are equal in every field: a key for caches."""
        digest = hashlib.sha256()
        plain = (self.processes, self.processors, self.name, self.description, self.constant, self.positions)
        digest.update(ascii((plain, self.topology, [arc[:3] for arc in self.arcs])).encode())
        for array in (self.execution, self.distance, *(arc.cost for arc in self.arcs)):
            digest.update(b"-" if array is None else array.tobytes())
        if self.upper_bound is not None:
            digest.update(repr(self.upper_bound).encode())
        for mark, array in ((b"loads", self.loads), (b"capacities", self.capacities)):
            digest.update(b"" if array is None else mark + array.tobytes())
        return digest.hexdigest()[:24]

    def arc_table(self, arc: Arc) -> Floats:
        """What an arc costs on each pair of processors, whether it has a flow or a table.

        Parameters
        ----------
        arc : Arc
            One of ``arcs``.

        Returns
        -------
        p × p array
            Entry ``[r, s]`` is for the source on r and the target on s. A self-flow pays only the diagonal.

        Examples
        --------
        >>> import qsapviz
        >>> one = qsapviz.Instance(["a", "b"], ["P0"], [[0], [0]], [qsapviz.Arc(0, 1, flow=2)], distance=[[3]])
        >>> one.arc_table(one.arcs[0]).tolist()
        [[6.0]]
        """
        if arc.cost is not None:
            return arc.cost
        assert arc.flow is not None and self.distance is not None
        return flow_table(arc.flow, self.distance)

    def _groups(self, keep_parallel: bool) -> list[list[Arc]]:
        """The input arcs that make up each arc of the graph."""
        groups: list[list[Arc]] = []
        open_group: dict[tuple[int, int], list[Arc]] = {}
        for arc in self.arcs:
            i, j = arc.source, arc.target
            if i == j or arc.flow == 0:
                continue
            if not keep_parallel:
                group = open_group.setdefault((min(i, j), max(i, j)), [])
            elif arc.flow is None:
                group = []
            elif not (group := open_group.pop((j, i), [])):
                open_group[i, j] = group
            if not group:
                groups.append(group)
            group.append(arc)
        return groups

    def _cost_graph(self, keep_parallel: bool) -> CostGraph:
        u = self.execution.copy()
        for arc in self.arcs:
            if arc.source == arc.target:
                u[arc.source] += np.diag(self.arc_table(arc))

        finite = self.distance is not None and bool(np.isfinite(self.distance).all())
        groups = self._groups(keep_parallel)
        flows = [[0.0, 0.0] for _ in groups]
        table_of = np.full(len(groups), -1, dtype=np.int64)
        tabled = [a for a, group in enumerate(groups) if not finite or any(x.flow is None for x in group)]
        table_of[tabled] = np.arange(len(tabled))
        tables = np.zeros((len(tabled), self.p, self.p))
        for a, group in enumerate(groups):
            for arc in group:
                backwards = arc.source != group[0].source
                flows[a][backwards] += arc.flow or 0.0
                if table_of[a] >= 0:
                    tables[table_of[a]] += self.arc_table(arc).T if backwards else self.arc_table(arc)

        flow_array = np.array(flows).reshape(-1, 2)
        weights = flow_array.sum(axis=1)
        general = [a for a in tabled if any(arc.flow is None for arc in groups[a])]
        weights[general] = table_weights(tables)[table_of[general]]
        flow_array[general] = 0.0
        return CostGraph(
            u=u,
            ends=np.array([group[0][:2] for group in groups], dtype=np.int64).reshape(-1, 2),
            flows=flow_array,
            table_of=table_of,
            tables=tables,
            distance=np.array(self.distance) if finite else np.zeros((self.p, self.p)),
            weights=weights,
            constant=self.constant,
            loads=self.loads,
            capacities=self.capacities,
        )


def _names(names: tuple[str, ...], kind: str) -> tuple[str, ...]:
    if len(names) == 0:
        raise InputError(f"An instance needs at least one {kind}.")
    for k, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"The name of {kind} {k + 1} must be text and not empty.")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"The {kind} name '{name}' is used {count} times; names must differ.")
    return tuple(names)
