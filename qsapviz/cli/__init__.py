"""The ``qsapviz`` command. Bad input gets one plain message on standard error and exit status 2."""

import sys

import typer

from qsapviz.cli import commands, experiment, export, mark
from qsapviz.cli.console import prepare_streams
from qsapviz.cli.output import printable
from qsapviz.model import InputError

app = typer.Typer(
    help="Teach, explore and solve the Quadratic Semi-Assignment Problem.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("app")(commands.serve)
app.command()(commands.solve)
app.command()(commands.bounds)
app.command()(export.export)
app.command()(mark.mark)
app.add_typer(experiment.app, name="experiment")


def main() -> None:
    prepare_streams()
    try:
        app(prog_name="qsapviz")
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(2)
