"""Frames that a story passes over, as an inner run. They are made only when they are asked for."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from qsapviz.views.player.playable import WINDOW_BYTES, Code, Data, Playable

if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: Few, since each frame solves a problem of its own.
_PER_WINDOW = 8


class Excerpt(Playable):
    """``count`` frames of one ``kind``, which ``frame`` makes from their numbers."""

    def __init__(
        self, outer: Playable, code: Code, kind: str, count: int, frame: Callable[[int], Data]
    ) -> None:
        self.instance, self.value = outer.instance, outer.value
        self.show, self.title = outer.show, outer.title
        self.id = f"{outer.id}-{kind}"
        self._code, self._kind, self._frame = code, kind, frame
        self._cut(count, WINDOW_BYTES // _PER_WINDOW)

    @cached_property
    def outline(self) -> Data:
        return self._outline([self._kind] * self.count, self._code) | {"layout": "tall"}

    def window(self, index: int) -> Data:
        return {"index": index, "frames": [self._frame(number) for number in self._numbers(index)]}

    def ending(self, known: "Record") -> Data:
        return {}
