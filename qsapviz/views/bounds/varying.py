"""Data for ``web/bounds/varying.js``: the curves over one number, with all that its slider needs."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.parametric import Piece, Variation
from qsapviz.parametric.lines import upper_hull
from qsapviz.search.record import Record
from qsapviz.teaching.narration import short
from qsapviz.views.palette import BOUNDS
from qsapviz.views.player.mapped import MOST_LISTED, occupancy, processors_data
from qsapviz.views.variation import stays_optimal, summary
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted


def varying_data(variation: Variation, record: Record) -> dict[str, Any]:
    """``record`` is of the instance as it stands."""
    number, instance, present = variation.number, variation.number.instance, record.mapping
    if number.value is not None and variation.piece_at(number.value) and record.lower_bound > -math.inf:
        # The optimum is concave, so what is proved at today's value lifts the band all around it.
        variation = replace(
            variation, floor=upper_hull([*variation.floor, (number.value, record.lower_bound)])
        )
    label = short(number.label, 70)

    def piece_data(piece: Piece) -> dict[str, Any]:
        moved = [] if present is None else np.flatnonzero(piece.mapping != present).tolist()
        kind = "optimal" if piece.proved else "best"
        change = f"with {counted(len(moved), 'process')} moved" if moved else "as it is now"
        return {
            "start": piece.start,
            "end": piece.end,
            "proved": piece.proved,
            "title": f"The {kind} mapping there" + f", {change}" * (present is not None),
            "listed": piece.mapping[:MOST_LISTED].tolist(),
            "moved": moved[:MOST_LISTED],
            **occupancy(instance, piece.mapping),
        }

    return {
        "subject": f"{instance.fingerprint} {number.label}",
        "name": instance.name,
        "label": label,
        "axis": label[0].upper() + label[1:],
        "start": variation.start,
        "end": variation.end,
        "present": number.value,
        "summary": " ".join(
            filter(None, ["" if present is None else stays_optimal(variation, present), summary(variation)])
        ),
        "stays": None if present is None else variation.optimal_range(present),
        "colour": BOUNDS["optimum"],
        "ceiling": variation.ceiling,
        "floor": variation.floor,
        "pieces": list(map(piece_data, variation.pieces)),
        "bounds": [
            {
                "name": BOUND_NAMES[key],
                "colour": BOUNDS[key],
                "stretches": curve.stretches,
                "jumps": curve.jumps,
            }
            for key, curve in variation.bounds.items()
            if curve.stretches
        ],
        "names": short_names(instance.processes)[:MOST_LISTED],
        "processors": processors_data(instance),
    }
