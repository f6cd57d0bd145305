"""The verdict, and every bound beside the best mapping's cost as a chart and as a table."""

import math
from typing import NamedTuple

import plotly.graph_objects as go

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.model import format_number
from qsapviz.model.numbers import brief
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search import METHODS as SOLVER_METHODS
from qsapviz.search.bounds.rounding import difference, relative_gap
from qsapviz.search.further import FURTHER
from qsapviz.search.solving.best_known import Survey
from qsapviz.teaching.glossary import BOUND_SENTENCES
from qsapviz.views.bounds.figures import GREY, figure
from qsapviz.views.bounds.markup import Html, block, callout, duration, joined, swatch, table, tag
from qsapviz.views.palette import BOUNDS
from qsapviz.views.player import METHODS

NAMES = ALL_BOUND_NAMES | {"annealing": "Annealing", "optimum": "Optimum"}
_SENTENCES = BOUND_SENTENCES | {key: row.sentence for key, row in FURTHER.items()}
ROW, HEAD = 38, 28  # pixels


class Row(NamedTuple):
    """A method's result; ``text`` is its value, or why there is none."""

    key: str
    value: float | None
    text: str
    seconds: float | None


def gap_text(cost: float, bound: float) -> str:
    gap, share = difference(cost, bound), relative_gap(cost, bound)
    if not gap or share is None:
        return brief(gap)
    if gap < 1e-3 and share < 1e-6:
        return "almost 0"
    return f"{brief(gap)} ({'< 0.1%' if share < 0.0005 else f'{share:.1%}'})"


def verdict(survey: Survey) -> Html:
    """What is proved and no more."""
    cost = tag("strong", format_number(survey.cost), data_testid="best-cost")
    lower = tag("strong", format_number(survey.lower_bound))
    if survey.settled and survey.mapping is None:
        tone, words = "bad", [tag("strong", "Infeasible:"), " every mapping makes a forbidden choice."]
    elif survey.settled:
        tone, words = (
            "good",
            [tag("strong", "Optimal:"), " the best mapping costs ", cost, f". {_proof(survey)}"],
        )
    elif survey.mapping is not None:
        gap = gap_text(survey.cost, survey.lower_bound)
        tone = "warn"
        words = [
            "The best mapping found costs ",
            cost,
            " and none costs less than ",
            lower,
            f": a gap of {gap}.",
        ]
    elif survey.five:
        tone, words = (
            "warn",
            ["No mapping without a forbidden choice found yet. None costs less than ", lower, "."],
        )
    else:
        tone, words = "", ["No bound has been computed yet."]
    return block(callout(*words, tone=f"{tone} verdict", data_testid="verdict"))


def _proof(survey: Survey) -> str:
    if survey.reducible:
        return "The graph is reducible, so the reductions solve it exactly."
    if key := survey.proof:
        exact = brief(survey.bounds[key] or 0.0) == brief(survey.cost)
        return f"{NAMES[key]}{'' if exact else ', rounded up to a whole number,'} meets that cost."
    solution = survey.solution
    if solution and solution.settled and solution.engine == "toulbar2":
        return "toulbar2 proved it."
    if solution and solution.settled and solution.history and (nodes := solution.history[-1].nodes):
        return f"A search of {counted(nodes, 'node')} proved it."
    return "A search proved it."


def headline(survey: Survey, bound: str, value: float, usual: bool) -> Html:
    """A bound's value, with what it is, or else with what the ``usual`` choices give."""
    reference = survey.bounds[bound]
    words = (
        BOUND_SENTENCES[bound]
        if usual or reference is None
        else f"The usual choices give {brief(reference)}."
    )
    return callout(tag("strong", f"{NAMES[bound]} = {brief(value)}."), " ", words, data_testid="bound")


def skipped(survey: Survey) -> dict[str, str]:
    """Why time or memory ruled a method out, for those that no run has had a result from."""
    reasons = dict(survey.solution.skipped) if survey.solution else {}
    for key, found in survey.further.items():
        reasons[key] = found.reason if found.value is None else ""
    if survey.annealing:
        reasons.pop("annealing", None)
    return {key: reason for key, reason in reasons.items() if reason}


def skipped_notes(survey: Survey) -> list[str]:
    """A sentence for each reason, naming the methods that it ruled out."""
    names: dict[str, list[str]] = {}
    for key, reason in skipped(survey).items():
        names.setdefault(reason, []).append(SOLVER_METHODS[key])
    return [f"Skipped: {', '.join(keys)}. {reason}" for reason, keys in names.items()]


def rows(survey: Survey, running: bool) -> list[Row]:
    """Every bound, annealing and the optimum."""
    details = survey.five.details if survey.five else {}
    values = survey.bounds | {"annealing": survey.annealing.cost if survey.annealing else None}
    seconds = survey.bound_seconds | ({"annealing": survey.annealing.seconds} if survey.annealing else {})
    ruled_out = skipped(survey)

    def text(key: str, value: float | None) -> str:
        if value is not None:
            return "none found" if key == "annealing" and value == math.inf else brief(value)
        if key in details and details[key].reason == NEGATIVE_COSTS:
            return "not applicable"
        if key in ruled_out:
            return "skipped"
        return "…" if running else "not computed"

    result = [Row(key, value, text(key, value), seconds.get(key)) for key, value in values.items()]
    total = survey.solution.seconds if survey.solution and survey.five else None
    if survey.settled:
        return [
            *result,
            Row("optimum", survey.cost, "none" if survey.mapping is None else brief(survey.cost), total),
        ]
    interval = (
        f"{brief(survey.lower_bound)} to {brief(survey.cost)}" if survey.five else text("optimum", None)
    )
    return [*result, Row("optimum", None, interval, total)]


def step_button(key: str) -> Html:
    """A row's way into the stepper (see ``follow_step_buttons``), or the room for one."""
    show = "search" if key == "optimum" else key
    if show not in METHODS:
        return tag("span", class_="step")
    label = f"Step through {METHODS[show].title}"
    return tag("button", "▶", type="button", class_="step", data_show=show, aria_label=label, title=label)


def overview_table(survey: Survey, running: bool) -> Html:
    def cells(row: Row) -> list[str]:
        gap = ""
        if survey.mapping is not None and row.key == "optimum":
            gap = gap_text(survey.cost, survey.lower_bound)
        elif survey.mapping is not None and row.value is not None and row.value < math.inf:
            above = row.key == "annealing" and difference(row.value, survey.cost)
            gap = f"{brief(above)} above" if above else gap_text(survey.cost, row.value)
        sentence = NEGATIVE_COSTS if row.text == "not applicable" else _SENTENCES[row.key]
        if row.text == "skipped":
            sentence = "The note below says why it was skipped."
        if row.key in FURTHER:
            sentence = joined(tag("span", "Not from the paper", class_="beyond"), " ", sentence)
        time = "" if row.seconds is None else duration(row.seconds)
        name = joined(step_button(row.key), swatch(BOUNDS[row.key], NAMES[row.key]))
        return [name, row.text, gap, time, sentence]

    head = ("Method", "Value", "Gap", "Time", "What it is")
    return block(table("Every bound", head, map(cells, rows(survey, running)), look="overview"))


def overview_chart(survey: Survey, running: bool = False) -> go.Figure:
    """A bar a method, and a line at the optimum or a band where it can still be."""
    *methods, optimum = rows(survey, running)
    known = [
        (k, row, row.value) for k, row in enumerate(methods) if _drawable(row.value) and row.value is not None
    ]
    ends = [x for x in (survey.lower_bound, survey.cost) if _drawable(x)]
    values = [value for _, _, value in known] + ends
    least, most = min(values, default=0.0), max(values, default=0.0)
    # A bar is what its bound rules out, so with negative costs it starts left of them all and not at 0.
    start = 0.0 if least >= 0 else least - (0.3 * (most - least) or abs(least))
    span = most - start or 1.0
    end = start + 1.04 * span
    bars = go.Bar(
        orientation="h",
        y=[k for k, _, _ in known],
        x=[value - start for _, _, value in known],
        base=start,
        width=0.66,
        customdata=[[row.key, NAMES[row.key], row.text] for _, row, _ in known],
        text=[row.text for _, row, _ in known],
        textposition="auto",
        textangle=0,
        textfont={"size": 15},
        constraintext="none",
        marker={"color": [BOUNDS[row.key] for _, row, _ in known]},
        unselected={"marker": {"opacity": 1}},
        hovertemplate="%{customdata[1]}: %{customdata[2]}<br>Click to see how it arises<extra></extra>",
    )
    green, last = BOUNDS["optimum"], len(methods)
    reach = [*ends, end] if len(ends) == 1 else ends
    marks = go.Scatter(
        x=reach,
        y=[last] * len(reach),
        mode="lines+markers",
        line={"color": green, "width": 8},
        marker={"color": green, "symbol": "diamond", "size": [16] * len(ends) + [0], "opacity": 1},
        customdata=[["optimum"]] * len(reach),
        hovertemplate=f"Optimum: {optimum.text}<extra></extra>",
    )
    chart = figure([bars, marks], HEAD + ROW * (last + 1), dragmode=False)
    chart.update_layout(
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
            "ticktext": list(NAMES.values()),
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
    if reach:
        chart.add_vrect(*reach, fillcolor=green, opacity=0.14, line_width=0, layer="below")
        chart.add_vline(reach[0], line={"color": green, "width": 2, "dash": "dash"}, layer="below")
        chart.add_annotation(
            x=reach[0], y=last, text=optimum.text, xanchor="right", xshift=-10, showarrow=False
        )
    for k, row in enumerate([*methods, *([] if reach else [optimum])]):
        if not _drawable(row.value):
            chart.add_annotation(x=start, y=k, text=row.text, xanchor="left", showarrow=False)
    chart.add_hline(last - 1.5, line={"color": GREY, "width": 1})
    chart.add_hline(last - 1.5 - len(FURTHER), line={"color": GREY, "width": 1, "dash": "dot"})
    return chart


def _drawable(value: float | None) -> bool:
    return value is not None and math.isfinite(value)
