"""A file to read: its name and its bytes."""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

from qsapviz.model import InputError
from qsapviz.model.limits import MAX_FILE_BYTES


def check_file_size(size: int, what: str = "the file") -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"Too large: {what} is over the limit of {MAX_FILE_BYTES // 2**20} MB.")


@dataclass(frozen=True)
class Source:
    """The name is used in messages, and its ending helps to tell the format."""

    name: str
    data: bytes = field(repr=False)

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
        return cls(file.name, data)
