"""Results as text for the terminal. The tables are aligned Markdown, so they can be pasted into notes."""

from collections.abc import Iterable, Iterator, Sequence

from qsapviz.experiments.claims import VERDICT_RULE, judge
from qsapviz.experiments.comparison import Comparison
from qsapviz.experiments.summaries import points
from qsapviz.experiments.sweeps import MAP, PARAMETERS, SWEEP, Sweep
from qsapviz.experiments.tables import (
    BOUND_TABLES,
    CAPTIONS,
    CLOSE,
    DENSITIES,
    GAP_TABLES,
    agreements,
    compare,
    lines,
)
from qsapviz.experiments.trials import FIVE, NAMES, Result
from qsapviz.views.experiments import words
from qsapviz.views.experiments.comparison import (
    FIGURES,
    MEANING,
    figure_table,
    marks,
    refutations,
    remarks,
    summary_table,
)


def tables_report(results: Iterable[Result], recipe: str = "written") -> Iterator[str]:
    """The tables that have results, then their differences from print in brief, then the claims."""
    comparison = compare(results)
    agreed = agreements(comparison)
    if recipe == "inferred":
        yield from (words.INFERRED, "")
    for table in agreed:
        laid = lines(comparison, table)
        unit, heads = ("%", ["n"]) if table in GAP_TABLES else ("", ["m", "p"])
        rows = [[*heads, "", *map(words.column_name, agreed[table])]]
        for sizes, line in laid.items():
            entries, blank = [line[key] for key in agreed[table]], [""] * len(heads)
            rows.append(
                [*map(str, sizes), "computed", *(words.with_spread(e.computed, unit) for e in entries)]
            )
            rows.append([*blank, "printed", *(f"{e.printed:.1f}{unit}" for e in entries)])
            rows.append([*blank, "difference", *(words.signed(e.difference) for e in entries)])
        yield from _table(
            f"Table {table}{', inferred recipe' * (recipe == 'inferred')}: {CAPTIONS[table]}.", rows
        )
    for kind in (BOUND_TABLES, GAP_TABLES):
        if tables := [table for table in kind if table in agreed]:
            keys = FIVE if kind == BOUND_TABLES else DENSITIES
            rows = [["Table", *map(words.column_name, keys), f"Within {CLOSE}%"]]
            for table in tables:
                columns = agreed[table].values()
                close = f"{sum(a.close for a in columns)} of {sum(a.rows for a in columns)}"
                rows.append(
                    [str(table), *(words.difference_range(agreed[table].get(k)) for k in keys), close]
                )
            yield from _table("Least and greatest difference from print over each table's rows.", rows)
    claims = [[f.claim.statement, str(f.computed), str(f.printed)] for f in judge(comparison)]
    yield from _table(VERDICT_RULE, [["Claim", "In this run", "In print"], *claims], texts=3)
    yield "Computed figures are means ± one standard deviation of the instances."


def sweep_report(sweep: Sweep, results: Iterable[Result]) -> Iterator[str]:
    found = points(results)
    if swept := [point for point in found if point.part == SWEEP]:
        keys = swept[0].bounds
        head = [PARAMETERS[sweep.vary].title, *(NAMES[key] for key in keys)]
        shares = [[f"{p.x:g}", *(words.with_spread(p.quality(key), p.unit) for key in keys)] for p in swept]
        times = [[f"{p.x:g}", *(f"{1000 * p.seconds(key):.2f}" for key in keys)] for p in swept]
        title = f"{words.quality_name(swept[0])}, mean ± standard deviation: {sweep.described()}."
        yield from _table(title, [head, *shares])
        for note in words.sweep_notes(sweep, found):
            yield from (note, "")
        yield from _table("Mean time in milliseconds.", [head, *times])
    if cells := {(point.p, point.x): words.winner_text(point) for point in found if point.part == MAP}:
        processors, densities = (sorted(set(axis)) for axis in zip(*cells, strict=True))
        rows = [[str(p), *(cells.get((p, x), words.NOTHING) for x in densities)] for p in processors]
        title = f"The highest bound and its lead, by p and density: {sweep.described(MAP)}."
        yield from _table(title, [["p", *(f"{x:g}%" for x in densities)], *rows])


def comparison_report(found: Comparison) -> Iterator[str]:
    for figure, title in FIGURES.items():
        legend = marks(found) if figure == "value" else ""
        yield from _table(f"{title}. {legend}".strip(), figure_table(found, figure), texts=1)
    yield from _table(MEANING, summary_table(found), texts=1)
    yield from (*remarks(found), *refutations(found))


def _table(title: str, rows: Sequence[Sequence[str]], texts: int = 0) -> Iterator[str]:
    """The first ``texts`` columns are aligned left, and the figures after them right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]

    def line(row: Sequence[str]) -> str:
        cells = (text.ljust(widths[k]) if k < texts else text.rjust(widths[k]) for k, text in enumerate(row))
        return f"| {' | '.join(cells)} |"

    head, *body = map(line, rows)
    rule = "".join(f"|{'-' * (width + 1)}{'-' if k < texts else ':'}" for k, width in enumerate(widths)) + "|"
    yield from (title, "", head, rule, *body, "")
