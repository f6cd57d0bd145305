"""The base of every method but the reductions: a short list of frames, each of plain data.

A frame has a ``kind``, a ``title`` and a ``sentence``. Its stage is a ``drawing`` (``drawings.py``) or a ``tree``;
under that goes a ``gauge``, or the outline's chart up to ``at`` (``web/player/meter.js``). It may also have a
``formula``, ``terms``, ``tables``, ``blocks`` (``blocks.py``), a ``warning``, a ``note``, and an ``inner`` run.
It may carry ``pictures`` (``pictures.py``), and so may an ending.
Where the instance leaves a method little to show, the first offers a sample ``instead``: [why, button, key].
"""

import json
import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from qsapviz.lower_bounds.copies import Copies
from qsapviz.lower_bounds.what_if import Part, as_instance
from qsapviz.model import Instance
from qsapviz.model.capacity import can_overflow
from qsapviz.model.numbers import brief
from qsapviz.model.topology import Point
from qsapviz.reduction import remainder
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.narration import named
from qsapviz.views.losses import Relaxation
from qsapviz.views.player.choices import Show
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.ending import bound_ending, with_losses
from qsapviz.views.player.gluing import copies_data, why_no_copies
from qsapviz.views.player.pictures import picture
from qsapviz.views.player.playable import Code, Data, Playable
from qsapviz.views.player.playback import Playback
from qsapviz.words.shortening import short_names

if TYPE_CHECKING:
    from qsapviz.search.record import Record

_EASY = "This graph is reducible, so there is little to see."
_IGNORING = "This method ignores the capacities. That can only lower its value, so it is still a bound."


def gauge(title: str, values: Iterable[float]) -> Data:
    return {"title": title, "parts": [value if math.isfinite(value) else None for value in values]}


def line(name: str, colour: str, points: Iterable[tuple[float, float]], thin: bool = False) -> Data:
    """A line of a chart; ``colour`` names a variable of the style sheet."""
    return {
        "name": name,
        "colour": colour,
        "thin": thin,
        "points": [p for p in points if math.isfinite(p[1])],
    }


class Story(Playable):
    code: Code
    chart: Data | None = None
    #: "tall" gives the drawing the whole height; "plain" gives it to the explanation, for large tables.
    layout = "tall"
    ignores_capacities = True
    #: The story of one of the paper's bounds sets this, and then its ending shows where the gap is lost.
    relaxation: Relaxation | None = None

    def __init__(
        self,
        instance: Instance,
        chosen: Show,
        title: str,
        positions: Sequence[Point] | None = None,
        memory: int | None = None,
    ) -> None:
        self.instance, self.graph, self.chosen = instance, instance.graph, chosen
        self.show, self.title, self.id = str(chosen), title, f"{instance.fingerprint}-{chosen}"
        self.settings, self.names = chosen.in_words, short_names(instance.processes)
        self.canvas, self.memory = Canvas(instance, positions), memory
        self.frames: list[Data] = []
        #: By module, the data that its pictures have in every frame. It is sent once.
        self.shared: dict[str, Mapping[str, Any]] = {}
        self._inner: list[Callable[[], Playable]] = []
        self._parts_opened: dict[str, Data] = {}
        self.tell()
        if not instance.capacitated and chosen.key == "priced":
            self.frames[0]["instead"] = ["", "Try a sample with capacities", "prices"]
        elif not instance.capacitated and remainder(self.graph).reducible:
            self.frames[0]["instead"] = [_EASY, "Try a harder sample", "partition-wins"]
        if can_overflow(instance) and self.ignores_capacities:
            self.frames[0]["warning"] = _IGNORING
        self.inners = len(self._inner)
        self._cut(len(self.frames), max(len(json.dumps(frame)) for frame in self.frames))

    @abstractmethod
    def tell(self) -> None:
        """Run the solver, set ``value``, and ``add`` the frames. The last one's title states the value."""

    def add(self, kind: str, title: str, sentence: str, **more: Any) -> None:
        self.frames.append({"kind": kind, "title": title, "sentence": sentence, "tables": [], **more})

    def conclude(self, sentence: str, **more: Any) -> None:
        """Add the last frame of a lower bound."""
        if self.value == math.inf:
            shown = {name: value for name, value in more.items() if name not in ("gauge", "at", "formula")}
            sentence = f"Even the looser problem that {self.title} solves allows no mapping, so the instance has none."
            self.add("end", f"{self.title}: no mapping", sentence, **shown)
            return
        more.setdefault("gauge", None if "at" in more else gauge("The bound", [self.value]))
        self.add("end", f"{self.title} = {brief(self.value)}", sentence, **more)

    def show_copies(self, make: Callable[[], Copies]) -> None:
        """End on the bound's copies, which the user can glue, or on the reason why they are not drawn."""
        last = self.frames[-1]
        if reason := why_no_copies(self.instance, self.value):
            last["note"] = reason
        else:
            last.setdefault("pictures", []).append(picture("copies", copies_data(self.canvas, make())))

    def opening(self, label: str, make: Callable[[], Playable]) -> Data:
        """A frame's ``inner``: a button that opens another run."""
        self._inner.append(make)
        return {"run": len(self._inner) - 1, "label": label}

    def reductions_of(self, part: Part, name: str) -> Data:
        """The ``inner`` that opens the reductions of one part. The same name gives the same run."""

        def make() -> Playable:
            problem = as_instance(self.instance, f"{self.title}, {name}", part)
            return Playback(Trace(problem), self.canvas.suited_to(part.arcs).points, subject=name)

        if name not in self._parts_opened:
            self._parts_opened[name] = self.opening(f"Watch the reductions of {name}", make)
        return self._parts_opened[name]

    def name_of(self, process: int) -> str:
        return named(self.names[process])

    def inner(self, number: int) -> Playable:
        return self._inner[number]()

    @cached_property
    def outline(self) -> Data:
        return {
            **self._outline([frame["kind"] for frame in self.frames], self.code),
            "chart": self.chart,
            "layout": self.layout,
            "shared": self.shared,
        }

    def window(self, index: int) -> Data:
        return {"index": index, "frames": [self.frames[number] for number in self._numbers(index)]}

    @property
    def entries(self) -> int:
        # Its frames are few, and each is small.
        return 0

    def ending(self, known: "Record") -> Data:
        known = self.counted_in(known)
        ending = bound_ending(self.instance, known, self.title, self.value)
        return with_losses(ending, self.canvas, self.relaxation, known)


class Refusal(Story):
    """In place of a run, the reason why there is none."""

    code: Code = (("", 0, "nothing to run"),)
    ignores_capacities = False

    def __init__(self, instance: Instance, chosen: Show, title: str, reason: str) -> None:
        self.reason = reason
        super().__init__(instance, chosen, title)

    def tell(self) -> None:
        self.value = -math.inf
        sentence = "Choose another method, or another instance."
        self.add(
            "start",
            f"{self.title} is not applicable",
            sentence,
            warning=self.reason,
            drawing=self.canvas.whole(),
        )

    def ending(self, known: "Record") -> Data:
        return {}
