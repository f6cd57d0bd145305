"""toulbar2's .cfn: JSON in which quotes, commas and colons are optional and either bracket will do.

Its order of fields is fixed, so it is read as nested lists of words.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from qsapviz.formats.problems.factors import ARITHMETIC, Factors, Scope, arithmetic
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import is_whole
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.limits import MAX_ARCS, MAX_DEPTH, MAX_MAGNITUDE, MAX_PROCESSES, check_size
from qsapviz.words.wording import quoted

_PIECE = re.compile(r'((?:[^\[\]{}"]++|"[^"\n]*+")*+)([\[\]{}"]|\Z)')
_WORD = re.compile(r'"([^"]*+)"|([^\s,:]++)')
_FIELDS = ("scope", "defaultcost", "costs", "type", "params")


class _Function(NamedTuple):
    name: str
    fields: dict[str, Any]

    def error(self, cause: str) -> InputError:
        return InputError(f"The function {quoted(self.name)}: {cause}")


def _parse(document: Document) -> list[Any]:
    text = re.sub(r"(?m)^[ \t]*+#.*", "", document.text) if "#" in document.text else document.text
    if (count := text.count("scope")) > MAX_ARCS + 2 * MAX_PROCESSES:
        raise InputError(f"Too large: {count:,} cost functions; the limit is {MAX_ARCS:,} arcs.")
    if count > MAX_ARCS:
        check_size(arcs=len(re.findall(r'scope"?[\s:]*+[\[{]\s*+[^\s,\]}]++[\s,]++[^\]}]', text)))
    if text.count("[") + text.count("{") > 4 * (MAX_ARCS + 2 * MAX_PROCESSES):
        raise InputError("Too large: more lists than a problem within the limits has.")
    stack: list[list[Any]] = [[]]
    for piece in _PIECE.finditer(text):
        words, mark = piece.groups()
        if '"' in words:
            stack[-1] += [a or b for a, b in _WORD.findall(words)]
        else:
            stack[-1] += words.replace(",", " ").replace(":", " ").split()
        if mark == '"' or (mark in ("]", "}") and len(stack) == 1) or len(stack) > MAX_DEPTH:
            cause = f"a '{mark}' has no partner, or lies more than {MAX_DEPTH} deep."
            raise document.error(text.count("\n", 0, piece.end()) + 1, cause)
        if mark in ("[", "{"):
            stack.append([])
            stack[-2].append(stack[-1])
        elif mark and len(closed := stack.pop()) > MAX_PROCESSES and stack[-1][-2:-1] == ["variables"]:
            _variables(closed)  # too many are refused before the functions are parsed
    # Files in toulbar2's own tutorials lack the last brace.
    if len(stack) > 2:
        raise InputError("The file ends before its brackets are closed.")
    return stack[0][0] if len(stack[0]) == 1 and isinstance(stack[0][0], list) else []


def read_cfn(document: Document) -> Instance:
    parts = [x for x in _parse(document) if x not in ("problem", "variables", "functions")]
    if len(parts) != 3 or not all(isinstance(part, list) for part in parts):
        raise InputError(
            'A CFN file is one object with "problem", "variables" and "functions", in that order.'
        )
    bound = re.fullmatch(r"([<>])([-+]?\d{1,100}(?:\.(\d{0,30}))?)", str(parts[0][-1]) if parts[0] else "")
    if bound is None:
        raise InputError('The problem must end with "mustbe" and a bound such as "<100.0".')
    sign, digits = (1 if bound[1] == "<" else -1), len(bound[3] or "")
    variables = _variables(parts[1])
    functions = list(_functions(parts[2]))
    factors = Factors(document, list(map(len, variables.values())), len(functions))
    values, index = list(variables.values()), _indices(list(variables))
    scopes = [_scope(function, factors, index) for function in functions]
    processors = _processors(document, values, factors.pairs)
    tables = _tables(functions, scopes, values, sign)

    exact = [np.trunc((table * 10.0**digits).round(4)) / 10.0**digits + 0.0 for table in tables]
    if any((a != b).any() for a, b in zip(tables, exact, strict=True)):
        document.warn(
            f"As in toulbar2, costs are cut to the decimals of {quoted(bound[0])}, and some had more."
        )
    # A cost is forbidden if no negative costs elsewhere could bring the total under the bound.
    lowest = [min(0.0, table.min()) for table in exact]
    top = sign * float(bound[2])
    room = top - math.fsum(lowest)
    tables = [np.where(table - low >= room, np.inf, table) for table, low in zip(exact, lowest, strict=True)]
    if sign < 0:
        document.warn("The file maximises, so every cost has its sign changed, and so has the result.")
    if processors is None:
        return replace(
            factors.instance(zip(scopes, tables, strict=True), 0.0, top), processes=tuple(variables)
        )
    places = [[processors.index(value) for value in domain] for domain in values]
    instance = factors.instance(zip(scopes, tables, strict=True), 0.0, top, places)
    return replace(instance, processes=tuple(variables), processors=tuple(processors))


def _indices(names: list[str]) -> dict[str, int]:
    """A variable or a value is given by its name or by its position."""
    return {str(k): k for k in range(len(names))} | {name: k for k, name in enumerate(names)}


def _variables(items: list[Any]) -> dict[str, list[str]]:
    variables: dict[str, list[str]] = {}
    name = None
    for item in items:
        if isinstance(item, str) and name is None and not re.fullmatch(r"-?\d+", item):
            name = item
            continue
        name = name or f"x{len(variables)}"
        if isinstance(item, str) and is_whole(item.removeprefix("-")):
            check_size(processors=abs(int(item)))
            item = list(map(str, range(abs(int(item)))))
        if (
            isinstance(item, str)
            or not item
            or not all(isinstance(x, str) for x in item)
            or len(set(item)) < len(item)
        ):
            raise InputError(
                f"The variable {quoted(name)} needs a number of values, or a list of different ones."
            )
        if variables.setdefault(name, item) is not item:
            raise InputError(f"The variable {quoted(name)} is defined twice.")
        check_size(len(variables), 0, len(item))
        name = None
    if name is not None or not variables:
        raise InputError("Every variable needs its values, and there must be at least one.")
    return variables


def _functions(items: list[Any]) -> Iterator[_Function]:
    name, count = None, 0
    for item in items:
        if isinstance(item, str) and name is None:
            name = item
            continue
        count += 1
        function = _Function(name or str(count), {})
        if isinstance(item, str):
            raise function.error("its scope and costs must stand between brackets.")
        # Only the order of the fields is compulsory, and the tags before a list are not.
        tag = None
        for word in item:
            if tag is None and word in _FIELDS:
                tag = word
            else:
                function.fields[tag or ("costs" if function.fields else "scope")], tag = word, None
        yield function
        name = None


def _scope(function: _Function, factors: Factors, index: dict[str, int]) -> Scope:
    kind, names = function.fields.get("type"), function.fields.get("scope")
    if kind is not None and kind not in ARITHMETIC:
        raise function.error(
            f"the global function {quoted(kind)} is not supported; tables, comparisons and disj are."
        )
    if not isinstance(names, list):
        raise function.error("it needs a scope, which is a list of variables.")
    factors.count_scope(len(names), function.error)
    for name in (name for name in names if not isinstance(name, str) or name not in index):
        raise function.error(f"{quoted(name)} is not a variable.")
    return tuple(index[name] for name in names)


def _processors(document: Document, domains: list[list[str]], pairs: int) -> list[str] | None:
    """The values' names, if variables share them; values that are each variable's own go by position."""
    names = list(dict.fromkeys(value for domain in domains for value in domain))
    shared = len(domains) == 1 or len(names) < sum(map(len, domains))
    if all(map(is_whole, names)):
        return None
    if shared and len(names) <= 2 * max(map(len, domains)) and not any(map(is_whole, names)):
        try:
            check_size(len(domains), pairs, len(names))
            return names
        except InputError:
            pass
    document.leave_out(
        "The values' names are not used: a variable's first value is P0, its second P1, and so on."
    )
    return None


def _tables(
    functions: list[_Function], scopes: list[Scope], values: list[list[str]], sign: int
) -> list[Floats]:
    named = {function.name: k for k, function in enumerate(functions)}
    indices = list(map(_indices, values))
    tables: dict[int, Floats] = {}
    for k in sorted(range(len(functions)), key=lambda k: isinstance(functions[k].fields.get("costs"), str)):
        function, shape = functions[k], tuple(len(values[i]) for i in scopes[k])
        costs = function.fields.get("costs")
        if isinstance(costs, str):
            if named.get(costs) not in tables or tables[named[costs]].shape != shape:
                raise function.error(
                    f"it shares the costs of {quoted(costs)}, but no such table has its size."
                )
            tables[k] = tables[named[costs]]
        else:
            table = _table(function, shape, [indices[i] for i in scopes[k]])
            tables[k] = np.where(np.isinf(table), np.inf, sign * table)
    return [tables[k] for k in range(len(functions))]


def _table(function: _Function, shape: tuple[int, ...], indices: list[dict[str, int]]) -> Floats:
    fields = function.fields
    if "type" in fields:
        parameters = _numbers(function, fields.get("params")).tolist()
        if len(shape) != 2 or len(parameters) != 2 + (fields["type"] == "disj") or math.inf in parameters[:2]:
            raise function.error(f"its scope or its parameters do not fit {quoted(fields['type'])}.")
        return arithmetic(shape, fields["type"], parameters)
    words = fields.get("costs")
    if "defaultcost" not in fields:
        costs = _numbers(function, words)
        if len(costs) != math.prod(shape):
            raise function.error(f"it needs {math.prod(shape):,} costs, not {len(costs):,}.")
        return costs.reshape(shape)
    table, step = np.full(shape, _numbers(function, [fields["defaultcost"]])[0]), len(shape) + 1
    if not isinstance(words, list) or len(words) % step:
        raise function.error("its costs must each be a value of every variable in its scope, and a number.")
    costs = _numbers(function, words[step - 1 :: step])
    try:
        places = [[index[word] for word in words[k::step]] for k, index in enumerate(indices)]
    except (KeyError, TypeError) as error:
        raise function.error(f"{quoted(error.args[0])} is not a value of its variable.") from None
    if shape and words:
        table[tuple(places)] = costs
    return table if shape or not words else costs[-1:].reshape(())


def _numbers(function: _Function, words: Any) -> Floats:
    try:
        numbers = np.array(words if isinstance(words, list) else [[]], dtype=float)
    except ValueError:
        numbers = np.array([np.nan])
    if numbers.ndim != 1 or not ((np.abs(numbers) <= MAX_MAGNITUDE) | np.isinf(numbers)).all():
        raise function.error(f"its costs must be a list of numbers up to {MAX_MAGNITUDE:g}, or inf.")
    return numbers
