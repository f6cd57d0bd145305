"""The methods that can be stepped through, and the one way to get a run of any of them.

A run is named by a ``show`` text: a method's key, then any choices that differ from the usual ones, as in
``red_p,order=lightest``. Links, lectures and ``qsapviz export --show`` all hold that text.
"""

import importlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.model import InputError, Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.reduction.trace import Trace
from qsapviz.views.player.choices import Show
from qsapviz.views.player.playable import Playable
from qsapviz.views.player.playback import Playback

if TYPE_CHECKING:
    from qsapviz.search.record import Record


class Method(NamedTuple):
    """``story`` is the module and class under ``stories`` that tells it; ``choices`` are those it takes."""

    title: str
    idea: str
    story: str = ""
    choices: tuple[str, ...] = ()


_ARCS, _PARTS, _ASCENT = ("order", "seed"), ("order", "seed", "place"), ("parts", "start", "iterations")

DEFAULT = "reductions"
METHODS = {
    DEFAULT: Method("Reductions", "shrink the graph, then recover a mapping"),
    "tree": Method("Tree", "a bound: keep a tree of the heaviest arcs", "subgraph.Subgraph", _ARCS),
    "red": Method("Red", "a bound: keep as many arcs as still reduce", "subgraph.Subgraph", _ARCS),
    "tree_p": Method("Tree_P", "a bound: split all arcs into forests", "partition.Partition", _PARTS),
    "red_p": Method("Red_P", "a bound: split all arcs into reducible parts", "partition.Partition", _PARTS),
    "li_red": Method(
        "LI_Red", "a bound: reduce, and split off a copy (L-I) when stuck", "li.LiRed", ("pairing",)
    ),
    "ld_prime": Method(
        "LD′",
        "a bound: Lagrangean decomposition, a multiplier a process",
        "lagrangean.Decomposition",
        _ASCENT,
    ),
    "ld": Method(
        "LD",
        "a bound: the same, with one for each processor too",
        "lagrangean.Decomposition",
        (*_ASCENT, "prime_iterations"),
    ),
    "priced": Method(
        "Priced",
        "a bound that sees capacities: put prices on the processors",
        "priced.Prices",
        ("iterations", "unpriced_iterations"),
    ),
    "wide": Method(
        "Wider reductions",
        "remove processes with three or more neighbours",
        "wide.WiderReductions",
        ("width",),
    ),
    "search": Method(
        "Branch and bound", "search for the optimum, and prove it", "search.Search", ("pruning",)
    ),
}


def parse_show(text: str) -> Show:
    """Raises ``InputError`` for an unknown method or choice."""
    key, *pairs = text.strip().lower().split(",")
    if key not in METHODS:
        raise InputError(f"There is no method '{key[:40]}' to show. Choose from {', '.join(METHODS)}.")
    return Show.parse(key, pairs, METHODS[key].choices)


def show_for(record: "Record", key: str) -> str:
    """The ``show`` text whose run ends on the record's value for this method."""
    result = record.results.get(key)
    if result is None or not result.replayable:
        return key
    # Width 0 stands for an instance that was found infeasible before any label was made.
    chosen: dict[str, Any] = {name: x for name, x in result.settings.items() if (name, x) != ("width", 0)}
    if "iterations" in chosen and not result.cut_short:
        chosen["iterations"] = ITERATIONS  # it ends by itself, and so may a run with other choices
    return str(Show(key, **{name: chosen[name] for name in METHODS[key].choices if name in chosen}))


def playback_for(
    instance: Instance,
    show: str = DEFAULT,
    order: Iterable[Move] = (),
    positions: Sequence[Point] | None = None,
    memory: int | None = None,
) -> Playable:
    """The solver's run of a method. No clock affects it, so the same arguments give the same frames.

    ``order`` begins the reductions; other methods ignore it. A method that does not apply, or that would
    need more than ``memory`` bytes, raises ``InputError``.
    """
    chosen = parse_show(show)
    if chosen.key == DEFAULT:
        return Playback(Trace(instance, order), positions)
    # Imported on first use, so that the first picture does not wait for every solver.
    module, name = METHODS[chosen.key].story.split(".")
    story = getattr(importlib.import_module(f"qsapviz.views.player.stories.{module}"), name)
    return story(instance, chosen, METHODS[chosen.key].title, positions, memory)
