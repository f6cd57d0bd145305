"""The files that a class handed in, out of whatever ZIPs they came in. Nothing is written to disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.documents import MOST_BYTES

MOST_FILES = 5_000
#: Entries of one ZIP, with its folders and what macOS adds.
MOST_ENTRIES = 4 * MOST_FILES
MOST_UNPACKED = 200_000_000
MOST_INNER_ZIP = 50_000_000
#: A student's ZIP, in the platform's ZIP, in a ZIP of several classes.
DEEPEST = 3

_LITTER = re.compile(r"(^|/)(__MACOSX/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)", re.IGNORECASE)
_OFFICE = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".numbers")
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
    OverflowError,
)


class Refused(NamedTuple):
    """A file that is not marked, and why."""

    name: str
    cause: str


def is_litter(name: str) -> bool:
    """Whether an operating system made this file unasked."""
    return _LITTER.search(name) is not None


def collect(sources: Iterable[Source | Refused]) -> Iterator[Source | Refused]:
    """Each file, or why it cannot be had. A file from a ZIP is named by its path through it."""
    unpacker, count = _Unpacker(), 0
    for source in sources:
        for found in unpacker.files(source, 0) if isinstance(source, Source) else [source]:
            if (count := count + 1) > MOST_FILES:
                raise InputError(f"There are more than {MOST_FILES:,} files. Mark the class in groups.")
            yield found


class _Unpacker:
    def __init__(self) -> None:
        self.unpacked = 0

    def files(self, source: Source, depth: int) -> Iterator[Source | Refused]:
        name = source.name
        if is_litter(name):
            return
        if not source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or name.lower().endswith(_OFFICE):
            yield source
            return
        try:
            archive, members = self._open(source, depth)
        except InputError as error:
            yield Refused(name, str(error))
            return
        for path, member in members:
            try:
                inner = Source(f"{name}/{path}", self._read(archive, member))
            except InputError as error:
                yield Refused(f"{name}/{path}", str(error))
            else:
                yield from self.files(inner, depth + 1)

    def _open(self, source: Source, depth: int) -> tuple[zipfile.ZipFile, list[tuple[str, zipfile.ZipInfo]]]:
        if depth == DEEPEST:
            raise InputError(f"This ZIP is inside {DEEPEST} others. Unpack it first.")
        too_many = f"This ZIP holds more than the limit of {MOST_FILES:,} files."
        # Counted before the directory is read, which takes memory for each entry.
        if source.data.count(b"PK\x01\x02") > MOST_ENTRIES:
            raise InputError(too_many)
        try:
            archive = zipfile.ZipFile(io.BytesIO(source.data))
        except _ZIP_FAULTS:
            raise InputError("This ZIP is damaged, perhaps cut short. Download it again.") from None
        named = [(_path(member), member) for member in archive.infolist()]
        members = [(path, member) for path, member in named if not path.endswith("/") and not is_litter(path)]
        if len(members) > MOST_FILES:
            raise InputError(too_many)
        if not members:
            raise InputError("This ZIP holds no file.")
        return archive, members

    def _read(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
        if member.flag_bits & 1:
            raise InputError("This file has a password. Unpack the ZIP first.")
        # Python bounds what it unpacks at a time for these two methods only.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("This file is packed by a method other than Deflate. Unpack the ZIP first.")
        most = MOST_INNER_ZIP if member.filename.lower().endswith(".zip") else MOST_BYTES
        if member.file_size > most:
            raise InputError(f"This is not a submission: it is larger than {most // 10**6} MB.")
        if self.unpacked + member.file_size > MOST_UNPACKED:
            raise InputError(f"The ZIPs unpack to more than the limit of {MOST_UNPACKED // 10**6} MB.")
        self.unpacked += member.file_size
        try:
            with archive.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _ZIP_FAULTS:
            raise InputError("This file is damaged inside the ZIP.") from None


def _path(member: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and some Windows tools write backslashes."""
    name = member.filename
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")
