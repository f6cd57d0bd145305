"""The one way to write a file: whole, or not at all."""

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from qsapviz.model import InputError
from qsapviz.words.wording import printable


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Text is written as UTF-8. After an error or Ctrl+C, a file that was there is as it was."""
    data, given = content.encode() if isinstance(content, str) else content, Path(path)
    try:
        if given.as_posix().startswith(("/dev/std", "/dev/fd/")) or (given.exists() and not given.is_file()):
            given.write_bytes(data)  # a pipe or a device is not to be replaced
        else:
            _replace(Path(os.path.realpath(given)), data)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: The file cannot be written: {error.strerror}.") from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".qsapviz-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # there is no earlier file, or its file system has no permissions
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
