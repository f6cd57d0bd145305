"""``solve`` and ``bounds``. The solver is imported late, so that errors come at once."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.console import interruptible
from qsapviz.cli.help import SOLVE_METHODS
from qsapviz.cli.inputs import takes_instance
from qsapviz.formats import Reading, write_mapping_csv
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError, Instance, format_number
from qsapviz.model.cost import upper_bound_note
from qsapviz.model.generators import generate
from qsapviz.model.numbers import brief

if TYPE_CHECKING:
    from qsapviz.search import Solution

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="When to stop searching.")]
Seed = Annotated[int, typer.Option(help="The same seed and workers repeat a run that ends in time.")]
Workers = Annotated[int | None, typer.Option(help="Cores to use. Default: all.")]


def solver_options(time_limit: float, seed: int, workers: int | None) -> dict[str, Any]:
    from qsapviz.search.workers import every_core

    if not time_limit >= 0:
        raise InputError(f"--time-limit must be at least 0 seconds, not {time_limit:g}.")
    return {"time_limit": time_limit, "seed": seed, "workers": every_core() if workers is None else workers}


def solved(instance: Instance, **options: Any) -> "Solution":
    """``solve``, with its progress shown. Ctrl+C ends it with what it has."""
    from qsapviz.search import STAGES

    with output.progress_line() as show, interruptible() as interrupted:

        def report(so_far: "Solution") -> None:
            interval = f"lower bound {brief(so_far.lower_bound)}, best cost {format_number(so_far.cost)}"
            show(f"{so_far.seconds:.1f} s  {STAGES[so_far.stage]}: {interval}")

        return api.solve(instance, stop=interrupted, report=report, **options)


@takes_instance
def solve(
    reading: Reading,
    time_limit: TimeLimit = 10.0,
    seed: Seed = 0,
    workers: Workers = None,
    engine: Annotated[str, typer.Option(help="builtin, or toulbar2 if that extra is installed.")] = "builtin",
    methods: Annotated[
        list[str] | None,
        typer.Option(metavar="KEYS", help=f"Run these alone, with commas between: {SOLVE_METHODS}."),
    ] = None,
    mapping_csv: Annotated[Path | None, typer.Option(help="Also write the mapping to this CSV file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find the best mapping and a lower bound. Ctrl+C stops early and prints what was found."""
    options = solver_options(time_limit, seed, workers)
    if mapping_csv is not None:
        output.check_writable(mapping_csv)
    solution = solved(reading.instance, engine=engine, methods=methods, **options)
    (_say_json if as_json else _say_text)(reading, solution)
    if mapping_csv is not None and solution.indices is not None:
        write_whole(mapping_csv, with_byte_order_mark(write_mapping_csv(reading.instance, solution.indices)))


def _say_text(reading: Reading, solution: "Solution") -> None:
    from qsapviz.search.verdict import verdict
    from qsapviz.teaching.remarks import idle_note, remarks

    instance, mapping = reading.instance, solution.indices
    lines = [
        "Lower bounds",
        *output.bound_lines(_shown_bounds(solution), solution.cost),
        *_skipped(solution),
    ]
    said = remarks(instance, solution.bounds, mapping)
    if mapping is not None:
        lines += ["Mapping", *(f"  {i} -> {r}" for i, r in output.json_mapping(instance, mapping).items())]
        lines += output.load_lines(instance, mapping) if _has_loads(instance) else []
        said = [_idle(instance, solution) if text == idle_note(instance, mapping) else text for text in said]
    output.say_notes(reading)
    output.say(
        output.headline(instance, solution.reducible),
        *lines,
        *said,
        f"Cost {format_number(solution.cost)}, lower bound {format_number(solution.lower_bound)}, "
        f"in {solution.seconds:.2f} s.",
        str(verdict(solution.record, processes=instance.processes)),
    )


def _say_json(reading: Reading, solution: "Solution") -> None:
    from qsapviz.search.verdict import verdict

    instance, idle = reading.instance, _idle(reading.instance, solution)
    output.say_notes(reading, upper_bound_note(instance, solution.cost))
    output.say_json(
        instance,
        solution.reducible,
        solution.listed_bounds,
        solution.seconds,
        lower_bound=output.json_number(solution.lower_bound),
        cost=output.json_number(solution.cost),
        optimal=bool(solution.optimal),
        status=solution.status,
        mapping=solution.mapping,
        **(output.json_loads(instance, solution.indices) if _has_loads(instance) else {}),
        verdict=str(verdict(solution.record, processes=instance.processes)),
        notes=[*_skipped(solution), *filter(None, [idle])],
    )


def _has_loads(instance: Instance) -> bool:
    return instance.capacitated or instance.loads is not None


def _skipped(solution: "Solution") -> list[str]:
    """The remarks say why Tree and Red may not apply."""
    from qsapviz.search import METHODS

    skipped = solution.skipped
    lines = [
        reason if solution.record.detail(key) is not None else f"{METHODS[key]} was skipped. {reason}"
        for key, reason in skipped.items()
        if key not in ("tree", "red")
    ]
    absent = [METHODS[key] for key, x in _shown_bounds(solution).items() if x is None and key not in skipped]
    return [f"Not computed in this run: {', '.join(absent)}.", *lines] if absent else lines


def _shown_bounds(solution: "Solution") -> dict[str, float | None]:
    """The text has no line for a bound that runs on request, unless it was asked for."""
    from qsapviz.search.solving.registry import ON_REQUEST

    unasked = ON_REQUEST - solution.record.results.keys()
    return {key: value for key, value in solution.listed_bounds.items() if key not in unasked}


def _idle(instance: Instance, solution: "Solution") -> str:
    from qsapviz.notebook.tables import idle_advice

    return "" if solution.indices is None else idle_advice(instance, solution.indices, "--capacity even")


@takes_instance
def bounds(reading: Reading, as_json: AsJson = False) -> None:
    """Compute the five bounds alone: Tree, Red, Tree_P, Red_P and LI_Red."""
    from qsapviz.notebook.tables import ignored_capacities
    from qsapviz.teaching.remarks import remarks

    api.bounds(generate("mesh", 4, 6, 2))  # loads the kernels, which is start-up and not computing
    instance = reading.instance
    found = api.bounds(instance)
    output.say_notes(reading, ignored_capacities(instance))
    if as_json:
        output.say_json(instance, found.reducible, found, found.seconds)
    else:
        lines = output.bound_lines(found)
        output.say(output.headline(instance, found.reducible), *lines, *remarks(instance, found))
