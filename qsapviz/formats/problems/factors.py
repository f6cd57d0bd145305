"""Cost function networks: variables become processes, values processors, and functions costs."""

from collections.abc import Iterable

import numpy as np

from qsapviz.formats.files.document import Document
from qsapviz.formats.files.tokens import Tokens
from qsapviz.formats.wording import counted
from qsapviz.model import Arc, Floats, InputError, Instance, format_number
from qsapviz.model.limits import MAX_ARCS, MAX_LABEL_ENTRIES, MAX_PROCESSES, check_size
from qsapviz.model.topology import processor_names

Scope = tuple[int, ...]


class Factors:
    """The variables of a file, and the scopes read so far. Limits are checked before any table is built."""

    def __init__(self, document: Document, tokens: Tokens, domains: list[int], count: int) -> None:
        self.document, self.tokens, self.domains = document, tokens, domains
        self.n, self.p = len(domains), max(domains)
        check_size(self.n, 0, self.p)
        if count > MAX_ARCS + min(2 * self.n, MAX_PROCESSES) + 10:
            raise InputError(f"Too large: {count:,} cost functions; the limit is {MAX_ARCS:,} arcs.")
        self.pairs = 0
        self.most_pairs = min(MAX_ARCS, (MAX_LABEL_ENTRIES - self.n * self.p) // self.p**2)

    def read_scope(self, arity: int) -> Scope:
        if arity > 2:
            raise self.tokens.error(
                f"a cost function joins {arity} variables; in this problem a cost depends on at most two."
            )
        self.pairs += arity == 2
        if self.pairs > self.most_pairs:
            check_size(self.n, self.pairs, self.p)
        return tuple(self.tokens.integer("a variable's index", 0, self.n - 1) for _ in range(arity))

    def shape(self, scope: Scope) -> tuple[int, ...]:
        return tuple(self.domains[i] for i in scope)

    def instance(self, functions: Iterable[tuple[Scope, Floats]], constant: float = 0.0) -> Instance:
        execution = np.where(np.arange(self.p) < np.array(self.domains)[:, None], 0.0, np.inf)
        arcs = []
        for scope, table in functions:
            if len(scope) == 2:
                padded = np.full((self.p, self.p), np.inf)
                padded[: table.shape[0], : table.shape[1]] = table
                padded.flags.writeable = False
                arcs.append(Arc(scope[0], scope[1], None, padded))
            elif scope:
                execution[scope[0], : len(table)] += table
            else:
                constant += float(table)
        if constant == np.inf:
            raise InputError("A cost function of no variables forbids everything, so there is no mapping.")
        note = self.document.note
        note(
            "Variables are processes, values are processors, and functions of two variables are cost tables."
        )
        if short := sum(size < self.p for size in self.domains):
            note(f"A value that a variable lacks is a forbidden choice ({counted(short, 'variable')}).")
        if constant:
            note(f"The constant {format_number(constant)} is part of every mapping's cost.")
        names = tuple(f"x{i}" for i in range(self.n))
        return Instance(
            names, processor_names(self.p), execution, tuple(arcs), name=self.document.stem, constant=constant
        )
