"""``solve`` and ``bounds``. The solver is imported late, so that errors come at once."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.help import SOLVE_METHODS
from qsapviz.cli.inputs import takes_instance
from qsapviz.formats import Reading, write_mapping_csv
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.model import InputError, format_number
from qsapviz.model.cost import upper_bound_note
from qsapviz.model.generators import generate

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@takes_instance
def solve(
    reading: Reading,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="When to stop searching.")] = 10.0,
    seed: Annotated[int, typer.Option(help="The seed of the annealing.")] = 0,
    engine: Annotated[str, typer.Option(help="builtin, or toulbar2 if that extra is installed.")] = "builtin",
    methods: Annotated[
        list[str] | None,
        typer.Option(metavar="KEYS", help=f"Run these alone, with commas between: {SOLVE_METHODS}."),
    ] = None,
    mapping_csv: Annotated[Path | None, typer.Option(help="Also write the mapping to this CSV file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find the best mapping and a lower bound. Ctrl+C stops early and prints what was found."""
    from qsapviz.search import ALL_BOUND_NAMES, METHODS, STAGES, STATUSES, Solution
    from qsapviz.teaching.remarks import remarks

    if not time_limit >= 0:
        raise InputError(f"--time-limit must be at least 0 seconds, not {time_limit:g}.")
    if mapping_csv is not None:
        output.check_writable(mapping_csv)
    instance = reading.instance
    with output.progress_line() as show, _interruptible() as interrupted:

        def report(so_far: Solution) -> None:
            interval = (
                f"lower bound {format_number(so_far.lower_bound)}, best cost {format_number(so_far.cost)}"
            )
            show(f"{so_far.seconds:.1f} s  {STAGES[so_far.stage]}: {interval}")

        solution = api.solve(
            instance, time_limit, seed, engine, stop=interrupted, report=report, methods=methods
        )

    # Without --json, the remarks say this.
    output.say_notes(reading, upper_bound_note(instance, solution.cost) if as_json else "")
    if as_json:
        output.say_json(
            instance,
            solution.reducible,
            solution.bounds,
            solution.seconds,
            lower_bound=output.json_number(solution.lower_bound),
            cost=output.json_number(solution.cost),
            optimal=bool(solution.optimal),
            status=solution.status,
            mapping=solution.mapping,
        )
    else:
        output.say(
            output.headline(instance, solution.reducible),
            "Lower bounds",
            *output.bound_lines(solution.bounds, ALL_BOUND_NAMES),
            *(f"{METHODS[key]} was skipped. {reason}" for key, reason in solution.skipped.items()),
            *(["Mapping"] if solution.mapping else []),
            *(f"  {process} -> {processor}" for process, processor in (solution.mapping or {}).items()),
            *remarks(instance, solution.bounds, solution.indices),
            f"Cost {format_number(solution.cost)}, lower bound {format_number(solution.lower_bound)}, "
            f"in {solution.seconds:.2f} s. {STATUSES[solution.status]}",
        )
    if mapping_csv is not None and solution.indices is not None:
        output.write(mapping_csv, with_byte_order_mark(write_mapping_csv(instance, solution.indices)))


@takes_instance
def bounds(reading: Reading, as_json: AsJson = False) -> None:
    """Compute the five bounds alone: Tree, Red, Tree_P, Red_P and LI_Red."""
    from qsapviz.lower_bounds import BOUND_NAMES
    from qsapviz.teaching.remarks import remarks

    api.bounds(generate("mesh", 4, 6, 2))  # loads the kernels, which is start-up and not computing
    instance = reading.instance
    found = api.bounds(instance)
    output.say_notes(reading)
    if as_json:
        output.say_json(instance, found.reducible, found, found.seconds)
    else:
        lines = output.bound_lines(found, BOUND_NAMES)
        output.say(output.headline(instance, found.reducible), *lines, *remarks(instance, found))


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """Yields whether Ctrl+C has been pressed. A second press interrupts as usual."""
    pressed = threading.Event()

    def handle(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, handle)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
