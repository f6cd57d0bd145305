"""Tokens that carry an instance and an order of reductions in a link or in a browser's storage.

Version 1 is ``1.`` and the URL-safe Base64 of the zlib-compressed JSON ``{"instance": ..., "order": ...}``:
the instance as in its file, and each move as ``[kind, node]`` or ``[kind, arc, arc]``.
"""

import base64
import binascii
import json
import re
import zlib
from collections.abc import Sequence
from typing import Any

from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import InputError, Instance
from qsapviz.reduction import Kind, Move, ShrinkingGraph

VERSION = 1
#: Characters. Common proxies and mail programs pass addresses of up to 8 kB.
LINK_LIMIT = 7_500
#: Characters. Browsers give a tab about five million.
STORAGE_LIMIT = 1_000_000
_MOST_UNPACKED = {LINK_LIMIT: 2_000_000, STORAGE_LIMIT: 20_000_000}

_DAMAGED = "This link is damaged, perhaps cut short when it was copied."


def encode(instance: Instance, order: Sequence[Move] = (), limit: int = LINK_LIMIT) -> str | None:
    """The token, or None if it would be longer than ``limit``."""
    tables = sum(arc.cost is not None for arc in instance.arcs)
    if (
        instance.execution.size + tables * instance.p**2 + 3 * len(instance.arcs)
        > _MOST_UNPACKED[limit] // 20
    ):
        return None
    return pack({"instance": instance_to_dict(instance), "order": order_to_list(order)}, limit)


def pack(content: Any, limit: int = LINK_LIMIT) -> str | None:
    """A token for any JSON data, or None if it would be longer than ``limit``."""
    text = json.dumps(content, separators=(",", ":"))
    token = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip('=')}"
    return token if len(token) <= limit and len(text) <= _MOST_UNPACKED[limit] else None


def unpack(token: str, limit: int = LINK_LIMIT) -> Any:
    """The JSON data in a token."""
    if len(token) > limit:
        raise InputError(f"This link is too long: {len(token):,} characters; the limit is {limit:,}.")
    match = re.fullmatch(r"([0-9]{1,4})\.([\w-]+)", token, re.ASCII)
    if match is None:
        raise InputError(_DAMAGED)
    if int(match[1]) != VERSION:
        raise InputError(
            f"This link has version {match[1]}; this release of qsapviz reads version {VERSION}."
        )
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(match[2] + "=="), _MOST_UNPACKED[limit] + 1)
    except (binascii.Error, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(text) > _MOST_UNPACKED[limit]:
        raise InputError(f"This link unpacks to more than the limit of {_MOST_UNPACKED[limit]:,} bytes.")
    if not unpacker.eof:
        raise InputError(_DAMAGED)
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(_DAMAGED) from None


def decode(token: str, limit: int = LINK_LIMIT) -> tuple[Instance, tuple[Move, ...]]:
    """The instance and the order in a token, both checked."""
    content = unpack(token, limit)
    try:
        data, order = content["instance"], content["order"]
    except (TypeError, KeyError):
        raise InputError(_DAMAGED) from None
    instance = instance_from_dict(data)
    return instance, order_from_list(order, instance, "this link's order", _DAMAGED)


def order_to_list(order: Sequence[Move]) -> list[list[int]]:
    return [[int(m.kind), m.node] if m.kind <= Kind.SERIES else [int(m.kind), m.a, m.b] for m in order]


def order_from_list(
    data: Any,
    instance: Instance,
    name: str = "the order",
    damaged: str = "The order of reductions is damaged.",
) -> tuple[Move, ...]:
    """The moves, checked to be legal in turn. ``name`` and ``damaged`` are for the error messages."""
    try:
        order = tuple(_move(*fields) for fields in data)
    except (ValueError, TypeError):
        raise InputError(damaged) from None
    state = ShrinkingGraph(instance.multigraph)
    for number, move in enumerate(order, 1):
        if reason := state.objection(move, instance.processes):
            raise InputError(f"Step {number} of {name} is not legal. {reason}")
        state.apply(move)
    return order


def _move(kind: Any, *operands: Any) -> Move:
    if any(type(x) is not int for x in operands) or len(operands) != (1 if Kind(kind) <= Kind.SERIES else 2):
        raise ValueError("not a move")
    return Move(Kind(kind), *operands) if len(operands) == 1 else Move(Kind(kind), -1, *operands)
