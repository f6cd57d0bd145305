"""The verdict, and every method beside the best mapping's cost as a table with its notes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import InputError, Instance, format_number
from qsapviz.model.numbers import brief
from qsapviz.search import ALL_BOUND_NAMES, Solution
from qsapviz.search import METHODS as SOLVER_METHODS
from qsapviz.search.bounds.rounding import difference
from qsapviz.search.record import Record
from qsapviz.search.solving.registry import BEYOND, bound_keys
from qsapviz.search.verdict import bound_words, gap_words, verdict
from qsapviz.teaching.glossary import BOUND_SENTENCES
from qsapviz.teaching.remarks import idle_note, prices_note, remarks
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
from qsapviz.views.palette import bound_colour
from qsapviz.views.player import METHODS, playback_for
from qsapviz.views.player.methods import show_for
from qsapviz.words.gaps import gap_amount
from qsapviz.words.wording import counted

NAMES = ALL_BOUND_NAMES | {"annealing": "Annealing", "optimum": "Optimum"}
_SENTENCES = BOUND_SENTENCES | {key: row.sentence for key, row in BEYOND.items()}
_ADVICE = "To allow a mapping, lift a forbidden choice or a capacity on the Build page."
_STOPPED_AT_PROOF = "Rounded up, this value proves the optimum, so SDP did not go on to raise it."


class Row(NamedTuple):
    """A method's result. ``text`` is its value or why there is none, and ``show`` the run that ends on that value."""

    key: str
    value: float | None
    text: str
    gap: str = ""
    time: str = ""
    settings: str = ""
    show: str = ""
    #: In place of what the method is: why it was ruled out, or gained nothing.
    remark: str = ""


def verdict_line(record: Record, instance: Instance) -> Html:
    said = verdict(record, processes=instance.processes)
    before, cost, after = said.text.partition(said.cost) if said.cost else (said.text, "", "")
    head = joined(tag("strong", f"{said.head}:"), " ") if said.head else ""
    stressed = cost and tag("strong", cost, data_testid="best-cost")
    return block(callout(head, before, stressed, after, tone=f"{said.tone} verdict", data_testid="verdict"))


def stopped_at_proof(record: Record, key: str) -> bool:
    """Whether SDP ended below the optimum only because its value, rounded up, is the optimum."""
    if key != "sdp" or (value := record.value(key)) is None or not record.optimal:
        return False
    iterated = bool(record.results[key].settings.get("iterations"))
    return iterated and difference(record.cost, value) > 0 and record.follows_from(value)


def settings_words(record: Record, key: str) -> str:
    """What a method ran with, as in "width 3, cut short"."""
    result = record.results[key]
    words = [
        counted(int(value), "iteration") if name == "iterations" else f"{name} {value}"
        for name, value in result.settings.items()
        if name in ("iterations", "width") and value
    ]
    if stopped_at_proof(record, key):
        return ", ".join([*words, "stopped early"])
    return ", ".join([*words, "cut short"] if result.cut_short else words)


def headline(record: Record, key: str, value: float) -> Html:
    """A bound's value and settings, and what it is."""
    settings = f" ({words})" if (words := settings_words(record, key)) else ""
    said = "finds no mapping" if value == math.inf else f"= {bound_words(value, record.cost)}"
    title = tag("strong", f"{NAMES[key]} {said}")
    early = f" {_STOPPED_AT_PROOF}" if stopped_at_proof(record, key) else ""
    return callout(title, f"{settings}. {_SENTENCES[key]}{early}", data_testid="bound")


def skipped_line(record: Record, key: str) -> Html:
    return callout(f"{NAMES[key]} has no value here. {record.skipped[key]}", tone="warn", data_testid="bound")


def infeasible_line(record: Record, key: str) -> Html:
    """In place of a method's charts, where the instance has no mapping and the method no finite value."""
    own = f"{NAMES[key]} shows that no mapping is allowed" if record.value(key) else "No mapping is allowed"
    show = _show(record, key)
    watch = step_button(show, METHODS[key].title, "Watch it") if show else ""
    return callout(f"{own}, so there is no cost to draw. {_ADVICE} ", watch, data_testid="bound")


def rerun_words(number: int, before: Record, solution: Solution, repeated: bool) -> str:
    """What the solver's run with this ``number`` added to what was known ``before`` it."""
    after, gains = before.merged(solution.record), []
    if after.cost < before.cost:
        gains.append(f"found a mapping that costs {format_number(after.cost)}")
    if after.settled and not before.settled:
        gains.append("finished the proof")
    elif after.lower_bound > before.lower_bound:
        gains.append(f"raised the bound to {bound_words(after.lower_bound, after.cost)}")
    took = f"Run {number} took {duration(solution.seconds)}"
    if gains:
        return f"{took}. It {' and '.join(gains)}."
    if before.settled:
        return f"{took}. Nothing was left to find."
    hint = " The same seed repeats a run: try another." if repeated else ""
    return f"{took} and improved on nothing.{hint}"


def search_show(instance: Instance, record: Record) -> str:
    """The Optimum row's run: the player's own short search, if that ends on the same proof."""
    try:
        reaches = record.settled and record.follows_from(playback_for(instance, "search").value)
    except InputError:
        return ""
    return "search" if reaches else ""


def rows(
    record: Record, running: bool = False, brief_list: bool = False, search: str = ""
) -> tuple[Row, ...]:
    """Every bound, annealing and the optimum; in a ``brief_list``, the five bounds and the optimum.

    ``search`` is the optimum's ``show``.
    """
    keys = list(BOUND_NAMES) if brief_list else [*bound_keys(record.graph), "annealing"]
    return (*(_row(record, key, running) for key in keys), _optimum(record, running)._replace(show=search))


def _row(record: Record, key: str, running: bool) -> Row:
    result, cost, value = record.results.get(key), record.cost, record.value(key)
    if key in record.skipped:
        never = key in BOUND_NAMES and record.graph.negative_arc is not None
        why = "not applicable" if never else "not run" if record.results[key].cut_short else "skipped"
        return Row(key, None, why, remark=record.skipped[key])
    if result is None or (value is None and key in ALL_BOUND_NAMES):
        return Row(key, None, "…" if running else "not computed")
    remark = _prices_remark(record) if key == "priced" else ""
    if value is None:
        value = record.cost_of(result.mapping)
        text, above = "none found" if value == math.inf else brief(value), difference(value, cost)
        gap = f"{gap_amount(above, cost)} above" if above else "0"
    elif value == math.inf:
        text, gap, remark = "no mapping", "", "This bound alone proves that no mapping is allowed."
    else:
        text, gap = bound_words(value, cost), gap_words(cost, value)
    gap = gap if max(cost, value) < math.inf else ""
    if stopped_at_proof(record, key):
        remark = _STOPPED_AT_PROOF
    settings = settings_words(record, key)
    return Row(key, value, text, gap, duration(result.seconds), settings, _show(record, key), remark)


def _show(record: Record, key: str) -> str:
    """The run that ends on a method's value, if the player has it."""
    result = record.results.get(key)
    if key not in METHODS or result is None or not result.replayable:
        return ""
    # Wide may find that there is no mapping before its first step.
    return "" if result.settings.get("width") == 0 and result.value == math.inf else show_for(record, key)


def _prices_remark(record: Record) -> str:
    if not prices_note(record):
        return ""
    if (
        record.detail("priced").clashes
        and difference(record.value("priced") or 0.0, record.value("ld") or 0.0) > 0
    ):
        return "The prices gain nothing here. The rise comes from forbidding pairs that cannot share."
    return "The prices gain nothing here."


def _optimum(record: Record, running: bool) -> Row:
    lower, cost = record.lower_bound, record.cost
    gap = gap_words(cost, lower) if math.isfinite(cost - lower) else ""
    if record.settled:
        return Row("optimum", cost, "none" if record.mapping is None else format_number(cost), gap)
    if lower == -math.inf:
        return Row("optimum", None, "…" if running else "not computed")
    if cost == math.inf:
        return Row("optimum", None, f"{bound_words(lower)} or more")
    return Row("optimum", None, f"{bound_words(lower, cost)} to {format_number(cost)}", gap)


def infeasible_note(record: Record) -> str:
    """How to read the rows of an instance that has no mapping."""
    if record.status != "infeasible":
        return ""
    if all(record.value(key) in (None, math.inf) for key in ALL_BOUND_NAMES):
        return f"There is no cost to compare the bounds with. {_ADVICE}"
    return f"A bound that has a value solves a looser problem, which does have a mapping. {_ADVICE}"


def all_meet(record: Record) -> bool:
    """Whether each of the five bounds is the optimum, so that the others have nothing to add."""
    return record.optimal and len(_meeting(record)) == len(BOUND_NAMES)


def _meeting(record: Record) -> list[str]:
    values = {key: record.value(key) for key in BOUND_NAMES}
    return [key for key, value in values.items() if value is not None and not difference(record.cost, value)]


def alike_note(record: Record) -> str:
    """Why the bounds have nothing to tell apart, if they have not."""
    meeting = _meeting(record)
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


def capacity_note(record: Record) -> str:
    """Why the paper's bounds stop where they do, if there are capacities."""
    if not record.graph.capacitated or (value := record.value("red_p")) in (None, math.inf):
        return ""
    exact = f" The graph is reducible, so Red_P's {brief(value or 0.0)} is the optimum without them."
    return f"The paper's bounds hold, but ignore the capacities.{exact if record.reducible else ''}"


def notes(instance: Instance, record: Record) -> list[str]:
    """Why results look odd, and why methods that have no row were skipped or broke off."""
    skipped = [
        why if record.results[key].cut_short else f"Skipped: {SOLVER_METHODS.get(key, key)}. {why}"
        for key, why in record.skipped.items()
        if key not in NAMES
    ]
    five = {key: record.value(key) for key in BOUND_NAMES}
    said = remarks(instance, five, record.mapping) if five["red_p"] is not None else []
    idle = "" if record.mapping is None else idle_note(instance, record.mapping)
    return [note for note in (*skipped, prices_note(record), *said) if note and note != idle]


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
            joined(
                origin, tag("span", row.remark, data_testid="remark") if row.remark else _SENTENCES[row.key]
            ),
        ]

    head = ("Method", "Value", "Gap", "Time", "What it is")
    return block(table("Every bound", head, map(cells, listed), look="overview"))
