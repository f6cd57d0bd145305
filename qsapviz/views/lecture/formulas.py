r"""The formulas in a lecturer's text: $...$ within a line, and $$...$$ displayed. \$ is a dollar sign."""

import re
from collections.abc import Iterable
from typing import TypedDict

from qsapviz.model import InputError
from qsapviz.views.formulas import mathml

#: As in ``web/lecture/markup.js``. A $ before a digit closes nothing, so "$5 or $6" is text.
_MARK = re.compile(r"\\\$|\$\$([\s\S]+?)\$\$|\$((?:\\[^\n]|[^$\\\n])+)\$(?![0-9])")


class Formula(TypedDict, total=False):
    """Its ``markup``, or else the ``error`` that keeps it from being set."""

    markup: str
    error: str


def formulas_in(texts: Iterable[str]) -> dict[str, Formula]:
    """Each formula, by its source with the dollar signs."""
    matches = (match for text in texts for match in _MARK.finditer(text) if match[1] or match[2])
    return {match[0]: _set(match[1] or match[2], block=bool(match[1])) for match in matches}


def _set(latex: str, block: bool) -> Formula:
    try:
        return Formula(markup=mathml(latex, block))
    except InputError as error:
        return Formula(error=str(error))


def without_formulas(text: str) -> str:
    """The text that shows every dollar sign of this one."""
    return text.replace("$", "\\$")


def shown_length(text: str) -> int:
    """A dollar sign counts once, so that no text of version 1 is too long."""
    return len(text) - text.count("\\$")
