"""Rows and columns that sum up the others. The numbers show it in any language; a word only helps."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from statistics import fmean

from qsapviz.formats.text.numerals import rough_value

_TOTALS = re.compile(r"(?:grand )?totals?|total result|summe|gesamt(?:ergebnis)?")
_OTHERS = re.compile(
    r"sum|all|average|avg|mean|median|min(?:imum)?|max(?:imum)?|std|count|mittelwert|moyenne"
)
#: So many cells of a line are compared, and so many lines at the end may be summaries.
_COMPARED, _MOST = 12, 6
_STATISTICS: tuple[Callable[[list[float]], float], ...] = (
    math.fsum,
    fmean,
    # A pivot table that fills its gaps with 0 leaves them out of its means.
    lambda values: fmean([x for x in values if x] or [0]),
)


def is_total(label: str) -> bool:
    return bool(_TOTALS.fullmatch(label.casefold().rstrip(":")))


def is_summary_word(label: str) -> bool:
    return is_total(label) or bool(_OTHERS.fullmatch(label.casefold().rstrip(":")))


def summarises(line: Sequence[str], others: Sequence[Sequence[str]]) -> int:
    """0 unless each number in the line is the sum of the others, or each their mean. Otherwise 1, and 1 more for each
    number that is no mere copy of another.
    """
    places = [k for k, text in enumerate(line) if math.isfinite(rough_value(text))][:_COMPARED]
    telling = {f: set[float]() for f in _STATISTICS if places}
    for k in places:
        values = [x for row in others if k < len(row) and math.isfinite(x := rough_value(row[k]))] or [0.0]
        value, decimals = rough_value(line[k]), re.search(r"[.,](\d+)$", line[k])
        rounding = max(0.5 * 10 ** -len(decimals[1]) if decimals else 0, 1e-9 * abs(value))
        new = {value} if all(abs(x - value) > rounding for x in values) else set()
        telling = {f: seen | new for f, seen in telling.items() if abs(f(values) - value) <= rounding}
        if not telling:
            break
    return max((1 + len(seen) for seen in telling.values()), default=0)


def summaries(
    lines: Sequence[Sequence[str]], labels: Sequence[str], known: Collection[str], spare: int, least: int = 2
) -> list[int]:
    """Which lines sum up the rest: the last few, the first, or a "Total".

    Lines with ``known`` labels do not. By their numbers alone, at most ``spare`` lines do, and
    ``least`` of the numbers must be telling.
    """

    def is_summary(k: int, others: Sequence[Sequence[str]]) -> bool:
        by_numbers = len(lines) - len(others) <= spare and len(others) > 1
        return labels[k] not in known and (
            is_summary_word(labels[k]) or (by_numbers and summarises(lines[k], others) > least)
        )

    for cut in range(max(1, len(lines) - _MOST), len(lines)):
        if all(is_summary(k, lines[:cut]) for k in range(cut, len(lines))):
            return list(range(cut, len(lines)))
    if len(lines) > 1 and is_summary(0, lines[1:]):
        return [0]
    return [k for k, label in enumerate(labels) if label not in known and is_total(label) and len(lines) > 1]
