"""Dictionaries that are tables: the shapes in which pandas writes one, and equally long columns."""

from typing import Any

from qsapviz.formats.cells.table import Table, table_of_values
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.values import text_of

_MATRIX_KEYS = {"matrix": "its sources", "columns": "its targets, as pandas writes by default"}
_TABLE_KEYS = {"edges": "its rows", "columns": "its columns, as pandas writes by default"}


def table_in(document: Document, data: dict[Any, Any]) -> Table | None:
    """None if the dictionary has none of these shapes."""
    if isinstance(data.get("schema"), dict) and isinstance(records := data.get("data"), list):
        return _of_split(document, *_split(records)) if _are_all(records, dict) else None
    if {"columns", "data"} <= data.keys() <= {"columns", "data", "index"}:
        parts = [data["columns"], data.get("index", []), data["data"]]
        return _of_split(document, *parts) if _are_all(parts, list) and _are_all(parts[2], list) else None
    if _names_ends(list(data)) and (table := _of_columns(document, data)) is not None:
        return table
    return _of_two_levels(document, data) if document.holds_graph and _has_two_levels(data) else None


def _are_all(values: list[Any], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _names_ends(keys: list[Any]) -> bool:
    return end_columns(list(map(text_of, keys))) is not None


def _of_columns(document: Document, data: dict[Any, Any]) -> Table | None:
    """``{"from": ["a", "b"], "to": ["b", "c"]}``, or the one row ``{"from": "a", "to": "b"}``."""
    keys, columns = list(data), list(data.values())
    if not any(isinstance(x, dict | list) for x in columns):
        return table_of_values(document, [columns], keys)
    if not _are_all(columns, list) or len(set(map(len, columns))) > 1:
        return None
    # Nodes may be called source and sink too, but then they are among the neighbours.
    if set(map(text_of, keys)) & {text_of(x) for column in columns for x in column}:
        return None
    return table_of_values(document, zip(*columns, strict=True), keys)


def _has_two_levels(data: dict[Any, Any]) -> bool:
    """Whether every key has a dictionary of scalars, and these all have the same keys."""
    inner = list(data.values())
    if not all(isinstance(x, dict) and x and x.keys() == inner[0].keys() for x in inner):
        return False
    return not any(isinstance(value, dict) for x in inner for value in x.values())


def _of_two_levels(document: Document, data: dict[Any, Any]) -> Table | None:
    """One level of keys is the rows and the other the columns. Where nothing shows which, the user is asked."""
    keys, labels = list(data), list(next(iter(data.values())))
    rows = [[x[label] for label in labels] for x in data.values()]
    if _names_ends(labels) and not set(keys) & set(labels):
        return _of_split(document, labels, [], rows)
    if len(keys) < 2:
        return None
    if set(keys) == set(labels):
        is_symmetric = all(data[a][b] == data[b][a] for a in keys for b in keys)
        question = "What are the outer keys of this matrix?"
        if is_symmetric or document.ask("layout", question, _MATRIX_KEYS) == "matrix":
            return _of_split(document, labels, keys, rows)
        return _of_split(document, keys, labels, _turned(rows))
    if not (_names_ends(keys) or (_are_row_numbers(labels) and (len(labels) > 1 or _are_row_numbers(keys)))):
        return None
    may_be_rows = _are_row_numbers(keys) and len(labels) < 4
    if (
        may_be_rows
        and document.ask("layout", "What are the outer keys of this table?", _TABLE_KEYS) == "edges"
    ):
        return _of_split(document, labels, [], rows)
    return _of_split(document, keys, [], _turned(rows))


def _turned(rows: list[list[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _are_row_numbers(labels: list[Any]) -> bool:
    return list(map(text_of, labels)) == list(map(str, range(len(labels))))


def _split(records: list[dict[Any, Any]]) -> tuple[list[Any], list[Any], list[list[Any]]]:
    heads = [key for key in (records[0] if records else ()) if key != "index"]
    return heads, [x.get("index") for x in records], [[x.get(key) for key in heads] for x in records]


def _of_split(document: Document, heads: list[Any], sides: list[Any], rows: list[list[Any]]) -> Table:
    is_matrix = set(map(text_of, sides)) == set(map(text_of, heads))
    if len(sides) == len(rows) and (is_matrix or not _are_row_numbers(sides)):
        return table_of_values(
            document, ([x, *row] for x, row in zip(sides, rows, strict=True)), ["", *heads]
        )
    return table_of_values(document, rows, [] if _are_row_numbers(heads) else heads)
