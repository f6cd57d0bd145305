"""Keep the best mapping and lower bound of each problem in the browser, and add them to a later visit's record.

A kept result is ``{"version": 1, "mapping": [processor, ...] | null, "bound": "21.0", "seal": ...}``, under a key
that depends on the problem's numbers alone, so that it outlives a rename or a moved node.

A mapping proves itself: it is costed again and checked against the capacities. A bound cannot be checked without
repeating the work, so it is trusted for little. It counts only for the very same numbers, only under an unbroken
seal, and only until some mapping undercuts it. It is shown to its own visitor under its own name, and never reaches
the solver or another visitor.
"""

import hashlib
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import streamlit as st

from qsapviz.model import CostGraph, Instance, Ints
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import keeping

if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: What ``Record.bound_by`` says of a kept bound.
KEPT = "kept"

_KIND, _VERSION = "result", 1
#: Part of the seal. Raise it when a bound that was too high is corrected: the bounds kept before then lapse.
_EDITION = 1
#: Problems whose results the session itself holds, for Undo.
_MOST_HELD = 20


@dataclass
class _Best:
    mapping: Ints | None = None
    bound: float = -math.inf
    #: Whether the problem was settled at first sight, as it will be again.
    is_easy: bool = False


def with_kept(instance: Instance, record: "Record") -> "Record":
    """An instance's record with what earlier runs found. The browser keeps the best of both."""
    key = share("problem-key", instance.fingerprint, lambda: problem_key(record.graph))
    best = _held(key, record.settled)
    if best.is_easy:
        return record
    record = joined(record, best.mapping, best.bound)
    if work := keeping.recall(_KIND, key):
        record = joined(record, *from_payload(work.payload, key, record.graph))
    best.mapping, best.bound = record.mapping, record.lower_bound
    payload = to_payload(key, best.mapping, best.bound)
    keeping.keep(_KIND, key, "", payload, listed=False, lasting=True)
    return record


def _held(key: str, is_easy: bool) -> _Best:
    held: dict[str, _Best] = st.session_state.setdefault("results", {})
    held[key] = held.pop(key, _Best(is_easy=is_easy))
    for old in list(held)[:-_MOST_HELD]:
        del held[old]
        keeping.release(_KIND, old)
    return held[key]


def joined(record: "Record", mapping: Ints | None, bound: float) -> "Record":
    """With a kept mapping, and with a kept bound unless a known mapping shows it to be wrong."""
    from qsapviz.search.bounds.rounding import difference

    record = record.offered(mapping)
    if difference(bound, record.cost) > 0:
        return record
    return record.offered(None, bound, KEPT) if bound > record.lower_bound else record


def problem_key(graph: CostGraph) -> str:
    digest = hashlib.sha256(repr((graph.n, graph.m, graph.p, graph.constant)).encode())
    arrays = (graph.u, graph.ends, graph.flows, graph.table_of, graph.tables, graph.distance)
    for array in (*arrays, graph.loads, graph.capacities):
        digest.update(b"-" if array is None else array.tobytes())
    return digest.hexdigest()[:24]


def to_payload(key: str, mapping: Ints | None, bound: float) -> dict[str, Any]:
    text = repr(float(bound))  # JSON has no ∞
    indices = None if mapping is None else mapping.tolist()
    return {"version": _VERSION, "mapping": indices, "bound": text, "seal": _seal(key, text)}


def from_payload(payload: Any, key: str, graph: CostGraph) -> tuple[Ints | None, float]:
    """The mapping and the bound, each as far as it can be used. The solver finds again what is damaged."""
    if not isinstance(payload, dict) or payload.get("version") != _VERSION:
        return None, -math.inf
    indices, text = payload.get("mapping"), payload.get("bound")
    is_whole = isinstance(indices, list) and len(indices) == graph.n
    is_whole = is_whole and all(type(r) is int and 0 <= r < graph.p for r in payload["mapping"])
    try:
        bound = float(str(text)) if payload.get("seal") == _seal(key, str(text)) else -math.inf
    except ValueError:
        bound = -math.inf
    return np.array(indices, dtype=np.int64) if is_whole else None, bound


def _seal(key: str, bound: str) -> str:
    """This catches damage and mix-ups. It is no signature: whoever forges one misleads only themselves."""
    return hashlib.sha256(ascii((_EDITION, key, bound)).encode()).hexdigest()[:16]
