"""The figures that a chapter or a slide can name."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from qsapviz.model import InputError, Instance
from qsapviz.reduction import Move
from qsapviz.resources import LESSON
from qsapviz.search.record import Record
from qsapviz.views.bounds.shares import shares_data
from qsapviz.views.dominance.order import map_data
from qsapviz.views.lesson import beyond, labels, reducing, relaxing, searching
from qsapviz.views.lesson.instances import best_mapping, greedy_mapping, instance_named, optimum
from qsapviz.views.losses import losses_picture
from qsapviz.views.obstacle import obstacle_picture
from qsapviz.views.placing import placing
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import packed
from qsapviz.views.player.multiplier import multiplier_data

Data = Mapping[str, Any]


class Figure(NamedTuple):
    """``kind`` is a key of ``KINDS`` in ``web/lesson/figure.js``, and ``make`` gives its data from the instance."""

    title: str
    kind: str
    instance: str
    make: Callable[[Instance], Data]


class FigureData(TypedDict):
    kind: str
    data: Data


def _steps(
    first: int, last: int, show: str = "reductions", order: Sequence[Move] = ()
) -> Callable[[Instance], Data]:
    """Some steps of a run in the player. A negative step counts from the end."""

    def make(instance: Instance) -> Data:
        known = Record(instance.graph).offered(best_mapping(instance), optimum(instance), "search")
        return {"run": packed(playback_for(instance, show, order), known=known), "range": [first, last]}

    return make


def _kite_steps(first: int, last: int) -> Callable[[Instance], Data]:
    return _steps(first, last, order=labels.KITE_ORDER)


def _zero_one(instance: Instance) -> Data:
    return {**placing(instance, start=best_mapping(instance)), "zeroOne": True}


FIGURES = {
    "place": Figure("Place the processes", "placing", "camera", lambda x: placing(x, best_mapping(x))),
    "clusters": Figure(
        "Clustering", "placing", "clustering", lambda x: placing(x, best_mapping(x), greedy_mapping(x))
    ),
    "greedy": Figure("Dots and lines", "choosing", "path", partial(labels.choosing, height=12)),
    "by-hand": Figure("A path, by hand", "byHand", "path", labels.by_hand),
    "kite": Figure("A triangle with a tail", "choosing", "kite", partial(labels.choosing, height=18)),
    "tail": Figure("Tail", "player", "kite", _kite_steps(1, 1)),
    "series": Figure("Series", "player", "kite", _kite_steps(2, 2)),
    "parallel": Figure("Parallel", "player", "kite", _kite_steps(3, 3)),
    "recovery": Figure("Getting the mapping back", "player", "kite", _kite_steps(4, -2)),
    "invariant": Figure("The invariant", "invariant", "kite", labels.invariant),
    "any-order": Figure("Any order will do", "anyOrder", "ladder", reducing.any_order),
    "stuck": Figure("Stuck in any order", "anyOrder", "hidden", reducing.any_order),
    "obstacle": Figure(
        "A hidden K4", "obstacle", "hidden", lambda x: {**obstacle_picture(x), "sentence": ""}
    ),
    "add-arcs": Figure("At most 2n − 3 arcs", "addArcs", "five", reducing.add_arcs),
    "fix": Figure("Fixing a process", "fixing", "four", labels.fixing),
    "branch": Figure("Branch and bound by hand", "branching", "four", searching.branching),
    "tree-sizes": Figure("A better bound, a smaller tree", "treeSizes", "seven", searching.tree_sizes),
    "drop": Figure("Dropping arcs", "dropping", "four", partial(relaxing.splits, bound="tree")),
    "parts": Figure("Two parts", "parts", "four", partial(relaxing.splits, bound="red_p")),
    "glue": Figure("Gluing copies", "player", "four", _steps(-1, -1, "red_p")),
    "losses": Figure(
        "Where the gap is lost",
        "losses",
        "four",
        lambda x: losses_picture(x, "red", {"Optimum": best_mapping(x)}),
    ),
    "li-step": Figure("An L-I step", "player", "four", _steps(1, 1)),
    "two-places": Figure("A process in two places", "twoPlaces", "four", relaxing.two_places),
    "zero-one": Figure(
        "The model's zeros and ones",
        "placing",
        "camera",
        _zero_one,
    ),
    "multiplier": Figure(
        "One multiplier", "multiplier", "tug", partial(multiplier_data, show="curve", process="c")
    ),
    "climb": Figure("Climbing by hand", "multiplier", "climb", multiplier_data),
    "multiplier-map": Figure(
        "Theorem 4.1", "multiplier", "three-ways", partial(multiplier_data, show="map", process="c")
    ),
    "shares": Figure("LP's shares", "shares", "triangle", lambda x: {**shares_data(x), "height": 260}),
    "map": Figure(
        "Which bound beats which", "map", "four", lambda _: {**map_data(None), "pair": ["tree", "li_red"]}
    ),
    "tables": Figure("The paper's tables", "tables", "four", lambda _: beyond.tables()),
    "prices": Figure("A price", "prices", "crowd", beyond.prices),
    "wide": Figure("A wider reduction", "wide", "four", labels.wide),
    "arrows": Figure("Processes as arrows", "arrows", "triangle", lambda x: {"names": x.processes}),
}


@cache
def figure_data(name: str, folder: Path = LESSON) -> FigureData:
    """Plain data for ``mountFigure``. ``folder`` may hold instances to use in place of the Lesson's own."""
    if name not in FIGURES:
        raise InputError(f"There is no figure '{name}'. The figures are {', '.join(FIGURES)}.")
    figure = FIGURES[name]
    instance, usual = instance_named(figure.instance, folder), instance_named(figure.instance)
    if figure.kind != "placing" and (instance.p != usual.p or _ends(instance) != _ends(usual)):
        raise InputError(
            f"{figure.instance}.json does not suit the figure '{name}': its costs and names may change, "
            "but not its arcs or its number of processors."
        )
    return {"kind": figure.kind, "data": figure.make(instance)}


def _ends(instance: Instance) -> list[list[int]]:
    return instance.graph.ends.tolist()
