"""toulbar2's .wcsp, whose costs are whole numbers of at least 0.

Other costs are shifted and scaled, and the problem's name then says how to get them back.
"""

import math
import re
from collections.abc import Iterator

import numpy as np

from qsapviz.formats.problems.wcsp import RESCALED
from qsapviz.model import Floats, InputError, Instance

# About what fits in a file that can be opened again.
MAX_ENTRIES = 4_000_000
# Totals stay exact in a float, and well inside toulbar2's 64-bit costs.
_LARGEST_TOTAL = 10**15

Function = tuple[tuple[int, ...], Floats]


def check_entries(instance: Instance) -> None:
    if (entries := instance.n * instance.p + len(instance.arcs) * instance.p**2) > MAX_ENTRIES:
        raise InputError(
            f"WCSP spells out every cost: {entries:,} here, over its limit of {MAX_ENTRIES:,}. Use JSON."
        )


def _functions(instance: Instance) -> Iterator[Function]:
    yield from (((i,), row) for i, row in enumerate(instance.execution) if row.any())
    for arc in instance.arcs:
        if arc.flow != 0:
            table = instance.arc_table(arc)
            yield ((arc.source,), table.diagonal()) if arc.source == arc.target else (arc[:2], table)
    if instance.constant:
        yield (), np.array(instance.constant)


def _exponent(tables: list[Floats]) -> int:
    """The power of ten that one WCSP unit is worth: 0 if that is exact, else as fine as is needed or fits."""
    finite = [table[np.isfinite(table)] for table in tables]
    total = 2 * math.fsum(np.abs(values).max(initial=0) for values in finite)
    if total == 0:
        return 0
    finest = max(math.ceil(math.log10(total) - math.log10(_LARGEST_TOTAL)), -300)
    values = np.unique(np.concatenate(finite))
    for exponent in range(0, finest, -1):
        scaled = values * 10.0**-exponent
        if (np.abs(scaled - scaled.round()) <= 1e-15 * np.abs(scaled)).all():
            return exponent
    return finest


def write_wcsp(instance: Instance) -> str:
    check_entries(instance)
    functions = list(_functions(instance))
    exponent = _exponent([table for _, table in functions])
    whole = [(scope, (table * 10.0**-exponent).round()) for scope, table in functions]
    shifts = [min(0.0, table.min()) for _, table in whole]
    whole = [(scope, np.asarray(table - shift)) for (scope, table), shift in zip(whole, shifts, strict=True)]
    top = 1 + sum(int(table[np.isfinite(table)].max(initial=0)) for _, table in whole)
    if instance.upper_bound is not None:
        top = min(top, max(0, math.ceil(round(instance.upper_bound * 10.0**-exponent - sum(shifts), 6))))

    name = re.sub(r"[^A-Za-z0-9_.-]+", "_", instance.name)[:80] or "untitled"
    if exponent or any(shifts):
        name = RESCALED.format(name=name, exponent=exponent, offset=float(f"{sum(shifts):.0f}e{exponent}"))
    lines = [f"{name} {instance.n} {instance.p} {len(whole)} {top}", " ".join([str(instance.p)] * instance.n)]
    for scope, table in whole:
        costs = np.where(np.isfinite(table), table, top).astype(np.int64)
        values, counts = np.unique(costs, return_counts=True)
        default = values[counts.argmax()]
        tuples = (
            np.column_stack([np.argwhere(costs != default), costs[costs != default]]).tolist()
            if scope
            else []
        )
        lines += [" ".join(map(str, row)) for row in ([len(scope), *scope, default, len(tuples)], *tuples)]
    return "\n".join(lines) + "\n"
