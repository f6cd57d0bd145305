"""toulbar2's .wcsp: default costs, shared tables, constants and the arithmetic functions of two variables."""

import math
import re
from typing import NamedTuple

import numpy as np

from qsapviz.formats.problems.factors import ARITHMETIC, Factors, arithmetic
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import is_whole
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import Floats, Instance, format_number
from qsapviz.model.limits import check_size
from qsapviz.words.wording import quoted

# How ``write_wcsp`` ends the problem's name when it had to make the costs whole and non-negative.
RESCALED = "{name}:cost=wcsp*1e{exponent}{offset:+}"
_RESCALED = re.compile(r":cost=wcsp\*1e(-?\d{1,3})([-+]\d+(?:\.\d+)?(?:e[-+]\d+)?)$")


class _Listed(NamedTuple):
    shape: tuple[int, ...]
    default: float
    costs: dict[tuple[int, ...], float]

    def table(self) -> Floats:
        table = np.full(self.shape, self.default)
        for values, cost in self.costs.items():
            table[values] = cost
        return table


class _Formula(NamedTuple):
    shape: tuple[int, ...]
    keyword: str
    parameters: list[float]
    top: int

    def table(self) -> Floats:
        table = arithmetic(self.shape, self.keyword, self.parameters)
        return np.where(table >= self.top, np.inf, table)


def read_wcsp(document: Document) -> Instance:
    tokens = Tokens(document)
    name = tokens.word("the problem's name")
    n = tokens.integer("the number of variables", 1)
    check_size(processes=n)
    tokens.integer("the largest domain size")
    count, top = tokens.integer("the number of cost functions"), tokens.integer("the upper bound")
    # A negative size marks an interval, which has the same values.
    domains = [abs(tokens.integer("a domain size", -math.inf)) for _ in range(n)]
    if 0 in domains:
        raise tokens.error(f"variable {domains.index(0)} has no values.")
    factors = Factors(document, domains, count)

    functions: list[tuple[tuple[int, ...], _Listed | _Formula]] = []
    shared: list[_Listed] = []
    for _ in range(count):
        arity = tokens.integer("a cost function's arity", -math.inf)
        scope = factors.read_scope(tokens, abs(arity))
        function = _function(document, tokens, factors.shape(scope), top, shared)
        if arity < 0 and isinstance(function, _Listed):
            shared.append(function)
        functions.append((scope, function))
    tokens.finish(f"the {count:,} cost functions that the header announces")

    document.note(f"A single cost of {top:,} (the upper bound) or more is forbidden.")
    exponent, offset = 0, 0.0
    if rescaled := _RESCALED.search(name):
        exponent, offset = max(-300, min(int(rescaled[1]), 100)), float(rescaled[2])
        document.note(f"As the problem's name says, costs are × 1e{exponent}, plus {format_number(offset)}.")
    # Dividing by a power of ten gives the nearest float to the decimal; multiplying by its inverse may not.
    times, over = 10.0 ** max(exponent, 0), 10.0 ** max(-exponent, 0)
    tables = ((scope, f.table() * times / over) for scope, f in functions)
    return factors.instance(tables, offset, top * times / over + offset)


def _function(
    document: Document, tokens: Tokens, shape: tuple[int, ...], top: int, shared: list[_Listed]
) -> _Listed | _Formula:
    def cost(value: int) -> float:
        if 2**53 < value < top:
            document.note("Costs above 2⁵³ are rounded to 16 digits.")
        return math.inf if value >= top else float(value)

    default = tokens.integer("a default cost", -1)
    if default == -1:
        return _formula(tokens, shape, top)
    count = tokens.integer("the number of tuples", -len(shared))
    if count < 0:
        if shared[-count - 1].shape != shape:
            raise tokens.error(f"shared function {-count} was defined for other domain sizes.")
        return shared[-count - 1]
    costs = {}
    for _ in range(count):
        values = tuple([tokens.integer("a variable's value", 0, size - 1) for size in shape])
        costs[values] = cost(tokens.integer("a cost"))
    return _Listed(shape, cost(default), costs)


def _formula(tokens: Tokens, shape: tuple[int, ...], top: int) -> _Formula:
    keyword = tokens.word("a cost function's keyword")
    if len(shape) != 2 or keyword not in ARITHMETIC:
        raise tokens.error(
            f"the cost function {quoted(keyword)} is not supported; tables, comparisons and disj are."
        )
    parameters = [tokens.number(f"a parameter of {keyword}") for _ in range(2)]
    if keyword == "disj":
        penalty = tokens.word("the penalty of disj")
        if penalty != "UB" and not is_whole(penalty):
            raise tokens.error(f"the penalty of disj must be a whole number, not {quoted(penalty)}.")
        parameters.append(math.inf if penalty == "UB" else float(penalty))
    return _Formula(shape, keyword, parameters, top)
