"""The slips behind a wrong label table."""

from collections.abc import Iterator, Sequence

import numpy as np

from qsapviz.model import Floats
from qsapviz.reduction import Kind, Step
from qsapviz.reduction.trace import Record
from qsapviz.teaching.asking import Slip
from qsapviz.teaching.labels import bypass
from qsapviz.teaching.narration import named


def table_advice(step: Step, names: Sequence[str]) -> str:
    """What to say when no slip explains the table."""
    if step.kind == Kind.PARALLEL:
        return "Add the two entries for the same two placements."
    return f"For each, try {named(names[step.i])} on every processor, add up, and keep the least sum."


def table_slips(record: Record, own: Floats, names: Sequence[str]) -> Iterator[Slip]:
    """``own`` is the label of the step's node i, which a student may use even where the step does not."""
    step, first, second = record.step, record.first, record.second
    i, j, k = (named(names[node]) for node in (step.i, step.j, step.k))
    forgot = f"It looks as if you forgot the label of {i}. {i} leaves the graph, so its own cost must be carried along."
    misread = "It looks as if you read a table transposed. Its corner says which process is on the rows."
    largest = "It looks as if you kept the largest sum. Costs are minimised: keep the least."

    if step.kind == Kind.TAIL:
        assert record.before is not None
        sums = own[:, None] + first
        yield "forgot the node's label", record.before + first.min(axis=0), forgot
        yield (
            "forgot the neighbour's label",
            sums.min(axis=0),
            f"It looks as if you forgot the old label of {j}. The minimum is added to it, and does not replace it.",
        )
        yield "transposed the table", record.before + (own[:, None] + first.T).min(axis=0), misread
        yield "took the largest", record.before + sums.max(axis=0), largest
        return

    assert second is not None
    turned = f"It looks as if you transposed the table: {j} belongs on the rows and {k} on the columns."
    if step.kind == Kind.PARALLEL:
        yield "transposed the table", record.result.T, turned
        yield "transposed the table", first + second.T, misread
        yield "transposed the table", first.T + second, misread
        yield (
            "took the least",
            np.minimum(first, second),
            "Both arcs are paid, so add their labels; there is no minimum.",
        )
        return

    nothing = np.zeros_like(own)
    used, unused = (own, nothing) if step.kind == Kind.SERIES else (nothing, own)
    if step.kind == Kind.SERIES:
        yield "forgot the node's label", bypass(first, unused, second).min(axis=1), forgot
    else:
        yield (
            "added the node's label in L-I",
            bypass(first, unused, second).min(axis=1),
            f"It looks as if you added the label of {i}. In L-I, {i} stays and keeps it, so it would count twice.",
        )
    yield "transposed the table", record.result.T, turned
    for left, right in ((first.T, second), (first, second.T), (first.T, second.T)):
        yield "transposed the table", bypass(left, used, right).min(axis=1), misread
    yield "took the largest", bypass(first, used, second).max(axis=1), largest
