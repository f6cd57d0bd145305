"""The 0-1 linear model of ``model/linear.py``, as LP and as free MPS.

Names are made of indices, which every solver accepts, and comments say what they stand for.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qsapviz.model import InputError, Instance
from qsapviz.model.capacity import loads_of
from qsapviz.model.linear import LinearModel, linear_model, variable_count

#: A file then has about 100 MB.
MAX_VARIABLES = 1_000_000
#: Solvers take a number from here on for ∞.
_INFINITE = 1e20
_LINE = 200  # characters; the strictest readers take 255


class _Row(NamedTuple):
    sense: str  # "=" or "<="
    right: float


class _Column(NamedTuple):
    name: str
    cost: float
    entries: dict[str, float]  # by row


class _Model(NamedTuple):
    rows: dict[str, _Row]
    binary: list[_Column]
    continuous: list[_Column]  # at least 0


def check_model(instance: Instance) -> None:
    graph = instance.graph
    if (variables := variable_count(graph)) > MAX_VARIABLES:
        raise InputError(
            f"The linear model would have {variables:,} variables, over its limit of {MAX_VARIABLES:,}. Use JSON."
        )
    products = np.abs(graph.flows).sum(axis=1) * np.abs(graph.distance).max()
    numbers = graph.u, graph.tables, products, loads_of(graph), np.array([graph.constant])
    if any(np.abs(x[np.isfinite(x)]).max(initial=0) >= _INFINITE for x in numbers):
        raise InputError(
            f"Linear solvers take {_INFINITE:g} for ∞, and this instance has numbers that large."
        )


def _model(instance: Instance) -> _Model:
    """The model with names, and with what a file cannot say directly: a cost of ∞, and the constant."""
    check_model(instance)
    graph, linear = instance.graph, linear_model(instance.graph)
    ends, row_names = graph.ends.tolist(), _row_names(linear)
    rows = {
        name: _Row("<=" if name.startswith("room") else "=", right)
        for name, right in zip(row_names, linear.right.tolist(), strict=True)
    }
    names = [f"x_{i}_{r}" for i, r in np.ndindex(graph.u.shape)]
    names += [f"y_{ends[arc][0]}_{ends[arc][1]}_{r}_{s}" for arc, r, s in linear.pairs.tolist()]
    costs = np.where(np.isinf(linear.costs), 0.0, linear.costs).tolist()
    columns = [_Column(name, cost, {}) for name, cost in zip(names, costs, strict=True)]
    entries = zip(linear.rows.tolist(), linear.columns.tolist(), linear.factors.tolist(), strict=True)
    for row, column, factor in entries:
        columns[column].entries[row_names[row]] = factor

    for column in np.flatnonzero(
        np.isinf(linear.costs)
    ):  # a row, as some readers let "binary" undo a bound of 0
        rows["forbidden"] = _Row("=", 0)
        columns[column].entries["forbidden"] = 1
    if graph.constant:  # a variable, as readers disagree on the sign of a constant in MPS
        rows["fixed"] = _Row("=", 1)
        columns.append(_Column("constant", graph.constant, {"fixed": 1}))
    return _Model(rows, columns[: graph.u.size], columns[graph.u.size :])


def _row_names(linear: LinearModel) -> list[str]:
    graph = linear.graph
    names = [f"place_{i}" for i in range(graph.n)] + [f"room_{r}" for r in linear.limited]
    for i, j in graph.ends.tolist():
        names += [f"arc_{end}_{other}_{r}" for end, other in ((i, j), (j, i)) for r in range(graph.p)]
    return names


def _legend(instance: Instance) -> Iterator[str]:
    yield f"{instance.name!a:.{_LINE}}"
    yield "x_i_r is 1 if process i runs on processor r; y_i_j_r_s is x_i_r times x_j_s."
    for kind, names in (("process", instance.processes), ("processor", instance.processors)):
        yield from (f"{kind} {k} is {name!a:.{_LINE}}" for k, name in enumerate(names))


def _number(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


def _term(factor: float, name: str) -> str:
    return f"{'-' if factor < 0 else '+'} {'' if abs(factor) == 1 else _number(abs(factor)) + ' '}{name}"


def _filled(pieces: list[str]) -> Iterator[str]:
    """The pieces on as few lines as hold them, none of them split."""
    line = ""
    for piece in pieces:
        if len(line) + len(piece) >= _LINE:
            yield line
            line = " "
        line += f" {piece}"
    yield line


def write_lp(instance: Instance) -> str:
    model = _model(instance)
    columns = model.binary + model.continuous
    terms: dict[str, list[str]] = {name: [] for name in model.rows}
    for column in columns:
        for name, factor in column.entries.items():
            terms[name].append(_term(factor, column.name))
    objective = [_term(x.cost, x.name) for x in columns if x.cost] or [_term(0, columns[0].name)]
    lines = [*(f"\\ {line}" for line in _legend(instance)), "Minimize", *_filled(["cost:", *objective])]
    lines.append("Subject To")
    for name, row in model.rows.items():
        lines += _filled([f"{name}:", *terms[name], f"{row.sense} {_number(row.right)}"])
    return "\n".join([*lines, "Binary", *_filled([column.name for column in model.binary]), "End", ""])


def write_mps(instance: Instance) -> str:
    model = _model(instance)

    def entries(columns: list[_Column]) -> Iterator[str]:
        for name, cost, rows in columns:
            yield from (f"    {name}  {row}  {_number(x)}" for row, x in {"cost": cost, **rows}.items() if x)

    lines = [
        *(f"* {line}" for line in _legend(instance)),
        f"NAME {re.sub(r'[^A-Za-z0-9_]+', '_', instance.name)[:80] or 'untitled'}",
        "ROWS",
        " N  cost",
        *(f" {'E' if row.sense == '=' else 'L'}  {name}" for name, row in model.rows.items()),
        "COLUMNS",
        "    MARKER  'MARKER'  'INTORG'",
        *entries(model.binary),
        "    MARKER  'MARKER'  'INTEND'",
        *entries(model.continuous),
        "RHS",
        *(f"    RHS  {name}  {_number(row.right)}" for name, row in model.rows.items() if row.right),
        "BOUNDS",
        *(f" UP BOUND  {column.name}  1" for column in model.binary),
        "ENDATA",
    ]
    return "\n".join(lines) + "\n"
