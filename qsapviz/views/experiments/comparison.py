"""A comparison of bounds in words and as tables: for the screen, as JSON, as CSV and as LaTeX."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from qsapviz.experiments.comparison import Comparison, FileRow
from qsapviz.experiments.records import full_number
from qsapviz.formats import spreadsheet_safe
from qsapviz.model import format_number
from qsapviz.views.experiments.words import NOTHING
from qsapviz.views.worksheet.latex_text import MACROS, latex_text
from qsapviz.words.wording import counted, printable

Table = list[list[str]]
FIGURES = {"value": "Bounds", "gap": "Gaps to the best mapping", "seconds": "Times"}
MEANING = (
    "A gap is the best mapping's cost less the bound, in per cent of that cost. "
    "A bound wins on a file if no valid bound is higher there."
)
_MOST_NAMED = 3
_LATEX_COMMENT = r"""% Needs \usepackage{booktabs}. With \usepackage{graphicx} it shrinks to fit the line.
% Bold: the highest bound. *: proved optimal. Dagger: above a mapping's cost, and so no bound.
% +: stopped early.
"""
_LATEX_OPENING = r"""{\footnotesize\setlength{\tabcolsep}{3pt}\providecommand{\resizebox}[3]{#3}\sbox0{%
"""
_LATEX_CLOSING = r"""}%
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
"""


def _value(value: float | None) -> str:
    if value is None:
        return NOTHING
    return format_number(round(value, 2) if abs(value) >= 1 else float(f"{value:.3g}"))


def _gap(gap: float | None) -> str:
    if gap is None:
        return NOTHING
    return "<0.01%" if 0 < gap < 0.005 else f"{gap:.2f}%"


def _time(seconds: float | None) -> str:
    if seconds is None:
        return NOTHING
    return f"{seconds:.1f} s" if seconds >= 1 else f"{1000 * seconds:.{0 if seconds >= 0.01 else 2}f} ms"


def _figure(row: FileRow, key: str, figure: str) -> str:
    cell = row.cells[key]
    if figure == "value":
        return _value(cell.value)
    return _gap(row.gap(key)) if figure == "gap" else _time(cell.seconds)


def _best(row: FileRow) -> str:
    if row.best.cost == math.inf:
        return NOTHING
    return _value(row.best.cost) + ("*" if row.best.optimal else "")


def _mark(row: FileRow, key: str) -> str:
    if key in row.invalid:
        return " !"
    return " +" if row.cells[key].stopped_early else ""


def figure_table(comparison: Comparison, figure: str) -> Table:
    """With its head: one of ``FIGURES`` for each file and bound. ``marks`` explains the signs."""
    table = [["File", "Best mapping", *map(printable, comparison.names.values())]]
    for row in comparison.rows:
        cells = [_figure(row, key, figure) + _mark(row, key) for key in comparison.keys]
        table.append([printable(row.file), _best(row), *cells])
    return table if figure == "value" else [[name, *cells] for name, _, *cells in table]


def marks(comparison: Comparison) -> str:
    """What the signs in the tables mean."""
    said = ["* is proved optimal."] if any(row.best.optimal for row in comparison.rows) else []
    if comparison.invalid:
        said.append("! exceeds that cost.")
    if any(row.stopped_early for row in comparison.rows):
        said.append("+ stopped early, and might have risen further.")
    return " ".join(said)


def summary_table(comparison: Comparison) -> Table:
    table = [["Bound", "Mean gap", "Wins", "Wins alone", "Mean time", "Files"]]
    for key, standing in comparison.summary.items():
        name = printable(comparison.names[key]) + (" !" if key in comparison.invalid else "")
        wins = (str(standing.wins), str(standing.sole_wins))
        table.append(
            [name, _gap(standing.mean_gap), *wins, _time(standing.mean_seconds), str(standing.files)]
        )
    return table


def _files(files: list[str]) -> str:
    more = len(files) - _MOST_NAMED
    return ", ".join(files[:_MOST_NAMED]) + (f" and {counted(more, 'other file')}" if more > 0 else "")


def refutations(comparison: Comparison) -> list[str]:
    """A sentence on each bound that exceeds a mapping's cost."""
    said = []
    for key in comparison.invalid:
        first, *others = (row for row in comparison.rows if key in row.invalid)
        value, cost = first.bounds[key] or 0.0, first.best.cost
        numbers = list(map(format_number, (value, cost)))
        if numbers[0] == numbers[1]:
            numbers = list(map(full_number, (value, cost)))
        also = f" It also fails on {_files([row.file for row in others])}." if others else ""
        said.append(
            f"{comparison.names[key]} is not a lower bound: on {first.file} it gives {numbers[0]}, "
            f"and a mapping costs {numbers[1]}.{also}"
        )
    return list(map(printable, said))


def unread(row: FileRow) -> str:
    """Why a file has an empty row."""
    return printable(row.error if row.file in row.error else f"{row.file}: {row.error}")


def remarks(comparison: Comparison) -> list[str]:
    return [*(unread(row) for row in comparison.rows if row.error), *empty_cells(comparison)]


def empty_cells(comparison: Comparison) -> list[str]:
    """Why each empty cell of a file that was read is empty."""
    failures: dict[tuple[str, str], list[str]] = defaultdict(list)
    for row in comparison.rows:
        for key, cell in row.cells.items():
            if cell.reason and comparison.share == 1:
                failures[comparison.names[key], cell.reason].append(row.file)
    said = [f"On {_files(files)}, {name} {reason}." for (name, reason), files in failures.items()]
    read = [row for row in comparison.rows if row.size]
    if comparison.share < 1:
        said.append("The run is not finished, so some cells are empty and the summary may change.")
    elif files := [row.file for row in read if row.best.cost == math.inf]:
        said.append(f"No mapping was found for {_files(files)}, so there is no gap.")
    if files := [row.file for row in read if row.best.cost == 0]:
        said.append(f"On {_files(files)} the best mapping costs 0, so any gap has no percentage.")
    return list(map(printable, said))


def _json_number(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def as_json(comparison: Comparison) -> dict[str, Any]:
    """JSON has no ∞, so such a bound is null, and says so under ``errors``."""

    def row_data(row: FileRow) -> dict[str, Any]:
        infinite = {key: f"is {format_number(x)}" for key, x in row.bounds.items() if x and math.isinf(x)}
        return {
            "file": row.file,
            **dict(zip(("processes", "arcs", "processors"), row.size or [None] * 3, strict=True)),
            "cost": _json_number(row.best.cost),
            "optimal": row.best.optimal,
            "bounds": {key: _json_number(value) for key, value in row.bounds.items()},
            "gaps": {key: row.gap(key) for key in row.cells},
            "seconds": {key: cell.seconds for key, cell in row.cells.items()},
            "invalid": row.invalid,
            "stopped_early": row.stopped_early,
            "errors": {key: cell.reason for key, cell in row.cells.items() if cell.reason} | infinite,
            "error": row.error or None,
        }

    return {
        "rows": list(map(row_data, comparison.rows)),
        "invalid": comparison.invalid,
        "summary": {key: standing._asdict() for key, standing in comparison.summary.items()},
    }


def flat_table(comparison: Comparison) -> tuple[list[str], list[list[Any]]]:
    """The columns' names, and a row for each file with every figure in full."""
    head = ["file", "processes", "arcs", "processors", "cost", "optimal"]
    head += [f"{key}{ending}" for key in comparison.keys for ending in ("", "_gap", "_seconds")]
    rows = []
    for row in comparison.rows:
        figures = [x for key, cell in row.cells.items() for x in (cell.value, row.gap(key), cell.seconds)]
        errors = row.error or "; ".join(
            f"{key} {cell.reason}" for key, cell in row.cells.items() if cell.reason
        )
        best = (_json_number(row.best.cost), row.best.optimal)
        marked = " ".join(row.stopped_early), " ".join(row.invalid)
        rows.append([row.file, *(row.size or [None] * 3), *best, *figures, *marked, errors])
    return [*head, "stopped_early", "invalid", "errors"], rows


def as_csv(comparison: Comparison) -> str:
    def written(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return spreadsheet_safe(printable(value)) if isinstance(value, str) else full_number(value)

    head, rows = flat_table(comparison)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(written, row) for row in (head, *rows))
    return text.getvalue()


def as_latex(comparison: Comparison) -> str:
    """One booktabs table for ``\\input``. A file has three lines: its bounds, their gaps, and their times."""
    keys, summary = comparison.keys, comparison.summary.values()

    def line(*cells: str) -> str:
        return " & ".join(cells) + r" \\"

    def plain(*cells: str) -> str:
        return line(*map(_latex_cell, cells))

    def value(row: FileRow, key: str) -> str:
        text = _latex_cell(_figure(row, key, "value"))
        if key in row.invalid:
            return f"{text}$^\\dagger$"
        text = f"\\textbf{{{text}}}" if key in row.winners else text
        return f"{text}$^+$" if key in row.stopped_early else text

    def gaps(first: str, figures: Iterable[float | None]) -> str:
        return plain(first, "", "gap %", *(_gap(gap).removesuffix("%") for gap in figures))

    def times(figures: Iterable[float | None]) -> str:
        return plain(
            "", "", "ms", *(NOTHING if x is None else f"{float(f'{1000 * x:.3g}'):g}" for x in figures)
        )

    lines = [r"\toprule", plain("Instance", "Best", "", *comparison.names.values()), r"\midrule"]
    for row in comparison.rows:
        best = _latex_cell(_best(row).rstrip("*")) + ("$^*$" if row.best.optimal else "")
        lines.append(line(latex_text(row.file), best, "bound", *(value(row, key) for key in keys)))
        if row.size:
            lines += [gaps("", map(row.gap, keys)), times(row.cells[key].seconds for key in keys)]
        lines.append(r"\addlinespace")
    lines[-1] = r"\midrule"
    lines += [
        gaps("Mean", (standing.mean_gap for standing in summary)),
        times(standing.mean_seconds for standing in summary),
        plain("Wins", "", "", *(str(standing.wins) for standing in summary)),
        r"\bottomrule",
    ]
    table = "\n".join([f"\\begin{{tabular}}{{lrl{'r' * len(keys)}}}", *lines, r"\end{tabular}"])
    needs_macros = any(f"\\{name}{{" in table for name in ("codepoint", "otherletter", "latin"))
    return f"{_LATEX_COMMENT}{MACROS if needs_macros else ''}{_LATEX_OPENING}{table}{_LATEX_CLOSING}"


def _latex_cell(text: str) -> str:
    is_negative = text.startswith("-") and (text[1:2].isdigit() or text[1:] == "∞")
    return latex_text(f"−{text[1:]}" if is_negative else text)
