"""Where a gap is lost, as data for ``web/losses.js``."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, NotRequired, TypedDict

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.lower_bounds.losses import Loss, Losses, plan_losses, split_losses
from qsapviz.lower_bounds.what_if import Split, split_for
from qsapviz.model import Floats, Instance, Ints, format_number
from qsapviz.model.capacity import fits
from qsapviz.model.topology import Point
from qsapviz.reduction import Kind, Plan, execute, make_plan
from qsapviz.teaching.narration import named
from qsapviz.views.layout import auto_layout, positions_of
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.words.gaps import gap_amount, negligible
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

#: So many losses are sent one by one. Smaller ones count only in the sum.
_MOST_SENT = 300
#: A graph that is too large to draw is shown around its largest losses, with so many processes.
_CLOSE_UP = 30
#: Of a graph with too many arcs to draw, so many are: first those that lose.
_FEW_ARCS = 150
_FLOAT_DIGITS = 15


class Place(TypedDict):
    """A frame of the player, or with ``run`` of an inner run, and the ``cell`` of its result that the mapping uses."""

    step: int
    run: NotRequired[int]
    cell: NotRequired[tuple[int, int]]


class LossData(TypedDict):
    """It lies on a ``process`` or an ``arc``; the other is None. ``sums`` are pairs of a cost and a processor."""

    amount: float
    process: int | None
    arc: int | None
    name: str
    where: str
    sums: list[tuple[str, int]]
    sentence: str
    place: Place | None


class Account(TypedDict):
    """One mapping against the bound. Amounts have ``decimals`` places, and are rounded so that they still add up.

    ``nodes`` are (id, name, x, y, processor) and ``arcs`` (id, end, end, dropped). ``count`` includes the losses that
    are not sent. If there is no loss to show, ``remark`` says why.
    """

    label: str
    cost: str
    bound: str
    gap: float
    decimals: int
    count: int
    losses: list[LossData]
    nodes: list[tuple[int, str, float, float, int]]
    arcs: list[tuple[int, int, int, bool]]
    caption: str
    remark: str


class LossesData(TypedDict):
    name: str
    processors: Sequence[str]
    accounts: list[Account]


class Relaxation(NamedTuple):
    """A bound as it was computed: as parts, or by one plan. ``place_of`` finds the step at which a loss arises."""

    name: str
    value: float
    solved: Split | Plan
    place_of: Callable[[Loss], Place] | None = None

    def losses(self, instance: Instance, mapping: Ints) -> Losses:
        if isinstance(self.solved, Split):
            return split_losses(instance.graph, self.solved, mapping)
        return plan_losses(instance.graph, self.solved, mapping)

    @property
    def dropped(self) -> Ints:
        return self.solved.dropped if isinstance(self.solved, Split) else np.zeros(0, np.int64)

    @property
    def parts(self) -> int:
        return len(self.solved.parts) if isinstance(self.solved, Split) else 1


def losses_picture(
    instance: Instance, key: str, mappings: Mapping[str, Ints], positions: Sequence[Point] | None = None
) -> LossesData:
    """One of the five bounds in its usual form, against each of these mappings under its label."""
    graph = instance.graph
    if key == "li_red":
        plan = make_plan(graph)
        relaxation = Relaxation(BOUND_NAMES[key], execute(graph, plan).value + graph.constant, plan)
    else:
        split = split_for(graph, key)
        relaxation = Relaxation(BOUND_NAMES[key], split.value, split)
    return losses_data(instance, relaxation, mappings, positions)


def losses_data(
    instance: Instance,
    relaxation: Relaxation,
    mappings: Mapping[str, Ints],
    positions: Sequence[Point] | None = None,
) -> LossesData:
    return {
        "name": relaxation.name,
        "processors": short_names(instance.processors, 12),
        "accounts": [
            _account(instance, relaxation, label, np.asarray(mapping), positions)
            for label, mapping in mappings.items()
        ],
    }


def _account(
    instance: Instance, relaxation: Relaxation, label: str, mapping: Ints, positions: Sequence[Point] | None
) -> Account:
    cost = instance.graph.cost(mapping)
    gap = cost - relaxation.value
    remark = _why_none(instance, relaxation, mapping)
    sent: list[tuple[Loss, float]] = []
    count, decimals = 0, 5
    if not remark:
        losses = relaxation.losses(instance, mapping)
        decimals = _decimals(gap, cost)
        amounts = _rounded_to_add_up(losses.amounts, gap, decimals)
        seen = np.flatnonzero(amounts > 0)
        seen = seen[np.argsort(-amounts[seen], kind="stable")]
        count = len(seen)
        sent = [(losses[k], float(amounts[k])) for k in seen[:_MOST_SENT].tolist()]
    nodes, arcs, caption = _drawn(instance, relaxation, [loss for loss, _ in sent], positions)
    names, dropped = short_names(instance.processes, 60), set(relaxation.dropped.tolist())
    ends = instance.graph.ends[arcs].tolist()
    if not fits(instance.graph, mapping):
        caption = f"This mapping does not fit the capacities, which the bound ignores. {caption}".strip()
    return {
        "label": label,
        "cost": _written(cost, decimals),
        "bound": _written(
            round(cost, decimals) - round(gap, decimals) if sent else relaxation.value, decimals
        ),
        "gap": round(gap, decimals) if sent else 0.0,
        "decimals": decimals,
        "count": count,
        "losses": [_item(instance, relaxation, mapping, loss, amount, decimals) for loss, amount in sent],
        "nodes": [(i, names[i], x, y, int(mapping[i])) for i, (x, y) in nodes.items()],
        "arcs": [(arc, i, j, arc in dropped) for arc, (i, j) in zip(arcs, ends, strict=True)],
        "caption": caption,
        "remark": remark,
    }


def _why_none(instance: Instance, relaxation: Relaxation, mapping: Ints) -> str:
    cost = instance.graph.cost(mapping)
    if cost == math.inf:
        return "This mapping makes a forbidden choice, so it has no cost and no gap to account for."
    if cost <= relaxation.value:
        return f"Nothing is lost: at every step of {relaxation.name}, this mapping pays the least sum."
    if instance.graph.meets(mapping, relaxation.value):
        return f"Nothing is lost: this mapping's cost is {relaxation.name}, but for rounding error."
    if negligible(cost - relaxation.value, cost):
        return f"Next to nothing is lost: the gap is {gap_amount(cost - relaxation.value, cost)}."
    return ""


def _decimals(gap: float, cost: float) -> int:
    """As many as a sentence gives the gap, and no more than a float holds of the cost."""

    def digits(value: float) -> int:
        return math.floor(math.log10(value)) + 1

    wanted = 2 if gap >= 10 else 4 - digits(gap)
    if gap >= 1e-3:
        wanted = min(wanted, 5)
    return min(wanted, _FLOAT_DIGITS - digits(max(gap, abs(cost))))


def _rounded_to_add_up(amounts: Floats, total: float, decimals: int) -> Floats:
    """Each is rounded down, and then those that lost most by it go up, until they reach the rounded total."""
    scaled = amounts * 10.0**decimals
    units = np.floor(scaled)
    missing = round(round(total, decimals) * 10.0**decimals - units.sum())
    raised = np.argsort(units - scaled, kind="stable")[: max(0, missing)]
    units[raised] += 1
    units[:1] += missing - len(raised)
    return np.round(units / 10.0**decimals, decimals)


def _written(value: float, decimals: int) -> str:
    rounded = round(value, decimals)
    return (
        f"{rounded + 0.0:.{_FLOAT_DIGITS}g}" if abs(rounded) < 10.0**_FLOAT_DIGITS else format_number(rounded)
    )


def _item(
    instance: Instance, relaxation: Relaxation, mapping: Ints, loss: Loss, amount: float, decimals: int
) -> LossData:
    names, processors = short_names(instance.processes), short_names(instance.processors)

    def placed(*processes: int) -> str:
        return " and ".join(f"{named(names[i])} on {processors[mapping[i]]}" for i in processes if i >= 0)

    place = relaxation.place_of(loss) if relaxation.place_of else None
    if loss.arc >= 0:
        i, j = instance.graph.ends[loss.arc].tolist()
        return {
            "amount": amount,
            "process": None,
            "arc": loss.arc,
            "name": f"{names[i]}–{names[j]}",
            "where": "dropped arc",
            "sums": [],
            "sentence": f"With {placed(i, j)} their arc costs {_written(amount, decimals)}, and "
            f"{relaxation.name} counts none of it.",
            "place": place,
        }
    i, step = loss.process, loss.step
    paid = _written(loss.paid, decimals)
    least = _written(round(loss.paid, decimals) - amount, decimals)
    part = f" in part {loss.part + 1}" if relaxation.parts > 1 else ""
    here = f"{paid} on {processors[mapping[i]]}, where the mapping has it"
    there = f"{least} on {processors[loss.best]}"
    if step is None:
        sentence = f"{named(names[i])} is left at the end{part}. Its label is {here}, but only {there}."
    elif step.kind == Kind.LI:
        sentence = (
            f"With {placed(step.j, step.k)}, the two arcs of {named(names[i])} cost {here}. "
            f"The L-I step's copy pays only {there}."
        )
    else:
        sentence = (
            f"With {placed(step.j, step.k)}, {step.kind.label}{part} finds that {named(names[i])} costs {here}, "
            f"but only {there}."
        )
    if place and step:
        place["cell"] = (
            (0, int(mapping[step.j])) if step.k < 0 else (int(mapping[step.j]), int(mapping[step.k]))
        )
    return {
        "amount": amount,
        "process": i,
        "arc": None,
        "name": names[i],
        "where": f"{step.kind.label} step{part}" if step else f"last label{part}",
        "sums": [(paid, int(mapping[i])), (least, loss.best)],
        "sentence": sentence,
        "place": place,
    }


def _drawn(
    instance: Instance, relaxation: Relaxation, losses: Sequence[Loss], positions: Sequence[Point] | None
) -> tuple[dict[int, Point], list[int], str]:
    """The processes to draw with their places, the arcs to draw, and a caption if that is not all."""
    graph = instance.graph
    heaviest = np.argsort(-graph.weights, kind="stable")
    kept = heaviest[~np.isin(heaviest, relaxation.dropped)]
    losing = np.array([loss.arc for loss in losses if loss.arc >= 0][: _FEW_ARCS // 2], np.int64)
    few = np.concatenate([losing, kept])
    if instance.n <= MOST_NODES:
        points = dict(enumerate(positions or positions_of(instance)))
        if graph.m <= MOST_ARCS:
            return points, list(range(graph.m)), ""
        arcs = few[:_FEW_ARCS].tolist()
        return points, arcs, f"{len(arcs)} of {counted(graph.m, 'arc')} are drawn."
    number: dict[int, int] = {}
    for i in (i for loss in losses for i in _processes_of(instance, loss)):
        if len(number) < _CLOSE_UP:
            number.setdefault(i, len(number))
    number = number or {i: i for i in range(_CLOSE_UP)}
    arcs = few[np.isin(graph.ends[few], list(number)).all(axis=1)][:_FEW_ARCS].tolist()
    layout = auto_layout(len(number), [(number[i], number[j]) for i, j in graph.ends[arcs].tolist()])
    around = " around the largest losses" if losses else ""
    caption = f"A close-up{around}: {len(number)} of {instance.n:,} processes."
    return dict(zip(number, layout, strict=True)), arcs, caption


def _processes_of(instance: Instance, loss: Loss) -> list[int]:
    if loss.arc >= 0:
        return instance.graph.ends[loss.arc].tolist()
    near = (loss.step.j, loss.step.k) if loss.step else ()
    return [loss.process, *(i for i in near if i >= 0)]
