"""Which bound beats which: the map, with the current instance's values, and the finder under it."""

from functools import cache, partial
from typing import NamedTuple

import streamlit as st

from qsapviz.experiments.dominance import finder, kept_finding
from qsapviz.experiments.dominance.examples import examples
from qsapviz.experiments.dominance.finder import Finding
from qsapviz.experiments.dominance.kind import MOST_PROCESSES, Kind
from qsapviz.experiments.dominance.laws import MAPPED, NAMES
from qsapviz.formats import SAVE_FORMATS
from qsapviz.model import InputError, Instance
from qsapviz.ui import known
from qsapviz.ui.components import Encoded, Event, mount
from qsapviz.ui.frame import navigation
from qsapviz.ui.number_box import number_box
from qsapviz.ui.player.place import open_in_stepper
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import address, keeping, state
from qsapviz.ui.text import file_stem, plain
from qsapviz.views.dominance.example import example_data
from qsapviz.views.dominance.order import atlas, here

_PAIR, _LEAVING, _ASKED = "order-pair", "order-leaving", "order-asked"
_RETURNED = "order-returned"
#: The kind and the key of the kept answer. A tab keeps one.
_KIND, _KEY = "finding", "latest"
_HIGHER, _LOWER = "order-higher", "order-lower"
_KIND_KEYS = {field: f"order-{field}" for field in ("costs", "processes", "processors", "same_processor")}
_FIRST_PAIR = "tree", "li_red"
_ANY = "Any"
_COSTS = {_ANY: "Any", "flows": "Flows", "tables": "Cost tables"}
_PROCESSORS = (_ANY, "2", "3", "4", "line:3", "line:4", "ring:3", "ring:4", "star:4")


class _Question(NamedTuple):
    """Visitors with equal ones share a search."""

    claim: str
    kind: Kind
    widest: bool
    seed: int
    time_limit: float


def dominance_tab() -> None:
    _leave_if_asked()
    pair = address.choice("pair", {"-".join(pair): pair for pair in examples()}, _PAIR, _FIRST_PAIR)
    solver = known.solver()
    values = here(state.current(), known.record(), solver.active)
    mount(
        "dominance/map",
        {"atlas": _atlas(), "here": values, "pair": pair, "opens": True},
        "order-map",
        _from_map,
    )
    if solver.status != "done":
        jobs.watch(solver, "Computing this instance's bounds", again=True)
    st.markdown("#### Find a case of your own")
    _controls(pair)
    if (finding := _finding()) is not None:
        _show(finding)


@cache
def _atlas() -> Encoded:
    return Encoded(atlas())


def _from_map(event: Event) -> None:
    keys = event.get("keys")
    pair = next((pair for pair in examples() if list(pair) == keys), None)
    if pair is not None:
        st.session_state.update({_PAIR: pair, _HIGHER: pair[0], _LOWER: pair[1]})
        _open_if_asked(examples()[pair].instance, event)


def _open_if_asked(instance: Instance, event: Event) -> None:
    if event.get("type") == "open" and event.get("key") in MAPPED:
        if instance.fingerprint != state.current().fingerprint:
            state.replace(instance)
        st.session_state[_LEAVING] = event["key"]


def _leave_if_asked() -> None:
    """The stepper plays every bound but LP, whose shares are on Bounds."""
    key = st.session_state.pop(_LEAVING, None)
    if key == "lp":
        navigation.go("bounds", {"tab": "why", "method": "lp"})
    elif key is not None:
        open_in_stepper("search" if key == "optimum" else key)


def _controls(pair: tuple[str, str]) -> None:
    st.session_state.setdefault(_HIGHER, pair[0])
    st.session_state.setdefault(_LOWER, pair[1])
    menu = partial(st.selectbox, persist_state="session", width=140)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        menu("Where", MAPPED, format_func=NAMES.__getitem__, key=_HIGHER)
        menu("exceeds", MAPPED, format_func=NAMES.__getitem__, key=_LOWER)
        menu("Costs", _COSTS, format_func=_COSTS.__getitem__, key=_KIND_KEYS["costs"])
        menu("Processes", (_ANY, *range(2, MOST_PROCESSES + 1)), key=_KIND_KEYS["processes"])
        menu(
            "Processors",
            _PROCESSORS,
            key=_KIND_KEYS["processors"],
            accept_new_options=True,
            help="A number, or a network. You can type another, such as mesh:2x3.",
        )
        menu(
            "Same-processor distance",
            (_ANY, "0", "1", "max"),
            key=_KIND_KEYS["same_processor"],
            accept_new_options=True,
            width=200,
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number_box("Seed", 0, 2**31 - 1, 0, key="order-seed", width=140)
        most = int(jobs.QUEUE.most_seconds)
        number_box(
            "Time limit in seconds", 1, most, min(most, int(finder.TIME_LIMIT)), key="order-limit", width=160
        )
        st.toggle(
            "Widest ratio",
            key="order-widest",
            persist_state="session",
            help="The largest ratio at one size, in place of the smallest instance. Unless you choose them, there are "
            f"{finder.WIDEST_PROCESSES} processes and {finder.WIDEST_PROCESSORS} processors.",
        )
        asked = st.button("Find", type="primary", icon=":material/search:", key="order-find")
    if asked:
        _ask()


def _ask() -> None:
    values = st.session_state
    chosen = {field: values[key] for field, key in _KIND_KEYS.items() if values[key] != _ANY}
    try:
        kind = Kind(**chosen)
    except InputError as error:
        st.error(plain(str(error)))
        values.pop(_ASKED, None)
        values.pop(_RETURNED, None)
        return
    claim = f"{values[_HIGHER]} > {values[_LOWER]}"
    values[_ASKED] = _Question(
        claim, kind, values["order-widest"], values["order-seed"], values["order-limit"]
    )
    _job(values[_ASKED], again=True)


def _job(question: _Question, again: bool = False) -> Job:
    claim, kind, widest, seed, time_limit = question

    def work(job: Job) -> Finding:
        return finder.find(claim, kind, widest=widest, seed=seed, time_limit=time_limit, stop=job.should_stop)

    # A claim that is proved impossible takes no time, and so does not wait in the queue.
    seconds = 0.0 if finder.is_impossible(claim, kind) else time_limit
    job = jobs.ask("finder", None, question, work, seconds, again=again)
    keeping.keep_growing(_KIND, partial(_keep, job), "the finder's search")
    return job


def _keep(job: Job) -> bool:
    """Returns whether more is to come."""
    active = job.active
    if job.result is not None:
        keeping.keep(_KIND, _KEY, "", kept_finding.to_payload(job.result), listed=False)
    return active


def _finding() -> Finding | None:
    """The answer to the latest question, or else the one that this tab had before a reload."""
    if (question := st.session_state.get(_ASKED)) is not None:
        job = _job(question)
        if job.status != "done":
            jobs.watch(job, "Searching")
        return job.result
    if work := keeping.recall(_KIND):
        st.session_state[_RETURNED] = kept_finding.from_payload(work.payload)
        keeping.keep(_KIND, _KEY, "", work.payload, listed=False)
    return st.session_state.get(_RETURNED)


def _show(finding: Finding) -> None:
    say = st.success if finding.found else st.info if finding.impossible else st.warning
    say("\n\n".join(map(plain, finding.reason.splitlines())))
    if (instance := finding.instance) is None:
        return
    keys = [finding.higher, finding.lower]
    example = state.remember("order-found", instance.fingerprint, lambda: example_data(instance, keys))
    data = {"example": example, "keys": keys, "names": NAMES, "opens": True}
    mount("dominance/example", data, "order-found", partial(_open_if_asked, instance))
    saved = SAVE_FORMATS[0]
    name = file_stem(instance.name) + saved.ending
    st.download_button(
        "Save the instance", partial(saved.encode, instance), name, saved.mime, on_click="ignore"
    )
