"""Drawings of the graph for ``web/player/drawing.js``, cut down to what is legible.

A panel has ``nodes`` as [id, name, x, y, marks], ``arcs`` as [id, a, b, text, look], and the nodes in ``focus``.
Its ``shares`` are those arcs' flows as shares of the largest, which their widths show.
One that is coloured by a mapping has the loads as ``placing``, if there are capacities to set them against.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from qsapviz.model import Instance, Ints
from qsapviz.model.topology import Point
from qsapviz.views.layout import auto_layout, positions_of
from qsapviz.views.picture import MOST_ARC_TEXTS, MOST_ARCS, MOST_NODES, arc_text, flow_shares
from qsapviz.views.player.mapped import occupancy
from qsapviz.views.player.playable import Data
from qsapviz.words.shortening import short_names

#: Arcs with these looks are left out first, down to this many.
_BACKGROUND, _MOST_BACKGROUND = ("plain", "waiting", "dropped", "wider"), 120
_CLOSE_UP = 30

Arcs = Sequence[int] | Ints


class Layer(NamedTuple):
    """Arcs with one look. They are the graph's, or else have these ``ends``."""

    look: str
    arcs: Arcs
    ends: Sequence[tuple[int, int]] | None = None


class Canvas:
    """``points`` are where the processes stand, or None if they are too many to draw."""

    def __init__(self, instance: Instance, positions: Sequence[Point] | None = None) -> None:
        self.instance, self.graph = instance, instance.graph
        self.points = (positions or positions_of(instance)) if instance.n <= MOST_NODES else None
        self.names = short_names(instance.processes, 60)
        self._shares = flow_shares(self.graph)
        self._suited: dict[bytes, Canvas] = {}

    def suited_to(self, arcs: Ints) -> "Canvas":
        """Places for these arcs alone, where the graph is so dense that its own layout would tangle them."""
        if self.points is None or self.graph.m <= MOST_ARCS:
            return self
        if (key := arcs.tobytes()) not in self._suited:
            self._suited[key] = Canvas(
                self.instance, auto_layout(self.graph.n, self.graph.ends[arcs].tolist())
            )
        return self._suited[key]

    def whole(self, mapping: Ints | None = None) -> Data:
        arcs = np.argsort(-self.graph.weights, kind="stable")
        return drawing(self.panel([Layer("plain", arcs)], mapping=mapping))

    def panel(
        self,
        layers: Iterable[Layer],
        focus: Sequence[int] = (),
        marks: Mapping[int, Data] | None = None,
        mapping: Ints | None = None,
        title: str = "",
    ) -> Data:
        """Later layers lie on top. ``marks`` are nodes' ``look``, ``badge`` and ``colour``; -1 maps to nothing."""
        graph, layers = self.graph, list(layers)
        ids = np.concatenate([np.array(layer.arcs, np.int64) for layer in layers])
        ends = np.concatenate(
            [
                graph.ends[np.array(arcs, np.int64)]
                if ends is None
                else np.array(ends, np.int64).reshape(-1, 2)
                for _, arcs, ends in layers
            ]
        )
        owner = np.repeat(np.arange(len(layers)), [len(layer.arcs) for layer in layers])
        behind = np.array([layer.look in _BACKGROUND for layer in layers])[owner]
        kept, caption = np.ones(len(ids), np.bool_), ""
        if self.points is None:
            nodes = _around(focus, ends[~behind][::-1], ends, graph.n)
            kept = np.isin(ends[:, 0], nodes) & np.isin(ends[:, 1], nodes)
            caption = f"A close-up: {len(nodes)} of {graph.n:,} processes."
        if kept.sum() > (MOST_ARCS if self.points else 80):
            room = _MOST_BACKGROUND * (not (~behind).any()) if self.points else 30
            kept &= ~behind | (np.cumsum(kept & behind) <= room)
            kept &= np.cumsum(kept[::-1])[::-1] <= MOST_ARCS
            caption = caption or f"{kept.sum()} of {len(ids):,} arcs are drawn."
        if self.points is None:
            number = {node: k for k, node in enumerate(nodes)}
            pairs = [(number[a], number[b]) for a, b in ends[kept].tolist()]
            places = dict(zip(nodes, auto_layout(len(nodes), pairs), strict=True))
        else:
            places = dict(enumerate(self.points))

        def marked(i: int) -> Data:
            placed = {"on": int(mapping[i])} if mapping is not None and mapping[i] >= 0 else {}
            return placed | (marks or {}).get(i, {})

        limited = self.instance.capacitated
        written = kept.sum() <= MOST_ARC_TEXTS
        arcs, shares = [], []
        for arc, (a, b), k in zip(ids[kept].tolist(), ends[kept].tolist(), owner[kept].tolist(), strict=True):
            look, _, own_ends = layers[k]
            arcs.append([arc, a, b, arc_text(graph, arc) if written and own_ends is None else "", look])
            shares.append(self._shares[arc] if own_ends is None else None)
        return {
            "title": title,
            "nodes": [[i, self.names[i], x, y, marked(i)] for i, (x, y) in places.items()],
            "arcs": arcs,
            "shares": shares,
            "focus": [int(i) for i in focus if i in places],
            "caption": caption,
            "placing": occupancy(self.instance, mapping) if limited and mapping is not None else None,
        }

    def apart(self, arcs: Sequence[tuple[int, int, str, str]], points: Sequence[Point] | None = None) -> Data:
        """A panel of just these arcs (a, b, text, look). ``points`` follow the order in which nodes appear."""
        nodes = list(dict.fromkeys(node for arc in arcs for node in arc[:2]))
        points = points or auto_layout(len(nodes), [map(nodes.index, arc[:2]) for arc in arcs])
        return {
            "nodes": [[i, self.names[i], x, y, {}] for i, (x, y) in zip(nodes, points, strict=True)],
            "arcs": [[k, *arc] for k, arc in enumerate(arcs)],
            "focus": [],
        }


def drawing(*panels: Data, legend: Iterable[tuple[str, str]] = (), caption: str = "") -> Data:
    """``legend`` pairs an arc's look, or a badge, with its meaning; looks that are not drawn are left out."""
    used = {arc[4] for panel in panels for arc in panel["arcs"]}
    used |= {node[4].get("badge") for panel in panels for node in panel["nodes"]}
    return {
        "panels": panels,
        "legend": [entry for entry in legend if entry[0] in used],
        "caption": f"{caption} {panels[0]['caption']}".strip(),
    }


def _around(focus: Sequence[int], first: Ints, others: Ints, n: int) -> list[int]:
    """The nodes in focus and their nearest, reached over the ``first`` arcs where possible."""
    nodes = dict.fromkeys(list(map(int, focus))[: 2 * _CLOSE_UP])
    for ends in (first, others):
        while len(nodes) < _CLOSE_UP and len(ends):
            inside = np.zeros(n, np.bool_)
            inside[list(nodes) or ends[0, 0]] = True
            leaving = ends[inside[ends].sum(axis=1) == 1]
            if not len(leaving):
                break
            nodes.update(dict.fromkeys(leaving[: _CLOSE_UP - len(nodes)].ravel().tolist()))
    return list(nodes) or list(range(_CLOSE_UP))
