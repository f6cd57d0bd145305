"""Size limits. Check them before allocating memory for what they limit."""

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


def check_size(processes: int = 0, arcs: int = 0, processors: int = 0) -> None:
    """Refuse an instance past a limit. Leave out the counts that are not known yet."""
    entries = processes * processors + arcs * processors * processors
    for count, limit, what in (
        (processes, MAX_PROCESSES, "processes"),
        (arcs, MAX_ARCS, "arcs"),
        (processors, MAX_PROCESSORS, "processors"),
        (entries, MAX_LABEL_ENTRIES, "label entries (processes × processors + arcs × processors²)"),
    ):
        if count > limit:
            raise InputError(f"Too large: {count:,} {what}; the limit is {limit:,}.")
