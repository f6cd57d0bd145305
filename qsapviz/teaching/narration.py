"""The words and formulas that explain a step: the same on screen, in exports and on worksheets.

Mathematics is a list of strings and (base, subscript) pairs, so that each medium sets it in its own way
and no name is ever parsed as markup. In a sentence, a process's name stands between Unicode isolates: media
set it in italics, so that process a is not read as the article, and right-to-left names stay in place.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qsapviz.model import Floats, Instance, Ints
from qsapviz.model.capacity import can_overflow, capacities_of, overloads, processor_loads
from qsapviz.model.numbers import brief
from qsapviz.reduction import Kind, Step
from qsapviz.reduction.trace import Record
from qsapviz.words.shortening import short as short
from qsapviz.words.shortening import short_names

Maths = list[str | tuple[str, str]]

_ISOLATES = "[\u2068\u2069]"

LI_WARNING = (
    "Exactness may be lost here: the copy chooses its processor freely, and {i} may end on another. From now on "
    "the value is a lower bound."
)


class Table(NamedTuple):
    """A label or an argmin table. ``rows`` and ``columns`` name processes; a vector has no ``rows``."""

    role: str  # own, first, second, before, result or choice, as in Record
    title: Maths
    note: str
    rows: str | None
    columns: str
    values: Floats | Ints


def named(name: str) -> str:
    """A process's name for a sentence."""
    return "\u2068" + short(re.sub(_ISOLATES, "", name)) + "\u2069" if name else ""


def the_optimum(instance: Instance) -> str:
    """What exact reductions arrive at. They know nothing of capacities."""
    return "the optimum with capacities ignored" if can_overflow(instance) else "the optimum"


def overfull_words(instance: Instance, mapping: Ints, most: int = 3) -> str:
    """The processors that a mapping overloads, the worst first, as "P2 (load 3, capacity 2)"; empty if it fits."""
    excess, names = overloads(instance, mapping), short_names(instance.processors)
    load, capacity = processor_loads(instance, mapping), capacities_of(instance)
    over = sorted(excess.nonzero()[0].tolist(), key=lambda r: -excess[r])
    if len(over) == 1:
        return f"{names[over[0]]} (load {brief(load[over[0]])}, capacity {brief(capacity[over[0]])})"
    listed = (
        [names[r] for r in over]
        if len(over) <= most
        else [*(names[r] for r in over[: most - 1]), f"{len(over) - most + 1} more"]
    )
    return f"{', '.join(listed[:-1])} and {listed[-1]}" if over else ""


def runs(text: str) -> list[tuple[str, bool]]:
    """A sentence's pieces, each with whether it is a name."""
    return [(piece, k % 2 == 1) for k, piece in enumerate(re.split(_ISOLATES, text))]


def _named(step: Step, names: Sequence[str]) -> list[str]:
    return [short(names[node]) if node >= 0 else "" for node in (step.i, step.j, step.k)]


def sentence(step: Step, names: Sequence[str], stuck: bool = True) -> str:
    """What happens and why it applies. ``stuck`` says whether an L-I step was the only kind possible."""
    i, j, k = map(named, _named(step, names))
    if step.kind == Kind.TAIL:
        return (
            f"{i} has one arc, so its best processor depends on {j} alone: fold that cost into {j}'s label u, which "
            "starts as its execution costs."
        )
    if step.kind == Kind.SERIES:
        return (
            f"{i} has two arcs, so its best processor depends only on {j} and {k}: "
            f"one new arc {j}–{k} takes over its cost."
        )
    if step.kind == Kind.PARALLEL:
        return f"Two arcs join {j} and {k}, and both are always paid: one arc with their sum replaces them."
    why = (
        "Every degree is 3 or more, so the exact reductions are stuck"
        if stuck
        else "An exact reduction was possible, but L-I was chosen"
    )
    return (
        f"{why}. {i} splits in two: a copy with no cost of its own takes the arcs to {j} and {k}, and Series "
        "removes the copy."
    )


def formula(step: Step, names: Sequence[str]) -> Maths:
    i, j, k = _named(step, names)
    new = ("v", f"{j},{k}")
    if step.kind == Kind.TAIL:
        u = ("u", j)
        return [
            u,
            "[r] ← ",
            u,
            "[r] + ",
            ("min", "s"),
            " ( ",
            ("u", i),
            "[s] + ",
            ("v", f"{i},{j}"),
            "[s,r] )",
        ]
    if step.kind == Kind.PARALLEL:
        return [new, "[r,s] = ", ("v′", new[1]), "[r,s] + ", ("v″", new[1]), "[r,s]"]
    own: Maths = [("u", i), "[t] + "] if step.kind == Kind.SERIES else []
    return [
        new,
        "[r,s] = ",
        ("min", "t"),
        " ( ",
        ("v", f"{j},{i}"),
        "[r,t] + ",
        *own,
        ("v", f"{i},{k}"),
        "[t,s] )",
    ]


def tables(record: Record, names: Sequence[str]) -> list[Table]:
    """The labels going in, in the formula's order, and then those coming out."""
    kind = record.step.kind
    i, j, k = _named(record.step, names)
    own = ("own", "u", "process", None, i)
    result = ("result", "v", "new arc", j, k)
    layout: list[tuple[str, str, str, str | None, str]]
    if kind == Kind.TAIL:
        layout = [("before", "u", "before", None, j), own, ("first", "v", "arc", i, j)]
        layout += [("result", "u", "after", None, j), ("choice", "", "", None, j)]
    elif kind == Kind.PARALLEL:
        layout = [("first", "v′", "arc", j, k), ("second", "v″", "arc", j, k), result]
    else:
        layout = [
            ("first", "v", "arc", j, i),
            own,
            ("second", "v", "arc", i, k),
            result,
            ("choice", "", "", j, k),
        ]
    shown = []
    for role, symbol, note, rows, columns in layout:
        title: Maths = [(symbol, columns if rows is None else f"{rows},{columns}")]
        if role == "choice":
            title, note = (
                ["argmin"],
                "the copy's best, not kept" if kind == Kind.LI else f"best processor for {named(i)}",
            )
        if (values := getattr(record, role)) is not None:
            shown.append(Table(role, title, note, rows, columns, values))
    return shown


def pop_sentence(step: Step, names: Sequence[str], processors: Sequence[str], mapping: Ints) -> str:
    i, j, k = map(named, _named(step, names))
    on_i, on_j, on_k = (short(processors[mapping[node]]) for node in (step.i, step.j, step.k))
    known = f"{j} is on {on_j}" + (f" and {k} is on {on_k}" if k else "")
    return f"{known}, so the argmin table that this {step.kind.label} step stored puts {i} on {on_i}."


def pop_formula(step: Step, names: Sequence[str], processors: Sequence[str], mapping: Ints) -> Maths:
    known = [node for node in (step.j, step.k) if node >= 0]
    asked = ", ".join(f"ρ({short(names[node])})" for node in known)
    found = ", ".join(short(processors[mapping[node]]) for node in known)
    answer = short(processors[mapping[step.i]])
    return [f"ρ({short(names[step.i])}) = argmin[{asked}] = argmin[{found}] = {answer}"]
