"""Files packed with gzip, xz or bzip2. The size limit holds while they are unpacked."""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable
from typing import Any

from qsapviz.formats.files.source import check_file_size
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_FILE_BYTES

ENDINGS = re.compile(r"(?i)\.(gz|xz|bz2)$")
_PACKERS: dict[str, tuple[bytes, Callable[[], Any]]] = {
    "gzip": (rb"\x1f\x8b", lambda: zlib.decompressobj(wbits=31)),
    # The strongest preset of xz needs 65 MB; a header may ask for gigabytes.
    "xz": (rb"\xfd7zXZ\0", lambda: lzma.LZMADecompressor(memlimit=2**27)),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", bz2.BZ2Decompressor),
}
_CHUNK = 1 << 14
_MOST_STREAMS = 10_000
_PADDING = re.compile(rb"\0++")


def packer_of(data: bytes) -> str | None:
    return next((name for name, (mark, _) in _PACKERS.items() if re.match(mark, data)), None)


def unpacked(data: bytes) -> bytes:
    """The data itself if it is not packed. Streams that follow one another are joined."""
    check_file_size(len(data))
    if (packer := packer_of(data)) is None:
        return data
    damaged = InputError(f"The {packer} file is damaged or cut short.")
    result, at = bytearray(), 0
    for _ in range(_MOST_STREAMS):
        stream = _PACKERS[packer][1]()
        while not stream.eof:
            if not (chunk := data[at : at + _CHUNK]):
                raise damaged
            try:
                result += stream.decompress(chunk, MAX_FILE_BYTES + 1 - len(result))
            except (OSError, zlib.error, lzma.LZMAError):
                raise damaged from None
            check_file_size(len(result), "the unpacked file")
            at += len(chunk) - len(stream.unused_data)
        if padding := _PADDING.match(data, at):
            at = padding.end()
        if at == len(data):
            return bytes(result)
    raise InputError(f"Too large: the {packer} file has more than {_MOST_STREAMS:,} parts.")
