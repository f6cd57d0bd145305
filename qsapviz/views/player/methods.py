"""The methods that can be stepped through, and the one way to get a run of any of them.

A run is named by a ``show`` text: a method's key, then any choices that differ from the usual ones, as in
``red_p,order=lightest``. Links, lectures and ``qsapviz export --show`` all hold that text.
"""

import importlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qsapviz.model import InputError, Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.reduction.trace import Trace
from qsapviz.views.player.choices import Show
from qsapviz.views.player.playable import Playable
from qsapviz.views.player.playback import Playback


class Method(NamedTuple):
    """``story`` is the module and class under ``stories`` that tells it; ``choices`` are those it takes."""

    title: str
    idea: str
    story: str = ""
    choices: tuple[str, ...] = ()


DEFAULT = "reductions"
METHODS = {
    DEFAULT: Method("Reductions", "shrink the graph, then recover a mapping"),
}


def parse_show(text: str) -> Show:
    """Raises ``InputError`` for an unknown method or choice."""
    key, *pairs = text.strip().lower().split(",")
    if key not in METHODS:
        raise InputError(f"There is no method '{key[:40]}' to show. Choose from {', '.join(METHODS)}.")
    return Show.parse(key, pairs, METHODS[key].choices)


def playback_for(
    instance: Instance,
    show: str = DEFAULT,
    order: Iterable[Move] = (),
    positions: Sequence[Point] | None = None,
) -> Playable:
    """The solver's run of a method. No clock affects it, so the same arguments give the same frames.

    ``order`` begins the reductions; other methods ignore it. A method that does not apply raises ``InputError``.
    """
    chosen = parse_show(show)
    if chosen.key == DEFAULT:
        return Playback(Trace(instance, order), positions)
    # Imported on first use, so that the first picture does not wait for every solver.
    module, name = METHODS[chosen.key].story.split(".")
    story = getattr(importlib.import_module(f"qsapviz.views.player.stories.{module}"), name)
    return story(instance, chosen, METHODS[chosen.key].title, positions)
