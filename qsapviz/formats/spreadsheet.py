"""Keeping names as text in files that a spreadsheet will open."""

import re

_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r\n])")


def spreadsheet_safe(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def without_guard(text: str) -> str:
    """Undo ``spreadsheet_safe``."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def with_byte_order_mark(text: str) -> str:
    """Excel takes a CSV file for UTF-8 only if it starts with the mark. Plain ASCII needs none."""
    return text if text.isascii() else "\ufeff" + text
