"""A comparison's performance profiles: as a Plotly figure for the page, and as SVG for files and notebooks.

Plotly cannot write a picture without a browser, so the same staircases are drawn both ways.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

from qsapviz.experiments.comparison import Comparison
from qsapviz.views.bounds.markup import Html, tag
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import bound_colour
from qsapviz.words.shortening import short
from qsapviz.words.wording import printable

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

#: For the user's own functions, which are also drawn thicker.
_OWN_COLOURS = ("#d6204b", "#00897b", "#6d4c41", "#3949ab")
#: Plotly's names for them, and their lengths in SVG. Profiles often coincide, and then the dashes show both.
_DASHES = {"solid": "", "dash": "8 4", "dot": "2 3", "dashdot": "8 3 2 3"}
_FILES = "Files (%)"
#: In pixels: a panel's plot, the margins around it, and a line of the legend.
_PLOT_WIDTH, _PLOT_HEIGHT, _LEFT, _TOP, _UNDER, _LEGEND_LINE = 310, 220, 60, 30, 50, 20
_LEGEND_COLUMNS = 5


class Staircase(NamedTuple):
    name: str
    colour: str
    dash: str
    width: float
    corners: list[tuple[float, float]]


class Profile(NamedTuple):
    title: str
    axis: str
    logarithmic: bool
    span: tuple[float, float]
    staircases: list[Staircase]


def quality_profile(comparison: Comparison) -> Profile:
    corners = {key: comparison.quality_profile(key) for key in comparison.keys}
    end = 1.08 * max((x for steps in corners.values() for x, _ in steps), default=0.0) or 1.0
    staircases = _staircases(comparison, corners, (0.0, end))
    return Profile(
        "How tight", "Below the highest bound by at most (% of cost)", False, (0.0, end), staircases
    )


def time_profile(comparison: Comparison) -> Profile:
    corners = {key: comparison.time_profile(key) for key in comparison.keys}
    end = max(10.0, 1.5 * max((x for steps in corners.values() for x, _ in steps), default=1.0))
    staircases = _staircases(comparison, corners, (1.0, end))
    return Profile("How quick", "Time at most (× the quickest bound's)", True, (1.0, end), staircases)


def _staircases(
    comparison: Comparison, corners: dict[str, list[tuple[float, float]]], span: tuple[float, float]
) -> list[Staircase]:
    own = [key for key in comparison.keys if comparison.names[key] == key]
    dashes, drawn = list(_DASHES), []
    for k, (key, steps) in enumerate(corners.items()):
        start = [] if steps and steps[0][0] == span[0] else [(span[0], 0.0)]
        whole = [*start, *steps, (span[1], steps[-1][1] if steps else 0.0)]
        name = short(printable(comparison.names[key]), 18)
        if key in own:
            repeats, place = divmod(own.index(key), len(_OWN_COLOURS))
            drawn.append(Staircase(name, _OWN_COLOURS[place], dashes[repeats % len(dashes)], 3.5, whole))
        else:
            drawn.append(Staircase(name, bound_colour(key), dashes[k % len(dashes)], 2, whole))
    return drawn


def profile_figure(profile: Profile) -> "Figure":
    import plotly.graph_objects as go

    from qsapviz.views.experiments.figures import experiment_figure

    traces = [
        go.Scatter(
            x=[x for x, _ in staircase.corners],
            y=[y for _, y in staircase.corners],
            name=chart_text(staircase.name),
            mode="lines",
            line={"shape": "hv", "color": staircase.colour, "dash": staircase.dash, "width": staircase.width},
            hovertemplate="%{y:.0f}% of the files within %{x:.3g}",
        )
        for staircase in profile.staircases
    ]
    across = {"title": profile.axis, "type": "log" if profile.logarithmic else "linear", "zeroline": False}
    return experiment_figure(traces, xaxis=across, yaxis={"title": _FILES, "range": [-3, 103]})


def profiles_svg(comparison: Comparison) -> Html:
    """Both profiles side by side, on white."""
    profiles = [quality_profile(comparison), time_profile(comparison)]
    width, legend_top = 2 * (_LEFT + _PLOT_WIDTH) + 20, _TOP + _PLOT_HEIGHT + _UNDER + 10
    entries = []
    for k, staircase in enumerate(profiles[0].staircases):
        line, column = divmod(k, _LEGEND_COLUMNS)
        x, y = _LEFT + column * (width - _LEFT) / _LEGEND_COLUMNS, legend_top + line * _LEGEND_LINE
        entries += [_stroke(f"M{x} {y}h26", staircase), _text(staircase.name, x + 31, y + 4, "start")]
    height = legend_top + math.ceil(len(comparison.keys) / _LEGEND_COLUMNS) * _LEGEND_LINE
    return tag(
        "svg",
        tag("title", "Performance profiles"),
        tag("rect", width="100%", height="100%", fill="white"),
        *(_panel(profile, _LEFT + k * (_LEFT + _PLOT_WIDTH)) for k, profile in enumerate(profiles)),
        *entries,
        xmlns="http://www.w3.org/2000/svg",
        width=str(width),
        height=str(height),
        viewBox=f"0 0 {width} {height}",
        font_family="Helvetica, Arial, sans-serif",
        font_size="12",
        fill="#1d2330",
    )


def _text(words: str, x: float, y: float, anchor: str = "middle", **more: str) -> Html:
    return tag("text", words, x=f"{x:.1f}", y=f"{y:.1f}", text_anchor=anchor, **more)


def _stroke(path: str, staircase: Staircase) -> Html:
    style = {"stroke_width": str(staircase.width), "stroke_dasharray": _DASHES[staircase.dash]}
    return tag("path", d=path, fill="none", stroke=staircase.colour, **style)


def _ticks(profile: Profile) -> list[float]:
    end = profile.span[1]
    if profile.logarithmic:
        return [10.0**k for k in range(math.floor(math.log10(end)) + 1)]
    power = 10.0 ** math.floor(math.log10(end / 6))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= end / 6)
    return [k * step for k in range(math.floor(end / step) + 1)]


def _panel(profile: Profile, left: float) -> Html:
    along = math.log10 if profile.logarithmic else float
    bottom, middle = _TOP + _PLOT_HEIGHT, left + _PLOT_WIDTH / 2

    def x(value: float) -> float:
        return left + _PLOT_WIDTH * along(value) / along(profile.span[1])

    def y(share: float) -> float:
        return bottom - _PLOT_HEIGHT * share / 100

    def steps(staircase: Staircase) -> Html:
        (start, first), *rest = staircase.corners
        path = f"M{x(start):.1f} {y(first):.1f}" + "".join(f"H{x(a):.1f}V{y(b):.1f}" for a, b in rest)
        return _stroke(path, staircase)

    shares, ticks = range(0, 101, 25), _ticks(profile)
    grid = [f"M{left} {y(share)}h{_PLOT_WIDTH}" for share in shares]
    grid += [f"M{x(tick):.1f} {_TOP}v{_PLOT_HEIGHT}" for tick in ticks]
    return tag(
        "g",
        tag("path", d="".join(grid), stroke="#dde1e8"),
        _text(profile.title, middle, _TOP - 12, font_weight="bold"),
        *(_text(str(share), left - 6, y(share) + 4, "end") for share in shares),
        *(_text(f"{tick:g}", x(tick), bottom + 16) for tick in ticks),
        _text(profile.axis, middle, bottom + 34),
        _text(_FILES, 0, 0, transform=f"translate({left - 34} {_TOP + _PLOT_HEIGHT / 2}) rotate(-90)"),
        *map(steps, profile.staircases),
    )
