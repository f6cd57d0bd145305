"""Whether an edge list's first row is a header, a line of counts, or an edge."""

import re

from qsapviz.formats.content.meaning import FLOW_WORDS, LENGTH_WORDS, rank
from qsapviz.formats.content.names import shape
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.numerals import is_number, is_whole
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.table import Table, cell, filled

_HEADER = {"yes": "headings", "no": "data"}
_TITLE = "The first row holds"


def take_header(table: Table) -> Row | None:
    """Remove and return the header. A line of counts goes to the table's ``sizes`` instead."""
    document, first = table.document, table.rows[0]
    if _may_be_counts(table):
        question = f"{document.line_word} {first.line} could be an edge, or the numbers of nodes and edges."
        if document.ask("header", question, {"yes": "the counts", "no": "an edge"}) == "yes":
            table.sizes = tuple(map(int, first.cells[: filled(first)]))
            table.above.append(table.rows.pop(0))
        return None
    if document.answer("header"):
        found = document.choose("header", _TITLE, _HEADER, "") == "yes"
    else:
        found = _is_header(table) if table.headed is None else table.headed
    if not found:
        return None
    table.rows = [
        row for row in table.rows[1:] if row.cells != first.cells or table.exact or is_number(row.cells[0])
    ]
    if not table.rows:
        raise document.error(first.line, "no rows follow the header.")
    return first


def _may_be_counts(table: Table) -> bool:
    """``n m``, ``n m flag``, or a sparse matrix's ``rows columns entries``."""
    first, rest = table.rows[0], table.rows[1:]
    texts = first.cells[: filled(first)]
    if (
        table.sizes
        or table.exact
        or len(texts) not in (2, 3)
        or not all(map(is_whole, texts))
        or len(rest) < 2
    ):
        return False
    n, m, *third = map(int, texts)
    names = {text for row in rest[:1000] for text in row.cells[:2]}
    if not any(map(is_number, names)):
        return not third and n >= len(names)
    if not third and m == len(rest) > 2:
        return n >= len(names)
    if not third or not all(map(is_whole, names)):
        return False
    highest = [max(int(cell(row, k) or 0) for row in rest[:1000]) for k in (0, 1)]
    if n >= highest[0] and m >= highest[1] and (n == m or third[0] == len(rest) > 2):
        return True
    return n >= max(highest) and m == len(rest) > 2 and third[0] < 2 and cell(rest[0], 2) != texts[2]


def _is_header(table: Table) -> bool:
    document, first, rest = table.document, table.rows[0], table.rows[1:1000]
    texts = first.cells[: filled(first)]
    if any(text[:1] == "{" or are_amounts([text]) for text in texts[2:]):
        return False
    if _is_numbering(table, texts, rest):
        return True
    ends = end_columns(first.cells) or end_columns(texts[:-1] * (texts[-1] == "0"))
    names = {cell(row, k) for row in rest if row.cells != first.cells for k in ends or (0, 1)} - {""}
    recurs = any(cell(first, k) in names for k in ends or (0, 1))
    numeric = [k for k in range(min(len(texts), 50)) if all(is_number(cell(row, k)) for row in rest[:20])]
    weights = [
        k for k, text in enumerate(texts) if k > 1 and rank(text, FLOW_WORDS + LENGTH_WORDS) is not None
    ]
    # pandas calls a column of values 0 if it has no name.
    if texts[-1] == "0" and len(texts) == 3 and not recurs and (ends or not any(texts[:2])):
        first.cells[2] = "value"
        return True
    if any(map(is_number, texts)):
        return False
    if weights and (ends or not recurs or set(weights) & set(numeric)):
        return True
    if recurs:
        return False
    mistyped_weight = re.match(r"\W?\d", cell(first, 2))
    if not mistyped_weight and ((ends and len(texts) > 2) or (rest and numeric)):
        return True
    # Words above rows of words: only their spelling can say that they are headings, and "Task A" does not.
    headings = ends is not None and not any(name[:-1] == first.cells[ends[0]][:-1] != "" for name in names)
    if not ends and len(rest) > 1 and len(shapes := set(map(shape, names))) == 1:
        headings = shapes.isdisjoint(map(shape, texts)) and all(text.isalpha() for text in texts)
    if not headings and len(rest) >= len(names) - 1 > 1:
        document.warn(
            f"The first row's names occur nowhere else. If they are headings, say so ({document.flag('header')} yes)."
        )
    return document.choose("header", _TITLE, _HEADER, "yes" if headings else "no") == "yes"


def _is_numbering(table: Table, texts: list[str], rest: list[Row]) -> bool:
    """pandas heads columns that have no names 0, 1, 2, which may also be an edge."""
    document, numbers = table.document, texts[not texts[0] :]
    if len(numbers) < 2 or numbers != list(map(str, range(len(numbers)))) or not rest:
        return False
    if not texts[0] or not any(is_number(text) for row in rest for text in row.cells[:2]):
        return True
    if table.spaced or table.exact or table.above or table.comment:
        return False
    if len(numbers) > 2 or any(row.cells[:2] == numbers for row in rest):
        question = (
            f"{document.line_word} {table.rows[0].line} could be an edge, or the numbers of the columns."
        )
        return (
            document.ask("header", question, {"yes": "the numbers of the columns", "no": "an edge"}) == "yes"
        )
    return document.choose("header", _TITLE, _HEADER, "no") == "yes"
