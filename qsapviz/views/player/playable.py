"""What the browser's player needs of any method's run: an outline, frames in windows, and an ending."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np

from qsapviz.model import Instance, Ints
from qsapviz.views.player.mapped import processors_data
from qsapviz.words.shortening import short

if TYPE_CHECKING:
    from qsapviz.search.record import Record

Data = dict[str, Any]
#: A line of pseudo-code: the kinds of frame that light it (separated by spaces), its indentation, its text.
Code = tuple[tuple[str, int, str], ...]

WINDOW_BYTES = 1_400_000
_TIMELINE_MARKS = 500


class Playable(ABC):
    """Frames 0 to ``count - 1`` of a run on ``instance``. Equal ``id``s mean equal frames."""

    instance: Instance
    id: str
    #: The method's key and choices, as ``playback_for`` and links take them, and its name.
    show: str
    title: str
    #: Its unusual choices, in words.
    settings = ""
    #: What the run arrives at: a lower bound, or the optimum.
    value: float
    #: The best mapping that the run itself came by.
    mapping: Ints | None = None
    count: int
    per_window: int
    windows: int
    #: How many runs open from its frames; see ``inner``.
    inners = 0

    @property
    @abstractmethod
    def outline(self) -> Data:
        """What the player needs whichever window it is in."""

    @abstractmethod
    def window(self, index: int) -> Data:
        """The ``index`` and the ``frames`` of one window."""

    @abstractmethod
    def ending(self, known: "Record") -> Data:
        """How the run compares with the best that is known. That takes longer, so it is sent apart."""

    def counted_in(self, known: "Record") -> "Record":
        """The record with the run's own bound and mapping."""
        return known.offered(self.mapping, self.value, self.show.split(",")[0])

    def inner(self, number: int) -> "Playable":
        """The run that opens from the frames whose ``inner`` has this ``run`` number."""
        raise IndexError(number)

    def place_of(self, moment: int) -> tuple[int, int | None]:
        """The frame that shows this step of the reductions, and the step of its inner run if it takes that."""
        return moment, None

    def title_of(self, step: int) -> str:
        """What the status line calls a step."""
        index, place = divmod(range(self.count)[step], self.per_window)
        return self.window(index)["frames"][place]["title"]

    @property
    def entries(self) -> int:
        """About how many numbers its frames hold."""
        return self.count * (self.instance.p**2 + 200)

    def _cut(self, count: int, frame_bytes: int) -> None:
        self.count, self.per_window = count, max(1, WINDOW_BYTES // frame_bytes)
        self.windows = -(-count // self.per_window)

    def _numbers(self, index: int) -> range:
        return range(index * self.per_window, min(self.count, (index + 1) * self.per_window))

    def _outline(self, kinds: list[str], code: Code) -> Data:
        """``kinds`` has each frame's kind."""
        if len(kinds) > _TIMELINE_MARKS:
            kinds = [kinds[k] for k in np.linspace(0, len(kinds) - 1, _TIMELINE_MARKS).astype(int)]
        return {
            "id": self.id,
            "show": self.show,
            "title": self.title,
            "settings": self.settings,
            "name": short(self.instance.name, 80),
            "count": self.count,
            "perWindow": self.per_window,
            "timeline": kinds,
            "code": code,
            "processors": processors_data(self.instance),
        }
