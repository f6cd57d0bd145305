"""How a run ends: what it found, beside the best mapping and interval that are known.

``best`` is that mapping's cost, and ``open`` says that a longer search might narrow the interval.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from qsapviz.formats.shortening import short_names
from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import Ints, cost_of, format_number
from qsapviz.teaching.glossary import BOUND_SENTENCES
from qsapviz.teaching.remarks import remarks
from qsapviz.views.player.blocks import sheet
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.mapped import MOST_LISTED, mapped
from qsapviz.views.player.playable import Data
from qsapviz.views.player.traffic import Network

if TYPE_CHECKING:
    from qsapviz.search.solving.best_known import Survey

_INFEASIBLE = "Infeasible: every mapping makes a forbidden choice."
_ADVICE = "Step back to see where ∞ came in, or allow more choices on the Build page."


def gap_words(cost: float, lower: float) -> str:
    gap = cost - lower
    share = f" ({gap / abs(cost):.1%})" if cost and lower * cost >= 0 else ""
    return f"{format_number(round(gap, 2) if gap >= 1 else gap)}{share}"


def _ending(known: "Survey", tone: str, verdict: str) -> Data:
    return {
        "serial": f"{known.lower_bound} {known.cost} {known.five is None}",
        "tone": tone,
        "verdict": verdict,
        "best": known.cost if math.isfinite(known.cost) else None,
        "open": not known.settled,
        "remarks": [_ADVICE] if tone == "bad" else [],
        "blocks": [],
        "mappings": [],
    }


def _without_mapping(known: "Survey") -> Data:
    if known.settled:
        return _ending(known, "bad", _INFEASIBLE)
    least = format_number(known.lower_bound)
    words = f"No feasible mapping yet: each one tried makes a forbidden choice. Any costs at least {least}."
    return _ending(known, "warn", words)


def bound_ending(name: str, value: float, known: "Survey", blocks: Sequence[Data] = ()) -> Data:
    """A lower bound, which ``known`` already counts, against the best mapping."""
    if known.mapping is None:
        return _without_mapping(known)
    cost = format_number(known.cost)
    if known.graph.meets(known.mapping, value):
        tone, words = "good", f"A mapping costs {cost}. That meets {name}, so it is optimal."
    elif known.graph.integral and known.cost - value < 1 - 1e-6:
        hair = f"{name} stops a hair below {cost}. " * (format_number(value) == cost)
        rounds = f"Costs are whole numbers, so {'it' if hair else name} rounds up to {cost}."
        tone, words = "good", f"{hair}{rounds} A mapping costs that: it is optimal."
    elif known.settled:
        tone, words = "", f"The optimum is {cost}, so {name} falls short by {gap_words(known.cost, value)}."
    else:
        higher = known.lower_bound > math.ceil(value)
        tone, words = (
            "warn",
            (
                f"The best mapping known costs {cost}, so {name} leaves a gap of {gap_words(known.cost, value)}."
                + f" The best lower bound known is {format_number(known.lower_bound)}." * higher
            ),
        )
    if not blocks and known.five:
        values = ["n/a" if x is None else format_number(x) for x in known.five.values()]
        blocks = [
            sheet(["", *BOUND_NAMES.values()], [["Value", *values]], "The paper's five bounds, to compare")
        ]
    return _ending(known, tone, words) | {"blocks": list(blocks)}


def mapping_ending(
    canvas: Canvas, known: "Survey", own: Ints | None, label: str, source: str, proof: str
) -> Data:
    """The best mapping known and, if that is cheaper, the run's ``own``, which ``known`` already counts.

    ``source`` begins a sentence on where the run's came from; ``proof`` says why it is optimal, if the run shows that.
    """
    instance, graph = canvas.instance, canvas.graph
    if known.mapping is None:
        return _without_mapping(known)
    own_cost = math.inf if own is None else graph.cost(own)
    beaten = own is None or (own_cost > known.cost and not math.isclose(own_cost, known.cost, rel_tol=1e-12))
    best = known.mapping if beaten or own is None else own
    cost = format_number(cost_of(instance, best).total)
    if known.settled:
        why = proof or _proof_in(known)
        tone, words = "good", f"Optimal. The optimum is {cost}: this mapping costs that, and {why}."
    else:
        tone, words = (
            "warn",
            (
                f"A gap of {gap_words(known.cost, known.lower_bound)} remains: the optimum lies between "
                f"{format_number(known.lower_bound)}, the best lower bound, and {cost}, the best mapping's cost."
            ),
        )
    listed = [("Best known" if beaten and own is not None else "Cost", best)]
    if beaten and own is not None:
        found = f"costs {format_number(own_cost)}" if own_cost < math.inf else "makes a forbidden choice"
        words += f" {source} gave one that {found}."
        listed.append((label, own))
    elif not proof and own is not None:
        words += f" {source} gave it."
    drawing, network = canvas.whole(), Network(instance)
    return _ending(known, tone, words) | {
        "drawing": drawing,
        "names": short_names(instance.processes, 60)[:MOST_LISTED],
        "unlisted": max(0, instance.n - MOST_LISTED),
        "mappings": [mapped(instance, network, drawing["panels"][0], *each) for each in listed],
        "bounds": [
            [key, BOUND_NAMES[key], "n/a" if value is None else format_number(value), BOUND_SENTENCES[key]]
            for key, value in (known.five.items() if known.five else ())
        ],
        "remarks": remarks(instance, known.five, best) if known.five else [],
    }


def _proof_in(known: "Survey") -> str:
    from qsapviz.search import ALL_BOUND_NAMES

    if known.proof is None:
        return "a search has ruled out anything cheaper"
    rounded = format_number(known.bounds[known.proof] or 0) != format_number(known.cost)
    return f"it meets a lower bound, {ALL_BOUND_NAMES[known.proof]}{' rounded up' * rounded}"
