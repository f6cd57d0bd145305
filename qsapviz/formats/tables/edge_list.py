"""Tables with one edge a row. A long ``i j value`` table is one of these."""

import re
from collections import Counter
from collections.abc import Iterator

from qsapviz.formats.content.meaning import is_run
from qsapviz.formats.content.names import composed
from qsapviz.formats.content.network import Edge, Network, check_counts
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.literal import parse_literal
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, is_zero
from qsapviz.formats.files.values import attributes_of
from qsapviz.formats.spreadsheet import without_guard
from qsapviz.formats.tables.audit import announced_nodes, check_names, check_strays, names_above
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.columns import Ends, find_ends
from qsapviz.formats.tables.first_row import take_header
from qsapviz.formats.tables.margins import drop_end_mark, report_title
from qsapviz.formats.tables.table import Table, cell, filled, name_in
from qsapviz.formats.wording import listed, quoted
from qsapviz.model.limits import MAX_ARCS

_SECTION = re.compile(r"(?i)[\[*]?(?:nodes|vertices|edges|arcs|links)[\]:]?")
_ONE_ATTRIBUTE = re.compile(r"\{'(\w+)': ([-+\d.e]+)\}")


def read_edge_list(table: Table) -> Network:
    document = table.document
    drop_end_mark(table, "0")
    header = take_header(table)
    titles = _titles(header, table.rows)
    ends, vouched = find_ends(table, header, table.rows, titles)
    source, target = (quoted(titles[k]) if header else titles[k] for k in ends)
    document.note(f"An edge list{' with no header' * (not header)}: each row goes from {source} to {target}.")
    texts = (text for row in table.rows for text in row.cells)
    if not header and not vouched and len(titles) > 2 and ends == (0, 1) and not any(map(_is_datum, texts)):
        raise document.error(
            table.rows[0].line,
            "this is neither an edge list nor a matrix: it has no number, and no header like from,to. If each "
            f"row is a node and its neighbours, say so with {document.flag('layout')} adjacency.",
        )

    rows, lone = _edges_and_lone_rows(table, ends, len(titles))
    _count_arcs(document, rows, [k for k in range(len(titles)) if k not in ends])
    first_lines: dict[str, int] = {}
    for row in rows:
        first_lines.setdefault(row.cells[ends[0]], row.line)
        first_lines.setdefault(row.cells[ends[1]], row.line)
    names = _names(list(first_lines))
    lines: dict[str, int] = {}
    for text, line in first_lines.items():
        lines.setdefault(names[text], line)
    check_counts(document, nodes=len(lines))
    lines = names_above(table, lines, len(rows)) | lines
    lines |= _lone_nodes(table, lone, lines, rows[-1].line)
    check_strays(table, lines)
    if not vouched:
        check_names(table, lines, *({names[row.cells[k]] for row in rows} for k in ends))
    lines |= dict.fromkeys(announced_nodes(table, lines, len(rows)), 1)
    report_title(table)

    network, index = _nodes(table, lines)
    place = {text: index[name] for text, name in names.items()}
    others = [(k, title) for k, title in enumerate(titles) if k not in ends]
    if min(ends) > 0 and titles[0] == "column 1" and is_run([row.cells[0] for row in rows[:200]]):
        others[0] = 0, "index in column 1"
    network.edges = [
        Edge(place[row.cells[ends[0]]], place[row.cells[ends[1]]], values, row.line)
        for row, values in zip(rows, _values(document, rows, others), strict=True)
    ]
    if any(_is_dictionary(row.cells[-1]) for row in rows[:1]) and len(others) == 1:
        network.separator = None
    return network


def _is_dictionary(text: str) -> bool:
    return text[:1] == "{" and text[-1] == "}"


def _is_datum(text: str) -> bool:
    return text[:1] == "{" or any(map(str.isdigit, text[:1] + text.rpartition("=")[2][:1])) or is_number(text)


def _titles(header: Row | None, body: list[Row]) -> list[str]:
    width = max(filled(header) if header else Counter(map(filled, body[:1000])).most_common(1)[0][0], 2)
    if not header and width == 2:
        width = min(3, max(map(filled, body)))
    titles: dict[str, None] = {}
    for k in range(max(width, 2)):
        title = name_in(header, k) if header else ""
        if header and title in (str(k), str(k - 1)):
            title = f"column {k + 1}"
        elif title in titles:
            title = f"{title} (column {k + 1})"
        titles[title or ("unnamed " if header else "") + f"column {k + 1}"] = None
    return list(titles)


def _edges_and_lone_rows(table: Table, ends: Ends, width: int) -> tuple[list[Row], list[Row]]:
    edges, lone = [], []
    for row in table.rows:
        cells = row.cells
        if len(cells) > width:
            _check_surplus(table, row, width)
        elif len(cells) < width:
            cells += [""] * (width - len(cells))
        if cells[ends[0]] and cells[ends[1]]:
            edges.append(row)
        elif sum(map(bool, cells)) == 1 and (cells[ends[0]] or cells[0]):
            lone.append(row)
        else:
            raise table.document.error(
                row.line, f"the {'target' if cells[ends[0]] else 'source'} is missing."
            )
    if not edges:
        first = table.rows[0]
        cause = f"{quoted(' '.join(first.cells).strip())} is not an edge: a row needs at least two cells."
        raise table.document.error(first.line, cause)
    return edges, lone


def _count_arcs(document: Document, rows: list[Row], others: list[int]) -> None:
    """A row with no zero is an arc whichever column is the flow, so too many are refused before that is known."""
    for k in others if len(rows) > MAX_ARCS else ():
        if zeros := set(filter(is_zero, {row.cells[k] for row in rows})):
            rows = [row for row in rows if row.cells[k] not in zeros]
    check_counts(document, edges=len(rows))


def _check_surplus(table: Table, row: Row, width: int) -> None:
    surplus = [text for text in row.cells[width:] if text]
    if any(is_number(text) or _is_dictionary(text) for text in surplus):
        hint = " A decimal comma or a name with a comma needs quotes." if table.separator == "," else ""
        hint = hint or (" A name with a space needs quotes." if table.separator == " " else "")
        raise table.document.error(
            row.line, f"{filled(row)} cells, where the table has {width} columns.{hint}"
        )
    if surplus:
        table.document.leave_out(f"Text to the right of column {width} is not used.")


def _names(texts: list[str]) -> dict[str, str]:
    """The name that each cell stands for."""
    if all(len(text) > 2 and text[0] == text[-1] == "'" for text in texts):
        return {text: composed(text[1:-1]) for text in texts}
    return {text: composed(without_guard(str(text))) for text in texts}


def _values(document: Document, rows: list[Row], others: list[tuple[int, str]]) -> Iterator[dict[str, str]]:
    for row in rows:
        values = {title: row.cells[k] for k, title in others}
        if others and _is_dictionary(text := row.cells[others[-1][0]]):
            if (
                others[0][0] == 2
                and len(others) > 1
                and others[0][1] == "column 3"
                and not is_number(cell(row, 2))
            ):
                raise document.error(
                    row.line,
                    "more than two names stand before the attributes. A name with a space needs quotes.",
                )
            del values[others[-1][1]]
            values |= attributes_in(document, text, row.line)
        yield values


def attributes_in(document: Document, text: str, line: int) -> dict[str, str]:
    """The attributes in a dictionary as NetworkX writes it."""
    if simple := _ONE_ATTRIBUTE.fullmatch(text):
        return {simple[1]: simple[2]}
    record = parse_literal(text, lambda _, cause: document.error(line, cause))
    if not isinstance(record, dict):
        raise document.error(line, f"{quoted(text)} is not a dictionary of attributes.")
    return attributes_of(record)


def _lone_nodes(table: Table, rows: list[Row], known: dict[str, int], last_edge: int) -> dict[str, int]:
    """Rows of one cell name nodes without edges; below the table, a longer phrase is a footnote."""
    document, lone = table.document, {}
    most_words = max(name.count(" ") for name in known)
    numbered, wordy = all(map(is_whole, known)), not any(map(is_number, known))
    for row in rows:
        name = name_in(row, next(k for k, text in enumerate(row.cells) if text))
        if _SECTION.fullmatch(name) and name not in known:
            document.leave_out(f"Skipped the heading {quoted(name)}.")
        elif name.count(" ") <= most_words and not (wordy if is_number(name) else numbered):
            lone[name] = row.line
        elif row.line > last_edge:
            document.leave_out(f"Skipped {quoted(name)} below the table.")
        else:
            raise document.error(
                row.line, f"{quoted(name)} is not an edge: a row needs a source and a target."
            )
    if lone:
        document.note(f"A row with a single name is a node with no edge of its own: {listed(lone)}.")
    return {name: line for name, line in lone.items() if name not in known}


def _nodes(table: Table, lines: dict[str, int]) -> tuple[Network, dict[str, int]]:
    """Nodes in order of appearance, or of number where they are all numbers."""
    network = Network(table.document, table.separator, open_ended=True)
    keys = {name: as_index(name) for name in lines}
    if not all(map(is_whole, keys.values())):
        return network, {name: network.mention(name, line) for name, line in lines.items()}
    for key in sorted(set(keys.values()), key=lambda key: (int(key), key)):
        network.mention(key, lines.get(key, 1))
    return network, {name: network.index[key] for name, key in keys.items()}
