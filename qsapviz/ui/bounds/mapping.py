"""One place for a mapping: the best one, one's own beside it, and the best under one's pins."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

from qsapviz.formats import MappingReading, write_mapping_csv
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.model import Instance, Ints
from qsapviz.search import Solution, solve
from qsapviz.search.mappings.by_hand import Rules, repaired
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import so_far
from qsapviz.ui.components import Event, mount
from qsapviz.ui.editor.capacities import spread_load
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import keeping, state
from qsapviz.ui.upload import own_mapping
from qsapviz.views.bounds.mapping import Board, any_mapping, price_words
from qsapviz.views.picture import MOST_NODES

#: Of the wishes that the browser keeps.
_VERSION = 1


@dataclass
class _Desk:
    """What the visitor has done with this instance's mapping."""

    own: Ints | None = None
    #: The mapping that was last on show.
    drawn: Ints | None = None
    rules: Rules = field(default_factory=Rules)
    #: The number of the browser's latest change.
    serial: int = 0
    #: The file that was opened last, and how many have been.
    reading: MappingReading | None = None
    opened: int = 0
    #: The cost of the solver's mapping, if ``own`` has beaten it.
    beaten: float | None = None

    def take(self, wishes: dict[str, Any], instance: Instance) -> None:
        """Wishes are as the browser sends and keeps them. Those that do not suit the instance are ignored."""
        try:
            if dict(wishes).get("version", _VERSION) != _VERSION:
                return
            rules = Rules(*(tuple((int(i), int(r)) for i, r in wishes[kind]) for kind in Rules._fields))
            own = None if wishes["mapping"] is None else np.array(wishes["mapping"], np.int64)
        except (KeyError, TypeError, ValueError, OverflowError):
            return
        if own is not None and own.shape != (instance.n,):
            return
        places = [*rules.pins, *rules.bans, *(() if own is None else enumerate(own.tolist()))]
        if all(0 <= i < instance.n and 0 <= r < instance.p for i, r in places):
            self.own, self.rules = own, rules

    def wishes(self) -> dict[str, Any]:
        own = None if self.own is None else self.own.tolist()
        return {"version": _VERSION, "mapping": own, **self.rules._asdict()}


def mapping(record: Record, running: bool) -> None:
    instance = state.current()
    desk = state.remember("bounds-desk", instance.fingerprint, _Desk)
    if (kept := keeping.recall("mapping", instance.fingerprint)) and not (desk.serial or desk.opened):
        desk.take(kept.payload, instance)
    files = st.container(horizontal=True, vertical_alignment="center", width="content", key="bounds-files")
    with files, st.popover("Open a mapping", type="tertiary", icon=":material/upload:"):
        if (reading := own_mapping(instance)) and reading is not desk.reading:
            desk.reading, desk.own, desk.opened = reading, reading.mapping, desk.opened + 1
    if desk.own is not None:
        if not running and desk.beaten is None and record.offered(desk.own).cost < record.cost < np.inf:
            desk.beaten = record.cost
        known.offer(desk.own)
    download = files.container(width="content")
    with files:
        ruled = _under(desk.rules, instance, desk.drawn)
    record = known.record()
    choices = desk.own, ruled.mapping if ruled else None, record.mapping, any_mapping(record)
    drawn = desk.drawn = next(choice for choice in choices if choice is not None)

    def receive(event: Event) -> None:
        if event.get("spread"):
            spread_load()
        elif event.get("instance") == instance.fingerprint:
            desk.serial = int(event.get("serial", 0))
            desk.take(event, instance)

    def data() -> dict[str, Any]:
        places = state.positions() if instance.n <= MOST_NODES else None
        view = share("bounds-board", (instance.fingerprint, places), lambda: Board(instance, places))
        return view.data(record, drawn, desk.rules, desk.own is not None, desk.beaten)

    key = instance.fingerprint, drawn.tobytes(), desk.rules, desk.own is None, record.cost, record.lower_bound
    price = price_words(record, ruled, desk.rules) if ruled else ""
    latest = {"serial": desk.serial, "opened": desk.opened, "price": price}
    mount("bounds/mapping", state.remember("bounds-mapped", key, data) | latest, "bounds-mapping", receive)
    download.download_button(
        "Download this mapping",
        lambda: with_byte_order_mark(write_mapping_csv(instance, drawn)),
        "mapping.csv",
        "text/csv",
        key="bounds-download",
        type="tertiary",
        on_click="ignore",
        icon=":material/download:",
    )
    if desk.serial or desk.opened:
        keeping.keep("mapping", instance.fingerprint, "", desk.wishes(), listed=False, lasting=True)


def _under(rules: Rules, instance: Instance, start: Ints | None) -> Record | None:
    """What is known about the instance under the rules, if there are any. ``start`` is shown until more is."""
    if not rules:
        return None
    ruled = state.remember("bounds-ruled", (instance.fingerprint, rules), lambda: rules.imposed_on(instance))
    seconds, free = known.seconds_aside(), known.record()
    # Rules only take mappings away, so a lower bound without them holds with them.
    record = Record(ruled.graph).offered(free.mapping, free.lower_bound)
    if record.settled:
        return record
    if start is not None:
        record = record.offered(repaired(ruled.graph, start))

    def work(job: Job) -> Solution:
        return solve(ruled, seconds, stop=job.should_stop, report=job.report, memory=jobs.JOB_MEMORY)

    if solution := so_far("pins", (rules, seconds), work, "Solving the rest again", seconds):
        record = record.merged(solution.record)
        known.offer(record.mapping)
    return record
