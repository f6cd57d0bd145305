"""One mapping judged: its cost by kind, its loads and its busiest link, beside the best mapping known."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.lower_bounds.losses import Losses, bound_losses
from qsapviz.model import Cost, Floats, Instance, Ints, cost_of, format_number, traffic
from qsapviz.model.capacity import capacities_of, overloads, processor_loads
from qsapviz.search.likeness import nearest_image
from qsapviz.search.record import Record
from qsapviz.search.verdict import Verdict, gap_words, verdict
from qsapviz.views.player.traffic import Network
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted


class Busiest(NamedTuple):
    """The most flow between two processors, both ways: on their link, or directly where there are no links."""

    a: int
    b: int
    amount: float


def load_text(instance: Instance, loads: Floats, r: int) -> str:
    """A processor's load against its capacity: "3 of 4", or "3" where it has no limit."""
    capacity = capacities_of(instance)[r]
    load = format_number(loads[r])
    return f"{load} of {format_number(capacity)}" if capacity < np.inf else load


@dataclass(frozen=True, eq=False, repr=False)
class Score:
    """``record`` is what is known about the instance, this mapping included."""

    instance: Instance
    mapping: Ints
    record: Record

    @cached_property
    def cost(self) -> Cost:
        """Whether or not the mapping fits."""
        return cost_of(self.instance, self.mapping)

    @cached_property
    def loads(self) -> Floats:
        return processor_loads(self.instance, self.mapping)

    @property
    def overloaded(self) -> list[int]:
        return np.flatnonzero(overloads(self.instance, self.mapping)).tolist()

    @property
    def optimal(self) -> bool:
        return self.record.is_optimal(self.mapping)

    @property
    def gap(self) -> float | None:
        """How far the cost lies above the lower bound; None if the mapping is not allowed, or there is no bound."""
        if self.record.cost_of(self.mapping) == np.inf or self.record.lower_bound == -np.inf:
            return None
        return 0.0 if self.optimal else self.cost.total - self.record.lower_bound

    @property
    def verdict(self) -> Verdict:
        return verdict(self.record, self.mapping, self.instance.processes)

    @cached_property
    def losses(self) -> dict[str, Losses | None]:
        """Where the cost less each of the five bounds is lost; None if the cost is ∞ or the bound does not apply."""
        graph = self.instance.graph
        invalid = () if graph.negative_arc is None else ("tree", "red")
        return {
            key: None
            if key in invalid or self.cost.total == np.inf
            else bound_losses(graph, key, self.mapping)
            for key in BOUND_NAMES
        }

    @cached_property
    def busiest(self) -> Busiest | None:
        """None if no flow leaves a processor, or if arcs have cost tables and not flows."""
        network, carried = Network(self.instance), Counter[tuple[int, int]]()
        amounts = traffic(self.instance, self.mapping)
        for r, s in np.argwhere(amounts).tolist() if network.in_flows else ():
            for a, b in pairwise(network.route(r, s)):
                carried[min(a, b), max(a, b)] += amounts[r, s]
        link = max(sorted(carried), key=lambda link: abs(carried[link]), default=None)
        return link and Busiest(*link, float(carried[link]))

    @cached_property
    def best(self) -> "Score | None":
        """The best mapping known, mirrored or shifted where that costs nothing, so that fewest processes differ."""
        if self.record.mapping is None:
            return None
        return Score(
            self.instance, nearest_image(self.instance.graph, self.record.mapping, self.mapping), self.record
        )

    @property
    def differing(self) -> list[int]:
        """The processes that the best mapping has elsewhere."""
        return np.flatnonzero(self.mapping != self.best.mapping).tolist() if self.best else []

    def differences(self, most: int = 12) -> str:
        """A sentence on the first so many of them, with where each is here and in the best mapping."""
        if not (self.best and (differing := self.differing)):
            return ""
        processes, places = short_names(self.instance.processes), short_names(self.instance.processors)
        moves = [
            f"{processes[i]} ({places[self.mapping[i]]} → {places[self.best.mapping[i]]})"
            for i in differing[:most]
        ]
        more = f" and {len(differing) - most:,} more" * (len(differing) > most)
        return f"The best mapping moves {counted(len(differing), 'process')}: {', '.join(moves)}{more}."

    def rows(self) -> list[tuple[str, str, str]]:
        """A label, this mapping's figure, and the best mapping's, which is empty if there is none."""
        own, best = self._figures(), self.best._figures() if self.best else {}
        return [(label, text, best.get(label, "")) for label, text in own.items()]

    def _figures(self) -> dict[str, str]:
        instance, cost, names = self.instance, self.cost, short_names(self.instance.processors)
        kinds = {"Cost": cost.total, "Execution": cost.execution, "Communication": cost.communication}
        figures = {key: format_number(value) for key, value in kinds.items()}
        if cost.constant:
            figures["Constant"] = format_number(cost.constant)
        figures["Above the lower bound"] = (
            "–" if self.gap is None else gap_words(cost.total, cost.total - self.gap)
        )
        figures["Processors used"] = f"{len(set(self.mapping.tolist()))} of {instance.p}"
        # By the share of its capacity, and among those with no limit by load.
        shares = self.loads / np.maximum(capacities_of(instance), 1e-200)
        fullest = int(np.lexsort((-self.loads, -shares))[0])
        figures["Fullest processor"] = f"{names[fullest]}: {load_text(instance, self.loads, fullest)}"
        if all(arc.cost is None for arc in instance.arcs):
            link = self.busiest
            figures["Busiest link"] = (
                f"{names[link.a]}–{names[link.b]}: {format_number(link.amount)}" if link else "none"
            )
        return figures


def score(instance: Instance, mapping: Ints, record: Record | None = None) -> Score:
    """Nothing is solved here: the best mapping and the lower bound are the record's."""
    mapping = np.array(mapping, dtype=np.int64)
    return Score(instance, mapping, (record or Record(instance.graph)).offered(mapping))
