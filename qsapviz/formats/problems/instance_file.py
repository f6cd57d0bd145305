"""The instance file: the one format that holds everything. ``null`` is a forbidden choice.

Version 2 adds ``loads`` and ``capacities`` (``null`` for no limit). An instance that has neither is still written as
version 1, so that older releases open it; one that has them is not, since they would solve another problem.
"""

import json
import math
import re
from collections import Counter
from typing import Any

import numpy as np

from qsapviz.model import Arc, Floats, InputError, Instance, Link, Topology
from qsapviz.model.limits import MAX_ARCS, MAX_MAGNITUDE, check_size
from qsapviz.model.topology import Point, parse_preset
from qsapviz.words.wording import listed, quoted

FORMAT = "qsapviz-instance"
VERSION = 2
REQUIRED = ("format", "version", "processes", "processors", "execution", "arcs")
SINCE_VERSION_2 = ("loads", "capacities")
OPTIONAL = ("name", "description", "distance", "constant", "upper_bound", "positions", "topology")
KEYS = (*REQUIRED, *OPTIONAL, *SINCE_VERSION_2)
# More lists than any instance within the limits has in 50 MB; each would take about 60 bytes to hold.
MAX_LISTS = 3_000_000


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as plain JSON data. Optional keys appear only when they hold something."""
    names = instance.processes
    data: dict[str, Any] = {"format": FORMAT, "version": 1, "name": instance.name}
    if instance.description:
        data["description"] = instance.description
    data |= {"processes": list(names), "processors": list(instance.processors)}
    for key in SINCE_VERSION_2:
        if (values := getattr(instance, key)) is not None:
            data |= {"version": 2, key: list(map(_plain, values.tolist()))}
    data["execution"] = _plain_table(instance.execution)
    if instance.distance is not None:
        data["distance"] = _plain_table(instance.distance)
    data["arcs"] = [
        {"from": names[source], "to": names[target]}
        | ({"flow": _plain(flow or 0.0)} if cost is None else {"cost": _plain_table(cost)})
        for source, target, flow, cost in instance.arcs
    ]
    if instance.constant:
        data["constant"] = _plain(instance.constant)
    if instance.upper_bound is not None:
        data["upper_bound"] = _plain(instance.upper_bound)
    if instance.positions is not None:
        data["positions"] = _plain_table(instance.positions)
    if (topology := instance.topology) is not None:
        data["topology"] = {
            "preset": topology.spec,
            "same_processor": "max" if topology.same_processor is None else _plain(topology.same_processor),
            "positions": _plain_table(topology.positions),
            "links": _plain_table(topology.links),
        }
    return data


def write_json(instance: Instance) -> str:
    """The instance file, with one table row or arc to a line."""

    def dump(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))

    entries = []
    for key, value in instance_to_dict(instance).items():
        if key in ("execution", "distance", "arcs") and value:
            entries.append(f' "{key}": [\n  ' + ",\n  ".join(map(dump, value)) + "\n ]")
        else:
            entries.append(f' "{key}": {dump(value)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _plain(value: float) -> float | None:
    if value == math.inf:
        return None
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else float(value)


def _plain_table(table: Any) -> list[list[float | None]]:
    return [list(map(_plain, row)) for row in np.asarray(table, dtype=float).tolist()]


class BadJson(InputError):
    """The text is not JSON, and may be something like it."""


def parse_json(text: str) -> Any:
    """JSON data from text, refusing what is plainly past the limits before building it."""
    if text.count("{") > MAX_ARCS:
        check_size(arcs=len(re.findall(r'"(?:from|source)"\s*:', text)))
    if text.count("{") > 3 * MAX_ARCS or text.count("[") > MAX_LISTS:
        raise InputError("Too large: more lists and objects than an instance within the limits has.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise BadJson(f"Line {error.lineno}, column {error.colno}: not valid JSON ({cause}).") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("A number in the JSON has thousands of digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The key {quoted(key)} appears twice in one JSON object.")
    return data


def unused_keys(data: dict[str, Any]) -> list[str]:
    """The keys of valid instance data that mean nothing in this release."""
    in_arcs = {key for arc in data["arcs"] for key in arc} - {"from", "to", "flow", "cost"}
    return [key for key in data if key not in KEYS] + sorted(in_arcs)


def instance_from_dict(data: Any) -> Instance:
    """The instance that JSON data describes. Anything amiss is an ``InputError`` naming the key."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'This JSON is not an instance file, which has "format": "{FORMAT}".')
    if missing := [key for key in REQUIRED if key not in data]:
        raise InputError(f"The instance lacks the key {listed(missing)}.")
    if data["version"] not in range(1, VERSION + 1) or isinstance(data["version"], bool):
        raise InputError(
            f"The file has version {_shown(data['version'])}; this release reads 1 to {VERSION}."
        )
    raw = {key: _list(data[key], f'"{key}"') for key in ("processes", "processors", "arcs")}
    n, p = len(raw["processes"]), len(raw["processors"])
    check_size(n, len(raw["arcs"]), p)
    processes, processors = _names(raw["processes"], "processes"), _names(raw["processors"], "processors")
    index = {name: i for i, name in enumerate(processes)}
    given = {key: value for key, value in data.items() if value is not None}
    return Instance(
        processes=processes,
        processors=processors,
        execution=_table(data["execution"], n, p, '"execution"'),
        distance=_table(given["distance"], p, p, '"distance"') if "distance" in given else None,
        arcs=tuple(_arc(arc, f"Arc {k + 1}", index, p) for k, arc in enumerate(raw["arcs"])),
        name=_text(given.get("name", "untitled"), '"name"'),
        description=_text(given.get("description", ""), '"description"'),
        constant=_number(data.get("constant", 0), '"constant"'),
        positions=_points(given["positions"], n, '"positions"') if "positions" in given else None,
        topology=_topology(given["topology"], p) if "topology" in given else None,
        upper_bound=_number(given["upper_bound"], '"upper_bound"') if "upper_bound" in given else None,
        loads=given.get("loads"),
        capacities=given.get("capacities"),
    )


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return f"the text {quoted(value)}" if isinstance(value, str) else json.dumps(value, default=str)[:40]


def _list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {_shown(value)}.")
    return value


def _text(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} must be text in quotes, not {_shown(value)}.")
    if not value.isascii() and re.search("[\ud800-\udfff]", value):
        raise InputError(f"{what} holds half of a Unicode surrogate pair, which is not text.")
    return value


def _names(values: list[Any], key: str) -> tuple[str, ...]:
    if not values:
        raise InputError(f'"{key}" is empty; an instance needs at least one.')
    names = tuple(_text(value, f'Entry {k + 1} of "{key}"') for k, value in enumerate(values))
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f'"{key}" has {quoted(name)} {count} times; names must differ.')
    return names


def _number(value: Any, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{what} must be a number, not {_shown(value)}.")
    if not abs(value) <= MAX_MAGNITUDE:
        raise InputError(
            f"{what} must be a finite number up to {MAX_MAGNITUDE:g}, not {_shown(value)} "
            "(in a table, null marks a forbidden choice)."
        )
    return float(value)


def _table(value: Any, rows: int, columns: int, what: str) -> Floats:
    if len(_list(value, what)) != rows:
        raise InputError(f"{what} must have {rows} rows, not {len(value)}.")
    table = np.empty((rows, columns))
    for r, row in enumerate(value):
        if len(_list(row, f"{what}, row {r + 1}")) != columns:
            raise InputError(f"{what}, row {r + 1} must have {columns} entries, not {len(row)}.")
        table[r] = [
            math.inf
            if x is None
            else x
            if type(x) in (int, float) and abs(x) <= MAX_MAGNITUDE
            else _number(x, f"{what}, row {r + 1}, column {c + 1}")
            for c, x in enumerate(row)
        ]
    return table


def _points(value: Any, count: int, what: str) -> tuple[Point, ...]:
    table = _table(value, count, 2, what)
    if np.isinf(table).any():
        raise InputError(f"{what} must hold numbers, not null.")
    return tuple((x, y) for x, y in table.tolist())


def _arc(value: Any, what: str, index: dict[str, int], p: int) -> Arc:
    if not isinstance(value, dict) or "from" not in value or "to" not in value:
        raise InputError(f'{what} must be an object with "from", "to" and a "flow" or a "cost".')
    for key in ("from", "to"):
        if _text(value[key], f'{what}: "{key}"') not in index:
            raise InputError(f'{what}: "{key}" is {quoted(value[key])}, which is not among the processes.')
    source, target = index[value["from"]], index[value["to"]]
    if ("flow" in value) == ("cost" in value):
        raise InputError(f'{what} must have either a "flow" or a "cost" table.')
    if "flow" in value:
        return Arc(source, target, _number(value["flow"], f'{what}: "flow"'))
    return Arc(source, target, None, _table(value["cost"], p, p, f'{what}: "cost"'))


def _topology(value: Any, p: int) -> Topology:
    if not isinstance(value, dict):
        raise InputError(f'"topology" must be an object, not {_shown(value)}.')
    same = value.get("same_processor", "max")
    if same != "max":
        same = math.inf if same is None else _number(same, 'The topology\'s "same_processor"')
    spec = _text(value.get("preset", ""), 'The topology\'s "preset"')
    if spec and parse_preset(spec).size != p:
        raise InputError(f"The topology's preset {quoted(spec)} does not have {p} processors.")
    what = 'The topology\'s "links"'
    links = _table(value.get("links"), len(_list(value.get("links"), what)), 3, what).tolist()
    if not all(a.is_integer() and b.is_integer() for a, b, _ in links):
        raise InputError(f"{what} must each be two processor indices and a length.")
    return Topology(
        positions=_points(value.get("positions"), p, 'The topology\'s "positions"'),
        links=tuple(Link(int(a), int(b), length) for a, b, length in links),
        spec=spec,
        same_processor=None if same == "max" else same,
    )
