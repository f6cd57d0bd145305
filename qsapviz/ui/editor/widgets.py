"""Small pieces that the sections share."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from qsapviz.views.editor.tables import COLUMNS, ROWS


def kept(key: str, default: object) -> dict[str, Any]:
    """Arguments for a widget whose value survives a visit to another section or page."""
    st.session_state.setdefault(key, default)
    return {"key": key, "persist_state": "session"}


def page_start(label: str, count: int, size: int, key: str, names: Sequence[str] | None = None) -> int:
    """The first of the ``size`` rows or columns to show; asks only if they do not all fit."""
    if count <= size:
        return 0

    def title(start: int) -> str:
        last = min(start + size, count) - 1
        return f"{start + 1:,} to {last + 1:,}" + (f": {names[start]} to {names[last]}" if names else "")

    return st.selectbox(label, range(0, count, size), format_func=title, key=f"{key}-{count}", width=260)


def window(rows: Sequence[str], columns: Sequence[str], key: str) -> tuple[int, int]:
    """Where the shown part of a table starts."""
    return (
        page_start("Rows", len(rows), ROWS, f"{key}-rows", rows),
        page_start("Columns", len(columns), COLUMNS, f"{key}-columns", columns),
    )
