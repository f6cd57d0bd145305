"""The verdict, and every method beside the best mapping's cost as a chart and as a table."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import Instance, format_number
from qsapviz.model.numbers import brief
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search import METHODS as SOLVER_METHODS
from qsapviz.search.bounds.rounding import difference
from qsapviz.search.record import Record, Result
from qsapviz.search.solving.registry import BEYOND, bound_keys
from qsapviz.search.verdict import bound_words, gap_words, verdict
from qsapviz.teaching.glossary import BOUND_SENTENCES
from qsapviz.teaching.remarks import idle_note, prices_note, remarks
from qsapviz.views.bounds.figures import GREY, figure
from qsapviz.views.bounds.markup import (
    Html,
    block,
    callout,
    duration,
    joined,
    step_button,
    swatch,
    table,
    tag,
)
from qsapviz.views.palette import BOUNDS, bound_colour
from qsapviz.views.player import METHODS
from qsapviz.views.player.methods import show_for

NAMES = ALL_BOUND_NAMES | {"annealing": "Annealing", "optimum": "Optimum"}
_SENTENCES = BOUND_SENTENCES | {key: row.sentence for key, row in BEYOND.items()}
ROW, HEAD = 38, 28  # pixels
#: With no mapping to stop it a bound can grow without end. The axis ends at this multiple of the paper's best.
_RUNAWAY = 4


class Row(NamedTuple):
    """A method's result. ``text`` is its value or why there is none, and ``show`` the run that ends on that value."""

    key: str
    value: float | None
    text: str
    gap: str = ""
    time: str = ""
    settings: str = ""
    show: str = ""


def verdict_line(record: Record, instance: Instance) -> Html:
    said = verdict(record, processes=instance.processes)
    before, cost, after = said.text.partition(said.cost) if said.cost else (said.text, "", "")
    head = joined(tag("strong", f"{said.head}:"), " ") if said.head else ""
    stressed = cost and tag("strong", cost, data_testid="best-cost")
    return block(callout(head, before, stressed, after, tone=f"{said.tone} verdict", data_testid="verdict"))


def settings_words(result: Result) -> str:
    """What a method ran with, as in "width 3, cut short"."""
    words = [
        counted(int(value), "iteration") if name == "iterations" else f"{name} {value}"
        for name, value in result.settings.items()
        if name in ("iterations", "width")
    ]
    return ", ".join(words + ["cut short"] * result.cut_short)


def headline(record: Record, key: str, value: float) -> Html:
    """A bound's value and settings, and what it is."""
    settings = f" ({words})" if (words := settings_words(record.results[key])) else ""
    title = tag("strong", f"{NAMES[key]} = {bound_words(value, record.cost)}")
    return callout(title, f"{settings}. {_SENTENCES[key]}", data_testid="bound")


def skipped_line(record: Record, key: str) -> Html:
    return callout(f"{NAMES[key]} has no value here. {record.skipped[key]}", tone="warn", data_testid="bound")


def rows(record: Record, running: bool = False, brief_list: bool = False) -> tuple[Row, ...]:
    """Every bound, annealing and the optimum; in a ``brief_list``, the five bounds and the optimum."""
    keys = list(BOUND_NAMES) if brief_list else [*bound_keys(record.graph), "annealing"]
    return (*(_row(record, key, running) for key in keys), _optimum(record, running))


def _row(record: Record, key: str, running: bool) -> Row:
    result, cost, value = record.results.get(key), record.cost, record.value(key)
    if key in record.skipped:
        return Row(
            key,
            None,
            "not applicable" if key in BOUND_NAMES and record.graph.negative_arc is not None else "skipped",
        )
    if result is None or (value is None and key in ALL_BOUND_NAMES):
        return Row(key, None, "…" if running else "not computed")
    if value is None:
        value = record.cost_of(result.mapping)
        text, above = "none found" if value == math.inf else brief(value), difference(value, cost)
        gap = f"{brief(above)} above" if above else "0"
    else:
        text, gap = bound_words(value, cost), gap_words(cost, value)
    show = show_for(record, key) if key in METHODS and result.replayable else ""
    gap = gap if max(cost, value) < math.inf else ""
    return Row(key, value, text, gap, duration(result.seconds), settings_words(result), show)


def _optimum(record: Record, running: bool) -> Row:
    lower, cost = record.lower_bound, record.cost
    gap = gap_words(cost, lower) if math.isfinite(cost - lower) else ""
    if record.settled:
        return Row(
            "optimum", cost, "none" if record.mapping is None else format_number(cost), gap, show="search"
        )
    if lower == -math.inf:
        return Row("optimum", None, "…" if running else "not computed", show="search")
    return Row("optimum", None, f"{bound_words(lower, cost)} to {format_number(cost)}", gap, show="search")


def alike_note(record: Record) -> str:
    """Why the bounds have nothing to tell apart, if they have not."""
    meeting = [
        key for key in BOUND_NAMES if (x := record.value(key)) is not None and not difference(record.cost, x)
    ]
    if not record.optimal or "red_p" not in meeting:
        return ""
    if len(meeting) == len(BOUND_NAMES):
        fact = "Every bound equals the optimum"
        why = (
            "the graph is reducible, so nothing has to be dropped"
            if record.reducible
            else "even a tree of the heaviest arcs already costs that much"
        )
    elif record.reducible:
        whole = ", ".join(BOUND_NAMES[key] for key in meeting if key in ("red", "red_p"))
        fact, why = f"{whole} and LI_Red equal the optimum", "the graph is reducible, so they keep every arc"
    else:
        return ""
    return f"{fact}: {why}. The stronger bounds can add nothing."


def notes(instance: Instance, record: Record) -> list[Html]:
    """Why methods were skipped, and why results look odd."""
    skipped: dict[str, list[str]] = {}
    for key, reason in record.skipped.items():
        if key not in BOUND_NAMES or record.graph.negative_arc is None:
            skipped.setdefault(reason, []).append(SOLVER_METHODS.get(key, key))
    five = {key: record.value(key) for key in BOUND_NAMES}
    said = remarks(instance, five, record.mapping) if five["red_p"] is not None else []
    if instance.capacitated:
        said = [
            "The paper's bounds ignore capacities. They hold, but may lie far below the optimum.",
            prices_note(record),
            *said,
        ]
    idle = "" if record.mapping is None else idle_note(instance, record.mapping)
    return [
        *(
            callout(f"Skipped: {', '.join(names)}. {reason}", tone="warn small", data_testid="skipped")
            for reason, names in skipped.items()
        ),
        *(callout(note, tone="small") for note in said if note and note != idle),
    ]


def overview_table(listed: Sequence[Row]) -> Html:
    def cells(row: Row) -> list[str]:
        play = (
            step_button(row.show, METHODS[row.show.split(",")[0]].title)
            if row.show
            else tag("span", class_="step")
        )
        name = joined(swatch(bound_colour(row.key), NAMES[row.key]), tag("small", row.settings))
        origin = joined(tag("span", "Not from the paper", class_="beyond"), " ") if row.key in BEYOND else ""
        return [
            tag("span", play, tag("span", name), class_="method"),
            row.text,
            row.gap,
            row.time,
            joined(origin, _SENTENCES[row.key]),
        ]

    head = ("Method", "Value", "Gap", "Time", "What it is")
    return block(table("Every bound", head, map(cells, listed), look="overview"))


def overview_chart(listed: Sequence[Row], lower_bound: float, cost: float) -> go.Figure:
    """A bar a method, and a line at the optimum or a band where it can still be."""
    *methods, optimum = listed
    known = {
        k: row.value for k, row in enumerate(methods) if row.value is not None and math.isfinite(row.value)
    }
    ends = [x for x in (lower_bound, cost) if math.isfinite(x)]
    least, most = min([*known.values(), *ends], default=0.0), max([*known.values(), *ends], default=0.0)
    if cost == math.inf and (
        papers := max((abs(x) for k, x in known.items() if methods[k].key in BOUND_NAMES), default=0)
    ):
        most = min(most, _RUNAWAY * papers)
    # A bar is what its bound rules out, so with negative costs it starts left of them all and not at 0.
    start = 0.0 if least >= 0 else least - (0.3 * (most - least) or abs(least))
    end = start + 1.04 * (most - start or 1.0)
    drawn = [methods[k] for k in known]
    bars = go.Bar(
        orientation="h",
        y=list(known),
        x=[min(value, end) - start for value in known.values()],
        base=start,
        width=0.66,
        customdata=[[row.key, NAMES[row.key], row.text] for row in drawn],
        text=[row.text for row in drawn],
        textposition="auto",
        textangle=0,
        textfont={"size": 15},
        constraintext="none",
        marker={"color": [bound_colour(row.key) for row in drawn]},
        unselected={"marker": {"opacity": 1}},
        hovertemplate="%{customdata[1]}: %{customdata[2]}<extra></extra>",
    )
    green, last = BOUNDS["optimum"], len(methods)
    reach = [min(x, end) for x in ([*ends, end] if len(ends) == 1 else ends)]
    marks = go.Scatter(
        x=reach,
        y=[last] * len(reach),
        mode="lines+markers",
        line={"color": green, "width": 8},
        marker={"color": green, "symbol": "diamond", "size": [16] * len(ends) + [0], "opacity": 1},
        customdata=[["optimum"]] * len(reach),
        hovertemplate=f"Optimum: {optimum.text}<extra></extra>",
    )
    # Shapes go into the layout as they are: Plotly's add_hline and its like take ten times as long.
    rule = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": GREY, "width": 1}}
    groups = [(row.key in BEYOND, row.key in ALL_BOUND_NAMES) for row in listed]
    shapes: list[dict[str, Any]] = [
        rule | {"y0": k + 0.5, "y1": k + 0.5} for k in range(last) if groups[k] != groups[k + 1]
    ]
    written = [(k, row.text, start, True) for k, row in enumerate(methods) if k not in known]
    if reach:
        upright = {"yref": "paper", "y0": 0, "y1": 1, "x0": reach[0], "layer": "below"}
        shapes += [
            upright
            | {"type": "rect", "x1": reach[1], "fillcolor": green, "opacity": 0.14, "line": {"width": 0}},
            upright | {"type": "line", "x1": reach[0], "line": {"color": green, "width": 2, "dash": "dash"}},
        ]
    cramped = not reach or reach[0] < (start + end) / 2 > reach[1]
    written.append((last, optimum.text, (reach or [start])[-cramped], cramped))
    return figure(
        [bars, marks],
        HEAD + ROW * (last + 1),
        dragmode=False,
        shapes=shapes,
        annotations=[
            {
                "x": x,
                "y": k,
                "text": text,
                "xanchor": "left" if after else "right",
                "xshift": 10 if after else -10,
                "showarrow": False,
            }
            for k, text, x, after in written
        ],
        margin={"l": 80, "r": 8, "t": HEAD, "b": 0},
        xaxis={
            "range": [start, end],
            "side": "top",
            "showgrid": True,
            "automargin": False,
            "fixedrange": True,
        },
        yaxis={
            "range": [last + 0.5, -0.5],
            "tickvals": list(range(last + 1)),
            "ticktext": [NAMES[row.key] for row in listed],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
