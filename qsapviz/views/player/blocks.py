"""The pieces of a frame's explanation, as ``web/player/blocks.js`` shows them.

A cell is a text, or ``on(r)`` for a processor in its colour, or ``part(k)``.
"""

from collections.abc import Iterable, Sequence

from qsapviz.teaching.narration import Maths
from qsapviz.views.player.playable import Data

Cell = str | Data


def on(processor: int, text: str | None = None) -> Data:
    return {"on": int(processor), "text": text}


def part(k: int, text: str = "") -> str:
    return text or f"Part {k + 1}"


def text(words: str) -> Data:
    return {"type": "text", "text": words}


def maths(*lines: Maths) -> Data:
    return {"type": "maths", "lines": lines}


def chips(title: str, items: Iterable[tuple[Cell, str, str]]) -> Data:
    """Each item is a cell, a small text after it, and a class of ``blocks.css``."""
    return {"type": "chips", "title": title, "items": list(items)}


def sheet(
    head: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    title: str = "",
    marked: int | None = None,
    total: bool = False,
) -> Data:
    """A table. One row may be ``marked``, and the last may be a ``total``."""
    return {
        "type": "sheet",
        "title": title,
        "head": head,
        "rows": list(rows),
        "marked": marked,
        "total": total,
    }


def picture(title: str, panel: Data) -> Data:
    """A small drawing, which takes the room that is left."""
    return {"type": "picture", "title": title, "drawing": {"panels": [panel]}}
