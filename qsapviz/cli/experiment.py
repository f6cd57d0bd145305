"""``qsapviz experiment``. The solver is imported late, so that help comes at once."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qsapviz.api import reading
from qsapviz.cli import output
from qsapviz.cli.console import INTERRUPTED
from qsapviz.cli.help import Command
from qsapviz.cli.inputs import protect_inputs, takes_read_options
from qsapviz.formats import ReadOptions
from qsapviz.formats.text.options import flag
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import counted, quoted

if TYPE_CHECKING:
    from qsapviz.experiments.trials import Experiment, Result

app = typer.Typer(help="Rerun the paper's tables, or sweep one parameter.", no_args_is_help=True)

Instances = Annotated[int, typer.Option(help="Instances for each row or point.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same figures.")]
Workers = Annotated[int | None, typer.Option(help="Processes to use. Default: one a core.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="A CSV file for every figure. An unfinished run resumes from it."),
]


@app.command()
def tables(
    numbers: Annotated[
        list[int] | None, typer.Argument(metavar="TABLE...", help="Numbers from 1 to 8. Default: all.")
    ] = None,
    recipe: Annotated[
        str,
        typer.Option(
            help="written follows the paper's text. inferred, for tables 3 and 4, comes near its print."
        ),
    ] = "written",
    order: Annotated[
        str | None,
        typer.Option(
            help="Which arcs a subgraph takes first: heaviest, lightest or random. Default: the recipe's."
        ),
    ] = None,
    pairing: Annotated[
        str, typer.Option(help="Which two arcs an L-I step takes: first, heaviest, lightest or triangle.")
    ] = "first",
    instances: Instances = 10,
    seed: Seed = 0,
    workers: Workers = None,
    target: Output = None,
) -> None:
    """Rerun the paper's tables beside the printed figures, and test its claims."""
    from qsapviz.experiments.tables import paper_tables
    from qsapviz.views.experiments.reports import tables_report

    experiment = paper_tables(numbers or None, instances, seed, order, pairing, recipe)
    _carry_out(experiment, workers, target, lambda results: tables_report(results, recipe))


@app.command("sweep", cls=Command)
@takes_read_options
def _sweep(
    options: ReadOptions,
    file: Annotated[
        str | None, typer.Argument(metavar="FILE", help="An instance to vary in place of a family.")
    ] = None,
    family: Annotated[
        str | None, typer.Option(help="mesh (the default), balanced, general or reducible.")
    ] = None,
    vary: Annotated[str, typer.Option(help="density, n, p, ratio, same-processor or capacity.")] = "density",
    values: Annotated[str | None, typer.Option(help="The values to try, as in 10,20,50.")] = None,
    n: Annotated[int | None, typer.Option(help="Processes. Default: 20, or the file's.")] = None,
    density: Annotated[
        float | None, typer.Option(help="Arcs, in per cent of the most possible. Default: 30, or the file's.")
    ] = None,
    p: Annotated[int | None, typer.Option(help="Processors. Default: 8, or the file's.")] = None,
    ratio: Annotated[
        float | None, typer.Option(help="Scale execution costs to this multiple of communication costs.")
    ] = None,
    same_processor: Annotated[
        float | None, typer.Option(help="Fix the same-processor distance, of a family or a file.")
    ] = None,
    ld: Annotated[bool, typer.Option("--ld", help="Also compute LD and LD′.")] = False,
    lp: Annotated[bool, typer.Option("--lp", help="Also compute the LP bound (not from the paper).")] = False,
    sdp: Annotated[
        bool, typer.Option("--sdp", help="Also compute the semidefinite bound (not from the paper).")
    ] = False,
    wide: Annotated[
        bool, typer.Option("--wide", help="Also compute wider reductions (not from the paper).")
    ] = False,
    with_map: Annotated[
        bool, typer.Option("--map/--no-map", help="Also map which bound wins over density × p.")
    ] = True,
    instances: Instances = 10,
    seed: Seed = 0,
    workers: Workers = None,
    target: Output = None,
) -> None:
    """Vary one parameter of a family, or of the instance in FILE, and compare the bounds."""
    from qsapviz.experiments.sweeps import Sweep, parse_values, sweep_experiment
    from qsapviz.views.experiments.reports import sweep_report

    capacity, read = None, None
    if file is None:
        source: Instance | str = family or "mesh"
        capacity = _family_capacity(options)
    elif family is not None:
        raise InputError("Give a file or --family, not both.")
    else:
        protect_inputs([file], options, [target])
        read = reading(file, **vars(options))
        source = read.instance
    tried = () if values is None else parse_values(values)
    sweep = Sweep(
        source,
        vary,
        tried,
        n,
        density,
        p,
        ratio,
        same_processor,
        instances,
        seed,
        ld,
        with_map,
        sdp,
        wide,
        capacity,
        lp,
    )
    experiment = sweep_experiment(sweep)
    if read:
        output.say_notes(read)
    _carry_out(experiment, workers, target, lambda results: sweep_report(sweep, results))


def _family_capacity(options: ReadOptions) -> float | None:
    """Of the flags for a file, a family takes --capacity alone, as one number."""
    for name, value in vars(options).items():
        if value is not None and name != "capacity":
            raise InputError(f"{flag(name)} is about reading a file, and none was given.")
    try:
        return None if options.capacity is None else float(options.capacity)
    except ValueError:
        raise InputError(f"For a family, --capacity is one number, not {quoted(options.capacity)}.") from None


def _carry_out(
    experiment: "Experiment",
    workers: int | None,
    target: Path | None,
    report: "Callable[[list[Result]], Iterable[str]]",
) -> None:
    """Run what is left to do and print the report, which after Ctrl+C covers what was finished."""
    from qsapviz.experiments.records import ResultsFile
    from qsapviz.experiments.running import check_workers, run

    check_workers(workers)
    record = None if target is None else ResultsFile(target, experiment)
    results, total, start = list(record.results if record else ()), len(experiment.trials), time.monotonic()
    if results:
        note(f"Resuming: {target} already has {len(results):,} of {counted(total, 'instance')}.")
    with (
        contextlib.suppress(KeyboardInterrupt),
        output.progress_line() as show,
        contextlib.closing(run(experiment, tuple(results), workers)) as arriving,
    ):
        for result in arriving:
            if record:
                record.add(result)
            results.append(result)
            show(f"{len(results):,} of {counted(total, 'instance')}, {time.monotonic() - start:.0f} s")
    if record:
        record.tidy()
    if results:
        output.say(*report(results))
    if len(results) < total:
        again = "Run the same command to go on." if record else "With --output, a run can be resumed."
        note(f"Stopped after {len(results):,} of {counted(total, 'instance')}. {again}")
        raise typer.Exit(INTERRUPTED)
    note(f"{counted(total, 'instance')} in {time.monotonic() - start:.1f} s.")


def note(text: str) -> None:
    print(output.printable(text), file=sys.stderr, flush=True)
