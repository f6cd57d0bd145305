"""A small instance as arrays of whole numbers: drawn at random, changed a little, or made smaller."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from random import Random
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from qsapviz.experiments.dominance.kind import Kind, Shape
from qsapviz.model import Arc, Floats, Instance, Ints
from qsapviz.model.topology import Point, circle, processor_names

LARGEST_NUMBER = 9
#: Each array of a new candidate draws from one of these. Few values make ties and conflicts, where bounds differ.
_NUMBERS = ((0, 1), (0, 1, 2, 3), (0, 0, LARGEST_NUMBER), tuple(range(LARGEST_NUMBER + 1)))
#: The share of the changes that raise a whole array.
_RAISING = 0.05
#: Up to four processes stand on a square or a triangle, which leaves room for the numbers on the arcs.
_PLACES: dict[int, tuple[Point, ...]] = {
    2: ((0, 0), (2, 0)),
    3: ((1, 0), (2, 1.7), (0, 1.7)),
    4: ((0, 0), (2, 0), (2, 2), (0, 2)),
}


class Cell(NamedTuple):
    """One number that may change. In symmetric distances it stands in several places."""

    array: str
    index: Any


@dataclass(frozen=True, eq=False)
class Candidate:
    """``amounts`` has a flow or a table for each pair in ``ends``. One that is all 0 is no arc."""

    kind: Kind
    execution: Floats
    ends: Ints
    amounts: Floats
    distance: Floats | None
    symmetric: bool
    capacities: Floats | None

    @classmethod
    def drawn(cls, kind: Kind, shape: Shape, rng: Random) -> "Candidate":
        n, p, costs = shape
        pairs = list(product(range(n), repeat=2) if costs == "skew" else combinations(range(n), 2))
        blank = cls(
            kind,
            execution=np.zeros((n, p)),
            ends=np.array(pairs, dtype=np.int64).reshape(-1, 2),
            amounts=np.zeros((len(pairs), p, p) if costs == "tables" else len(pairs)),
            distance=None if costs == "tables" else np.zeros((p, p)),
            symmetric=costs == "flows",
            capacities=np.array([float(rng.randint(n // p or 1, n)) for _ in range(p)])
            if kind.capacitated
            else None,
        )
        on_k4 = costs == "flows" and n <= 4  # of the graphs on four processes, only K4 does not reduce
        choices = {
            "execution": rng.choice(_NUMBERS),
            "amounts": [x for x in rng.choice(_NUMBERS) if x or not on_k4],
            "distance": rng.choice(_NUMBERS),
        }
        return blank.with_numbers(
            *((x, rng.choice(choices[x.array])) for x in blank.cells() if x.array in choices)
        )

    @property
    def n(self) -> int:
        return len(self.execution)

    @property
    def p(self) -> int:
        return self.execution.shape[1]

    def _joined(self) -> Any:
        return self.amounts.any(axis=tuple(range(1, self.amounts.ndim)))

    def instance(self, drawn: bool = False) -> Instance:
        """If it is to be ``drawn``, with places for the processes and with the processors' network."""
        joined = self._joined()
        arcs = tuple(
            Arc(i, j, None, amount) if self.distance is None else Arc(i, j, float(amount))
            for (i, j), amount in zip(self.ends[joined].tolist(), self.amounts[joined], strict=True)
        )
        names = tuple(ascii_lowercase[: self.n]), processor_names(self.p)
        instance = Instance(*names, self.execution, arcs, self.distance, capacities=self.capacities)
        if not drawn:
            return instance
        network = self.kind.network
        if network and self.distance is not None and self.kind.same_processor != "max":
            network = replace(network, same_processor=float(self.distance[0, 0]))
        places = _PLACES.get(self.n) or tuple((2 * x, 2 * y) for x, y in circle(self.n))
        return replace(instance, positions=places, topology=network)

    @cached_property
    def size(self) -> tuple[float, ...]:
        """What there is to check by hand: processes, processors, arcs, the sum of the numbers, and the largest."""
        costs = np.concatenate([self.execution.ravel(), self.amounts.ravel()])
        others = [np.abs(x).sum() for x in (self.distance, self.capacities) if x is not None]
        return self.n, self.p, int(self._joined().sum()), costs.sum() + sum(others), costs.max()

    def cells(self) -> list[Cell]:
        arrays = ["execution", "amounts", *(["capacities"] if self.capacities is not None else [])]
        cells = [Cell(name, index) for name in arrays for index in np.ndindex(getattr(self, name).shape)]
        return cells + [Cell("distance", index) for index in self._free_distances()]

    def _free_distances(self) -> Iterator[Any]:
        """Those that the kind leaves open, as indices."""
        if self.distance is None:
            return
        every = tuple(range(self.p))
        if self.kind.network is None and self.symmetric:
            yield from (((r, s), (s, r)) for r, s in combinations(every, 2))
        elif self.kind.network is None:
            yield from combinations(every, 2)
            yield from ((s, r) for r, s in combinations(every, 2))
        if self.kind.same_processor is None:
            alike = self.symmetric or self.kind.network is not None
            yield from [(every, every)] if alike else [(r, r) for r in every]

    def number(self, cell: Cell) -> float:
        return float(getattr(self, cell.array)[cell.index].flat[0])

    def with_numbers(self, *changes: tuple[Cell, float]) -> "Candidate":
        arrays = {cell.array: getattr(self, cell.array).copy() for cell, _ in changes}
        for cell, value in changes:
            arrays[cell.array][cell.index] = value
        return replace(self, **arrays)._restricted()

    def _restricted(self) -> "Candidate":
        return self if self.distance is None else replace(self, distance=self.kind.restricted(self.distance))

    def changed(self, rng: Random) -> "Candidate":
        """With one to three numbers drawn anew or moved by 1; now and then, with a whole array raised where not 0."""
        cells = self.cells()
        if rng.random() < _RAISING:
            array = rng.choice(cells).array
            numbers = [(cell, self.number(cell)) for cell in cells if cell.array == array]
            return self.with_numbers(*((cell, x + 1) for cell, x in numbers if 0 < x < LARGEST_NUMBER))

        def new_number(cell: Cell) -> float:
            if rng.random() < 0.5:
                return rng.randint(0, LARGEST_NUMBER)
            return min(LARGEST_NUMBER, abs(self.number(cell) + rng.choice((-1, 1))))

        return self.with_numbers(
            *((cell, new_number(cell)) for cell in rng.choices(cells, k=rng.randint(1, 3)))
        )

    def traded(self, rng: Random) -> "Candidate":
        """With a few numbers 1 less, and perhaps another 1 more: a way round where no single number can fall."""
        cells = self.cells()
        positive = [cell for cell in cells if self.number(cell) > 0]
        lowered = rng.sample(positive, min(len(positive), rng.randint(1, 4)))
        raised = rng.sample(cells, rng.randint(0, 1))
        return self.with_numbers(
            *((x, self.number(x) - 1) for x in lowered), *((x, self.number(x) + 1) for x in raised)
        )

    def smaller(self) -> Iterator["Candidate"]:
        """Simplified in many numbers at once, the boldest first. What the kind prescribes stays."""
        if self.kind.processes is None and self.n > 1:
            yield from map(self._without_process, range(self.n))
        if self.kind.processors is None and self.p > 2:
            yield from map(self._without_processor, range(self.p))
        for arc in np.flatnonzero(self._joined()):
            yield self.with_numbers((Cell("amounts", arc), 0))
        positive = [(cell, x) for cell in self.cells() if (x := self.number(cell)) > 0]
        for arrays in (
            ("execution", "amounts"),
            ("execution", "distance"),
            ("execution",),
            ("amounts",),
            ("distance",),
        ):
            for factor in (0, 1 / 3, 1 / 2, 2 / 3):
                yield self.with_numbers(
                    *((cell, np.ceil(x * factor)) for cell, x in positive if cell.array in arrays)
                )
        for name in ("execution", "amounts"):
            for k, row in enumerate(getattr(self, name)):
                if row.ndim:
                    yield self.with_numbers((Cell(name, k), row - row.min()))

    def lowered(self, cell: Cell) -> Iterator["Candidate"]:
        """With one number at 0, halved, or 1 less."""
        x = self.number(cell)
        return (self.with_numbers((cell, less)) for less in sorted({0, x // 2, x - 1}) if 0 <= less < x)

    def _without_process(self, i: int) -> "Candidate":
        kept = (self.ends != i).all(axis=1)
        ends = self.ends[kept] - (self.ends[kept] > i)
        return replace(self, execution=np.delete(self.execution, i, 0), ends=ends, amounts=self.amounts[kept])

    def _without_processor(self, r: int) -> "Candidate":
        kept = np.delete(np.arange(self.p), r)
        return replace(
            self,
            execution=self.execution[:, kept],
            amounts=self.amounts[:, kept][:, :, kept] if self.distance is None else self.amounts,
            distance=None if self.distance is None else self.distance[np.ix_(kept, kept)],
            capacities=None if self.capacities is None else self.capacities[kept],
        )._restricted()
