"""A trace cut into frames, and the frames into windows small enough to send at once.

With S steps, frame 0 is the start, frames 1 to S are the steps, frame S + 1 places the last processes, then
comes a frame for each pop of the stack, and last the result. Links count frames this way.
"""

import hashlib
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from qsapviz.lower_bounds.copies import li_copies
from qsapviz.model.topology import Point
from qsapviz.reduction import Kind, ShrinkingGraph, Step
from qsapviz.reduction.trace import Trace
from qsapviz.teaching import narration
from qsapviz.views import placing
from qsapviz.views.dots import MOST_OPENED
from qsapviz.views.layout import positions_of
from qsapviz.views.obstacle import stuck_picture
from qsapviz.views.picture import MOST_ARC_TEXTS, MOST_ARCS, MOST_NODES, arc_text, flow_shares
from qsapviz.views.player import landmarks
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.gluing import copies_data, why_no_copies
from qsapviz.views.player.mapped import occupancy
from qsapviz.views.player.packing import pack, table_data
from qsapviz.views.player.pictures import Picture, picture
from qsapviz.views.player.playable import Code, Data, Playable
from qsapviz.views.player.recovery import Recovery
from qsapviz.views.player.scenes import scene
from qsapviz.words.shortening import short_names

if TYPE_CHECKING:
    from qsapviz.search.record import Record

KIND_KEYS = ("tail", "series", "parallel", "li")
CODE: Code = (
    ("", 0, "while an arc is left:"),
    ("parallel", 1, "if two arcs are parallel: Parallel"),
    ("tail", 1, "else if degree 1: Tail, push"),
    ("series", 1, "else if degree 2: Series, push"),
    ("li", 1, "else: L-I at a least degree"),
    ("choose", 0, "place the last process"),
    ("pop", 0, "while stack: pop, look up, place"),
)
_STACK_SHOWN = 12


class Playback(Playable):
    show, title = "reductions", "Reductions"

    def __init__(self, trace: Trace, positions: Sequence[Point] | None = None, subject: str = "") -> None:
        """With a ``subject``, such as "part 2", it is a run inside another and ends on its value alone."""
        self.subject, self.mapping = subject, trace.mapping
        self.trace, self.instance, self.value = trace, trace.instance, trace.value
        self._positions = (
            (positions or positions_of(self.instance)) if self.instance.n <= MOST_NODES else None
        )
        self._names = short_names(self.instance.processes)
        self._on_nodes, self._on_stack = (short_names(self.instance.processes, most) for most in (60, 12))
        self._shares = flow_shares(trace.graph)
        self.steps = len(trace.steps)
        p = self.instance.p
        self._whole = self.instance.n <= MOST_NODES and trace.graph.m <= MOST_ARCS
        lit_bytes = 20 * (self.instance.n * min(p, MOST_OPENED) + trace.graph.m) if self._whole else 0
        # At worst three tables of 8-byte numbers and an argmin table, in Base64, and the words and the scene.
        self._cut(self.steps + len(trace.stack) + 3, 35 * p**2 + 12_000 + lit_bytes)
        order = hashlib.sha256(trace.plan.code.tobytes()).hexdigest()[:12]
        self.id = f"{self.instance.fingerprint}-{order}"

        #: The frame that consumes each arc, and the frames that read each node's label.
        self._arc_used: dict[int, int] = {}
        self._node_used: dict[int, list[int]] = defaultdict(list)
        self._made_by: dict[int, Step] = {}
        for frame, step in enumerate(trace.steps, 1):
            self._arc_used[step.a] = self._arc_used[step.b] = frame
            self._made_by[step.out] = step
            for node in {Kind.TAIL: (step.i, step.j), Kind.SERIES: (step.i,)}.get(step.kind, ()):
                self._node_used[node].append(frame)
        self._placed_at = np.full(self.instance.n, self.steps + 1)
        self._placed_at[[trace.steps[n].i for n in reversed(trace.stack)]] = range(
            self.steps + 2, self.count - 1
        )

    @cached_property
    def outline(self) -> Data:
        steps = [KIND_KEYS[step.kind] for step in self.trace.steps]
        kinds = [
            "start",
            *steps,
            "choose",
            *["pop"] * len(self.trace.stack),
            "end" if self.subject else "result",
        ]
        return {**self._outline(kinds, CODE), "steps": self.steps}

    def ending(self, known: "Record") -> Data:
        return landmarks.ending(self.trace, known, self._positions)

    def counted_in(self, known: "Record") -> "Record":
        return landmarks.counting(self.trace, known)

    def window(self, index: int) -> Data:
        frames = self.frames(self._numbers(index))
        return {"index": index, "frames": frames, **self.cast(frames)}

    def frames(self, numbers: Sequence[int]) -> list[Data]:
        """The frames with these numbers. Each has its own as ``moment``."""
        frames = dict(self._frames(numbers))
        return [frames[number] | {"moment": number} for number in numbers]

    def cast(self, frames: list[Data]) -> Data:
        """The nodes and arcs that these frames draw."""
        arcs = {arc for frame in frames for arc in frame["arcs"]}
        arcs |= {frame["step"][key] for frame in frames if "step" in frame for key in ("a", "b", "out")}
        close_up = {node for frame in frames for node, _, _ in frame.get("nodes", ())}
        return {
            "arcs": {arc: self._arc(arc) for arc in sorted(arcs - {-1})},
            "nodes": {i: self._node(i) for i in (range(self.instance.n) if self._positions else close_up)},
        }

    def _arc(self, arc: int) -> list[Any]:
        """[one end, the other, text, the kind of step that made it, the frame that consumes it, its share of flow]"""
        graph = self.trace.graph
        if arc >= graph.m:
            step = self._made_by[arc]
            text = ("", "S", "P", "L-I")[step.kind] if graph.m <= MOST_ARC_TEXTS else ""
            return [step.j, step.k, text, KIND_KEYS[step.kind], self._arc_used[arc], None]
        text = arc_text(graph, arc) if graph.m <= MOST_ARC_TEXTS or not self._positions else ""
        return [*graph.ends[arc].tolist(), text, "", self._arc_used[arc], self._shares[arc]]

    def _node(self, i: int) -> Data:
        uses, root = self._node_used.get(i, []), self._placed_at[i] == self.steps + 1
        return {
            "name": self._on_nodes[i],
            "point": self._positions[i] if self._positions else None,
            "uses": uses,
            "goneAt": None if root else uses[-1],
            "final": pack(self.trace.final_u[i]) if root else None,
            "processor": int(self.trace.mapping[i]),
            "placedAt": int(self._placed_at[i]),
        }

    def _frames(self, numbers: Sequence[int]) -> Iterator[tuple[int, Data]]:
        trace, steps = self.trace, self.trace.steps
        for number, done, frame in (
            (0, 0, partial(landmarks.start, subject=self.subject)),
            (self.steps + 1, self.steps, landmarks.choose),
            (self.count - 1, 0, partial(landmarks.end, subject=self.subject)),
        ):
            if number in numbers:
                near = steps[-1 if done else 0] if steps else None
                state = self._replay(ShrinkingGraph(trace.graph), done)
                drawn = scene(state, near)
                if number == 0:
                    drawn["pictures"] = self._obstacle(state) + self._placing()
                elif number == self.steps + 1:
                    drawn |= self._lit(state)
                elif not self.subject:
                    drawn["pictures"] = self._copies()
                yield number, {**frame(trace), **drawn, **self._state(number, done)}

        forward = {number - 1: number for number in numbers if 1 <= number <= self.steps}
        popped = {
            trace.stack[self.count - 2 - number]: number
            for number in numbers
            if self.steps + 1 < number < self.count - 1
        }
        wanted = sorted(forward.keys() | popped.keys())
        state, names = ShrinkingGraph(trace.graph), self._names
        for n, record in zip(wanted, trace.records(wanted), strict=True):
            step = record.step
            self._replay(state, n)
            tables = [table_data(table) for table in narration.tables(record, names)]
            common = {"step": {**step._asdict(), "kind": KIND_KEYS[step.kind]}}
            if n in popped:
                frame_data = {**self._pop(step, tables[-1]), **scene(state, step), **self._lit(state)}
                yield popped[n], {**common, **frame_data, **self._state(popped[n], n)}
            if n in forward:
                frame_data = {**self._reduce(state, step), "tables": tables}
                yield forward[n], {**common, **frame_data, **self._state(forward[n], n + 1)}

    @cached_property
    def _recovery(self) -> Recovery | None:
        """None where the graph is not drawn whole, or no mapping is allowed."""
        return Recovery(self.trace) if self._whole and self.value < math.inf else None

    def _lit(self, state: ShrinkingGraph) -> Data:
        return {} if self._recovery is None else {"lit": self._recovery.lit(state)}

    def _placing(self) -> list[Picture]:
        """A small instance invites the user to place its processes. The picture knows nothing of capacities."""
        instance, trace = self.instance, self.trace
        small = instance.n <= placing.MOST_PROCESSES and instance.p <= placing.MOST_PROCESSORS
        if self.subject or instance.capacitated or not small:
            return []
        optimal = trace.mapping if trace.plan.exact and trace.value < math.inf else None
        data = {**placing.placing(instance, optimal), "fills": True}
        return [picture("placing", data, "Place the processes yourself")]

    def _copies(self) -> list[Picture]:
        """The result of a run with L-I steps offers their copies."""
        trace = self.trace
        if trace.plan.exact or not self._whole or why_no_copies(self.instance, self.value):
            return []
        data = copies_data(Canvas(self.instance, self._positions), li_copies(trace.graph, trace.plan))
        return [picture("copies", data, "Glue the copies", wide=True)]

    def _replay(self, state: ShrinkingGraph, done: int) -> ShrinkingGraph:
        for step in self.trace.steps[len(state.steps) : done]:
            state.apply(step.move)
        return state

    def _reduce(self, state: ShrinkingGraph, step: Step) -> Data:
        """Perform the step on ``state``, and describe it."""
        names = self._names
        stuck = step.kind == Kind.LI and state.stuck()
        obstacle = self._obstacle(state, step.i) if stuck else []
        state.apply(step.move)
        frame = {
            "kind": KIND_KEYS[step.kind],
            "title": step.call(names),
            "sentence": narration.sentence(step, names, stuck),
            "formula": narration.formula(step, names),
            "pictures": obstacle or self._obstacle(state),
            **scene(state, step),
        }
        if step.kind == Kind.LI:
            frame["warning"] = narration.LI_WARNING.format(i=narration.named(names[step.i]))
        if stuck:
            shown = [node for node, _, _ in frame["nodes"]] if "nodes" in frame else range(len(names))
            frame["degrees"] = {node: d for node in shown if (d := state.degree(node) + 2 * (node == step.i))}
        return frame

    def _obstacle(self, state: ShrinkingGraph, at: int | None = None) -> list[Picture]:
        """The K4 to blame, if the graph is stuck. In one too large to draw, only up to the first L-I step."""
        if not (state.ends and state.stuck()):
            return []
        if not self._positions and any(step.kind == Kind.LI for step in state.steps):
            return []
        return [
            picture("obstacle", stuck_picture(self.instance, state, self._positions, at), "Stuck: see the K4")
        ]

    def _pop(self, step: Step, choice: Data) -> Data:
        mapping = self.trace.mapping
        words = (step, self._names, short_names(self.instance.processors), mapping)
        return {
            "kind": "pop",
            "title": f"Pop {step.call(self._names)}",
            "sentence": narration.pop_sentence(*words),
            "formula": narration.pop_formula(*words),
            "tables": [choice],
            "lookup": mapping[[step.j, step.k]].tolist() if step.k >= 0 else [0, int(mapping[step.j])],
        }

    def _state(self, number: int, done: int) -> Data:
        """The stack, and the processors' loads, when ``done`` steps are in force."""
        trace = self.trace
        depth = bisect_left(trace.stack, done)
        # A pop still shows the entry that it is taking off.
        top = depth + (self.steps + 1 < number < self.count - 1)
        entries = [trace.steps[n] for n in trace.stack[max(0, top - _STACK_SHOWN) : top]]
        state: Data = {
            "done": done,
            "depth": top,
            "stack": [[KIND_KEYS[step.kind], self._on_stack[step.i]] for step in entries],
        }
        if number > self.steps:
            state["placing"] = occupancy(
                self.instance, np.where(self._placed_at <= number, trace.mapping, -1)
            )
        return state
