"""The paper's eight tables: the recipe of each row (section 5), and a run set beside the printed figures."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from qsapviz.experiments import printed
from qsapviz.experiments.cases import Case
from qsapviz.experiments.trials import (
    ANNEALING,
    FIVE,
    Experiment,
    Result,
    Spread,
    Trial,
    instance_seeds,
    spread,
)
from qsapviz.lower_bounds import ORDERS
from qsapviz.model import InputError
from qsapviz.reduction import PAIRINGS

TABLES = tuple(range(1, 9))
BOUND_TABLES, GAP_TABLES = TABLES[:6], TABLES[6:]
DENSITIES = ("sparse", "medium", "dense")
#: What tables 7 and 8 show, in place of a bound's key.
GAP_CLOSED = "gap_closed"
#: A computed figure counts as close to print within this percentage.
CLOSE = 8

RECIPES = {"written": "As written", "inferred": "Inferred"}
#: The recipe that was inferred from the printed figures, and is not the paper's text: in these tables, the lightest
#: arcs come first, and with these numbers of processors the flows go up to 6 and not to 10.
INFERRED_TABLES, INFERRED_ORDER, INFERRED_PROCESSORS, INFERRED_FLOW = (3, 4), "lightest", (8, 16), 6

_BALANCED = "execution costs about as heavy as communication, same-processor distances between 0 and 1"
_MESH = "execution costs 1 to 10, same-processor distance equal to the largest distance"
_GENERAL = "every execution cost and every entry of an arc's cost table 0 to 10"
_GAP = "the gap closed by Red_P, costs as in table 3"
CAPTIONS = {
    1: f"50 processes on a mesh, {_BALANCED}",
    2: f"100 processes on a mesh, {_BALANCED}",
    3: f"50 processes on a mesh, {_MESH}",
    4: f"100 processes on a mesh, {_MESH}",
    5: f"50 processes, {_GENERAL}",
    6: f"100 processes, {_GENERAL}",
    7: f"6 processors on a 2 × 3 mesh, {_GAP}",
    8: f"12 processors on a 3 × 4 mesh, {_GAP}",
}


class Row(NamedTuple):
    """Instances of one kind: a row of tables 1 to 6, or a cell of tables 7 and 8."""

    table: int
    family: str
    n: int
    m: int
    p: int

    @property
    def part(self) -> str:
        return f"table {self.table}"


def _printed_rows() -> dict[Row, dict[str, float]]:
    rows = {}
    for table, figures in printed.BOUNDS.items():
        family, n = ("balanced", "mesh", "general")[(table - 1) // 2], 50 if table % 2 else 100
        for (m, p), values in figures.items():
            rows[Row(table, family, n, m, p)] = dict(zip(FIVE, values, strict=True))
    for table, p in zip(GAP_TABLES, (6, 12), strict=True):
        for n, gaps in printed.GAPS_CLOSED[table].items():
            for m, gap in zip((n, n * n // 10, n * n // 4), gaps, strict=True):
                rows[Row(table, "mesh", n, m, p)] = {GAP_CLOSED: gap}
    return rows


PRINTED = _printed_rows()
_ROW_OF = {(row.part, row.n, row.m, row.p): row for row in PRINTED}


def row_of(trial: Trial) -> Row | None:
    return _ROW_OF.get((trial.part, trial.case.n, trial.case.m, trial.case.p))


def paper_tables(
    tables: Iterable[int] | None = None,
    instances: int = 10,
    seed: int = 0,
    order: str | None = None,
    pairing: str = "first",
    recipe: str = "written",
) -> Experiment:
    """By default, all the tables that the recipe covers, with its own order.

    Every row gets its first instance before any gets its second, so a partial run shows them all.
    """
    if recipe not in RECIPES:
        raise InputError(f"Unknown recipe '{recipe}'. Choose from {', '.join(RECIPES)}.")
    inferred = recipe == "inferred"
    covered, own_order = (INFERRED_TABLES, INFERRED_ORDER) if inferred else (TABLES, "heaviest")
    chosen, order = sorted(set(covered if tables is None else tables)), order or own_order
    if unknown := [table for table in chosen if table not in TABLES]:
        raise InputError(f"The paper has tables 1 to 8; there is no table {unknown[0]}.")
    if not set(chosen) <= set(covered):
        raise InputError(
            "A recipe was inferred for tables 3 and 4 only; none was found that gives the others."
        )
    if not chosen:
        raise InputError("Choose at least one table.")
    if order not in ORDERS:
        raise InputError(f"Unknown arc order '{order}'. Choose from {', '.join(ORDERS)}.")
    if pairing not in PAIRINGS:
        raise InputError(f"Unknown L-I pairing rule '{pairing}'. Choose from {', '.join(PAIRINGS)}.")
    trials = tuple(
        Trial(
            row.part,
            Case(*row[1:], k, most_flow=INFERRED_FLOW if inferred and row.p in INFERRED_PROCESSORS else None),
            (*FIVE, ANNEALING) if row.table in GAP_TABLES else FIVE,
            order,
            pairing,
        )
        for k in instance_seeds(seed, instances)
        for row in PRINTED
        if row.table in chosen
    )
    which = f"tables={' '.join(map(str, chosen))} | instances={instances} | seed={seed}"
    return Experiment(
        f"{which} | order={order} | pairing={pairing}" + " | recipe=inferred" * inferred, trials
    )


class Entry(NamedTuple):
    """One printed figure and, once the row has a result, the computed one."""

    printed: float
    computed: Spread | None

    @property
    def difference(self) -> float | None:
        """Computed less printed, as a percentage of printed."""
        return None if self.computed is None else 100 * (self.computed.mean / self.printed - 1)


Comparison = dict[Row, dict[str, Entry]]


def compare(results: Iterable[Result]) -> Comparison:
    """Every row of the paper, with whatever these results say about it."""
    by_row: dict[Row | None, list[Result]] = defaultdict(list)
    for result in results:
        by_row[row_of(result.trial)].append(result)

    def computed(row: Row, key: str) -> Spread | None:
        return spread(r.gap_closed("red_p") if key == GAP_CLOSED else r.values[key] for r in by_row[row])

    return {
        row: {key: Entry(value, computed(row, key)) for key, value in figures.items()}
        for row, figures in PRINTED.items()
    }


class Agreement(NamedTuple):
    """The relative differences from print in one column of one table, in per cent."""

    least: float
    most: float
    close: int
    rows: int


def agreements(comparison: Comparison) -> dict[int, dict[str, Agreement]]:
    """By table and column, for the tables that have results. Tables 7 and 8 have a column a density."""
    found: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row, entries in comparison.items():
        for key, entry in entries.items():
            if entry.difference is not None:
                found[row.table][density_of(row) if key == GAP_CLOSED else key].append(entry.difference)
    return {
        table: {
            key: Agreement(min(d), max(d), sum(abs(x) <= CLOSE for x in d), len(d))
            for key, d in columns.items()
        }
        for table, columns in found.items()
    }


def density_of(row: Row) -> str:
    """The column of table 7 or 8 that a cell is in."""
    return DENSITIES[(row.m > row.n) + (row.m > row.n**2 // 10)]


def lines(comparison: Comparison, table: int) -> dict[tuple[int, ...], dict[str, Entry]]:
    """A table as the paper lays it out: by (m, p) and bound, or in tables 7 and 8 by (n,) and density."""
    laid: dict[tuple[int, ...], dict[str, Entry]] = defaultdict(dict)
    for row, entries in comparison.items():
        if row.table == table and table in GAP_TABLES:
            laid[(row.n,)][density_of(row)] = entries[GAP_CLOSED]
        elif row.table == table:
            laid[row.m, row.p] = entries
    return dict(laid)
