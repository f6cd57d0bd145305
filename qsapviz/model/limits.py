"""Size limits. Check them before allocating memory for what they limit."""

from typing import NamedTuple

from qsapviz.model.errors import InputError

MAX_FILE_BYTES = 50 * 1024 * 1024
MAX_PROCESSES = 20_000
MAX_ARCS = 200_000
MAX_PROCESSORS = 256
MAX_LABEL_ENTRIES = 200_000_000
#: Of brackets, tags and subgraphs in a file.
MAX_DEPTH = 100
# Far enough below the largest float that no sum of flows times distances overflows into "forbidden".
MAX_MAGNITUDE = 1e100


class Sizes(NamedTuple):
    file_bytes: int
    processes: int
    arcs: int
    processors: int
    entries: int


_allowed, _reason = Sizes(MAX_FILE_BYTES, MAX_PROCESSES, MAX_ARCS, MAX_PROCESSORS, MAX_LABEL_ENTRIES), ""


def restrict(sizes: Sizes, reason: str) -> None:
    """Hold this process to lower limits. ``reason`` is a sentence that ends each refusal."""
    global _allowed, _reason
    _allowed, _reason = sizes, f" {reason}"


def check_size(processes: int = 0, arcs: int = 0, processors: int = 0) -> None:
    """Refuse an instance past a limit. Leave out the counts that are not known yet."""
    entries = processes * processors + arcs * processors * processors
    for count, limit, what in (
        (processes, _allowed.processes, "processes"),
        (arcs, _allowed.arcs, "arcs"),
        (processors, _allowed.processors, "processors"),
        (entries, _allowed.entries, "label entries (processes × processors + arcs × processors²)"),
    ):
        if count > limit:
            raise InputError(f"Too large: {count:,} {what}; the limit is {limit:,}.{_reason}")


def check_file_size(size: int, what: str = "the file") -> None:
    if size > _allowed.file_bytes:
        raise InputError(
            f"Too large: {what} is over the limit of {_allowed.file_bytes // 2**20} MB.{_reason}"
        )
