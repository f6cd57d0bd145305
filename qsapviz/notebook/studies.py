"""What ``qsapviz.score`` and ``qsapviz.vary`` return: the views' results, shown in a cell."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from qsapviz.notebook.origin import origin_of
from qsapviz.notebook.tables import cell, mapping_panels, table
from qsapviz.parametric import Variation
from qsapviz.views import variation as words
from qsapviz.views.score import Score
from qsapviz.words.wording import printable

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class InstanceScore(Score):
    def __repr__(self) -> str:
        return f"<Score. {self.verdict}>"

    def _repr_html_(self) -> str:
        figures = table(["", "This mapping", "The best"], [list(map(printable, row)) for row in self.rows()])
        panels = mapping_panels(self.instance, self.mapping)
        return cell(self.instance, [str(self.verdict), self.differences()], *panels, figures)


@dataclass(frozen=True, eq=False, repr=False)
class InstanceVariation(Variation):
    def to_frame(self) -> "DataFrame":
        """A row a piece: ``from``, ``to``, the cost's ``intercept`` and ``slope``, ``proved`` and ``mapping``."""
        import pandas as pd

        nodes, processors, *_ = origin_of(self.number.instance)
        rows = [
            (start, end, *line, proved, {node: processors[r] for node, r in zip(nodes, mapping, strict=True)})
            for start, end, mapping, line, proved in self.pieces
        ]
        return pd.DataFrame(rows, columns=["from", "to", "intercept", "slope", "proved", "mapping"])

    def __repr__(self) -> str:
        return f"<Variation over {printable(self.number.label)}. {printable(words.summary(self))}>"

    def _repr_html_(self) -> str:
        head, *rows = (list(map(printable, row)) for row in words.piece_rows(self))
        return cell(self.number.instance, words.findings(self), table(head, rows) if rows else "")
