"""The file and the options that ``solve``, ``bounds`` and ``export`` share."""

import dataclasses
import functools
import inspect
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from qsapviz.api import reading
from qsapviz.formats import ReadOptions
from qsapviz.formats.opening.catalogue import FORMATS
from qsapviz.model import InputError

_FILE = Annotated[str, typer.Argument(metavar="FILE", help="An instance, a graph or a table of flows.")]


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, a ``Reading``, by FILE and a flag for each of ``ReadOptions``."""
    fields = dataclasses.fields(ReadOptions)

    @functools.wraps(command)
    def wrapped(file: str, **given: Any) -> None:
        options = {field.name: given.pop(field.name) for field in fields}
        _protect(
            [file, *(options[name] for name in ("processors", "execution", "capacity", "loads"))],
            given.values(),
        )
        command(reading(file, **options), **given)

    def keyword(name: str, annotation: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)

    formats = ", ".join(sorted(FORMATS))
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [
        keyword("file", _FILE),
        *(keyword(parameter.name, parameter.annotation, parameter.default) for parameter in own),
        *(
            keyword(
                f.name,
                Annotated[str | None, typer.Option(help=f.metadata["help"].format(formats=formats))],
                None,
            )
            for f in fields
        ),
    ]
    wrapped.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapped.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapped


def _protect(inputs: list[str | None], arguments: Iterable[object]) -> None:
    """Refuse to write over a file that is being read. A command's ``Path`` arguments are its outputs."""
    for path in (argument for argument in arguments if isinstance(argument, Path)):
        if os.path.exists(path) and any(
            name and os.path.exists(name) and path.samefile(name) for name in inputs
        ):
            raise InputError(f"{path}: This file is an input. Choose another name for the output.")
