"""A mapping's traffic on the processors' network: the route of each flow, and the load of each link."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from qsapviz.model import Instance, Ints, format_number, traffic
from qsapviz.model.topology import Link, Topology, preset
from qsapviz.teaching.narration import named
from qsapviz.views.layout import processor_drawing
from qsapviz.words.shortening import short_names

_MOST_DIRECT = 28


def compact(amount: float, figures: int = 4) -> str:
    """A number to be written on a link: whole up to so many figures, and then in thousands or more."""
    if abs(amount) >= 10**figures:
        for unit, size in (("k", 1e3), ("M", 1e6), ("G", 1e9)):
            if abs(amount) < 999.5 * size:
                return f"{amount / size:.{0 if abs(amount) >= 10 * size else 1}f}{unit}"
    return format_number(round(amount) if 100 <= abs(amount) < 1e4 else float(f"{amount:.3g}"))


class Network:
    """Flows follow shortest routes over links. Without links, or without flows, traffic goes ``direct``."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._processes, self._processors = (
            short_names(instance.processes),
            short_names(instance.processors, 12),
        )
        drawn = processor_drawing(instance)
        self.in_flows = all(arc.cost is None for arc in instance.arcs)
        topology = instance.topology or Topology(drawn["points"], tuple(Link(*x) for x in drawn["links"]))
        self.links = [(min(a, b), max(a, b)) for a, b, _ in topology.links]
        # A link of no length would let a route go round in circles.
        least = 1e-6 * (max((link.length for link in topology.links), default=0) or 1)
        links = tuple(link._replace(length=max(link.length, least)) for link in topology.links)
        far = Topology(topology.positions, links, same_processor=0).distances()
        self.direct = not (self.in_flows and links and (instance.topology or self._explains(far)))
        self._next = np.tile(np.arange(instance.p), (instance.p, 1))
        if self.direct:
            return
        near = defaultdict(list)
        for a, b, length in links:
            level = abs(topology.positions[a][1] - topology.positions[b][1])
            near[a].append((level, b, length))
            near[b].append((level, a, length))
        for r, ways in near.items():
            for _, there, length in sorted(ways, reverse=True):
                onwards = (far[there] < far[r]) & np.isclose(length + far[there], far[r], rtol=1e-9, atol=0)
                self._next[r, onwards] = there
        columns, rows = (np.ptp(topology.positions, axis=0) + 1).astype(int).tolist()
        mesh = preset("mesh", (rows, columns)) if rows * columns == instance.p else topology
        self._grid = (
            mesh is not topology and min(rows, columns) > 1 and set(mesh.links) == set(topology.links)
        )
        self._grid = self._grid and np.array_equal(mesh.positions, topology.positions)

    def _explains(self, hops: np.ndarray) -> bool:
        """Whether the instance's distances are a multiple of the number of links."""
        apart, distance = ~np.eye(len(hops), dtype=np.bool_), self.instance.distance
        if distance is None or np.isinf(hops).any():
            return False
        return bool(np.allclose(distance[apart], hops[apart] * distance[self.links[0]]))

    def route(self, r: int, s: int) -> list[int]:
        """The processors on the way from r to s, with both of those."""
        stops = [r]
        while stops[-1] != s:
            stops.append(int(self._next[stops[-1], s]))
        return stops

    def loads(self, mapping: Ints) -> dict[str, Any]:
        """``links`` as [a, b, share of the heaviest, text], the traffic ``inside`` each processor, and words."""
        amounts, distance = traffic(self.instance, mapping), self.instance.distance
        free = np.zeros(amounts.shape, np.bool_)
        if self.direct and self.in_flows and distance is not None:
            free = (distance == 0) & (amounts != 0) & ~np.eye(len(amounts), dtype=np.bool_)
        carried: dict[tuple[int, int], float] = dict.fromkeys(() if self.direct else self.links, 0.0)
        for r, s in np.argwhere((amounts != 0) & ~free).tolist():
            for a, b in pairwise(self.route(r, s)):
                pair = (min(a, b), max(a, b))
                carried[pair] = carried.get(pair, 0.0) + float(amounts[r, s])
        pairs = sorted(carried, key=lambda pair: -abs(carried[pair]))
        heaviest = max((abs(x) for x in carried.values() if np.isfinite(x)), default=0) or 1.0
        what = "flow" if self.in_flows else "cost"
        if self.direct:
            why = "There are distances but no links" if self.in_flows else "Arcs have cost tables, not flows"
            cut = f" (the {_MOST_DIRECT} largest)" * (len(pairs) > _MOST_DIRECT)
            routing = f"{why}, so each line is the {what} between two processors{cut}."
            routing += " Flows at distance 0 cost nothing and have no line." * bool(free.any())
            pairs = pairs[:_MOST_DIRECT]
        else:
            way = ": along its row first, then along the column" * self._grid
            routing = f"Each flow takes a shortest route{way}. A link's number is the flow that it carries."
        figures = 4 if self.instance.p <= 16 else 3
        inside = [compact(x, figures) if x else "" for x in np.diag(amounts).tolist()]
        local = f" ↻ is the {what} inside a processor." * any(inside)
        return {
            "title": "The mapping on the processors",
            "routing": f"{routing}{local} Point at an arc to see its route.",
            "direct": self.direct,
            "inside": inside,
            "links": [
                [
                    *pair,
                    min(1.0, abs(carried[pair]) / heaviest),
                    compact(carried[pair], figures) if carried[pair] else "",
                ]
                for pair in pairs
            ],
        }

    def arc(self, arc: int, mapping: Ints, cost: float) -> dict[str, Any]:
        """An arc's ``routes``, one for each direction in which it flows, and its cost in words."""
        instance, graph = self.instance, self.instance.graph
        i, j = graph.ends[arc].tolist()
        r, s = int(mapping[i]), int(mapping[j])
        ways = [(flow, *way) for flow, way in zip(graph.flows[arc], ((r, s), (s, r)), strict=True) if flow]
        routes = [self.route(a, b) for _, a, b in ways] or [self.route(r, s)]
        if ways and instance.distance is not None:
            far = instance.distance
            terms = [f"flow {format_number(f)} × distance {format_number(far[a, b])}" for f, a, b in ways]
            paid = f"{' + '.join(terms)} = {format_number(cost)}"
        else:
            paid = f"its table gives {format_number(cost)}"
        names = [[self._processors[stop] for stop in route] for route in routes]
        where = f"inside {names[0][0]}" if r == s else "along " + " and ".join(map(" → ".join, names))
        name = f"{named(self._processes[i])}–{named(self._processes[j])}"
        return {"routes": routes, "text": f"{name}: {paid}, {where}."}
