"""The current instance's runs, and the best that is known about it. Long work takes its turn in the queue."""

from typing import TYPE_CHECKING

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import InputError, Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import state
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.views.player import DEFAULT, METHODS, Playable, parse_show, playback_for
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import Refusal, Story

if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: The page waits this many seconds for a run, so that the player stays on show meanwhile.
_PATIENCE = 4.0
#: These methods fill a budget of work of a second or two on all but tiny instances.
_BUDGETED = ("ld_prime", "ld", "priced", "wide", "search")


def is_heavy(instance: Instance) -> bool:
    """Whether a visitor would have to wait after each move of their own."""
    return jobs.seconds_for(instance) > jobs.BRIEF


def _record(
    instance: Instance, show: str, order: tuple[Move, ...], places: tuple[Point, ...] | None
) -> Playable:
    try:
        return playback_for(instance, show, order, places, jobs.JOB_MEMORY)
    except InputError as error:
        chosen = parse_show(show)
        return Refusal(instance, chosen, METHODS[chosen.key].title, str(error))


def run_of(instance: Instance, show: str, order: tuple[Move, ...] = ()) -> Playable | None:
    """A method's run; None, with its progress on the page, while a job is recording it."""
    method = parse_show(show).key
    places = state.positions() if instance.n <= MOST_NODES else None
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


def known_now(*runs: Playable) -> tuple["Record", bool]:
    """The visitor's record with what these runs show, and whether the solver is still adding to it."""
    # Imported late, so that the first picture does not wait for the solver.
    from qsapviz.search.record import Record
    from qsapviz.ui import known

    # The solver starts even if a run would settle the instance, so that every page names the same proof.
    job = jobs.latest("solver") if known.record().settled else known.solver()
    for run in runs:
        known.add(run.counted_in(Record(run.instance.graph)))
    pending = bool(job and job.active)
    return known.record(), pending


def has_slow_ending(run: Playable) -> bool:
    """Losses take as long as their bound, which on a heavy instance is too long to redo for each better mapping."""
    return isinstance(run, Story) and run.relaxation is not None and is_heavy(run.instance)


def ending_of(name: str, run: Playable, record: "Record", pending: bool = False) -> Data:
    """The run's ending, made once for all visitors who know the same. Its ``serial`` changes whenever it does."""
    mapping = None if record.mapping is None else record.mapping.tobytes()
    shown = {*BOUND_NAMES, "priced"}
    values = tuple((key, result.value) for key, result in record.results.items() if key in shown)
    key = (run.id, record.lower_bound, record.proof, mapping, values)
    return share(f"ending-{name}", key, lambda: run.ending(record)) | {
        "pending": pending,
        "serial": f"{hash(key)} {pending}",
    }
