"""``export``: the offline player and worksheets."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.inputs import takes_instance
from qsapviz.formats import Reading
from qsapviz.model import InputError


class Handout(StrEnum):
    player = "player"
    worksheet = "worksheet"


@takes_instance
def export(
    reading: Reading,
    target: Annotated[Path, typer.Option("--output", "-o", help="An .html file, or .tex for a worksheet.")],
    handout: Annotated[Handout, typer.Option(help="What an .html file holds.")] = Handout.player,
    show: Annotated[
        str,
        typer.Option(
            metavar="KEY",
            help="The method that the player shows: reductions, tree, red, tree_p, red_p, li_red, ld_prime, ld, "
            "wide or search.",
        ),
    ] = "reductions",
) -> None:
    """Write the player as one HTML file that works offline, or a worksheet with its answer key."""
    from qsapviz.views.player import DEFAULT, parse_show, playback_for
    from qsapviz.views.player.export import player_html
    from qsapviz.views.worksheet import worksheet, worksheet_html, worksheet_latex

    suffix = target.suffix.lower()
    if suffix not in (".html", ".htm", ".tex"):
        raise InputError(f"{target}: --output must end in .html, or in .tex for a LaTeX worksheet.")
    printed = suffix == ".tex" or handout == Handout.worksheet
    if parse_show(show).key != DEFAULT and printed:
        raise InputError(f"--show {show} needs the player: a worksheet covers the reductions only.")
    output.check_writable(target)
    if printed:
        text = (worksheet_latex if suffix == ".tex" else worksheet_html)(
            worksheet(api.trace(reading.instance))
        )
    else:
        with output.progress_line() as say:
            text = player_html(
                playback_for(reading.instance, show), lambda x: say(f"Writing the steps: {x:.0%}")
            )
    output.write(target, text)
    output.say_notes(reading)
    output.say(f"Wrote {target}")
