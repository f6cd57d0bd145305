"""What the edits that the browser reports do to an instance."""

from collections.abc import Sequence
from typing import Any

from qsapviz.model import InputError, Instance, editing
from qsapviz.views.editor import sketch as sketches
from qsapviz.views.editor.boards import some
from qsapviz.views.editor.tables import block_cells, with_typed_cells
from qsapviz.words.shortening import short_names

Data = dict[str, Any]


def edited(instance: Instance, edit: Data) -> Instance:
    """The instance after one edit from the browser.

    An edit is ``{table, cells}``, with the whole ``block`` if a paste runs past the cells on show. Or it is
    ``{sheet, steps}``, with ``fresh`` to start from an empty canvas and ``arrange`` to end with the automatic layout.
    """
    try:
        if "cells" in edit:
            table, cells = edit["table"], edit["cells"]
            cells = block_cells(instance, table, cells[0], edit["block"]) if "block" in edit else cells
            return with_typed_cells(instance, table, cells)
        if edit["sheet"] == "graph":
            instance = editing.blank(instance) if edit.get("fresh") else instance
            return sketches.with_graph_sketch(instance, _drawn(sketches.graph_sketch(instance), edit))
        sketch = sketches.Sketch([], []) if edit.get("fresh") else sketches.network_sketch(instance)
        return sketches.with_network_sketch(instance, _drawn(sketch, edit))
    except InputError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        raise InputError("The editor sent an edit that could not be read. Reload the page.") from error


def _drawn(sketch: sketches.Sketch, edit: Data) -> sketches.Sketch:
    for step in edit["steps"]:
        sketch.apply(step)
    if edit.get("arrange"):
        sketch.arrange()
    return sketch


def side_effects(before: Instance, after: Instance) -> str:
    """What a preset or another setting has done to the numbers that it was not about."""

    def among(names: Sequence[str], others: Sequence[str]) -> str:
        labels, known = short_names(names, 16), {*others, editing.NO_PROCESSOR}
        return some([label for name, label in zip(names, labels, strict=True) if name not in known])

    has_costs = before.execution.any() or any(arc.cost is not None for arc in before.arcs)
    what = " and ".join(["costs"] * bool(has_costs) + ["capacities"] * before.capacitated)
    said = []
    if what and (gone := among(before.processors, after.processors)):
        said.append(f"Removed with their {what}: {gone}.")
    if has_costs and (new := among(after.processors, before.processors)):
        said.append(f"New, with costs of 0: {new}.")
    if before.loads is not None and after.loads is None and not editing.is_blank(after):
        said.append("Every load is now 1.")
    return " ".join([*said, "Undo takes that back."]) if said else ""


def only_moves(edit: Data) -> bool:
    """Whether an edit changes the picture and not the problem."""
    return "steps" in edit and not edit.get("fresh") and all(step[0] == "move" for step in edit["steps"])
