"""``lesson``: the whole Lesson as one HTML file."""

from pathlib import Path
from typing import Annotated

import typer

from qsapviz.cli import output
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError
from qsapviz.resources import LESSON


def lesson(
    target: Annotated[Path, typer.Option("--output", "-o", help="The .html file to write.")],
    folder: Annotated[
        Path | None, typer.Option("--from", help="A folder with your own copy of the chapters.")
    ] = None,
    app: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Your class server, for the links to the stepper and Practice."),
    ] = None,
) -> None:
    """Write the Lesson as one HTML file that works offline or from any static host."""
    from qsapviz.views.lesson.export import lesson_html

    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: --output must end in .html.")
    if app is not None and not app.startswith(("http://", "https://")):
        raise InputError(f"--app must be an address that begins with https:// or http://, not {app}.")
    output.check_writable(target)
    with output.progress_line() as say:
        say("Computing the figures")
        page = lesson_html(app, folder or LESSON)
    write_whole(target, page)
    output.say(f"Wrote {target}")
