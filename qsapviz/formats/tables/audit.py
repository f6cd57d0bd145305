"""Whether reading a table as an edge list accounts for all of it.

Nearly any text has two columns. So the reading is refused if its names look like notation, if a line above
it looks like data, or if a declared count disagrees.
"""

import re
from collections.abc import Mapping

from qsapviz.formats.content.names import oddity, shape
from qsapviz.formats.content.network import check_counts
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.cells import SPREADSHEET_ERROR, Row
from qsapviz.formats.tables.margins import is_sizes
from qsapviz.formats.tables.table import Table, filled, name_in
from qsapviz.formats.wording import counted, listed, quoted
from qsapviz.model import InputError

_REMEDY = "Write one arc a row, as a,b,5, under the header from,to,flow; then any names are accepted."


def check_names(table: Table, lines: Mapping[str, int], sources: set[str], targets: set[str]) -> None:
    """``lines`` has the first line of each name."""
    document = table.document
    for name, line in () if table.exact else lines.items():
        if cause := oddity(name):
            raise document.error(line, f"{quoted(name)} {cause}, so this is not a plain edge list. {_REMEDY}")
    if "-1" in lines and all(is_whole(name) for name in lines if name != "-1") and not table.exact:
        raise document.error(lines["-1"], f"'-1' marks something, and is no name among the others. {_REMEDY}")
    if document.answer("layout"):
        return
    if len(targets) < 3 and all(re.fullmatch(r".+ \([\w ]+\) .+", name) for name in sources):
        raise InputError(
            "This seems to be Cytoscape's table of edges, which has no ends. Export the network as GraphML."
        )
    if len(lines) == 2 * len(table.rows) > 4:
        document.warn("No two arcs share a process, so this may not be a graph at all.")
    shared = len(sources & targets)
    if shared and (4 * shared > len(lines) or not all("." in name for name in sources & targets)):
        return
    for column, other in ((targets, sources), (sources, targets)):
        if all(is_number(name) and name[-1].isdigit() for name in column) and (
            not any(map(is_number, other)) or any("." in as_index(name) for name in column)
        ):
            name = min(column, key=lines.__getitem__)
            raise document.error(
                lines[name],
                f"{quoted(name)} and the numbers below it look like values, not like the ends of arcs. "
                f"Costs of processes go in the execution table. If these are arcs, say so with "
                f"{document.flag('layout')} edges, or add the header from,to.",
            )


def check_strays(table: Table, lines: Mapping[str, int]) -> None:
    """Under any header: a formula's error is no name, and a word among many numbers is suspect."""
    words = [name for name in lines if not is_whole(as_index(name))]
    for name in filter(SPREADSHEET_ERROR.fullmatch, words):
        raise table.document.error(
            lines[name], f"{quoted(name)} is a spreadsheet's error, where a name should be."
        )
    if 0 < 5 * len(words) < len(lines) and len(words) < 4:
        table.document.warn(f"The nodes are numbers, except for {listed(words)}.")


def names_above(table: Table, known: Mapping[str, int], arcs: int) -> dict[str, int]:
    """The nodes that are listed one a line above the edges. Any other line there must be no data."""
    singles = [row for row in table.above if sum(map(bool, row.cells)) == 1]
    names = {name_in(row, next(k for k, x in enumerate(row.cells) if x)): row.line for row in singles}
    counts = len(table.sizes) < 4 and _fitting_size(table.sizes, known, arcs) is not None
    repeated = [name for name in names if name in known and not (counts and is_whole(name))]
    if len(repeated) > 1 or (repeated and not is_whole(repeated[0])):
        shapes = set(map(shape, known))
        names = {name: line for name, line in names.items() if shape(name) in shapes}
        table.above = [row for row in table.above if row.line not in names.values()]
        table.sizes = tuple(int(x) for row in table.above if is_sizes(row) for x in row.cells if x)
    else:
        names = {}
    title = [row for row in table.above if not is_sizes(row)]
    shapes = set(map(shape, known)) if title else set()
    width = 0 if table.spaced else filled(table.rows[0])
    for row in title:
        _check_worded_counts(table, row, len(known), arcs)
    listing = [row for row in title if name_in(row, 0) in known]
    for row in (row for row in title if _is_like_data(row, known, shapes, width) or row in listing[1:]):
        raise table.document.error(
            row.line,
            f"{quoted(' '.join(row.cells).strip())} looks like data, but does not fit the table that starts in "
            f"{table.document.line_word.lower()} {table.rows[0].line}. If it is a remark, start it with #.",
        )
    return names


def _check_worded_counts(table: Table, row: Row, nodes: int, arcs: int) -> None:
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
            raise table.document.error(row.line, f"{quoted(match[0])} does not agree with the {found} below.")


def _is_like_data(row: Row, known: Mapping[str, int], shapes: set[str], width: int) -> bool:
    texts = [name_in(row, k) for k, text in enumerate(row.cells[:20]) if text]
    if len(texts) < 2 or not all(shape(text) in shapes for text in texts[:2]):
        return sum(text in known and not is_number(text) for text in texts) > 1 and is_number(texts[-1])
    familiar = sum(text in known for text in texts[:2])
    if len(texts) > 2 and is_number(texts[2]) and (familiar or shape(texts[0]) == shape(texts[1])):
        return True
    return familiar == 2 or (familiar == 1 and len(texts) in (2, width))


def _fitting_size(sizes: tuple[int, ...], names: Mapping[str, int], arcs: int) -> int | None:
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


def announced_nodes(table: Table, names: Mapping[str, int], arcs: int) -> list[str]:
    """The nodes that a line of counts announces and no row names."""
    if not table.sizes:
        return []
    if (n := _fitting_size(table.sizes, names, arcs)) is None:
        raise InputError(
            f"Above the table stands {quoted(' '.join(map(str, table.sizes)))}, but it has "
            f"{counted(len(names), 'node')} in {counted(arcs, 'row')}. "
            "Correct the counts; or, if that line is an edge, give it its weight."
        )
    if n == len(names):
        return []
    check_counts(table.document, nodes=n)
    table.document.note(f"The first line announces {counted(n, 'node')}, so those with no edge are added.")
    numbers = {int(as_index(name)) for name in names}
    first = int(0 not in numbers)
    return [str(k) for k in range(first, first + n) if k not in numbers]
