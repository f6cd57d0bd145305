"""LP: the 0-1 model of ``model/linear.py`` with shares between 0 and 1, solved by HiGHS.

The dual simplex method soon solves an easy model, and has a good bound early on a hard one. If it has not ended after
a while, the interior point method takes over, which is up to ten times as fast on those.

The value is never HiGHS's own. Any multipliers of the rows prove a bound, which ``_proved_by`` works out from the
instance's costs. So a run may be cut short at any pause, and neither a tolerance nor a scaling can lift the value.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.linear import LinearModel, linear_model, variable_count
from qsapviz.search.bounds.highs import highs_with, run_interior_point
from qsapviz.search.bounds.rounding import or_infinite
from qsapviz.search.method import Method, Steps
from qsapviz.search.record import Record, Result

#: Variables, which are n·p + m·p². Up to the first number LP takes about a second at most, and the Bounds page
#: runs it unasked. Past the second it would take many minutes, and is skipped.
QUICK_VARIABLES = 15_000
MOST_VARIABLES = 250_000
#: What HiGHS and the model hold for each variable.
BYTES_A_VARIABLE = 1_200
#: Simplex iterations between two looks at the clock, and before the interior point method takes over.
_ITERATIONS_A_STEP = 200
_SIMPLEX_ITERATIONS = 4_000
#: Up to so many variables the interior point method ends in seconds, so it may run with no clock.
_INTERIOR_VARIABLES = 60_000
#: HiGHS sees costs in units of a typical one, and none above this many. Past that it loses the small ones.
_DEAREST = 1e9
#: The bound counts as LP itself when it is this close to the cost of the shares, relative to their terms.
_AGREEMENT = 1e-7
#: Shares and values keep so many digits, which drops the rounding error of the simplex method.
_DIGITS = 13


@dataclass(frozen=True, eq=False)
class LinearBound:
    """``value`` is a lower bound, and is LP itself unless the run was ``cut_short``.

    ``shares`` (n × p) and ``pair_shares`` (m × p × p) reach that value. They are None until the run has ended, and
    where no shares are allowed: then the value is ∞.
    """

    value: float
    cut_short: bool
    iterations: int
    seconds: float
    shares: Floats | None = None
    pair_shares: Floats | None = None

    @property
    def mapping(self) -> Ints | None:
        """Each process on the processor of its largest share."""
        return None if self.shares is None else self.shares.argmax(axis=1)


def too_large(graph: CostGraph) -> str:
    """Why LP is skipped on this graph, or nothing."""
    if (count := variable_count(graph)) > MOST_VARIABLES:
        return f"Its model would have {count:,} variables; the most is {MOST_VARIABLES:,}."
    return ""


def not_quick(graph: CostGraph) -> str:
    """Why LP is not run unasked on this graph, or nothing."""
    if QUICK_VARIABLES < (count := variable_count(graph)) <= MOST_VARIABLES:
        return f"Its model has {count:,} variables, so it runs only when asked: choose LP under Why?"
    return ""


def linear_bound(graph: CostGraph, iterations: float = math.inf, clock: Clock | None = None) -> LinearBound:
    """LP. A model that is too large to solve in seconds gets only so many simplex ``iterations``, if those are given.

    See ``too_large`` first.
    """
    capped = iterations < math.inf and variable_count(graph) > _INTERIOR_VARIABLES
    for found in linear_steps(graph, clock or Clock(), math.inf if capped else _SIMPLEX_ITERATIONS):
        if capped and found.iterations >= iterations:
            break
    return found


def linear_steps(
    graph: CostGraph, clock: Clock, simplex_iterations: float = _SIMPLEX_ITERATIONS
) -> Iterator[LinearBound]:
    """Yields the best bound so far: at least once, and until the model is solved or the clock ends."""
    began, model = clock.seconds, linear_model(graph)
    least = _least_in_each_group(model, model.costs)
    if np.isinf(least).any():
        yield LinearBound(math.inf, False, 0, clock.seconds - began)
        return
    excess = model.costs - least[_groups(model)]
    typical = excess[(excess > 0) & (excess < np.inf)]
    unit = _power_of_two(np.median(typical) if len(typical) else 1.0)
    row_units = _row_units(model)
    right = model.right / row_units
    lowest = right.copy()
    lowest[model.room_rows] = -np.inf
    solver = highs_with(
        np.where(np.isinf(excess), np.inf, np.minimum(excess, _DEAREST * unit) / unit),
        (model.rows, model.columns, model.factors / row_units[model.rows]),
        lowest,
        right,
    )
    solver.setOptionValue("simplex_iteration_limit", _ITERATIONS_A_STEP)

    found = LinearBound(_proved_by(model, np.zeros(len(right))), True, 0, 0.0)
    status = "kIterationLimit"
    while status == "kIterationLimit":
        if found.iterations >= simplex_iterations:
            run_interior_point(solver, clock.expired)
        else:
            solver.run()
        status, solution = solver.getModelStatus().name, solver.getSolution()
        value = math.inf if status == "kInfeasible" else found.value
        if solution.dual_valid:
            value = max(value, _proved_by(model, unit * np.array(solution.row_dual) / row_units))
        value = or_infinite(graph, value)
        iterations = found.iterations + max(0, solver.getInfo().simplex_iteration_count)
        found = LinearBound(value, value < math.inf, iterations, clock.seconds - began)
        if status == "kOptimal" and value < math.inf:
            found = _with_shares(found, model, np.array(solution.col_value))
        yield found
        if clock.expired() or not found.cut_short:
            return


def _power_of_two(size: float) -> float:
    """A unit near this size, by which numbers divide with no rounding error."""
    return math.ldexp(1.0, math.frexp(size)[1] - 1)


def _row_units(model: LinearModel) -> Floats:
    """HiGHS sees loads in units of the heaviest."""
    units = np.ones(len(model.right))
    if len(model.limited) and model.graph.loads is not None:
        units[model.room_rows] = _power_of_two(model.graph.loads.max())
    return units


def _groups(model: LinearModel) -> Ints:
    """For each column its process, or n plus its arc. The shares of a group add up to 1."""
    n, p = model.graph.u.shape
    return np.concatenate([np.repeat(np.arange(n), p), n + model.pairs[:, 0]])


def _least_in_each_group(model: LinearModel, costs: Floats) -> Floats:
    least = np.full(model.graph.n + model.graph.m, np.inf)
    np.minimum.at(least, _groups(model), costs)
    return least


def _proved_by(model: LinearModel, multipliers: Floats) -> float:
    """Move the rows into the costs with these multipliers, and let every process and arc take its cheapest column."""
    multipliers = np.nan_to_num(multipliers, posinf=0.0, neginf=0.0)
    multipliers[: model.graph.n] = 0.0  # taking one column of each process obeys these rows already
    multipliers[model.room_rows] = np.minimum(multipliers[model.room_rows], 0.0)
    moved = np.bincount(model.columns, multipliers[model.rows] * model.factors, len(model.costs))
    terms = np.concatenate([_least_in_each_group(model, model.costs - moved), multipliers * model.right])
    return model.graph.constant + _tidy_sum(terms)


def _tidy_sum(terms: Floats) -> float:
    """23.5 and not 23.499999999999996: a short number, if only the terms' rounding error parts the sum from it."""
    total = math.fsum(terms)
    short = float(f"{total:.{_DIGITS}g}")
    return short if abs(short - total) <= 16 * math.ulp(np.abs(terms).sum()) else total


def _with_shares(found: LinearBound, model: LinearModel, columns: Floats) -> LinearBound:
    """The run is over if HiGHS's shares cost what its multipliers prove. Costs of very unlike sizes can part them."""
    graph, columns = model.graph, np.clip(columns, 0.0, 1.0).round(_DIGITS - 1)
    terms = model.costs[columns > 0] * columns[columns > 0]
    if math.fsum([*terms, graph.constant]) - found.value > _AGREEMENT * np.abs(terms).sum():
        return found
    pair_shares = np.zeros((graph.m, graph.p, graph.p))
    pair_shares[tuple(model.pairs.T)] = columns[graph.u.size :]
    shares = columns[: graph.u.size].reshape(graph.u.shape)
    return replace(found, cut_short=False, shares=shares, pair_shares=pair_shares)


class LinearRelaxation(Method):
    found: LinearBound | None = None

    @classmethod
    def compile(cls, graph: CostGraph) -> None:
        """It has no kernel. This loads HiGHS."""
        linear_bound(CostGraph.from_tables(np.zeros((1, 1)), np.zeros((0, 2), np.int64), np.zeros(0)))

    def opening(self, clock: Clock, known: Record) -> Steps:
        for found in linear_steps(self.graph, clock):
            self.found = found
            yield 0

    def results(self) -> list[Result]:
        if (found := self.found) is None:
            return []
        return [
            Result("lp", found.value, found.mapping, found.seconds, {}, found.cut_short, True, detail=found)
        ]
