"""One place for a mapping: the best one, one's own beside it, and the best under one's pins."""

from dataclasses import dataclass
from functools import partial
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
from qsapviz.ui.editor.spreading import spread_load
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import keeping, state
from qsapviz.ui.session.wishes import NO_WISHES, read_wishes
from qsapviz.ui.upload import own_mapping
from qsapviz.views.bounds.mapping import Board, mapping_to_show
from qsapviz.views.picture import MOST_NODES

#: Earlier releases kept wishes apart from the drawing, as work of this kind under the instance's fingerprint.
_OLD_KIND = "mapping"


@dataclass
class _Showing:
    """What the tab knows of one instance, beside the wishes that the history holds."""

    #: The mapping that was last on show.
    drawn: Ints | None = None
    #: The number of the browser's latest change.
    serial: int = 0
    #: How many files have been opened.
    opened: int = 0
    #: The cost of the solver's mapping, if the visitor's has beaten it.
    beaten: float | None = None


def mapping(record: Record, running: bool) -> None:
    instance = state.current()
    showing = state.remember("bounds-showing", instance.fingerprint, _Showing)
    _take_old_wishes(instance)
    files = st.container(horizontal=True, vertical_alignment="center", width="content", key="bounds-files")
    with files, st.popover("Open a mapping", type="tertiary", icon=":material/upload:"):
        own_mapping(instance, partial(_take_file, showing))
    own, wishes = state.own_mapping(), state.workspace().wishes
    rules = Rules(wishes.pins, wishes.bans)
    if own is not None:
        if not running and showing.beaten is None and record.offered(own).cost < record.cost < np.inf:
            showing.beaten = record.cost
        known.offer(own)
    download = files.container(width="content")
    with files:
        ruled = _under(rules, instance, showing.drawn)
    record = known.record()
    drawn = showing.drawn = mapping_to_show(record, ruled, rules) if own is None else own

    def data() -> dict[str, Any]:
        places = state.positions() if instance.n <= MOST_NODES else None
        view = share("bounds-board", (instance.fingerprint, places), lambda: Board(instance, places))
        return view.data(record, drawn, rules, own is not None, showing.beaten, ruled)

    intervals = [(each.cost, each.lower_bound) for each in (record, ruled) if each is not None]
    key = instance.fingerprint, drawn.tobytes(), wishes, *intervals
    latest = {"serial": showing.serial, "opened": showing.opened}
    receive = partial(_receive, instance, showing)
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


def _receive(instance: Instance, showing: _Showing, event: Event) -> None:
    if event.get("instance") != state.current().fingerprint:
        return
    if event.get("spread"):
        spread_load()
    elif "travel" in event:
        (state.undo if event["travel"] == "undo" else state.redo)()
    else:
        if (wishes := read_wishes(event, instance)) is not None:
            state.wish(wishes)
        showing.serial = int(event.get("serial", 0))


def _take_file(showing: _Showing, reading: MappingReading) -> None:
    state.wish(state.workspace().wishes._replace(mapping=tuple(reading.mapping.tolist())))
    showing.opened += 1


def _take_old_wishes(instance: Instance) -> None:
    """Move them into the history, once."""
    kept = keeping.recall(_OLD_KIND, instance.fingerprint)
    if kept and (wishes := read_wishes(kept.payload, instance)) and not state.workspace().wishes:
        state.wish(wishes)
        keeping.keep(_OLD_KIND, instance.fingerprint, "", NO_WISHES.to_dict(), listed=False, lasting=True)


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

    def learn(without_rules: Record, solution: Solution) -> Record:
        return without_rules.offered(solution.indices)

    if solution := so_far("pins", (rules, seconds), work, "Solving the rest again", seconds, learn):
        record = record.merged(solution.record)
    known.offer(record.mapping)
    return record
