"""``qsapviz compare``. The solver is imported late, so that help comes at once."""

import contextlib
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qsapviz.cli import output
from qsapviz.cli.console import FAILED, INTERRUPTED
from qsapviz.cli.experiment import Workers, note
from qsapviz.cli.inputs import protect_inputs, takes_read_options
from qsapviz.formats import ReadOptions
from qsapviz.formats.writers.whole import write_whole
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from qsapviz.experiments.comparison import Comparison


@takes_read_options
def compare(
    options: ReadOptions,
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Instances, graphs or tables of flows.")
    ],
    bound: Annotated[
        list[str] | None,
        typer.Option(
            help="A function of yours from an Instance to a number, as mine.py:my_bound. May be repeated."
        ),
    ] = None,
    methods: Annotated[
        str | None,
        typer.Option(help="Built-in bounds, as red_p,ld,sdp. Default: the paper's seven and lp."),
    ] = None,
    targets: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help="A .csv for every figure, a .tex for a booktabs table, or a .svg for a chart of performance "
            "profiles. May be repeated.",
        ),
    ] = None,
    time_limit: Annotated[float, typer.Option(help="Seconds that a function gets on each file.")] = 20.0,
    search_limit: Annotated[float, typer.Option(help="Seconds to look for each file's best mapping.")] = 2.0,
    workers: Workers = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Compare the bounds, and your own, over several files: values, times, gaps and wins."""
    from qsapviz.experiments.compared_files import compared_files, expanded
    from qsapviz.experiments.comparing import BUILT_IN, chosen_methods, comparing
    from qsapviz.experiments.own_bounds import named_bounds
    from qsapviz.views.experiments.comparison_files import file_for

    writers = {target: file_for(target).write for target in targets or ()}
    for target in writers:
        output.check_writable(target)
    protect_inputs([match for file in files for match in expanded(file)], options, writers)
    with contextlib.redirect_stdout(sys.stderr):
        functions = named_bounds(bound, BUILT_IN)
    given = compared_files(files, options)
    run = comparing(
        given,
        chosen_methods(methods),
        functions,
        time_limit=time_limit,
        search_limit=search_limit,
        workers=workers,
    )

    found, start = next(run), time.monotonic()
    with contextlib.suppress(KeyboardInterrupt), output.progress_line() as show, contextlib.closing(run):
        for found in run:
            show(f"{found.share:.0%} of {counted(len(given), 'file')}, {time.monotonic() - start:.0f} s")
    _report(found, as_json)
    if found.share < 1:
        note("Stopped, so no file was written." if writers else "Stopped.")
        raise typer.Exit(INTERRUPTED)
    if all(row.error for row in found.rows):
        note("No file could be read.")
        raise typer.Exit(FAILED)
    for target, write in writers.items():
        write_whole(target, write(found))
        note(f"Wrote {target}.")
    note(f"{counted(len(given), 'file')} in {time.monotonic() - start:.1f} s.")


def _report(found: "Comparison", as_json: bool) -> None:
    from qsapviz.views.experiments import comparison
    from qsapviz.views.experiments.reports import comparison_report

    for row in found.rows:
        for text in row.notes:
            note(f"{row.file}: {text}")
    if not as_json:
        return output.say(*comparison_report(found))
    for sentence in (*comparison.refutations(found), *comparison.remarks(found)):
        note(sentence)
    return output.say_object(comparison.as_json(found))
