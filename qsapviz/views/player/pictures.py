"""A picture with handles of its own, which a frame or an ending carries in its list of ``pictures``."""

from collections.abc import Mapping
from typing import Any, TypedDict


class Picture(TypedDict):
    module: str
    data: Mapping[str, Any]
    button: str
    wide: bool


def picture(module: str, data: Mapping[str, Any], button: str = "", wide: bool = False) -> Picture:
    """``module`` is a key of ``MODULES`` in ``web/player/pictures.js``, and ``data`` is what its ``update`` takes.

    The picture takes the place of the graph, or if it is ``wide`` of the explanation too. With a ``button`` it
    waits until that is pressed.
    """
    return {"module": module, "data": data, "button": button, "wide": wide}
