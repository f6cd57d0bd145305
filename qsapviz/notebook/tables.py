"""What a cell shows for an instance, its bounds and a solution: plain HTML in the notebook's own style."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from qsapviz.formats.wording import counted, printable
from qsapviz.model import Instance, Ints, format_number
from qsapviz.model.numbers import brief
from qsapviz.notebook.drawing import drawable, graph_image
from qsapviz.notebook.origin import origin_of
from qsapviz.teaching import narration
from qsapviz.views.bounds.markup import Html, joined, tag
from qsapviz.views.palette import BOUNDS, processor_colour

if TYPE_CHECKING:
    from qsapviz.lower_bounds import Bounds
    from qsapviz.search import Solution

_MOST_ROWS, _MOST_COLUMNS, _MOST_NAMES = 10, 8, 12
_BAR = 140  # pixels
_LEFT = "text-align:left"


def summary(instance: Instance) -> str:
    sizes = (instance.n, "process"), (instance.graph.m, "arc"), (instance.p, "processor")
    return f"{_name(instance.name, 80)}: {', '.join(counted(*size) for size in sizes)}"


def instance_html(instance: Instance) -> str:
    rows, columns = min(instance.n, _MOST_ROWS), min(instance.p, _MOST_COLUMNS)
    costs = _table(
        ["Execution cost", *map(_name, instance.processors[:columns])],
        ([_name(instance.processes[i]), *map(brief, instance.execution[i, :columns])] for i in range(rows)),
    )
    cut = (rows, columns) != (instance.n, instance.p)
    part = _line(f"The first {counted(rows, 'process')} and {counted(columns, 'processor')}.") if cut else ""
    return _cell(instance, "", _picture(instance), tag("div", costs, part), notes=True)


def bounds_html(instance: Instance, bounds: "Bounds") -> str:
    kind = "The graph is reducible, so the optimum is" if bounds.reducible else "No mapping costs less than"
    said = f"{kind} {format_number(bounds.best)}."
    if bounds.best == math.inf:
        said = "Every mapping makes a forbidden choice."
    return _cell(instance, said, _bounds_table(bounds, math.inf, dict.fromkeys(bounds, "not applicable")))


def solution_html(instance: Instance, solution: "Solution") -> str:
    from qsapviz.search import STATUSES

    said = STATUSES[solution.status]
    if solution.status != "infeasible":
        cost = "" if solution.indices is None else f"Cost {format_number(solution.cost)}. "
        said = f"{cost}Lower bound {format_number(solution.lower_bound)}. {said}"
    bounds = _bounds_table(solution.bounds, solution.cost, dict.fromkeys(solution.skipped, "skipped"))
    if solution.indices is None:
        return _cell(instance, said, bounds)
    mapping = solution.indices
    return _cell(instance, said, _picture(instance, mapping), _mapping_table(instance, mapping), bounds)


def _picture(instance: Instance, mapping: Ints | None = None) -> Html:
    return graph_image(instance, mapping) if drawable(instance) else Html()


def _bounds_table(values: Mapping[str, float | None], cost: float, absent: Mapping[str, str]) -> Html:
    """A bound with no value has a row only if ``absent`` has a word for it."""
    from qsapviz.search import ALL_BOUND_NAMES
    from qsapviz.views.bounds.overview import gap_text

    finite = [x for x in (*values.values(), cost) if x is not None and math.isfinite(x)]
    least, most = min(finite, default=0.0), max(finite, default=0.0)
    start = 0.0 if least >= 0 else least - (0.3 * (most - least) or abs(least))
    rows = []
    for key, value in values.items():
        if value is None:
            rows += [[ALL_BOUND_NAMES[key], absent[key]]] if key in absent else []
            continue
        share = (value - start) / (most - start) if math.isfinite(value) and most > start else 0.0
        bar = tag("div", _patch(BOUNDS.get(key, BOUNDS["ld"]), round(_BAR * share)), style=_LEFT)
        gap = [gap_text(cost, value)] if cost < math.inf else []
        rows.append([ALL_BOUND_NAMES[key], brief(value), *gap, bar])
    return _table(["Lower bound", "Value", *["Gap"] * (cost < math.inf), ""], rows) if rows else Html()


def _mapping_table(instance: Instance, mapping: Ints) -> Html:
    placed: dict[int, list[str]] = {}
    for name, r in zip(instance.processes, mapping.tolist(), strict=True):
        placed.setdefault(r, []).append(name)

    def row(r: int) -> list[str]:
        names, more = ", ".join(map(_name, placed[r][:_MOST_NAMES])), len(placed[r]) - _MOST_NAMES
        text = f"{names} and {more:,} more" if more > 0 else names
        key = joined(_patch(processor_colour(r), 12), " ", _name(instance.processors[r]))
        return [key, tag("div", text, style="max-width:16em")]

    used, most = sorted(placed), 2 * _MOST_ROWS
    rest = _line(f"And {counted(len(used) - most, 'more processor')}.") if len(used) > most else ""
    return tag("div", _table(["Processor", "Processes"], map(row, used[:most])), rest)


def _cell(instance: Instance, said: str, *panels: str, notes: bool = False) -> str:
    """The doubts about how the instance was read go with every result; the other ``notes`` fold away."""
    origin = origin_of(instance)
    others = [_line(note) for note in origin.notes if notes and note not in origin.warnings]
    row = "display:flex;flex-wrap:wrap;align-items:flex-start"
    whole = tag(
        "div",
        _line(tag("strong", summary(instance))),
        _line(said) if said else "",
        *(_line(tag("em", printable(warning))) for warning in origin.warnings),
        tag("div", *(tag("div", x, style="margin:0.4em 1.5em 0 0") for x in panels if x), style=row),
        tag("details", tag("summary", "How it was read"), *others) if others else "",
        # Or else MathJax would typeset a name with dollar signs in it.
        class_="qsapviz tex2jax_ignore mathjax_ignore",
    )
    return str(whole)


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> Html:
    def row(cells: Sequence[str], kind: str) -> Html:
        rest = [*cells[1:], *[""] * (len(head) - len(cells))]
        return tag("tr", tag("th", cells[0], style=_LEFT), *(tag(kind, x) for x in rest))

    body = tag("tbody", *(row(cells, "td") for cells in rows))
    return tag("table", tag("thead", row(head, "th")), body, style="margin:0")


def _line(text: str) -> Html:
    return tag("div", text, style="margin:0.2em 0")


def _patch(colour: str, width: int) -> Html:
    return tag("span", style=f"display:inline-block;width:{width}px;height:12px;background-color:{colour}")


def _name(name: str, most: int = 24) -> str:
    return narration.short(printable(name), most)
