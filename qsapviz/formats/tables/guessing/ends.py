"""Which columns of an edge list hold the ends of its arcs."""

from qsapviz.formats.tables.applying import ends_in
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.columns import ONLY_WEIGHTS, Column
from qsapviz.formats.tables.guessing.questions.ends import Columns
from qsapviz.formats.tables.guessing.questions.row_labels import FirstColumn
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.numerals import is_number
from qsapviz.model import InputError
from qsapviz.words.wording import listed, quoted


def find_ends(body: Body, headed: bool, titles: list[str]) -> dict[int, str]:
    """The roles of the two columns, or of the one that holds both ends."""
    document, row = body.document, next((row for row in body.rows[headed:] if row.width > 1), body.top)
    named, taken = end_columns(body.top.cells) if headed else None, body.given("value")
    free = {k: title for k, title in enumerate(titles) if k not in taken}
    if len(free) < 2 - len(body.given("ends")):
        raise InputError("An edge list needs a column of sources and a column of targets.")
    start = "grouped" if body.given("grouped") else "source"
    ends = [_given(body, titles, "from_column", start), _given(body, titles, "to_column", "target")]
    if ends == [None, None]:
        ends = list(named or _ranked(body, headed, free))
        if headed and not named and (title := titles[ends[1] or 0]).casefold() in ONLY_WEIGHTS:
            cause = f"{quoted(title)} is a weight, so the source or the target column is missing."
            raise document.error(body.top.line, cause)

    def partner(end: int) -> int:
        """The column that the heading names, or else the nearest that is like the other end's."""
        other = ends[1 - end] or 0
        unlike = {k: is_number(row.at(k)) != is_number(row.at(other)) for k in free if k != other}
        nearest = sorted(unlike, key=lambda k: (unlike[k], (k > other) != end, abs(k - other) if end else k))
        return next(k for k in (*(named or ())[:: -1 if end else 1], *nearest) if k in unlike)

    source, target = (partner(end) if k is None else k for end, k in enumerate(ends))
    choices = {title: title for title in (*titles[:50], titles[source], titles[target])}
    document.offer("from_column", "Arcs go from", choices, titles[source])
    document.offer("to_column", "Arcs go to", choices, titles[target])
    if source == target and not all(ends_in(row.at(source))):
        raise InputError(f"Arcs cannot both start and end in {quoted(titles[source])}.")
    return {source: "ends"} if source == target else {source: start, target: "target"}


def _given(body: Body, titles: list[str], option: str, role: str) -> int | None:
    answer, given = body.document.answer(option), body.given("ends", role)
    if given or answer is None:
        return next(iter(given), None)
    places = {f"{word}{k + 1}": k for k in range(len(titles)) for word in ("", "column ")}
    places |= {spelling: k for k, title in enumerate(titles) for spelling in (title.casefold(), title)}
    if (found := places.get(answer, places.get(answer.strip().casefold()))) is None:
        raise InputError(f"There is no column {quoted(answer)}, only {listed(titles, 10)}.")
    return found


def _ranked(body: Body, headed: bool, titles: dict[int, str]) -> tuple[int, ...]:
    """The likeliest two of the columns that have these ``titles``."""
    rows = [row for row in body.rows[headed:1000] if row.width > 1] or body.rows
    places = list(titles)[:12]
    columns = [Column(body.top.at(k) if headed else None, [row.at(k) for row in rows]) for k in places]
    while len(columns) > 2 and decide(FirstColumn(columns)) == ["yes"]:
        del places[0], columns[0]
    table = Columns(columns, headed)
    if body.table.spaced and not headed and _has_split_names(table):
        cause = f"it is not clear which words of {quoted(' '.join(rows[0].cells))} are the two names."
        raise body.document.error(rows[0].line, f"{cause} Put names with spaces in quotes, or use commas.")
    likely = [(places[i], places[j]) for answer in decide(table) for i, j in table.pairs(answer)]
    if len(likely) > 1:
        choices = {titles[i]: f"from {titles[i]} to {titles[j]}" for i, j in likely}
        raise body.document.question("from_column", "Which two columns name the ends of each arc?", choices)
    return likely[0]


def _has_split_names(table: Columns) -> bool:
    """Spaces within names put a name's words in several columns."""
    columns, a, b, c = table.all, table.a, table.b, table.c
    words = next((k for k, column in enumerate(columns) if not column.wordy), len(columns))
    same_first_word = len(columns) > 3 and a.wordy and len(a.values | c.values) == 1
    strays = any(x.shares(y) for x in (a, b) for y in columns[2:words])
    return same_first_word or (2 < words < len(columns) and (strays if a.shares(b) else words > 3))
