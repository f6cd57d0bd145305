"""``find``: a small instance on which one bound exceeds another."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.commands import AsJson, TimeLimit
from qsapviz.cli.console import interruptible
from qsapviz.formats import instance_to_dict
from qsapviz.formats.writers.catalogue import format_for
from qsapviz.model import InputError, Instance, format_number

if TYPE_CHECKING:
    from qsapviz.experiments.dominance.finder import Finding

#: The exit status when the search ends with neither an instance nor a proof.
NONE_FOUND = 1


def find(
    claim: Annotated[
        str,
        typer.Argument(metavar="CLAIM", help='Two bounds by key, or optimum, in quotes: "tree > li_red".'),
    ],
    target: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the instance to this file.")
    ] = None,
    bound: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE.py:NAME", help="A function from an Instance to a number, for the claim to name."
        ),
    ] = None,
    costs: Annotated[str | None, typer.Option(metavar="KIND", help="Only flows, or only tables.")] = None,
    processes: Annotated[int | None, typer.Option(help="Exactly so many processes.")] = None,
    processors: Annotated[
        str | None, typer.Option(metavar="COUNT|PRESET", help="Exactly so many, or a network such as line:3.")
    ] = None,
    same_processor_distance: Annotated[
        str | None, typer.Option(metavar="NUMBER|max", help="The distance from a processor to itself.")
    ] = None,
    widest: Annotated[
        bool,
        typer.Option(
            "--widest", help="Look for the largest ratio; by default with 4 processes and 3 processors."
        ),
    ] = False,
    seed: Annotated[int, typer.Option(help="The same seed repeats a search that ends in time.")] = 0,
    time_limit: TimeLimit = 10.0,
    as_json: AsJson = False,
) -> None:
    """Find a small instance on which one bound exceeds another, or say why there is none."""
    if not time_limit >= 0:
        raise InputError(f"--time-limit must be at least 0 seconds, not {time_limit:g}.")
    if target is not None:
        output.check_writable(target)
        format_for(target.name)
    # What a user's function prints must not get among the results.
    with output.progress_line() as show, interruptible() as interrupted, redirect_stdout(sys.stderr):
        finding = api.find(
            claim,
            bound,
            costs=costs,
            processes=processes,
            processors=processors,
            same_processor_distance=same_processor_distance,
            widest=widest,
            seed=seed,
            time_limit=time_limit,
            stop=interrupted,
            report=lambda tried: show(f"Searching: {tried:,} instances"),
        )
    (_say_json if as_json else _say_text)(finding)
    if finding.instance is not None and target is not None:
        api.save(finding.instance, target)
    if not (finding.found or finding.impossible):
        raise typer.Exit(NONE_FOUND)


def _say_json(finding: "Finding") -> None:
    output.say_object(
        {
            "claim": finding.claim,
            "found": finding.found,
            "impossible": finding.impossible,
            "reason": finding.reason,
            "values": {key: output.json_number(value) for key, value in finding.values.items()},
            "ratio": output.json_number(finding.ratio),
            "instance": finding.instance and instance_to_dict(finding.instance),
            "tried": finding.tried,
            "seconds": round(finding.seconds, 6),
        }
    )


def _say_text(finding: "Finding") -> None:
    from qsapviz.experiments.dominance.laws import NAMES

    output.say(finding.reason)
    if finding.instance is not None:
        values = [
            (NAMES.get(key, key), "n/a" if x is None else format_number(x))
            for key, x in finding.values.items()
        ]
        output.say(*_instance_lines(finding.instance), "Values", *output.columns(values))


def _instance_lines(instance: Instance) -> list[str]:
    from qsapviz.views.dominance.tables import number_tables

    lines = []
    for table in number_tables(instance):
        lines += [table["title"], *output.columns([table["head"], *table["rows"]])]
    return lines
