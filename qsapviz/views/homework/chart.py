"""Which questions and which slips were commonest in a class."""

import html
from collections.abc import Sequence

import plotly.graph_objects as go

from qsapviz.teaching.homework.gradebook import Tally, commonest_slips, hardest_questions
from qsapviz.teaching.homework.marking import MarkedClass
from qsapviz.views.bounds.figures import figure
from qsapviz.views.palette import PARTS

MOST_BARS = 12


def class_figures(marked: MarkedClass) -> dict[str, go.Figure]:
    """Two charts by their titles, or none if nobody slipped."""
    if not (slips := commonest_slips(marked)):
        return {}
    questions = [tally for tally in hardest_questions(marked) if tally.students]
    return {
        "Questions with most slips": _bars(
            questions, "Students who slipped, of those who answered", PARTS[0]
        ),
        "Commonest slips": _bars(slips, "Students who made it at least once", PARTS[1]),
    }


def _bars(tallies: Sequence[Tally], axis: str, colour: str) -> go.Figure:
    shown = tallies[:MOST_BARS]
    bars = go.Bar(
        x=[tally.students for tally in shown],
        y=[tally.name for tally in shown],
        text=[f"{tally.students} of {tally.among}" for tally in shown],
        orientation="h",
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        marker_color=colour,
    )
    most = shown[0].students
    return (
        figure([bars], 70 + 27 * len(shown), x=axis)
        .update_xaxes(range=[0, 1.3 * most], dtick=1 if most <= 6 else None, fixedrange=True)
        .update_yaxes(autorange="reversed", ticksuffix=" ", dtick=1, fixedrange=True)
    )


def chart_html(marked: MarkedClass) -> str:
    """Both charts as one page that opens offline."""
    title = html.escape(marked.assignment.title)
    sections = [
        f"<h2>{name}</h2>"
        + chart.update_layout(template="plotly_white").to_html(
            full_html=False, include_plotlyjs=k == 0, config={"displayModeBar": False}
        )
        for k, (name, chart) in enumerate(class_figures(marked).items())
    ]
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f'<body style="font-family:system-ui,sans-serif;max-width:60em;margin:2em auto"><h1>{title}</h1>'
        f"{''.join(sections) or '<p>Nobody slipped.</p>'}</body></html>"
    )
