"""``--help``: a command's own options first, and then those that all commands share, in groups."""

from dataclasses import fields
from typing import Any

from typer.core import TyperCommand

from qsapviz.formats import ReadOptions

#: The options of ``ReadOptions`` that add to the problem. The others say how a file is to be read.
_PROBLEM = ("processors", "execution", "same_processor_distance", "capacity", "loads")
#: In an option's help, these stand for the keys of a registry, which is too slow to load for every run.
SOLVE_METHODS, PLAYER_METHODS = "{solve-methods}", "{player-methods}"


def _with_keys(text: str) -> str:
    if SOLVE_METHODS in text:
        from qsapviz.search import METHODS

        return text.replace(SOLVE_METHODS, ", ".join(METHODS))
    if PLAYER_METHODS in text:
        from qsapviz.views.player.methods import METHODS as PLAYED

        return text.replace(PLAYER_METHODS, ", ".join(PLAYED))
    return text


class Command(TyperCommand):
    """A command that reads a FILE."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        shared = {
            field.name: "Processors and costs" if field.name in _PROBLEM else "Reading the files"
            for field in fields(ReadOptions)
        }
        groups: dict[str, list[tuple[str, str]]] = {
            title: [] for title in ("Arguments", "Options", "Processors and costs", "Reading the files")
        }
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                own = "Arguments" if parameter.param_type_name == "argument" else "Options"
                groups[shared.get(parameter.name or "", own)].append((record[0], _with_keys(record[1])))
        for title, records in groups.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)
