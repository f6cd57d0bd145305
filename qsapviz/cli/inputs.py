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

    def with_file(options: ReadOptions, file: str, **given: Any) -> None:
        protect_inputs([file], options, given.values())
        command(reading(file, **vars(options)), **given)

    return _with_flags(command, with_file, _keyword("file", _FILE))


def takes_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, a ``ReadOptions``, by a flag for each of them."""
    return _with_flags(command, command)


def _with_flags(
    command: Callable[..., None], run: Callable[..., None], *first: inspect.Parameter
) -> Callable[..., None]:
    fields = dataclasses.fields(ReadOptions)

    @functools.wraps(command)
    def wrapped(**given: Any) -> None:
        run(ReadOptions(**{field.name: given.pop(field.name) for field in fields}), **given)

    formats = ", ".join(sorted(FORMATS))
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [
        *first,
        *(_keyword(parameter.name, parameter.annotation, parameter.default) for parameter in own),
        *(
            _keyword(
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


def _keyword(name: str, annotation: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)


def protect_inputs(files: list[str], options: ReadOptions, arguments: Iterable[object]) -> None:
    """Refuse to write over a file that is being read. A command's ``Path`` arguments are its outputs."""
    inputs = [*files, options.processors, options.execution, options.capacity, options.loads]
    for path in (argument for argument in arguments if isinstance(argument, Path)):
        if os.path.exists(path) and any(
            isinstance(name, str) and os.path.exists(name) and path.samefile(name) for name in inputs
        ):
            raise InputError(f"{path}: This file is an input. Choose another name for the output.")
