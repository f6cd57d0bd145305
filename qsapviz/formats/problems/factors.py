"""Cost function networks: variables become processes, values processors, and functions costs."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from qsapviz.formats.text.document import Document
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import Arc, Floats, InputError, Instance, format_number
from qsapviz.model.limits import MAX_ARCS, MAX_LABEL_ENTRIES, MAX_PROCESSES, check_size
from qsapviz.model.topology import processor_names
from qsapviz.words.wording import counted

Scope = tuple[int, ...]
ARITHMETIC = (">=", ">", "<=", "<", "=", "disj")


class Factors:
    """The variables of a file, and the scopes read so far. Limits are checked before any table is built."""

    def __init__(self, document: Document, domains: list[int], count: int) -> None:
        self.document, self.domains = document, domains
        self.n, self.p = len(domains), max(domains)
        check_size(self.n, 0, self.p)
        if count > MAX_ARCS + min(2 * self.n, MAX_PROCESSES) + 10:
            raise InputError(f"Too large: {count:,} cost functions; the limit is {MAX_ARCS:,} arcs.")
        self.pairs = 0
        self.most_pairs = min(MAX_ARCS, (MAX_LABEL_ENTRIES - self.n * self.p) // self.p**2)

    def count_scope(self, arity: int, error: Callable[[str], InputError]) -> None:
        if arity > 2:
            raise error(
                f"a cost function joins {arity} variables; in this problem a cost depends on at most two."
            )
        self.pairs += arity == 2
        if self.pairs > self.most_pairs:
            check_size(self.n, self.pairs, self.p)

    def read_scope(self, tokens: Tokens, arity: int) -> Scope:
        self.count_scope(arity, tokens.error)
        return tuple(tokens.integer("a variable's index", 0, self.n - 1) for _ in range(arity))

    def shape(self, scope: Scope) -> tuple[int, ...]:
        return tuple(self.domains[i] for i in scope)

    def instance(
        self,
        functions: Iterable[tuple[Scope, Floats]],
        constant: float = 0.0,
        upper_bound: float | None = None,
        places: list[list[int]] | None = None,
    ) -> Instance:
        """``places`` has the processor of each variable's values, where they are not the first in order.

        The upper bound is kept only if some mapping could reach it.
        """
        dearest = constant
        p = self.p if places is None else 1 + max(map(max, places))
        where: list[Any] = places or [slice(size) for size in self.domains]
        execution = np.full((self.n, p), np.inf)
        for row, place in zip(execution, where, strict=True):
            row[place] = 0
        arcs = []
        for scope, table in functions:
            dearest += table.max(initial=0, where=np.isfinite(table))
            if len(scope) == 2:
                padded = np.full((p, p), np.inf)
                rows, columns = where[scope[0]], where[scope[1]]
                padded[np.ix_(rows, columns) if places else (rows, columns)] = table
                padded.flags.writeable = False
                arcs.append(Arc(scope[0], scope[1], None, padded))
            elif scope:
                execution[scope[0], where[scope[0]]] += table
            else:
                constant += float(table)
        if constant == np.inf:
            raise InputError("A cost function of no variables forbids everything, so there is no mapping.")
        note = self.document.note
        note(
            "Variables are processes, values are processors, and functions of two variables are cost tables."
        )
        if short := sum(size < p for size in self.domains):
            note(f"A value that a variable lacks is a forbidden choice ({counted(short, 'variable')}).")
        if constant:
            note(f"The constant {format_number(constant)} is part of every mapping's cost.")
        if upper_bound is not None and dearest < upper_bound:
            upper_bound = None
        return Instance(
            tuple(f"x{i}" for i in range(self.n)),
            processor_names(p),
            execution,
            tuple(arcs),
            name=self.document.stem,
            constant=constant,
            upper_bound=upper_bound,
        )


def arithmetic(shape: tuple[int, ...], keyword: str, parameters: list[float]) -> Floats:
    """The table of one of toulbar2's ``ARITHMETIC`` functions, on the indices of two variables' values."""
    x, y = np.indices(shape)
    if keyword == "disj":
        before_x, before_y, penalty = parameters
        return np.where((x >= y + before_y) | (y >= x + before_x), 0.0, penalty)
    shift, tolerance = parameters
    gap = y + shift - x
    excess = {">=": gap, ">": gap + 1, "<=": -gap, "<": 1 - gap, "=": np.abs(gap)}[keyword]
    return np.where(excess <= tolerance, np.maximum(excess, 0.0), np.inf)
