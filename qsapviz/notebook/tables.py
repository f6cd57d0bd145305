"""What a cell shows for an instance, its bounds and a solution: plain HTML in the notebook's own style."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from qsapviz.model import Instance, Ints
from qsapviz.model.capacity import processor_loads
from qsapviz.model.numbers import brief
from qsapviz.notebook.drawing import drawable, graph_image
from qsapviz.notebook.origin import origin_of
from qsapviz.views.bounds.markup import Html, joined, tag
from qsapviz.views.palette import BOUNDS, processor_colour
from qsapviz.words.shortening import short, short_names
from qsapviz.words.wording import counted, printable

if TYPE_CHECKING:
    from qsapviz.search import Record, Solution

_MOST_ROWS, _MOST_COLUMNS, _MOST_NAMES = 10, 8, 12
_BAR = 140  # pixels
_LEFT = "text-align:left"


def summary(instance: Instance) -> str:
    sizes = (instance.n, "process"), (instance.graph.m, "arc"), (instance.p, "processor")
    return f"{short(printable(instance.name), 80)}: {', '.join(counted(*size) for size in sizes)}"


def instance_html(instance: Instance) -> str:
    rows, columns = min(instance.n, _MOST_ROWS), min(instance.p, _MOST_COLUMNS)
    processes, processors = _names(instance.processes), _names(instance.processors)
    head = ["Execution cost", *processors[:columns]]
    body = [[processes[i], *map(brief, instance.execution[i, :columns])] for i in range(rows)]
    if instance.loads is not None:
        head, body = (
            [*head, "Load"],
            [[*row, brief(load)] for row, load in zip(body, instance.loads, strict=False)],
        )
    if instance.capacities is not None:
        body.append(["Capacity", *map(brief, instance.capacities[:columns])])
    costs = table(head, body)
    cut = (rows, columns) != (instance.n, instance.p)
    part = _line(f"The first {counted(rows, 'process')} and {counted(columns, 'processor')}.") if cut else ""
    return cell(instance, [], _picture(instance), tag("div", costs, part), notes=True)


def bounds_html(instance: Instance, bounds: Mapping[str, float | None], record: "Record") -> str:
    from qsapviz.search.verdict import verdict

    said = [str(verdict(record, processes=instance.processes)), ignored_capacities(instance)]
    return cell(instance, said, _bounds_table(bounds, math.inf, dict.fromkeys(bounds, "not applicable")))


def solution_html(instance: Instance, solution: "Solution") -> str:
    from qsapviz.search.verdict import verdict

    said = [str(verdict(solution.record, processes=instance.processes))]
    bounds = _bounds_table(solution.listed_bounds, solution.cost, dict.fromkeys(solution.skipped, "skipped"))
    if solution.indices is None:
        return cell(instance, said, bounds)
    said.append(idle_advice(instance, solution.indices, 'capacity="even"'))
    return cell(instance, said, *mapping_panels(instance, solution.indices), bounds)


def ignored_capacities(instance: Instance) -> str:
    if not instance.capacitated:
        return ""
    return "These five bounds ignore the capacities. They still hold, and solve adds bounds that see them."


def idle_advice(instance: Instance, mapping: Ints, option: str) -> str:
    """Why most processors are idle, if they are, and the option that changes it."""
    from qsapviz.teaching.remarks import idle_note

    note = idle_note(instance, mapping)
    return note and f"{note} To spread the load, give {option}."


def mapping_panels(instance: Instance, mapping: Ints) -> tuple[Html, Html]:
    return _picture(instance, mapping), _mapping_table(instance, mapping)


def _picture(instance: Instance, mapping: Ints | None = None) -> Html:
    return graph_image(instance, mapping) if drawable(instance) else Html()


def _bounds_table(values: Mapping[str, float | None], cost: float, absent: Mapping[str, str]) -> Html:
    """A bound with no value has a row only if ``absent`` has a word for it."""
    from qsapviz.search import ALL_BOUND_NAMES
    from qsapviz.search.verdict import bound_words, gap_words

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
        gap = [gap_words(cost, value)] if cost < math.inf else []
        rows.append([ALL_BOUND_NAMES[key], bound_words(value, cost), *gap, bar])
    return table(["Lower bound", "Value", *["Gap"] * (cost < math.inf), ""], rows) if rows else Html()


def _mapping_table(instance: Instance, mapping: Ints) -> Html:
    from qsapviz.views.score import load_text

    placed: dict[int, list[str]] = {}
    for name, r in zip(_names(instance.processes), mapping.tolist(), strict=True):
        placed.setdefault(r, []).append(name)
    loads, processors = processor_loads(instance, mapping), _names(instance.processors)

    def row(r: int) -> list[str]:
        names, more = ", ".join(placed[r][:_MOST_NAMES]), len(placed[r]) - _MOST_NAMES
        text = f"{names} and {more:,} more" if more > 0 else names
        key = joined(_patch(processor_colour(r), 12), " ", processors[r])
        return [key, tag("div", text, style="max-width:16em"), load_text(instance, loads, r)]

    used, most = sorted(placed), 2 * _MOST_ROWS
    rest = _line(f"And {counted(len(used) - most, 'more processor')}.") if len(used) > most else ""
    return tag("div", table(["Processor", "Processes", "Load"], map(row, used[:most])), rest)


def cell(instance: Instance, said: Sequence[str], *panels: str, notes: bool = False) -> str:
    """The doubts about how the instance was read go with every result; the other ``notes`` fold away."""
    origin = origin_of(instance)
    others = [_line(note) for note in origin.notes if notes and note not in origin.warnings]
    row = "display:flex;flex-wrap:wrap;align-items:flex-start"
    return _whole(
        _line(tag("strong", summary(instance))),
        *(_line(printable(text)) for text in said if text),
        *(_line(tag("em", printable(warning))) for warning in origin.warnings),
        tag("div", *(tag("div", x, style="margin:0.4em 1.5em 0 0") for x in panels if x), style=row),
        tag("details", tag("summary", "How it was read"), *others) if others else "",
    )


def paragraphs(head: str, *said: str) -> str:
    """A cell of words alone."""
    return _whole(_line(tag("strong", printable(head))), *(_line(printable(text)) for text in said))


def _whole(*children: str) -> str:
    # The classes keep MathJax from typesetting a name with dollar signs in it.
    return str(tag("div", *children, class_="qsapviz tex2jax_ignore mathjax_ignore"))


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> Html:
    def row(cells: Sequence[str], kind: str) -> Html:
        rest = [*cells[1:], *[""] * (len(head) - len(cells))]
        return tag("tr", tag("th", cells[0], style=_LEFT), *(tag(kind, x) for x in rest))

    body = tag("tbody", *(row(cells, "td") for cells in rows))
    return tag("table", tag("thead", row(head, "th")), body, style="margin:0")


def _line(text: str) -> Html:
    return tag("div", text, style="margin:0.2em 0")


def _patch(colour: str, width: int) -> Html:
    return tag("span", style=f"display:inline-block;width:{width}px;height:12px;background-color:{colour}")


def _names(names: tuple[str, ...]) -> Sequence[str]:
    return short_names(tuple(map(printable, names)))
