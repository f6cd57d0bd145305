"""What reading gives back."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from qsapviz.formats.cells.table import Table
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.document import Role
from qsapviz.formats.text.options import Alternative, ReadOptions
from qsapviz.model import InputError, Instance, Ints


@dataclass(frozen=True)
class Reading:
    """An instance, with plain sentences on how it was read.

    ``warnings`` and ``left_out`` are those of the ``notes`` that raise a doubt or name something unused.
    ``nodes`` and ``processor_nodes`` give, for each name, what it stands for in data read from memory.
    """

    instance: Instance
    notes: tuple[str, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    nodes: Mapping[str, Hashable] = field(default_factory=dict, repr=False)
    processor_nodes: Mapping[str, Hashable] = field(default_factory=dict, repr=False)
    options: ReadOptions = field(default=ReadOptions(), repr=False, compare=False)


@dataclass(frozen=True, eq=False)
class MappingReading:
    """A processor's index for each process, with plain sentences on how it was read."""

    mapping: Ints
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class Preview:
    """A reading or the reason why there is none. A changed decision may mend either."""

    outcome: Reading | MappingReading | InputError
    alternatives: tuple[Alternative, ...]
    #: Each file that is a table: its cells, and as much of their reading as was settled.
    tables: Mapping[Role, tuple[Table, TableReading]] = field(default_factory=dict, repr=False)
