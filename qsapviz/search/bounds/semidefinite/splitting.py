"""The search for a good Z: Douglas–Rachford splitting between the sets A and B.

One matrix X is the whole state. An iteration is

    Y = the nearest point of A to X − Q/β        each block on its own: cheap
    R = the nearest point of B to W = 2Y − X     from W's eigenvalues and eigenvectors: dear
    X = X + ρ·(R − Y)

and Z is β·(Y − X). W's eigenvectors turn slowly, so most iterations are *quick*: they keep the last ones and
take R to first order in what has changed, which is four products of thin matrices. A *round* is some quick
iterations and one decomposition.
"""

from collections.abc import Generator, Iterator

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.search.bounds.semidefinite import certificate, kernels, lapack
from qsapviz.search.bounds.semidefinite.lapack import FLOP, Singles
from qsapviz.search.bounds.semidefinite.lifting import Lifted

FIRST_BETA, RHO = 0.75, 1.85
#: The range of β. With capacities Z settles long before Y, and balancing them would take β ever lower.
LEAST_BETA, LEAST_CAPACITATED_BETA, MOST_BETA = 1e-3, 0.25, 20
#: β is changed when Z/β moves less than the first, or more than the second, times as far as Y.
BALANCE = (1.3, 3.5)
#: Exact steps never grow. If a decomposition's is this many times the last quick one, those had strayed.
STRAYED = 1.4
MOST_QUICK = 24
ENTRY_WORK = 2  # rough nanoseconds for an entry of X in one iteration


class Splitting:
    """From the uniform Y, or from another run's X and β. After a round R is ``factor·factorᵀ``."""

    def __init__(
        self, lifted: Lifted, start: Singles | None = None, beta: float = FIRST_BETA, rho: float = RHO
    ) -> None:
        self.lifted, self.beta, self.rho = lifted, beta, rho
        self.x = _uniform(lifted) if start is None else start
        self.w = np.zeros_like(self.x)
        self.iterations = self.quick = 0
        self.factor: Singles = np.zeros((lifted.size, 0), np.float32)
        self._levels = np.zeros((len(lifted.weights),) * 2, np.float32)
        self._scratch = np.empty((3, lifted.size), np.float32)
        self._basis: tuple[Singles, Singles, Singles] | None = None
        self._trace: float | None = None  # R's, where a limit holds it
        self._sample, self._steps = _sample(lifted.size), [np.inf, np.inf]
        self._reflect(0.0)

    @property
    def rank(self) -> int:
        return self.factor.shape[1]

    @property
    def leaning(self) -> Floats:
        """Y's diagonal: each choice's share of its process."""
        shares = np.maximum(self.w.diagonal() + self.x.diagonal(), 0).astype(float) + 1e-12
        return shares / np.add.reduceat(shares, self.lifted.starts[:-1])[self.lifted.owner]

    @property
    def quick_work(self) -> int:
        size = self.lifted.size
        return int(150_000 + ENTRY_WORK * size**2 + 8 * FLOP * size**2 * self.rank)

    def round(self, quick: int) -> Iterator[int]:
        """Yields its work."""
        for _ in range(quick if self._basis else 0):
            yield from self._quick_iteration()
        yield from self._exact_iteration()

    def tuned_round(self) -> Iterator[int]:
        """A round of ``self.quick`` iterations, after which that number and β are adjusted."""
        x, w = self.x.take(self._sample), self.w.take(self._sample)
        yield from self.round(self.quick)
        if self.quick and self._steps[1] > STRAYED * self._steps[0]:
            self.quick //= 2
        else:
            self.quick = min(self.quick + 1 + self.quick // 2, (self.iterations + 1) // 3, MOST_QUICK)
        if self.iterations > 3:
            self._balance(self.x.take(self._sample) - x, self.w.take(self._sample) - w)

    def set_beta(self, beta: float) -> None:
        """Change β and keep Y and Z. A low β moves Y quickly, and a high one Z."""
        self.w -= self.x
        self.w *= 0.5 - 0.5 * self.beta / beta
        self.x += self.w
        self.beta = beta
        self._reflect(0.0)

    def prove(self) -> Generator[int, None, certificate.Proof]:
        """What the present Z proves. Yields its work."""
        z = self.w - self.x
        z *= self.beta / 2
        kernels.mirror(z)
        mixed = self.factor @ np.cos(np.arange(self.rank, dtype=np.float32) ** 2)
        return (yield from certificate.prove(self.lifted, z, mixed))

    def release(self) -> None:
        """Let the matrices go. No round may follow."""
        self.x, self.w, self._basis = self.x[:0].copy(), self.w[:0].copy(), None

    def _exact_iteration(self) -> Iterator[int]:
        lifted, self._basis = self.lifted, None
        kernels.mirror(self.w)
        found = yield from lapack.eigen(lifted.fold_both(self.w))
        if found is None:
            return
        values, vectors = found
        free = float(np.maximum(values, 0).sum())
        total = float(np.clip(free, *lifted.traces))
        values -= _level(values.astype(float), total)
        self._trace = None if lifted.traces[0] < free < lifted.traces[1] else total
        rank = max(1, int((values > 0).sum()))
        kept = lifted.unfold(np.ascontiguousarray(vectors[-rank:].T))
        positive = np.maximum(values[-rank:], 1e-12)
        # How much of a change between two eigenvectors reaches R: all within R's range, none outside it.
        response = positive / (positive - np.minimum(values, 0)[:, None])
        response[-rank:] = 0.5
        self._basis, self.factor = (vectors, kept, response), kept * np.sqrt(positive)
        self._advance(self.factor, 0.5 * self.factor)
        yield self.quick_work // 2

    def _quick_iteration(self) -> Iterator[int]:
        assert self._basis is not None
        lifted, (vectors, kept, response), share = self.lifted, self._basis, self.quick_work // 4
        change = lifted.fold(lapack.symmetric_times(self.w, kept))
        yield share
        change = vectors @ change
        if self._trace is not None:
            corner = np.einsum("ii->i", change[-self.rank :])
            corner -= (corner.sum() - self._trace) / self.rank
        change *= response
        yield share
        change = lifted.unfold(vectors.T @ change)
        yield share
        self._advance(change, kept)
        yield share

    def _advance(self, a: Singles, b: Singles) -> None:
        """Step towards R = a·bᵀ + b·aᵀ. Y is (W + X)/2, and ``_reflect`` takes off W's half."""
        before = self.x.take(self._sample)
        lapack.add_products(self.x, 1 - self.rho / 2, self.rho, a, b)
        self._reflect(self.rho / 2)
        self._steps = [self._steps[1], float(np.linalg.norm(self.x.take(self._sample) - before))]
        self.iterations += 1

    def _reflect(self, owed: float) -> None:
        lifted = self.lifted
        shape = lifted.costs, lifted.starts, lifted.weights, self._levels, self._scratch
        kernels.reflect_in_blocks(self.x, self.w, *shape, np.float32(owed), np.float32(1 / self.beta))

    def _balance(self, x_moved: Singles, w_moved: Singles) -> None:
        """Change β if Y or Z is being left behind."""
        ratio = float(np.linalg.norm(w_moved - x_moved)) / (float(np.linalg.norm(w_moved + x_moved)) + 1e-30)
        change = np.clip((ratio / np.clip(ratio, *BALANCE)) ** 2, 0.25, 1.25)
        least = LEAST_CAPACITATED_BETA if self.lifted.packing else LEAST_BETA
        if change != 1 and least < self.beta * change < MOST_BETA:
            self.set_beta(self.beta * float(change))


def _uniform(lifted: Lifted) -> Singles:
    """Y when every process chooses evenly and on its own."""
    shares = (lifted.weights / np.diff(lifted.starts))[lifted.owner].astype(np.float32)
    x = np.outer(shares, shares)
    owner, own = lifted.owner[: lifted.choices], x[: lifted.choices, : lifted.choices]
    own[owner[:, None] == owner] = 0.0
    np.fill_diagonal(own, shares[: lifted.choices] * lifted.weights[owner])
    return x


def _level(values: Floats, total: float) -> float:
    """The level above which rising ``values`` add up to ``total``."""
    falling = values[::-1]
    levels = (np.cumsum(falling) - total) / np.arange(1, len(values) + 1)
    return float(levels[max(1, int((falling > levels).sum())) - 1])


def _sample(size: int) -> Ints:
    """Places spread over the lower triangle, for estimating how far a matrix has moved."""
    places = np.linspace(0, size**2 - 1, min(size**2, 20_011 + 10 * size)).astype(np.int64)
    return places[places % size <= places // size]
