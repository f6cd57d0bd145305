"""Text into rows of cells: the separator, quotation marks and comments."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from qsapviz.formats.cells.rows import PADDING, Row, trimmed
from qsapviz.formats.text.document import MAX_LINES, Document, check_counts
from qsapviz.formats.text.numerals import is_number
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES
from qsapviz.words.wording import quoted

MAX_COLUMNS = MAX_PROCESSES + 10
SPACE, WIDE_SPACE = " ", "  "
COMMENT_MARKS = ("#", "%", "//")
_ESCAPED = re.compile(r'(?<!\S)"(?:[^"\\]|\\.)*+"(?!\S)')
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
# A name such as (0, 0) is one cell, and so is the dictionary that NetworkX ends a line with.
TUPLE = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
#: R prints these beside and above a matrix.
R_LABEL = r"\[(?:\d+,|,\d+)\]"
_DICTIONARY = re.compile(r"""[\s,;|](\{\s*+(?:\}|['"\w][^:]*+:.*\}))\s*+$""")
_NETWORKX_ROW = re.compile(r"(\w++) (\w++) (\{(?:'\w++':.*)?\})")
_SPACED_CELL = {
    SPACE: re.compile(rf""""((?:[^"]|"")*+)"(?!\S)|({TUPLE}(?!\S)|'\w[^']*+'(?!\S)|\S+)"""),
    WIDE_SPACE: re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S++(?: \S++)*+)'),
}
_SENTENCE = re.compile(r"[^\W\d]{2}:? +\S")
_COMMA_CELL = re.compile(rf"(?:^|,)(\s*+{TUPLE}\s*+(?=,|$)|[^,]*+)")


def split_text(document: Document) -> tuple[Iterator[Row], str]:
    """The rows, produced as they are asked for, and the separator."""
    text = document.text
    check_counts(document, edges=text.count("}\n"))
    if (lines := text.count("\n")) > MAX_LINES:
        raise InputError(
            f"Too large: {lines:,} lines; the limit is {MAX_LINES:,} for a table, and {MAX_ARCS:,} arcs."
        )
    numbered = enumerate(text.split("\n"), 1)
    if hint := re.match(r'(?i)"?sep=([\t;|,])"?[ ;,]*\n', text):
        next(numbered)
    separator = hint[1] if hint else _find_separator(text)
    return _rows(document, numbered, separator), separator


def _sample(text: str) -> list[str]:
    """Some lines that have several cells, without whatever only looks like a separator."""
    lines = [match[0][:2000].strip() for match in itertools.islice(re.finditer(r"\S.*", text), 300)]
    sample = []
    for line in ([line for line in lines if not line.startswith(COMMENT_MARKS)] or lines)[-60:]:
        line = re.sub(rf"\{{.*\}}$|(?<![^\s,;|]){TUPLE}", "q", _QUOTED.sub("q", line))
        line = re.sub(r"(?<=\d)\s++(#|//).*", "", re.sub(R_LABEL, "q", line))
        line = re.sub(r"\s*+([,;|])\s*+", r"\1", line).rstrip(",;")
        if re.search(r"[\s,;|]", line):
            sample.append(line)
    return sample


def _without_sentences(lines: list[str]) -> list[str]:
    """The longest run of lines that are alike and end in a number, if it is outnumbered by a tool's other output."""

    def outline(line: str) -> tuple[int, ...] | None:
        marks = tuple(map(line.count, "\t;|,"))
        return (
            (*marks, 0 if any(marks) else len(line.split())) if re.search(r"[\s,;|][\d.]+$", line) else None
        )

    runs = [list(run) for key, run in itertools.groupby(lines, outline) if key]
    table = max(runs, key=len, default=[])
    sentences = [line for line in lines if line not in table and _SENTENCE.search(line)]
    return table if 1 < len(table) <= len(sentences) else lines


def _find_separator(text: str) -> str:
    lines = _without_sentences(_sample(text))
    if not lines:
        return next((mark for mark in ";,\t" if mark in text[:2000]), SPACE)
    having = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    enough = max(0.6 * max(having.values()), len(lines) / 2)
    separator = next((mark for mark, count in having.items() if count >= enough), SPACE)
    if (separator == "," and _commas_are_decimal(lines)) or (separator == "\t" and _tabs_only_align(lines)):
        return SPACE
    return WIDE_SPACE if separator == SPACE and _aligned_with_spaces_in_names(lines) else separator


def _commas_are_decimal(lines: list[str]) -> bool:
    rows = [line.split() for line in lines if "," in line]
    return all(len(row) > 2 and all(is_number(word) for word in row if "," in word) for row in rows)


def _tabs_only_align(lines: list[str]) -> bool:
    """Whether tabs and spaces were typed by hand to line up columns, so that both divide cells."""
    words, tabs = {len(line.split()) for line in lines}, {line.count("\t") for line in lines}
    if len(words) == 1 and len(tabs) > 1:
        return min(tabs) + 1 < min(words) or (words == {3} and len(lines) > 4)
    return words == {3} and tabs == {1} and all(map(is_number, lines[-1].split()[1:]))


def _aligned_with_spaces_in_names(lines: list[str]) -> bool:
    rows = [re.split(r"\s{2,}", line) for line in lines]
    width, count = Counter(map(len, rows)).most_common(1)[0]
    spaced = [cell.split() for row in rows if len(row) == width for cell in row if " " in cell]
    return (
        width > 1
        and count >= 0.75 * len(rows)
        and bool(spaced)
        and not any(all(map(is_number, words)) for words in spaced)
        and (width > 2 or {len(line.split()) for line in lines} != {3})
    )


def _rows(document: Document, numbered: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    """Most lines are plain words between separators, or NetworkX's, and take a short cut."""
    is_plain = re.compile(
        rf"\w[\w.+\-{re.escape(separator)}]*+" if separator != WIDE_SPACE else "(?!)"
    ).fullmatch
    gap = None if separator == SPACE else separator
    for line, text in numbered:
        if len(text) < MAX_COLUMNS and is_plain(text):
            yield Row(line, text.split(gap))
        elif gap is None and (match := _NETWORKX_ROW.fullmatch(text)):
            yield Row(line, list(match.groups()))
        elif trimmed(text) and any((row := _row(document, line, text, numbered, separator)).cells):
            yield row


def _row(
    document: Document, line: int, text: str, numbered: Iterator[tuple[int, str]], separator: str
) -> Row:
    """A line that may have a remark, quotation marks, tuples, or a dictionary at its end."""
    bare = trimmed(text)
    commented = bare.startswith(COMMENT_MARKS)
    if not commented:
        text = _without_remark(text, separator)
    if len(text) > MAX_COLUMNS and _is_too_wide(text, separator):
        raise InputError(f"Too large: line {line} is wider than the limit of {MAX_PROCESSES:,} processes.")
    last = []
    if bare[-1] == "}" and (dictionary := _dictionary_in(text)):
        text, last = text[: dictionary.start()].rstrip(",;| "), [dictionary[1]]
    if separator in _SPACED_CELL:
        cells = _spaced_cells(text, SPACE if last else separator)
    elif '"' in text and not commented:
        cells = _quoted_cells(document, line, text, numbered, separator)
        # A spreadsheet puts a comment with a comma in it between quotes.
        commented = cells[0].startswith(("# ", "% ", "// ")) and not any(cells[1:])
    else:
        parts = _COMMA_CELL.findall(text) if separator == "," and "(" in text else text.split(separator)
        cells = [cell.strip(PADDING) for cell in parts]
    return Row(line, cells + last, commented)


def _without_remark(text: str, separator: str) -> str:
    """``a,b,5`` for ``a,b,5 # measured``."""
    if ("#" not in text and "//" not in text) or '"' in text:
        return text
    edge = r"\s" if separator in _SPACED_CELL else re.escape(separator)
    return re.sub(rf"({edge} ?[-+]?[\d.,]++)\s++(?:#|//).*", r"\1", text)


def _dictionary_in(text: str) -> re.Match[str] | None:
    start = text.find("{")
    return _DICTIONARY.match(text, start - 1) if start > 0 else None


def _is_too_wide(text: str, separator: str) -> bool:
    if separator in _SPACED_CELL:
        return len(text.split(maxsplit=MAX_COLUMNS)) > MAX_COLUMNS
    return text.count(separator) > MAX_COLUMNS


def _with_doubled_quotes(cell: re.Match[str]) -> str:
    """Programs escape a quotation mark with a backslash, where spreadsheets double it."""
    return cell[0].replace('\\"', '""')


def _spaced_cells(text: str, separator: str) -> list[str]:
    if separator == SPACE and '"' not in text and "(" not in text and "'" not in text:
        return text.split()
    text = _ESCAPED.sub(_with_doubled_quotes, text) if '\\"' in text else text
    return [
        plain or trimmed(inner.replace('""', '"')) for inner, plain in _SPACED_CELL[separator].findall(text)
    ]


def _quoted_cells(
    document: Document, line: int, text: str, numbered: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """One row, which takes more lines from ``numbered`` while a quoted cell is open."""
    gap = re.escape(separator)
    # In "C:\","D:\" the backslashes end the cells and escape nothing.
    if '\\"' in text and not re.search(rf'\\"(?:{gap}|$)', text):
        text = re.sub(rf'(?<![^{gap}])"(?:[^"\\]|\\.)*+"(?![^{gap}])', _with_doubled_quotes, text)
    text = re.sub(rf'(?<!")" ++(?={gap}|$)', '"', text) if '" ' in text else text
    lines = itertools.chain([text], (more for _, more in itertools.islice(numbered, 100)))
    try:
        reader = csv.reader(
            (x + "\n" for x in lines), delimiter=separator, skipinitialspace=True, strict=True
        )
        return [trimmed(cell) for cell in next(reader)]
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is not closed properly"
        raise document.error(line, f"{cause}, in {quoted(text)}.") from None
