"""What ``qsapviz.compare`` returns: a comparison that shows itself in a cell, and can be saved."""

import base64
import contextlib
import os
import sys
import time
from collections.abc import Generator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qsapviz.experiments.comparison import Comparison
from qsapviz.formats.writers.whole import write_whole
from qsapviz.notebook.tables import table
from qsapviz.views.bounds.markup import Html, tag
from qsapviz.views.experiments import comparison as words
from qsapviz.views.experiments.comparison_files import file_for
from qsapviz.views.experiments.profiles import profiles_svg
from qsapviz.views.experiments.reports import comparison_report

if TYPE_CHECKING:
    from pandas import DataFrame

#: Seconds before progress is first shown.
_QUIET = 3.0


@dataclass(frozen=True, eq=False, repr=False)
class BoundComparison(Comparison):
    def to_frame(self) -> "DataFrame":
        """A row a file, with the columns of the CSV file: each bound, its gap and its seconds."""
        import pandas as pd

        head, rows = words.flat_table(self)
        return pd.DataFrame(rows, columns=head)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write every figure (``.csv``), a booktabs table (``.tex``) or the performance profiles (``.svg``)."""
        write_whole(path, file_for(path).write(self))

    def __repr__(self) -> str:
        return "\n".join(comparison_report(self))

    def _repr_html_(self) -> str:
        def shown(rows: words.Table) -> Html:
            return tag("div", table(rows[0], rows[1:]), style="margin:0.5em 0;overflow-x:auto")

        values, *others = (
            (title, words.figure_table(self, figure)) for figure, title in words.FIGURES.items()
        )
        # As an image, since some notebooks strip drawings out of HTML.
        picture = base64.b64encode(profiles_svg(self).encode()).decode()
        whole = tag(
            "div",
            *(tag("p", tag("strong", sentence)) for sentence in words.refutations(self)),
            shown(words.summary_table(self)),
            Html(
                f'<img alt="Performance profiles" style="max-width:100%" src="data:image/svg+xml;base64,{picture}">'
            ),
            shown(values[1]),
            *(tag("details", tag("summary", title), shown(rows)) for title, rows in others),
            *(tag("div", sentence) for sentence in (words.marks(self), words.MEANING, *words.remarks(self))),
            class_="qsapviz tex2jax_ignore mathjax_ignore",
        )
        return str(whole)


def finished(run: Generator[Comparison, None, None], progress: bool) -> BoundComparison:
    """The end of a run. Its ``progress`` is one line that is written over, as terminals and notebooks both allow."""
    start, shown = time.monotonic(), False
    with contextlib.closing(run):
        for found in run:
            if progress and time.monotonic() - start > _QUIET:
                print(f"\rComparing: {found.share:.0%}", end="", file=sys.stderr, flush=True)
                shown = True
    if shown:
        print(file=sys.stderr)
    return BoundComparison(**vars(found))
