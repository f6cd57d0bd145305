"""GraphML that graph editors open, with the rest of the instance as JSON in its attributes."""

import html
import json
import re

from qsapviz.formats.graphs.graphml import COST_KEY, EXECUTION_KEY, INSTANCE_KEY, LOAD_KEY
from qsapviz.formats.problems.instance_file import instance_to_dict
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import quoted

_KEYS = (
    (INSTANCE_KEY, "graph", "string"),
    ("label", "node", "string"),
    ("x", "node", "double"),
    ("y", "node", "double"),
    (EXECUTION_KEY, "node", "string"),
    ("weight", "edge", "double"),
    (COST_KEY, "edge", "string"),
)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_names(instance: Instance) -> None:
    for name in filter(_NOT_XML.search, instance.processes):
        raise InputError(
            f"XML cannot hold the control character in the name {quoted(name)}. Rename it or use JSON."
        )


def _data(key: str, value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
    escaped = html.escape(text, quote=False).replace("\r", "&#13;").replace("\ufeff", "&#65279;")
    return f'<data key="{key}">{escaped}</data>'


def write_graphml(instance: Instance) -> str:
    check_names(instance)
    data = instance_to_dict(instance)
    names, execution, arcs = data.pop("processes"), data.pop("execution"), data.pop("arcs")
    positions, loads = data.pop("positions", None), data.pop("loads", None)
    keys = (*_KEYS, (LOAD_KEY, "node", "double")) if loads else _KEYS
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{key}" for="{on}" attr.name="{key}" attr.type="{kind}"/>' for key, on, kind in keys),
        '  <graph edgedefault="directed">',
        f"    {_data(INSTANCE_KEY, data)}",
    ]
    for i, name in enumerate(names):
        place = _data("x", positions[i][0]) + _data("y", positions[i][1]) if positions else ""
        costs = _data(EXECUTION_KEY, execution[i]) + (_data(LOAD_KEY, loads[i]) if loads else "")
        lines.append(f'    <node id="n{i}">{_data("label", name)}{place}{costs}</node>')
    for arc, plain in zip(instance.arcs, arcs, strict=True):
        value = _data("weight", plain["flow"]) if arc.cost is None else _data(COST_KEY, plain["cost"])
        lines.append(f'    <edge source="n{arc.source}" target="n{arc.target}">{value}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])
