"""Something to read: a file's name and bytes, or data in memory."""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qsapviz.model import InputError
from qsapviz.model.limits import MAX_FILE_BYTES, check_file_size


@dataclass(frozen=True)
class Source:
    """The name is used in messages, and its ending helps to tell the format.

    ``evidence`` names a UAI evidence file that lies beside this one.
    """

    name: str
    data: bytes = field(repr=False)
    evidence: str = ""

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> "Source":
        file = Path(path)
        try:
            status = file.stat()
            if stat.S_ISDIR(status.st_mode):
                raise InputError("This is a folder; name a file in it.")
            check_file_size(status.st_size)
            with file.open("rb") as stream:
                # A pipe or a device reports no size, so the read itself is bounded too.
                data = stream.read(MAX_FILE_BYTES + 1)
            check_file_size(len(data))
        except FileNotFoundError:
            raise InputError(f"{file}: No such file.") from None
        except OSError as error:
            raise InputError(f"{file}: The file cannot be read: {error.strerror}.") from None
        except ValueError as error:
            raise InputError(f"{file}: {error}") from None
        stems = (file.name, file.stem, Path(file.stem).stem)
        beside = (f"{stem}.evid" for stem in stems if os.path.isfile(file.parent / f"{stem}.evid"))
        return cls(file.name, data, next(beside, ""))


@dataclass(frozen=True, eq=False)
class InMemory:
    """A NetworkX graph, a DataFrame, an array, or plain lists and dictionaries."""

    name: str
    value: Any = field(repr=False)


def as_source(given: Any) -> Source | InMemory:
    """A path's file, or any other data under a name for messages."""
    if isinstance(given, Source | InMemory):
        return given
    if isinstance(given, str | os.PathLike):
        return Source.from_path(given)
    own_name = given.name if hasattr(type(given), "is_multigraph") else ""
    return InMemory(str(own_name or type(given).__name__), given)
