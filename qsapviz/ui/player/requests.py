"""What the player asks of the Stepper page, and the page's answers."""

import secrets
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import Instance
from qsapviz.reduction import Move, ShrinkingGraph
from qsapviz.ui.components import Event
from qsapviz.ui.player import place
from qsapviz.ui.session import state
from qsapviz.views.player import DEFAULT, METHODS, Playable, Playback

_LAST = 10**8  # a step past the end of any run


@dataclass
class StepperState:
    instance: Instance
    reply: dict[str, Any] | None = None
    #: A frame that the next run must send.
    wanted: int | None = None
    #: An order put aside, to compare with a later one.
    kept: tuple[Move, ...] = ()
    comparing: bool = False
    #: A button of the player that the page has yet to act on.
    request: Event = field(default_factory=dict)

    def go(self, frame: int, choose: bool = False, inner: int | None = None) -> None:
        self.reply = {"serial": secrets.token_hex(4), "frame": frame, "inner": inner, "choose": choose}
        self.wanted = frame

    def receive(self, playback: Playable, event: Event) -> None:
        kind = event.get("type")
        if kind == "method" and event.get("key") in METHODS:
            place.choose(event["key"], 0)
        elif kind == "sample" and event.get("key") in sample_titles():
            state.replace(sample(event["key"]))
        elif kind == "spread":
            from qsapviz.ui.editor.spreading import spread_load

            spread_load()
            place.choose(DEFAULT, _LAST)
        elif kind == "move" and isinstance(playback, Playback):
            self._move(playback, *(int(event.get(key, -1)) for key in ("done", "node", "a", "b")))
        elif kind == "undo" and state.can_undo_order():
            state.undo()
        elif kind == "compare":
            self.comparing = True
        else:
            self.request = event

    def _move(self, playback: Playback, done: int, node: int, a: int, b: int) -> None:
        before = playback.trace.plan.moves[: max(0, done)]
        graph = ShrinkingGraph(playback.trace.graph)
        for move in before:
            graph.apply(move)
        chosen = graph.move_for(node, a, b)
        if reason := graph.objection(chosen, self.instance.processes):
            self.reply = {"serial": secrets.token_hex(4), "refusal": reason}
            return
        state.reorder((*before, chosen))
        self.go(len(before) + 1)


def stepper_state(instance: Instance) -> StepperState:
    """A new instance starts afresh."""
    if "stepper" not in st.session_state or st.session_state.stepper.instance is not instance:
        st.session_state.stepper = StepperState(instance)
    return st.session_state.stepper
