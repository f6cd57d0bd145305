"""Tables with one edge a row. A long ``i j value`` table is one of these."""

import re
from collections import Counter

from qsapviz.formats.content.attributes import FLOW_WORDS, LENGTH_WORDS, rank
from qsapviz.formats.content.network import Edge, Network, check_counts
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.spreadsheet import without_guard
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import edge_columns, end_columns
from qsapviz.formats.tables.table import Table, cell, filled, name_in
from qsapviz.formats.wording import counted, listed, quoted

_HEADER = {"yes": "headings", "no": "data"}
_ONLY_WEIGHTS = ("flow", "weight", "value", "volume", "cost", "distance", "length")
_DICTIONARY_ITEM = re.compile(r"'([^']+)': (?:np\.\w+\()?'?([^,'})]*)")


def read_edge_list(table: Table) -> Network:
    document, rows = table.document, table.rows
    header = rows[0] if _has_header(table) else None
    body = [row for row in rows[1:] if row.cells != header.cells] if header else rows
    source, target = edge_columns(header.cells) if header else (0, 1)
    titles = _titles(header, body)
    if header and not end_columns(header.cells) and titles[target].casefold() in _ONLY_WEIGHTS:
        raise document.error(
            header.line,
            f"{quoted(titles[target])} is a weight, so the source or the target column is missing.",
        )
    if header:
        document.note(
            f"An edge list: each row goes from {quoted(titles[source])} to {quoted(titles[target])}."
        )
    else:
        document.note("An edge list with no header: each row goes from column 1 to column 2.")
    if not body:
        raise document.error(rows[0].line, "no rows follow the header.")

    texts = (text for row in body for text in row.cells)
    if not header and len(titles) > 2 and not any(is_number(text) or text[:1] == "{" for text in texts):
        raise document.error(
            body[0].line,
            "this is neither an edge list nor a matrix: it has no number, and no header like from,to.",
        )

    others = [(k, title) for k, title in enumerate(titles) if k not in (source, target)]
    edges, lone = [], []
    for row in body:
        a, b = name_in(row, source), name_in(row, target)
        if len(row.cells) > len(titles):
            _check_surplus(table, row, len(titles))
        if a and b:
            edges.append((a, b, _values(row, others), row.line))
        elif sum(map(bool, row.cells)) == 1 and (a or filled(row) == 1):
            lone.append(row)
        else:
            raise document.error(row.line, f"the {'target' if a else 'source'} is missing.")
    if not edges:
        raise document.error(
            body[0].line, f"{quoted(' '.join(body[0].cells))} is not an edge: a row needs at least two cells."
        )

    lines: dict[str, int] = {}
    for a, b, _, line in edges:
        lines.setdefault(a, line)
        lines.setdefault(b, line)
    lines |= _lone_nodes(table, lone, lines, edges[-1][3])
    network, index = _nodes(table, lines)
    network.edges = [Edge(index[a], index[b], values, line) for a, b, values, line in edges]
    return network


def _has_header(table: Table) -> bool:
    document, first, rest = table.document, table.rows[0], table.rows[1:1000]
    if document.answer("header"):
        return document.choose("header", "The first row holds", _HEADER, "") == "yes"
    ends = end_columns(first.cells)
    names = {cell(row, k) for row in rest if row.cells != first.cells for k in ends or (0, 1)} - {""}
    if any(rank(text, FLOW_WORDS + LENGTH_WORDS) is not None for text in first.cells[2:]) and not any(
        map(is_number, first.cells)
    ):
        return True
    if _may_be_counts(first, len(table.rows) - 1, names):
        question = f"{document.line_word} {first.line} could be an edge, or the numbers of nodes and edges."
        return document.ask("header", question, {"yes": "the counts", "no": "an edge"}) == "yes"
    if any(cell(first, k) in names for k in ends or (0, 1)) or any(map(is_number, first.cells)):
        return False
    mistyped_weight = re.match(r"\W?\d", cell(first, 2))
    numeric = [k for k in range(min(filled(first), 50)) if all(is_number(cell(row, k)) for row in rest[:20])]
    if not mistyped_weight and ((ends and filled(first) > 2) or (rest and numeric)):
        return True
    # Words above rows of words: only their spelling can say that they are headings, and "Task A" does not.
    headings = ends and not any(name[:-1] == first.cells[ends[0]][:-1] != "" for name in names)
    return document.choose("header", "The first row holds", _HEADER, "yes" if headings else "no") == "yes"


def _may_be_counts(row: Row, rows_below: int, names: set[str]) -> bool:
    if filled(row) != 2 or not all(map(is_whole, row.cells[:2])):
        return False
    return int(row.cells[1]) == rows_below > 2 and int(row.cells[0]) >= len(names)


def _titles(header: Row | None, body: list[Row]) -> list[str]:
    width = max(filled(header) if header else Counter(map(filled, body[:1000])).most_common(1)[0][0], 2)
    if not header and width == 2:
        width = min(3, max(map(filled, body)))
    titles: list[str] = []
    for k in range(max(width, 2)):
        title = name_in(header, k) if header else ""
        if title in titles:
            title = f"{title} (column {k + 1})"
        titles.append(title or ("unnamed " if header else "") + f"column {k + 1}")
    return titles


def _check_surplus(table: Table, row: Row, width: int) -> None:
    surplus = [text for text in row.cells[width:] if text]
    if any(map(is_number, surplus)):
        hint = " A decimal comma or a name with a comma needs quotes." if table.separator == "," else ""
        hint = hint or (" A name with a space needs quotes." if table.separator == " " else "")
        raise table.document.error(
            row.line, f"{filled(row)} cells, where the table has {width} columns.{hint}"
        )
    if surplus:
        table.document.note(f"Text to the right of column {width} is not used.")


def _values(row: Row, others: list[tuple[int, str]]) -> dict[str, str]:
    if row.cells[-1].startswith(("{'", "{}")) and len(row.cells) == 3:
        return dict(_DICTIONARY_ITEM.findall(row.cells[-1]))
    return {title: cell(row, k) for k, title in others}


def _lone_nodes(table: Table, rows: list[Row], known: dict[str, int], last_edge: int) -> dict[str, int]:
    """Rows of one cell name nodes without edges; below the table, a longer phrase is a footnote."""
    document, lone = table.document, {}
    most_words = max(name.count(" ") for name in known)
    for row in rows:
        name = without_guard(next(text for text in row.cells if text))
        if name.count(" ") <= most_words and (is_number(name) or not all(map(is_whole, known))):
            lone[name] = row.line
        elif row.line > last_edge:
            document.note(f"Skipped {quoted(name)} below the table.")
        else:
            raise document.error(
                row.line, f"{quoted(name)} is not an edge: a row needs a source and a target."
            )
    if lone:
        document.note(f"A row with a single name is a node with no edge of its own: {listed(lone)}.")
    return {name: line for name, line in lone.items() if name not in known}


def _nodes(table: Table, lines: dict[str, int]) -> tuple[Network, dict[str, int]]:
    """Nodes in order of appearance, or of number where they are all numbers."""
    document = table.document
    check_counts(document, nodes=len(lines))
    network = Network(document, table.separator)
    keys = {name: as_index(name) for name in lines}
    if not all(map(is_whole, keys.values())):
        return network, {name: network.mention(name, line) for name, line in lines.items()}
    numbers = set(keys.values())
    if table.sizes and len(numbers) < (n := table.sizes[0]):
        check_counts(document, nodes=n)
        first = 0 if "0" in numbers else 1
        if numbers <= (announced := {str(k) for k in range(first, first + n)}):
            document.note(f"The first line announces {counted(n, 'node')}, so those with no edge are added.")
            numbers = announced
    for key in sorted(numbers, key=lambda key: (int(key), key)):
        network.mention(key, lines.get(key, 1))
    return network, {name: network.index[key] for name, key in keys.items()}
