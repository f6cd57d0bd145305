"""The solver's results, joined to their instance. pandas and the views are imported when they are asked for."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from qsapviz.lower_bounds import Bounds
from qsapviz.model import InputError, Instance, Ints
from qsapviz.notebook.origin import origin_of
from qsapviz.search import Solution
from qsapviz.search.bounds.paper import five_results
from qsapviz.search.record import Record
from qsapviz.search.verdict import verdict

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class InstanceBounds(Bounds):
    """What ``qsapviz.bounds`` returns."""

    instance: Instance

    @property
    def record(self) -> Record:
        """What these five and their mappings prove."""
        return Record(self.instance.graph).reported(*five_results(self.instance.graph, self))

    def to_frame(self) -> "DataFrame":
        """A row a bound, with its ``name``, ``value`` (NaN where it does not apply) and ``seconds``."""
        from qsapviz.notebook import converting

        return converting.bounds_frame(self)

    def _repr_html_(self) -> str:
        from qsapviz.notebook import tables

        return tables.bounds_html(self.instance, self, self.record)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class InstanceSolution(Solution):
    """What ``qsapviz.solve`` returns."""

    instance: Instance = field(repr=False)

    @property
    def assignment(self) -> dict[Hashable, Hashable]:
        """``mapping`` between the nodes that were read, such as numbers or tuples, in place of their names."""
        origin = origin_of(self.instance)
        return {node: origin.processors[r] for node, r in zip(origin.nodes, self._found(), strict=True)}

    def to_networkx(self, graph: Any = None, attribute: str = "processor") -> Any:
        """A copy of ``graph`` with each node's processor as an attribute. With none, the instance's graph."""
        from qsapviz.notebook import converting

        return converting.graph_with(self.instance, self.assignment, graph, attribute)

    def mapping_frame(self) -> "DataFrame":
        """A row a process: its ``processor``, ``execution`` cost, and the ``communication`` cost that it sends."""
        from qsapviz.notebook import converting

        return converting.mapping_frame(self.instance, self._found())

    def loads_frame(self) -> "DataFrame":
        """A row a processor: how many ``processes`` it runs, their ``load``, and its ``capacity``."""
        from qsapviz.notebook import converting

        return converting.loads_frame(self.instance, self._found())

    def bounds_frame(self) -> "DataFrame":
        """A row a bound, with its ``name``, ``value`` (NaN if there is none), ``gap`` to the cost and ``seconds``."""
        from qsapviz.notebook import converting

        return converting.bounds_frame(self)

    def history_frame(self) -> "DataFrame":
        """The ``lower_bound`` and the ``cost`` by ``seconds`` and search ``nodes``."""
        from qsapviz.notebook import converting

        return converting.history_frame(self.history)

    def _found(self) -> Ints:
        if self.indices is None:
            raise InputError(
                f"There is no mapping. {verdict(self.record, processes=self.instance.processes)}"
            )
        return self.indices

    def _repr_html_(self) -> str:
        from qsapviz.notebook import tables

        return tables.solution_html(self.instance, self)
