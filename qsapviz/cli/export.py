"""``convert`` and ``export``: an instance in another format, the offline player, and worksheets."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.help import PLAYER_METHODS
from qsapviz.cli.inputs import takes_instance
from qsapviz.formats import SAVE_FORMATS, Reading
from qsapviz.formats.writers.catalogue import format_for
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError


class Handout(StrEnum):
    player = "player"
    worksheet = "worksheet"


_ENDINGS = ", ".join(kind.ending for kind in SAVE_FORMATS)


@takes_instance
def convert(
    reading: Reading,
    target: Annotated[
        Path, typer.Option("--output", "-o", help=f"The file to write. Its ending says how: {_ENDINGS}.")
    ],
) -> None:
    """Write the instance in another format, or as a 0-1 linear model."""
    kind = format_for(target.name)
    output.check_writable(target)
    write_whole(target, kind.encode(reading.instance))
    output.say_notes(reading, kind.loss(reading.instance))
    output.say(f"Wrote {target} as {kind.label}. {kind.holds}")


@takes_instance
def export(
    reading: Reading,
    target: Annotated[Path, typer.Option("--output", "-o", help="An .html file, or .tex for a worksheet.")],
    handout: Annotated[Handout, typer.Option(help="What an .html file holds.")] = Handout.player,
    show: Annotated[
        str,
        typer.Option(metavar="KEY", help=f"The method that the player shows: {PLAYER_METHODS}."),
    ] = "reductions",
) -> None:
    """Write the player as one HTML file that works offline, or a worksheet with its answer key."""
    from qsapviz.views.player import DEFAULT, parse_show, playback_for
    from qsapviz.views.player.export import player_html
    from qsapviz.views.worksheet import latex_warning, worksheet, worksheet_html, worksheet_latex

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
    write_whole(target, text)
    output.say_notes(reading)
    output.say(f"Wrote {target}")
    if suffix == ".tex" and (warning := latex_warning(text)):
        output.say(f"Warning: {warning}")
