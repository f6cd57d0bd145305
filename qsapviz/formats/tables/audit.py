"""Whether reading a table as an edge list accounts for all of it.

Nearly any text has two columns. So the reading is refused if its names look like notation, if a line above
it looks like data, or if a declared count disagrees.
"""

import re
from collections.abc import Collection, Mapping

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import oddity, shape
from qsapviz.formats.text.numerals import as_index, is_number, is_whole
from qsapviz.model import InputError
from qsapviz.words.wording import counted, listed, quoted

_REMEDY = "Write one arc a row, as a,b,5, under the header from,to,flow; then any names are accepted."


def check_names(data: Data, lines: Mapping[str, int], sources: set[str], targets: set[str]) -> None:
    """``lines`` has the first line of each name. Any will do if the heading or the user says which are the ends."""
    document, rows = data.document, data.rows["data"]
    words = [name for name in lines if not is_whole(as_index(name))]
    _warn_of_strays(data.document, lines, words)
    is_given = any(map(document.answer, ("from_column", "to_column", "roles")))
    if is_given or (data.heading and end_columns(data.heading.cells)):
        return
    ends, others = data.reading.having("source", "target"), data.reading.having("value", "out")
    is_bare = not data.heading and others and max(ends, default=others[0]) < others[0]
    if is_bare and not any(_is_datum(text) for row in rows for text in row.cells):
        raise document.error(
            rows[0].line,
            "this is neither an edge list nor a matrix: it has no number, and no header like from,to. If each "
            f"row is a node and its neighbours, {document.advice('layout', 'adjacency')}.",
        )
    for name in () if data.table.exact else words:
        if cause := oddity(name):
            raise document.error(
                lines[name], f"{quoted(name)} {cause}, so this is not a plain edge list. {_REMEDY}"
            )
    if words == ["-1"] and not data.table.exact:
        raise document.error(lines["-1"], f"'-1' marks something, and is no name among the others. {_REMEDY}")
    if not document.answer("layout"):
        _check_values(data, lines, sources, targets)


def _warn_of_strays(document: Document, lines: Mapping[str, int], words: list[str]) -> None:
    """A few words among numbers, or a dash, may be no names at all."""
    if 0 < 5 * len(words) < len(lines) and len(words) < 4:
        document.warn(f"The nodes are numbers, except for {listed(words)}.")
    if dashes := [name for name in ("-", "–", "—") if name in lines]:
        document.warn(
            f"{quoted(dashes[0])} is taken for a name, first in {document.line_word.lower()} {lines[dashes[0]]}."
        )


def _is_datum(text: str) -> bool:
    return text[:1] == "{" or any(map(str.isdigit, text[:1] + text.rpartition("=")[2][:1])) or is_number(text)


def _check_values(data: Data, lines: Mapping[str, int], sources: set[str], targets: set[str]) -> None:
    if len(lines) == 2 * len(data.rows["data"]) > 4:
        data.document.warn("No two arcs share a process, so this may not be a graph at all.")
    shared = len(sources & targets)
    if shared and (4 * shared > len(lines) or not all("." in name for name in sources & targets)):
        return
    for column, other in ((targets, sources), (sources, targets)):
        if all(is_number(name) and name[-1].isdigit() for name in column) and (
            not any(map(is_number, other)) or any("." in as_index(name) for name in column)
        ):
            name = min(column, key=lines.__getitem__)
            raise data.document.error(
                lines[name],
                f"{quoted(name)} and the numbers below it look like values, not like the ends of arcs. "
                f"Costs of processes go in the execution table. If these are arcs, "
                f"{data.document.advice('layout', 'edges')}, or add the header from,to.",
            )


def check_title(data: Data, known: Mapping[str, int]) -> None:
    """What was taken for a title must be no data."""
    document, title, first = data.document, data.rows["title"], data.rows["data"][0]
    shapes = set(map(shape, known)) if title else set()
    width = 0 if data.table.spaced else (data.heading or first).width
    listing = [row for row in title if row.name(0) in known]
    for row in title:
        _check_worded_counts(data, row, len(known), len(data.rows["data"]))
    for row in (row for row in title if _is_like_data(row, known, shapes, width) or row in listing[1:]):
        raise document.error(
            row.line,
            f"{quoted(' '.join(row.cells).strip())} looks like data, but does not fit the table that starts in "
            f"{document.line_word.lower()} {(data.heading or first).line}. If it is a remark, start it with #.",
        )


def _check_worded_counts(data: Data, row: Row, nodes: int, arcs: int) -> None:
    """A title such as "4 nodes, 5 edges" or "Edges: 5". Nodes with no edge may be counted too."""
    text = " ".join(row.cells).lower()
    pattern = (
        r"(?P<count>\d{1,9}) (?P<what>%s)\b"
        if text[:1].isdigit()
        else r"\b(?P<what>%s)[ :=]+(?P<count>\d{1,9})\b"
    )
    for match in re.finditer(pattern % "nodes|vertices|edges|arcs", text):
        count = int(match["count"])
        if count < nodes if match["what"] in ("nodes", "vertices") else arcs not in (count, 2 * count):
            found = f"{counted(nodes, 'node')} in {counted(arcs, 'row')}"
            raise data.document.error(row.line, f"{quoted(match[0])} does not agree with the {found} below.")


def _is_like_data(row: Row, known: Mapping[str, int], shapes: set[str], width: int) -> bool:
    texts = [row.name(k) for k, text in enumerate(row.cells[:20]) if text]
    if len(texts) < 2 or not all(shape(text) in shapes for text in texts[:2]):
        return sum(text in known and not is_number(text) for text in texts) > 1 and is_number(texts[-1])
    familiar = sum(text in known for text in texts[:2])
    if len(texts) > 2 and is_number(texts[2]) and (familiar or shape(texts[0]) == shape(texts[1])):
        return True
    return familiar == 2 or (familiar == 1 and len(texts) in (2, width))


def fitting_size(sizes: tuple[int, ...], names: Collection[str], arcs: int) -> int | None:
    """The number of nodes that agrees with both the table and the numbers above it, if there is one."""
    numbers = [int(as_index(name)) for name in names if is_whole(as_index(name))]
    numbered = len(numbers) == len(names)

    def holds(n: int) -> bool:
        return n == len(names) or (numbered and n > len(names) and max(numbers) < n + (0 not in numbers))

    match sizes:
        case () | [_] if not sizes or (sizes[0] == arcs and not (numbered and max(numbers) >= arcs - 1)):
            return len(names)
        case [n] if holds(n):
            return n
        case [n, m] | [n, m, 0 | 1] if holds(n) and arcs in (m, 2 * m):
            return n
        case [rows, columns, m] if holds(max(rows, columns)) and m == arcs:
            return max(rows, columns)
        case [m, n] if n == len(names) and m == arcs:
            return n
        case [m] if m == arcs:
            return len(names)
    return None


def announced_nodes(data: Data, names: Mapping[str, int]) -> list[str]:
    """The nodes that a line of counts announces and no row names."""
    if not data.sizes:
        return []
    if (n := fitting_size(data.sizes, names, arcs := len(data.rows["data"]))) is None:
        raise InputError(
            f"Above the table stands {quoted(' '.join(map(str, data.sizes)))}, but it has "
            f"{counted(len(names), 'node')} in {counted(arcs, 'row')}. "
            "Correct the counts; or, if that line is an edge, give it its weight."
        )
    if n == len(names):
        return []
    check_counts(data.document, nodes=n)
    data.document.note(f"The first line announces {counted(n, 'node')}, so those with no edge are added.")
    numbers = {int(as_index(name)) for name in names}
    first = int(0 not in numbers)
    return [str(k) for k in range(first, first + n) if k not in numbers]
