"""The files that a comparison is saved as, by their endings."""

import os
from collections.abc import Callable
from typing import NamedTuple

from qsapviz.experiments.comparison import Comparison
from qsapviz.model import InputError
from qsapviz.views.experiments.comparison import as_csv, as_latex
from qsapviz.views.experiments.profiles import profiles_svg


class ComparisonFile(NamedTuple):
    label: str
    about: str
    mime: str
    write: Callable[[Comparison], str]


FILES = {
    ".csv": ComparisonFile("CSV", "every figure", "text/csv", as_csv),
    ".tex": ComparisonFile("LaTeX", "a booktabs table", "application/x-tex", as_latex),
    ".svg": ComparisonFile("SVG", "the performance profiles", "image/svg+xml", profiles_svg),
}


def file_for(path: str | os.PathLike[str]) -> ComparisonFile:
    ending = os.path.splitext(path)[1].lower()
    if ending not in FILES:
        offered = ", ".join(f"{known} for {file.about}" for known, file in FILES.items())
        raise InputError(f"{os.fspath(path)}: A comparison cannot be saved with this ending. Use {offered}.")
    return FILES[ending]
