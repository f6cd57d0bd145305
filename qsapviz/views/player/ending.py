"""How a run ends: what it found itself, beside the record's verdict. ``web/player/result.js`` shows that."""

import math
from typing import TYPE_CHECKING

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import Instance, Ints
from qsapviz.model.capacity import can_overflow, fits
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import difference
from qsapviz.teaching.glossary import BOUND_SENTENCES
from qsapviz.teaching.remarks import idle_note, remarks
from qsapviz.views.losses import Relaxation, losses_data
from qsapviz.views.player.blocks import sheet
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.mapped import MOST_LISTED, mapped
from qsapviz.views.player.pictures import picture
from qsapviz.views.player.playable import Data
from qsapviz.views.player.traffic import Network
from qsapviz.words.shortening import short_names

# The search package is imported inside the functions, so that the first picture does not wait for the solver.
if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: The button that opens the picture of a bound's losses.
LOSSES = "Where the gap is lost"
_NO_MAPPING_YET = "Where the best mapping loses its gap can be shown once one that is allowed has been found."
_ADVICE = "Allow more on the Build page, or step back to see where the trouble comes in."


def standing(record: "Record", name: str, value: float) -> str:
    """A sentence on where a lower bound stands against the best mapping, if there is one."""
    from qsapviz.search.record import Record
    from qsapviz.search.verdict import gap_words

    if record.mapping is None:
        return ""
    if record.graph.meets(record.mapping, value):
        return f"{name} leaves no gap."
    best = "the optimum" if record.optimal else "the best mapping found"
    below = f"{name} lies {gap_words(record.cost, value)} below {best}"
    if Record(record.graph).offered(record.mapping, value).settled:
        return f"{below}, but costs are whole numbers, so it rounds up and leaves no gap."
    return f"{below}."


def _judged(instance: Instance, record: "Record", mapping: Ints | None = None) -> Data:
    from qsapviz.search.verdict import verdict

    found = verdict(record, mapping, instance.processes)
    return {"tone": found.tone, "verdict": str(found)}


def _five(record: "Record") -> dict[str, str]:
    values = {key: record.value(key) for key in BOUND_NAMES if key in record.results}
    return {key: "n/a" if value is None else brief(value) for key, value in values.items()}


def _prices_gain(record: "Record") -> bool:
    """Whether prices on the processors are known to raise the bound, and so are worth offering."""
    priced = record.detail("priced")
    return priced is not None and priced.gained


def _ending(instance: Instance, record: "Record", own: str) -> Data:
    """``best`` is the best mapping's cost, and ``open`` says that a longer search might narrow the interval."""
    return _judged(instance, record) | {
        "own": own,
        "best": record.cost if math.isfinite(record.cost) else None,
        "open": not record.settled,
        "remarks": [_ADVICE] if record.status == "infeasible" else [],
        "blocks": [],
        "mappings": [],
    }


def bound_ending(instance: Instance, record: "Record", name: str, value: float) -> Data:
    """A lower bound that ignores capacities, and that the record already counts, against the best mapping."""
    blocks = []
    if record.mapping is not None and (five := _five(record)):
        head = ["", *(BOUND_NAMES[key] for key in five)]
        title = "The paper's bounds in their usual form, to compare"
        blocks.append(sheet(head, [["Value", *five.values()]], title))
    unpriced = can_overflow(instance) and record.mapping is not None and value < record.cost
    unpriced = unpriced and _prices_gain(record)
    return _ending(instance, record, standing(record, name, value)) | {"blocks": blocks, "unpriced": unpriced}


def with_losses(
    ending: Data, canvas: Canvas, relaxation: Relaxation | None, record: "Record", own: Ints | None = None
) -> Data:
    """A bound's ending with the picture of its losses: against one's ``own`` mapping, if any, and the best one."""
    mappings = {} if own is None else {"Your mapping": own}
    if record.mapping is not None and (own is None or (own != record.mapping).any()):
        mappings["Optimum" if record.optimal else "Best mapping"] = record.mapping
    if relaxation is None or relaxation.value == math.inf:
        return ending
    if not mappings:
        return ending if record.settled else ending | {"remarks": [_NO_MAPPING_YET]}
    data = losses_data(canvas.instance, relaxation, mappings, canvas.points)
    # A bound that drops arcs makes no copies, so its last frame has no other picture.
    losses = picture("losses", data, "" if len(relaxation.dropped) else LOSSES)
    others = [each for each in ending.get("pictures", ()) if each["module"] != "losses"]
    return ending | {"pictures": [losses, *others]}


def mapping_ending(
    canvas: Canvas, record: "Record", own: str, mapping: Ints | None = None, label: str = ""
) -> Data:
    """The best mapping, and the run's own under its ``label`` if that is worse. The record already counts the run.

    ``own`` says what the run itself showed. A mapping that overloads is drawn first, as that is the thing to see.
    """
    instance, best = canvas.instance, record.mapping
    if mapping is not None and record.graph.cost(mapping) == math.inf and best is None:
        mapping = None
    beaten = mapping is not None and difference(record.cost_of(mapping), record.cost) != 0
    overloads = mapping is not None and not fits(instance, mapping)
    listed: list[tuple[str, Ints, bool]] = []
    if mapping is not None:
        listed.append((label, mapping, False) if beaten or overloads else ("Cost", mapping, True))
    if best is not None and (beaten or mapping is None):
        listed.insert(overloads, ("Best known" if listed else "Cost", best, True))
    if not listed:
        return _ending(instance, record, own)
    drawing, network = canvas.whole(), Network(instance)
    mappings = [
        mapped(instance, network, drawing["panels"][0], name, each)
        | _judged(instance, record, each)
        | {"best": is_best, "idle": idle_note(instance, each) if is_best else ""}
        for name, each, is_best in listed
    ]
    five = _five(record)
    noted = remarks(instance, {key: record.value(key) for key in five}, best) if five else []
    return _ending(instance, record, own) | {
        "drawing": drawing,
        "names": short_names(instance.processes, 60)[:MOST_LISTED],
        "unlisted": max(0, instance.n - MOST_LISTED),
        "mappings": mappings,
        "unpriced": overloads and record.status != "infeasible" and _prices_gain(record),
        "bounds": [[key, BOUND_NAMES[key], value, BOUND_SENTENCES[key]] for key, value in five.items()],
        "remarks": [note for note in noted if note not in (each["idle"] for each in mappings)],
    }
