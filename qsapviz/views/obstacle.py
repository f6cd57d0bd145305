"""The K4 that stops the reductions, as data for ``web/obstacle.js``."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import TypedDict

from qsapviz.lower_bounds.obstacles import K4, find_k4, stuck_k4
from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import ShrinkingGraph
from qsapviz.teaching.narration import named
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.words.shortening import short_names

#: Where the graph is too large to draw, a path is sent with so many processes from each end.
_KEPT_AT_AN_END = 4
#: A run may be stuck thousands of times, so it looks for a small K4 only briefly.
_STARTS_IN_A_RUN = 3


class ObstacleData(TypedDict):
    """``nodes`` are (id, name, x, y), and ``arcs`` are the ends of those that are not in the K4.
    Processes that reductions have removed are ``gone``.

    ``paths`` are as a ``K4`` has them, less the ``omitted`` processes of each; with no ``corners`` there is no K4.
    ``refused`` is the arc that would complete it. If the graph is not ``drawn``, only the K4's processes are given.
    """

    nodes: list[tuple[int, str, float, float]]
    arcs: list[tuple[int, int]]
    gone: Sequence[int]
    drawn: bool
    corners: Sequence[int]
    paths: list[list[int]]
    omitted: list[int]
    refused: tuple[int, int] | None
    sentence: str
    caption: str


def obstacle_picture(
    instance: Instance,
    arcs: Sequence[int] | None = None,
    positions: Sequence[Point] | None = None,
    refused: int | None = None,
) -> ObstacleData:
    """A K4 among these arcs of ``instance.graph``, by default all, and the ``refused`` one."""
    graph = instance.graph
    chosen = [*(range(graph.m) if arcs is None else arcs), *([] if refused is None else [refused])]
    ends = [] if refused is None else graph.ends[refused].tolist()
    points = (positions or positions_of(instance)) if instance.n <= MOST_NODES else None
    pairs = [(i, j) for i, j in graph.ends[chosen].tolist()]
    k4 = find_k4(graph, chosen, ends)
    return obstacle_data(instance, k4, pairs, points, refused=(ends[0], ends[1]) if ends else None)


def stuck_picture(
    instance: Instance, state: ShrinkingGraph, points: Sequence[Point] | None, at: int | None = None
) -> ObstacleData:
    """A K4 in a graph that is stuck part-way through its reduction; before an L-I step ``at`` a process, near that."""
    start = state.least_degree_node() if at is None else at
    k4 = stuck_k4(lambda i: state.incident[i].values(), [start], starts=_STARTS_IN_A_RUN)
    gone = [i for i, removed in enumerate(state.removed) if removed] if points else []
    data = obstacle_data(instance, k4, islice(state.ends.values(), MOST_ARCS + 1), points, gone)
    if at is not None:
        data["sentence"] = f"Before this step, {data['sentence']}"
    return data


def obstacle_data(
    instance: Instance,
    k4: K4 | None,
    pairs: Iterable[tuple[int, int]],
    points: Sequence[Point] | None,
    gone: Sequence[int] = (),
    refused: tuple[int, int] | None = None,
) -> ObstacleData:
    """``pairs`` are the graph's arcs; with no ``points`` it is not drawn."""
    names = short_names(instance.processes, 60)
    whole = list(k4.paths) if k4 else []
    paths = whole if points else [_abridged(path, refused or ()) for path in whole]
    own = {frozenset(pair) for path in whole for pair in pairwise(path)}
    pairs = list(pairs) if points else []
    if points:
        nodes = [(i, names[i], *points[i]) for i in range(instance.n)]
    else:
        nodes = [(i, names[i], 0.0, 0.0) for i in sorted({i for path in paths for i in path})]
    return {
        "nodes": nodes,
        "arcs": [pair for pair in pairs if frozenset(pair) not in own] if len(pairs) <= MOST_ARCS else [],
        "gone": gone,
        "drawn": points is not None,
        "corners": k4.corners if k4 else (),
        "paths": paths,
        "omitted": [len(before) - len(after) for before, after in zip(whole, paths, strict=True)],
        "refused": refused,
        "sentence": _sentence(instance, k4) if k4 else "There is no K4 here, so the graph is reducible.",
        "caption": "The other arcs are too many to draw." if len(pairs) > MOST_ARCS else "",
    }


def _sentence(instance: Instance, k4: K4) -> str:
    a, b, c, d = (named(short_names(instance.processes)[i]) for i in sorted(k4.corners))
    if all(len(path) == 2 for path in k4.paths):
        joined = "every two of them are joined by an arc."
    else:
        joined = "every two are joined by a path of their own, which Series can only shorten to an arc."
    return (
        f"{a}, {b}, {c} and {d} are the corners of a K4: {joined} So each corner keeps at least three neighbours, "
        "where Tail and Series need one or two."
    )


def _abridged(path: list[int], refused: Sequence[int]) -> list[int]:
    """The processes near the path's ends, and those of the refused arc."""
    return [i for k, i in enumerate(path) if min(k, len(path) - 1 - k) < _KEPT_AT_AN_END or i in refused]
