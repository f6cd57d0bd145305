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
) -> None:
    """Write the player as one HTML file that works offline, or a worksheet with its answer key."""
    from qsapviz.views.player import Playback
    from qsapviz.views.player.export import player_html
    from qsapviz.views.worksheet import worksheet, worksheet_html, worksheet_latex

    suffix = target.suffix.lower()
    if suffix not in (".html", ".htm", ".tex"):
        raise InputError(f"{target}: --output must end in .html, or in .tex for a LaTeX worksheet.")
    output.check_writable(target)
    trace = api.trace(reading.instance)
    if suffix == ".tex":
        text = worksheet_latex(worksheet(trace))
    elif handout == Handout.worksheet:
        text = worksheet_html(worksheet(trace))
    else:
        with output.progress_line() as show:
            text = player_html(Playback(trace), lambda share: show(f"Writing the steps: {share:.0%}"))
    output.write(target, text)
    output.say_notes(reading)
    output.say(f"Wrote {target}")
