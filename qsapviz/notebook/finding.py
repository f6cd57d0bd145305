"""What ``qsapviz.find`` returns: the finder's answer, shown in a cell."""

from dataclasses import dataclass

from qsapviz.experiments.dominance.finder import Finding
from qsapviz.experiments.dominance.laws import NAMES
from qsapviz.model import format_number
from qsapviz.notebook.drawing import graph_image
from qsapviz.notebook.tables import cell, paragraphs, table
from qsapviz.views.bounds.markup import tag
from qsapviz.views.dominance.tables import number_tables
from qsapviz.words.wording import printable


@dataclass(frozen=True, eq=False, repr=False)
class InstanceFinding(Finding):
    def __repr__(self) -> str:
        return f"<Finding. {printable(self.reason.splitlines()[0])}>"

    def _repr_html_(self) -> str:
        if self.instance is None:
            return paragraphs(*self.reason.splitlines())
        numbers = [table([x["title"], *x["head"][1:]], x["rows"]) for x in number_tables(self.instance)]
        values = table(["Bound", "Value"], map(self._row, self._from_the_highest()))
        return cell(self.instance, [self.reason], graph_image(self.instance, None), values, *numbers)

    def _from_the_highest(self) -> list[tuple[str, float]]:
        known = [(key, value) for key, value in self.values.items() if value is not None]
        return sorted(known, key=lambda pair: pair[1])[::-1]

    def _row(self, pair: tuple[str, float]) -> list[str]:
        key, value = pair
        name, text = printable(NAMES.get(key, key)), format_number(value)
        return [tag("mark", name), tag("mark", text)] if key in (self.higher, self.lower) else [name, text]
