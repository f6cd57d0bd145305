"""Tables with a row for each node: adjacency lists, and project plans that list each task's predecessors."""

import re

from qsapviz.formats.content.meaning import FLOW_WORDS, rank, words_of
from qsapviz.formats.content.names import composed, oddity
from qsapviz.formats.content.network import Network
from qsapviz.formats.files.numerals import is_number, is_whole, is_zero
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.tables.margins import is_staircase, report_title
from qsapviz.formats.tables.table import BLANKS, Table, cell, filled, name_in
from qsapviz.formats.wording import quoted
from qsapviz.model.limits import MAX_PROCESSES

ADJACENCY = "an adjacency list: a node, then its neighbours"
EDGES = "an edge list, one row for each edge"
_NOBODY = BLANKS | {"none", "None", "NONE", "n/a", "N/A", "NA", "[]"}
# MS Project adds the kind of a dependency and its lag, as in 3FS+2 days.
_LINK_KIND = re.compile(r"(?<=\d)(?:FS|SS|FF|SF)(?:\s*[-+].*)?$")


def is_adjacency(table: Table, layout: str | None) -> bool:
    """Whether each row is a node and its neighbours. Where an edge list fits as well, the user is asked."""
    if layout is not None or table.headed is not None or table.listed or len(table.rows) > MAX_PROCESSES + 1:
        return layout == "adjacency"
    heads = [row.cells[0] for row in table.rows]
    known = set(heads)
    if (
        len(known) < len(heads)
        or len(heads) < 2
        or "" in known
        or end_columns(table.rows[0].cells)
        or plan_columns(table)
    ):
        return False
    lists = [row.cells[1 : filled(row)] for row in table.rows]
    sizes, listed = set(map(len, lists)), {name for names in lists for name in names}
    numbers = set(map(is_whole, known | listed))
    if max(sizes) < 2 or "" in listed or any(len(set(names)) < len(names) for names in lists):
        return False
    closed = listed <= known
    if any(is_number(name) and not is_whole(name) for name in listed):
        return False
    if not closed and (len(numbers) > 1 or any(map(oddity, listed))):
        return False
    if is_staircase(table.rows) and all(is_zero(row.cells[filled(row) - 1]) for row in table.rows):
        return False
    # An edge list has no reason to give a row of its own to a node that has edges.
    named_twice = any(not names and head in listed for head, names in zip(heads[1:], lists[1:], strict=True))
    if closed and (named_twice or numbers == {False} or (len(sizes - {0}) > 1 and max(sizes) > 2)):
        return True
    if len(sizes - {0}) == 1 and not (closed and max(sizes) > 2):
        if closed and len(heads) > 3:
            table.document.warn(
                f"The rows could also be {ADJACENCY}. If so, say so ({table.document.flag('layout')} adjacency)."
            )
        return False
    # A title or a line of counts makes a table ragged too.
    if (
        len({len(names) for names in lists[1:]}) == 1
        and not closed
        and (len(lists[0]) < len(lists[1]) or (len(heads) > 3 and False in numbers))
    ):
        return False
    if 2 * len(known & listed) < len(known) - 1:
        return False
    if numbers == {False} and all(re.fullmatch(r"[^\W\d]|[^\W\d]+\d+", name) for name in known | listed):
        return True
    other = {"matrix": "a square matrix"} if sizes == {len(heads) - 1} else {"edges": EDGES}
    question = "Each row may be a node and its neighbours."
    return table.document.ask("layout", question, {"adjacency": ADJACENCY} | other) == "adjacency"


def read_adjacency(table: Table) -> Network:
    document = table.document
    document.read_as = "an adjacency list"
    network = Network(document, open_ended=True)
    for row in table.rows:
        network.mention(name_in(row, 0), row.line)
    for row in table.rows:
        for k in range(1, len(row.cells)):
            if row.cells[k]:
                network.link(name_in(row, 0), name_in(row, k), {}, row.line)
    network.sort_if_numbered()
    document.note("Each row is a node, and then the nodes that its arcs go to.")
    return network


def plan_columns(table: Table) -> tuple[int, bool] | None:
    """The column that lists other rows' nodes, and whether those come before the row's own."""
    header, body = table.rows[0], table.rows[1:1000]
    found = list_column(header.cells)
    if found is None or table.document.answer("from_column"):
        return None
    k, before = found
    if any(header.cells[k] in row.cells or header.cells[k == 0] in row.cells for row in body):
        return None
    has_lists = any(cell(row, k) in _NOBODY or re.search("[,; ]", cell(row, k)) for row in body)
    # Without lists, such a heading over the first column is that of an edge list's sources.
    return found if has_lists or (before and k) or any(filled(row) > filled(header) for row in body) else None


def read_plan(table: Table, column: int, before: bool) -> Network:
    document, (header, *rows) = table.document, table.rows
    document.read_as = "a list of tasks"
    width = filled(header)
    # A list in the last column may have been split at its commas.
    texts = [",".join(row.cells[column : column + 1 if column < width - 1 else None]) for row in rows]
    words = {word for text in texts for word in (*_split(text, set()), *text.split())}
    key = max(
        (k for k in range(width) if k != column), key=lambda k: len(words & {name_in(row, k) for row in rows})
    )
    label = next((k for k in range(width) if k != key and _is_name(header, rows, k, key)), None)
    others = {
        k: name_in(header, k) or f"column {k + 1}" for k in range(width) if k not in (key, column, label)
    }
    of_edges = {k for k, title in others.items() if rank(title, FLOW_WORDS[:11]) is not None}
    repeats = len({name_in(row, key) for row in rows}) < len(rows)
    if not repeats and any(
        text in _NOBODY and cell(row, k) for k in of_edges for row, text in zip(rows, texts, strict=True)
    ):
        of_edges = set()

    network = Network(document, table.separator)
    for row in rows:
        if column < width - 1 and filled(row) > width:
            raise document.error(
                row.line, f"{filled(row)} cells, where the header has {width}. A list needs quotes."
            )
        node = network.nodes[network.mention(name_in(row, key), row.line)]
        node.label = "" if label is None else name_in(row, label)
        node.values = {
            title: cell(row, k) for k, title in others.items() if k not in of_edges and not repeats
        }
    known = set(network.index)
    # A plan has a row for every task, so another name is a slip; pairs of task and predecessor do not.
    complete = any(text.strip(",") in _NOBODY for text in texts) and before
    for row, text in zip(rows, texts, strict=True):
        values = {title: cell(row, k) for k, title in others.items() if k in of_edges or repeats}
        for other in _split(text, known):
            if complete and other not in known:
                raise document.error(row.line, f"{quoted(other)} is listed, but has no row of its own.")
            own = name_in(row, key)
            network.link(*((other, own) if before else (own, other)), values, row.line)
    report_title(table)
    way = "from the nodes under {} to the row's own" if before else "from the row's node to those under {}"
    document.note(f"Arcs go {way.format(quoted(header.cells[column]))}.")
    return network


def _is_name(header: Row, rows: list[Row], k: int, key: int) -> bool:
    """Whether the column names tasks that the lists refer to by number."""
    is_titled = bool({"name", "task", "activity", "label"}.intersection(words_of(header.cells[k])))
    return is_titled and all(is_whole(cell(row, key)) and not is_number(cell(row, k)) for row in rows)


def _split(text: str, known: set[str]) -> list[str]:
    text = composed(text.strip(", "))
    if text in known:
        return [text]
    if text in _NOBODY:
        return []
    names = []
    for part in re.split("[,;|]", text.removeprefix("[").removesuffix("]")):
        part = _LINK_KIND.sub("", part.strip(" '\""))
        words = part.split()
        several = part not in known and (any(word in known for word in words) or all(map(is_whole, words)))
        names += words if several else [part]
    return names
