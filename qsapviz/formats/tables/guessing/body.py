"""A table without what has been left out so far."""

from collections.abc import Mapping
from dataclasses import replace

from qsapviz.formats.cells.rows import Row, letters
from qsapviz.formats.cells.table import Table, aligned
from qsapviz.formats.tables.applying import titles_of
from qsapviz.formats.tables.roles import HEADINGS, LEFT_OUT, TableReading, parse_roles
from qsapviz.formats.text.meaning import words_of
from qsapviz.formats.text.numerals import is_whole
from qsapviz.formats.text.options import Ambiguous
from qsapviz.model import InputError


class Body:
    """Columns count from 0 among those that are left; ``places`` says where each is in the table."""

    def __init__(self, table: Table, reading: TableReading) -> None:
        self.table, self.reading, self.document = table, reading, table.document
        self.document.report.tables[self.document.role] = table, reading
        roles, idle = reading.rows, set(reading.having(*LEFT_OUT))
        gone = {line for line, role in roles.items() if role not in ("data", *HEADINGS)}
        rows = [row for row in table.rows if row.line not in gone] if gone else list(table.rows)
        if not rows:
            raise InputError("The file holds only comments or empty cells.")
        self._whole_top = rows[0] = aligned(rows[0], roles.get(rows[0].line, ""), rows[-1])
        if idle:
            rows = [
                Row(x.line, [text for k, text in enumerate(x.cells) if k not in idle] or [""]) for x in rows
            ]
        self.rows, self.top, self.width = rows, rows[0], max([len(row.cells) for row in rows])
        self.places = [k for k in range(table.width + 2) if k not in idle]

    @property
    def headed(self) -> bool | None:
        """Whether the first row is a heading, if that is settled."""
        if (role := self.reading.rows.get(self.top.line)) or self.has("heading"):
            return role in HEADINGS
        answer = None if self.has("counts") else self.document.answer("header", ("yes", "no"))
        return answer == "yes" if answer else self.table.headed

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(int(text) for row in self.above("counts") for text in row.cells if is_whole(text))

    @property
    def data(self) -> list[Row]:
        """The rows below the heading, once that is settled."""
        return self.rows[bool(self.headed) :] or self.rows

    def names_in(self, column: int) -> list[str]:
        return [row.name(column) for row in self.data]

    def headed_by(self, words: set[str]) -> list[int]:
        """The columns whose headings have only such words, beside "id" and "name"."""
        heads = [set(words_of(text)) - {"id"} for text in self.top.cells[:300]] if self.headed else []
        return [k for k, x in enumerate(heads) if x and (x - {"name"} or x) <= words]

    def is_printed(self, row: Row) -> bool:
        """Whether its line is indented, or starts with a quotation mark as R's does."""
        if not self.table.separator or self.reading.transposed:
            return False
        return self.document.text.split("\n", row.line)[row.line - 1].startswith((" ", '"'))

    def has(self, role: str) -> bool:
        return role in self.reading.rows.values()

    def above(self, *roles: str) -> list[Row]:
        """The rows before the first that have such a role."""
        rows = self.table.rows[: self.top.line]
        return [row for row in rows if row.line < self.top.line and self.reading.rows.get(row.line) in roles]

    def given(self, *roles: str) -> list[int]:
        """The columns that have such a role already."""
        return [k for k, place in enumerate(self.places) if self.reading.columns.get(place) in roles]

    def titles(self, headed: bool) -> list[str]:
        titles = titles_of(self._whole_top if headed else None, self.places[-1] + 1)
        return [titles[k] for k in self.places]

    def read_as(
        self, layout: str, rows: Mapping[int, str] = {}, columns: Mapping[int, str] = {}
    ) -> TableReading:
        """The reading so far, with these roles in its gaps."""
        return self.reading.completed(layout, rows, {self.places[k]: role for k, role in columns.items()})

    def then(self, rows: Mapping[int, str] = {}, columns: Mapping[int, str] = {}) -> "Body":
        return Body(self.table, self.read_as("", rows, columns)) if rows or columns else self

    def recast(self, rows: Mapping[int, str]) -> "Body":
        """With other roles for rows that were guessed to be left out."""
        return Body(self.table, replace(self.reading, rows={**self.reading.rows, **rows})) if rows else self

    def question(self, question: str, choices: Mapping[str, Mapping[int, str]]) -> Ambiguous:
        """Each answer is what the user has said, and the roles of some more columns."""
        said = replace(parse_roles(self.document.answer("roles") or ""), transposed=self.reading.transposed)
        placed = {text: {self.places[k]: x for k, x in roles.items()} for text, roles in choices.items()}
        answers = {str(said.completed(columns=roles)): text for text, roles in placed.items()}
        return self.document.question("roles", question, answers)


def as_said(table: Table, transposed: bool = False) -> Body:
    """The table with the roles that the user gives. What stands above a heading is left out."""
    said = parse_roles(table.document.answer("roles") or "transposed" * transposed)
    table = table.transposed if said.transposed else table
    if not (said.rows or said.columns):
        return Body(table, said)
    missing = [f"row {line}" for line in said.rows.keys() - (row.line for row in table.rows)]
    for place in missing + [f"column {letters(k)}" for k in said.columns if k > table.width]:
        raise InputError(f"The table has no {place} to give a role to.")
    heading = min(
        (k for k, role in said.rows.items() if role in HEADINGS and k < table.rows[-1].line), default=0
    )
    return Body(table, said.completed(rows={x.line: "out" for x in table.rows[:heading] if x.line < heading}))
