"""The current instance's runs, and the best that is known about it. Long work takes its turn in the queue."""

from functools import partial
from typing import TYPE_CHECKING

from qsapviz.model import InputError, Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.ui.serving import jobs
from qsapviz.ui.session import state
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.views.player import DEFAULT, METHODS, Playable, parse_show, playback_for
from qsapviz.views.player.export import SOLVE_SECONDS, best_known
from qsapviz.views.player.story import Refusal

if TYPE_CHECKING:
    from qsapviz.search.solving.best_known import Survey

#: The page waits this many seconds for a run, so that the player stays on show meanwhile.
_PATIENCE = 4.0
#: These methods fill a budget of work of a second or two on all but tiny instances.
_BUDGETED = ("ld_prime", "ld", "wide", "search")


def is_heavy(instance: Instance) -> bool:
    """Whether a visitor would have to wait after each move of their own."""
    return jobs.seconds_for(instance) > jobs.BRIEF


def _record(
    instance: Instance, show: str, order: tuple[Move, ...], places: tuple[Point, ...] | None
) -> Playable:
    try:
        return playback_for(instance, show, order, places)
    except InputError as error:
        chosen = parse_show(show)
        return Refusal(instance, chosen, METHODS[chosen.key].title, str(error))


def run_of(instance: Instance, show: str, order: tuple[Move, ...] = ()) -> Playable | None:
    """A method's run; None, with its progress on the page, while a job is recording it."""
    method = parse_show(show).key
    places = state.positions() if instance is state.current() and instance.n <= MOST_NODES else None
    slow = (
        instance.n * instance.p > 60
        if method in _BUDGETED
        else method != DEFAULT and len(instance.arcs) > MOST_ARCS
    )
    return jobs.result(
        f"run-{method}",
        instance,
        (show, order if method == DEFAULT else (), places),
        lambda _: _record(instance, show, order, places),
        "Reducing the graph" if method == DEFAULT else "Recording the run",
        seconds=jobs.BRIEF if slow else None,
        patience=_PATIENCE,
    )


def known_now(run: Playable) -> tuple["Survey", bool]:
    """What the visitor knows of the run's instance, and whether a short ``solve`` is still adding to that."""
    # Imported late, so that the first picture does not wait for the solver.
    from qsapviz.ui.bounds import work

    instance = run.instance
    if instance is not state.current():
        return state.remember("part-known", instance.fingerprint, partial(best_known, instance)), False
    work.offer(run.mapping, run.value)
    known = work.known()
    if jobs.latest("best-known") is None and (known.solution or (known.settled and known.five)):
        return known, False
    job = jobs.ask(
        "best-known",
        instance,
        None,
        lambda job: best_known(instance, stop=job.should_stop),
        SOLVE_SECONDS,
        patience=0.1,
    )
    pending = job.active
    if not pending and job.result is not None:
        state.remember("best-known-learnt", job, lambda: work.learn(job.result))
    return work.known(), pending
