"""One step of the prices on processors, which bring capacities into a bound that knows nothing of them.

At prices π ≥ 0 for a unit of load, process i pays π[r] · w[i] more on processor r. That problem's optimum, less
Σ π[r] · c[r], is a lower bound. The subgradient is each processor's load less its capacity.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qsapviz.model import Floats, Instance
from qsapviz.model.capacity import capacities_of, fits, loads_of, processor_loads
from qsapviz.teaching.asking import Grid, Numbers, Slip, added, shown, texts_of
from qsapviz.teaching.bounds.multipliers import best_bound_slips
from qsapviz.teaching.bounds.parts import solved
from qsapviz.teaching.dice import Dice
from qsapviz.teaching.narration import Maths, named
from qsapviz.teaching.questions import Questions

PRICE_QUESTIONS = 4
#: Starting prices that are drawn, of which the most instructive is used.
_DRAWS = 30


def priced_optimum(instance: Instance, prices: Floats) -> tuple[float, tuple[int, ...]]:
    """The least cost at these prices, capacities aside, and the first mapping that has it."""
    graph = instance.graph
    value, mapping = solved(graph, range(graph.m), graph.u + np.outer(loads_of(instance), prices))
    return value + graph.constant, mapping


def limits(instance: Instance) -> Floats:
    """The capacities for sums: a processor without one has no price, and adds nothing."""
    return np.nan_to_num(capacities_of(instance), posinf=0)


def starting_prices(instance: Instance, step: int, dice: Dice) -> Floats:
    """Small prices at which the mapping overflows, and if possible one of them is stopped at 0."""
    # Two steps in three raise the bound. The third overshoots, which has to be met too.
    capacities, rises = capacities_of(instance), dice.below(3) > 0

    def merit(prices: Floats) -> tuple[bool | np.bool_, ...]:
        value, mapping = priced_optimum(instance, prices)
        moved = prices + step * (processor_loads(instance, mapping) - capacities)
        change = np.maximum(moved, 0) - prices
        gain = priced_optimum(instance, prices + change)[0] - value - change @ limits(instance)
        return (
            not fits(instance, mapping),
            prices.any(),
            ((moved < 0) & (prices > 0)).any(),
            (gain > 1e-6) == rises,
        )

    draws = (dice.table(1, instance.p, 0, 3 + k // 2)[0] * np.isfinite(capacities) for k in range(_DRAWS))
    return max(draws, key=merit)


def _by_processor(title: str, note: str, values: Floats | None, p: int = 0, carried: bool = False) -> Grid:
    return Grid([title], note, None, "", [[""] * p] if values is None else texts_of(values), carried=carried)


@dataclass
class OnPrices(Numbers):
    prices: Floats

    may_be_forbidden = False

    @property
    def _capacities(self) -> Grid:
        return _by_processor("c", "capacities", capacities_of(self.instance))

    @property
    def _loads(self) -> Grid:
        texts = texts_of(loads_of(self.instance))
        return Grid(["w"], "loads", None, "", texts, None, self.instance.processes)


@dataclass
class AddLoads(OnPrices):
    mapping: tuple[int, ...]

    title = "Add up the loads"
    prompt = (
        "Each processor charges a price for a unit of load. At the present prices this mapping is the cheapest, "
        "if capacities are ignored. What load does it put on each processor?"
    )
    advice = "Go processor by processor: which processes are on it, and what are their loads?"

    def given(self) -> list[Grid]:
        places = [[self.instance.processors[r] for r in self.mapping]]
        return [Grid(["Mapping"], "", None, "", places, None, self.instance.processes), self._loads]

    @property
    def blank(self) -> Grid:
        return _by_processor("L", "load", None, self.instance.p)._replace(columns="load")

    @property
    def expected(self) -> Floats:
        return processor_loads(self.instance, self.mapping)[None]

    @property
    def working(self) -> str:
        loads, places = loads_of(self.instance), np.array(self.mapping)
        return " ".join(
            f"{name} has {added(loads[places == r].tolist() or [0])}."
            for r, name in enumerate(self.instance.processors)
        )

    def slips(self) -> Iterator[Slip]:
        yield (
            "counted the processes",
            np.bincount(self.mapping, minlength=self.instance.p),
            "It looks as if you counted the processes. Each one weighs as much as its load.",
        )


@dataclass
class UpdatePrices(OnPrices):
    """``used`` is each processor's load as the student gave it."""

    mapping: tuple[int, ...]
    used: Floats
    step: int

    title = "Update the prices"
    advice = "Go processor by processor: by how much is it over its capacity, or under it?"

    @property
    def prompt(self) -> str:
        return (
            f"Make one subgradient step of size t = {self.step} from your loads L. What are the new prices?"
        )

    @property
    def formula(self) -> Maths:
        return ["π[r] ← max( 0, π[r] + t · ( L[r] − c[r] ) )"]

    def given(self) -> list[Grid]:
        used = _by_processor("L", "your loads", self.used, carried=True)
        return [_by_processor("π", "before", self.prices), used, self._capacities]

    @property
    def blank(self) -> Grid:
        return _by_processor("π", "after", None, self.instance.p)._replace(columns="price")

    @property
    def _excess(self) -> Floats:
        return self.used - capacities_of(self.instance)

    @property
    def expected(self) -> Floats:
        return np.maximum(0, self.prices + self.step * self._excess)[None]

    @property
    def working(self) -> str:
        def sentence(name: str, price: float, used: float, capacity: float) -> str:
            if np.isinf(capacity):
                return f"{name} has no limit, so its price stays 0."
            moved = price + self.step * (used - capacity)
            sum_ = f"{shown(price)} + {self.step} · ({shown(used)} − {shown(capacity)}) = {shown(moved)}"
            return f"{name}: {sum_}{', so 0' if moved < 0 else ''}."

        processors = self.instance.processors
        return " ".join(map(sentence, processors, self.prices, self.used, capacities_of(self.instance)))

    def slips(self) -> Iterator[Slip]:
        old, t, excess = self.prices, self.step, np.nan_to_num(self._excess, neginf=0)
        yield (
            "let a price go negative",
            old + t * excess,
            "It looks as if you let a price fall below 0. That would reward idle room, and the bound could fail.",
        )
        for name, moved, text in (
            (
                "stepped the wrong way",
                old - t * excess,
                "stepped the wrong way. An overfull processor gets dearer",
            ),
            ("forgot the step length", old + excess, "left out the step size t"),
            ("forgot the old prices", t * excess, "wrote the change alone. It is added to the old price"),
            (
                "only raised prices",
                old + t * excess.clip(0),
                "only raised prices. One with room gets cheaper",
            ),
            ("forgot the capacities", old + t * self.used, "moved by the whole load. Only the excess counts"),
        ):
            yield from ((name, values, f"It looks as if you {text}.") for values in (moved.clip(0), moved))


@dataclass
class PriceProcess(OnPrices):
    node: int

    skill = "Charge a process the prices"
    advice = (
        "On each processor it pays its execution cost, and that processor's price for each unit of its load."
    )

    @property
    def may_be_forbidden(self) -> bool:  # type: ignore[override]
        return bool(np.isinf(self.instance.graph.u).any())

    @property
    def title(self) -> str:
        return f"Charge process {self.instance.processes[self.node]} the prices"

    @property
    def prompt(self) -> str:
        name = named(self.instance.processes[self.node])
        return (
            f"The graph is now solved again, with your new prices in the labels. What is the label of {name}?"
        )

    @property
    def formula(self) -> Maths:
        return ["u[i,r] = e[i,r] + π[r] · w[i]"]

    def given(self) -> list[Grid]:
        name, costs = self.instance.processes[self.node], texts_of(self.instance.graph.u[self.node])
        own = Grid([("e", name)], "execution", None, name, costs)
        return [own, _by_processor("π", "yours", self.prices, carried=True), self._loads]

    @property
    def blank(self) -> Grid:
        name = self.instance.processes[self.node]
        return Grid([("u", name)], "with prices", None, name, [[""] * self.instance.p])

    @property
    def expected(self) -> Floats:
        return (self.instance.graph.u[self.node] + self.prices * loads_of(self.instance)[self.node])[None]

    @property
    def working(self) -> str:
        name, load = named(self.instance.processes[self.node]), shown(loads_of(self.instance)[self.node])
        return f"{name} has the load {load}, so {load} times each price is added to its execution costs."

    def slips(self) -> Iterator[Slip]:
        u, load = self.instance.graph.u[self.node], loads_of(self.instance)[self.node]
        yield (
            "forgot the load",
            u + self.prices,
            "It looks as if you added each price once. It is for one unit of load.",
        )
        yield (
            "subtracted the prices",
            u - load * self.prices,
            "It looks as if you subtracted. The process pays the price, so it is added.",
        )
        yield (
            "forgot the execution costs",
            load * self.prices,
            "It looks as if you left out the execution costs. The prices come on top of them.",
        )


@dataclass
class PricedBound(OnPrices):
    """``before`` is the bound at the old prices, and ``value`` the least cost at the student's new ones."""

    before: float
    value: float

    kind = "fields"
    title = "Read off the priced bound"
    fields = ("Bound at the new prices", "Best bound so far")
    advice = (
        "A mapping that fits pays at most the price of all the capacity, so that much is taken off again."
    )

    @property
    def prompt(self) -> str:
        return (
            f"The old prices gave the bound {shown(self.before)}. With the new ones in the labels, the least cost is "
            f"{shown(self.value)}. What bound does that give, and what is the best bound known now?"
        )

    @property
    def formula(self) -> Maths:
        return ["bound = least cost − ", ("Σ", "r"), " π[r] · c[r]"]

    def given(self) -> list[Grid]:
        return [_by_processor("π", "yours", self.prices, carried=True), self._capacities]

    @property
    def _refund(self) -> float:
        return float(self.prices @ limits(self.instance))

    @property
    def expected(self) -> Floats:
        return np.array([[self.value - self._refund, max(self.before, self.value - self._refund)]])

    @property
    def working(self) -> str:
        pairs = zip(self.prices, capacities_of(self.instance), strict=True)
        terms = " + ".join(
            f"{shown(price)} · {shown(capacity)}" for price, capacity in pairs if capacity < np.inf
        )
        return (
            f"{shown(self.value)} − ({terms}) = {shown(self.value - self._refund)}. "
            f"The best bound is the higher of that and {shown(self.before)}."
        )

    def slips(self) -> Iterator[Slip]:
        yield from best_bound_slips(self.before, self.value - self._refund)
        for name, bound, text in (
            (
                "kept the prices in the bound",
                self.value,
                "took the least cost for the bound. It includes the prices",
            ),
            (
                "added the price of the capacities",
                self.value + self._refund,
                "added the price of the capacities",
            ),
            (
                "forgot the capacities",
                self.value - self.prices.sum(),
                "took each price off once, not once a unit",
            ),
        ):
            yield name, [bound, max(self.before, bound)], f"It looks as if you {text}."


def price_questions(instance: Instance, dice: Dice) -> Questions:
    step = 1 + dice.below(2)
    old = starting_prices(instance, step, dice)
    value, mapping = priced_optimum(instance, old)
    adding = AddLoads(instance, old, mapping)
    update = UpdatePrices(instance, old, mapping, adding.values((yield adding))[0], step)
    new = update.values((yield update))[0]
    yield PriceProcess(instance, new, int(loads_of(instance).argmax()))
    yield PricedBound(instance, new, float(value - old @ limits(instance)), priced_optimum(instance, new)[0])
