"""Pictures for the lesson's live examples."""

from typing import Any

import numpy as np

from qsapviz.model import Instance, Ints
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import picture


def part_picture(instance: Instance, arcs: Ints, mapping: Ints, first: bool) -> dict[str, Any]:
    """One part with its own mapping. A later part has no say about a process at which it has no arc."""
    data = picture(instance, positions_of(instance), np.maximum(mapping, 0), arcs.tolist())
    touched = set(instance.graph.ends[arcs].ravel().tolist())
    for i, node in enumerate(data["nodes"]):
        if not first and i not in touched:
            node.update(fill=None, tag=None, title=f"{node['name']} is not in this part")
    for arc in data["arcs"]:
        arc["width"] = 3
    return data | {"height": 330}
