"""The commands under their names."""

import sys

import typer

from qsapviz.cli import commands, compare, experiment, export, find, lesson, mark, paper, serve, studies
from qsapviz.cli.console import FAILED
from qsapviz.cli.help import Command
from qsapviz.cli.output import printable
from qsapviz.model import InputError

app = typer.Typer(
    help="Teach, explore and solve the Quadratic Semi-Assignment Problem.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("app")(serve.serve)
for command in (commands.solve, commands.bounds, studies.score, studies.vary, export.convert, export.export):
    app.command(cls=Command)(command)
app.command(cls=Command)(compare.compare)
app.command()(find.find)
app.command()(lesson.lesson)
app.command()(mark.mark)
app.command()(paper.paper)
app.add_typer(experiment.app, name="experiment")


def run() -> None:
    try:
        app(prog_name="qsapviz")
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(FAILED)
