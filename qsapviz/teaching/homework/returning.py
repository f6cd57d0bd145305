"""Marks on their way back to the course platform: which row of its sheet is whose. Nothing is guessed."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from qsapviz.formats.wording import counted, listed, printable, quoted
from qsapviz.model import InputError
from qsapviz.teaching.homework.accounts import BLACKBOARD, CANVAS, Account
from qsapviz.teaching.homework.marking import MarkedClass, Script, hundredths
from qsapviz.teaching.homework.platform_sheet import PlatformSheet

# Headings, in small letters.
_IDENTIFIER = re.compile(
    r"(\b|_)id\b|identifi|user|login|e-?mail|number|nummer|numéro|matri|student_?(id|no)"
)
_WHOLE_NAME = re.compile(r"student|(full |student )?name")
_PART_OF_NAME = re.compile(r"(first|last|given|family|sur) ?name")
#: Under headings that are not known: s0123 or ann@example.org, but neither a first name nor a mark.
_LOOKS_LIKE_IDENTIFIER = re.compile(r"(?![\d.,]*[.,]\d*$)(?=.*[\d@])\S{4,}")
#: Moodle's "Participant 4711", in any language.
_PARTICIPANT = re.compile(r"\D+\s(\d+)")
#: Canvas's cells for a student who is excused, or was not given the assignment. A mark would undo that.
_EXEMPT = ("EX", "N/A")


@dataclass
class Filling:
    """``points`` go into these rows. The lists are lines for the lecturer to read."""

    points: dict[int, float] = field(default_factory=dict)
    not_entered: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)

    def remarks(self) -> dict[str, list[str]]:
        """Each list that is not empty, under its heading."""
        lists = {
            f"{counted(len(self.not_entered), 'student')} marked but not entered": self.not_entered,
            f"{counted(len(self.left), 'row')} of the sheet left unchanged": self.left,
            f"{counted(len(self.replaced), 'earlier mark')} replaced": self.replaced,
        }
        return {heading: lines for heading, lines in lists.items() if lines}


class Roster:
    """The students of a sheet, by all that may identify one."""

    def __init__(self, sheet: PlatformSheet) -> None:
        self.sheet = sheet
        # "User study (71)" and "Homework number 3" take marks.
        headings = [
            "" if sheet.title(k) or re.search(r"\d", text) else text.casefold()
            for k, text in enumerate(sheet.headings)
        ]
        self._identifiers = [k for k, text in enumerate(headings) if _IDENTIFIER.search(text)]
        self._whole_names = [k for k, text in enumerate(headings) if _WHOLE_NAME.fullmatch(text)]
        self._parts_of_name = [k for k, text in enumerate(headings) if _PART_OF_NAME.fullmatch(text)]
        self._canvas_numbers = [k for k, text in enumerate(headings) if text == "id"]
        #: The platforms whose own export this is, going by a heading that each always writes.
        self._platforms = {CANVAS: "sis login id" in headings, BLACKBOARD: "username" in headings}

        self._by_identifier, self._by_name = defaultdict[str, set[int]](set), defaultdict[str, set[int]](set)
        self._by_participant, self._by_number = (
            defaultdict[str, set[int]](set),
            defaultdict[str, set[int]](set),
        )
        for r, row in enumerate(sheet.rows):
            for k in self._identifiers:
                (self._by_number if k in self._canvas_numbers else self._by_identifier)[_key(row[k])].add(r)
            for text in () if self._identifiers else filter(_LOOKS_LIKE_IDENTIFIER.fullmatch, row):
                self._by_identifier[_key(text)].add(r)
            for name in self._names(r):
                self._by_name[_key(name)].add(r)
            if match := _PARTICIPANT.fullmatch(row[0]):
                self._by_participant[match[1]].add(r)

    @property
    def mark_columns(self) -> list[int]:
        """The columns that marks could go into."""
        own = {*self._identifiers, *self._whole_names, *self._parts_of_name}
        return [k for k in range(len(self.sheet.headings)) if k not in own and not self.sheet.is_read_only(k)]

    def likely_column(self, title: str) -> int | None:
        """The one with the assignment's title, or that of Moodle's grading worksheet."""
        found = self.sheet.columns_named(title) or self.sheet.columns_named("Grade")
        return found[0] if len(found) == 1 and found[0] in self.mark_columns else None

    def who(self, r: int) -> str:
        known = [*self._names(r)[:1], *(self.sheet.rows[r][k] for k in self._identifiers)]
        first, *more = filter(None, known if any(known) else self.sheet.rows[r][:4])
        return printable(f"{first} ({', '.join(more)})" if more else first)

    def _names(self, r: int) -> list[str]:
        row = self.sheet.rows[r]
        parts = [row[k] for k in self._parts_of_name]
        names = [*(row[k] for k in self._whole_names), " ".join(parts), " ".join(reversed(parts))]
        return [name for name in names if name.strip()]

    def typed(self, identifier: str) -> set[int]:
        """A column called just "ID" comes last: in Canvas it has the platform's own numbers."""
        key = _key(identifier)
        return self._by_identifier.get(key) or self._by_name.get(key) or self._by_number.get(key, set())

    def holding(self, account: Account, by_name: bool) -> set[int]:
        """The rows that may be this account's. ``by_name`` lets a name stand in for Moodle's number."""
        if account.platform == BLACKBOARD:
            words = account.stem.split("_")
            usernames = (
                [account.name] if account.sure else ["_".join(words[k:]) for k in range(1, len(words))]
            )
            found = {name: self._by_identifier.get(_key(name), set()) for name in usernames}
            return set().union(*found.values())
        if account.platform == CANVAS:
            return {
                r
                for r in self._by_number.get(account.number, ())
                if account.sure or _letters(account.name) in map(_letters, self._names(r))
            }
        named = self._by_name.get(_key(account.name), set()) if by_name else set()
        return self._by_participant.get(account.number) or named

    def must_hold(self, account: Account) -> bool:
        """Whether the sheet lists accounts of this kind, so that one that it lacks is somebody else's."""
        return account.sure and not account.is_anonymous and self._platforms.get(account.platform, False)


def _key(text: str) -> str:
    """As with identifiers, capitals and spaces do not count; nor does what keeps 007 as text in a spreadsheet."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).removeprefix("=").strip("'\"")


def _letters(name: str) -> list[str]:
    """In any order, as Canvas runs the family name and the given name together."""
    return sorted(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def fill(roster: Roster, column: int, marked: MarkedClass, out_of: float | None = None) -> Filling:
    """With ``out_of``, the points are scaled so that full marks are that many."""
    filling, claims = Filling(), defaultdict(list)
    everybody = [account for script in marked.scripts for account in script.accounts]
    # In the drop box that a Moodle worksheet is from, a number that it lacks is not a namesake's.
    numbered = {account.box for account in everybody if roster.holding(account, by_name=False)}

    def rows_of(accounts: Iterable[Account]) -> set[int]:
        found = [roster.holding(account, account.box not in numbered) for account in accounts]
        return set.intersection(*filter(None, found)) if any(found) else set()

    def withhold(script: Script, cause: str) -> None:
        who = quoted(script.student) + f" from {script.account}" * bool(script.account)
        filling.not_entered.append(f"{who}, {script.total:g} points: {cause}")

    for script in marked.scripts:
        try:
            claims[_row_of(script, rows_of(script.accounts), roster)].append(script)
        except InputError as error:
            withhold(script, str(error))
    unreadable = {
        r for student in marked.unmarked if len(rows := rows_of(student.accounts)) == 1 for r in rows
    }
    for r, row in enumerate(roster.sheet.rows):
        # A student's own account outweighs somebody else's typing.
        rivals = [script for script in claims[r] if r in rows_of(script.accounts)] or claims[r]
        chosen = rivals[0] if len(rivals) == 1 and row[column] not in _EXEMPT else None
        for script in claims[r]:
            if script is not chosen:
                cause = f"says {row[column]}" if row[column] in _EXEMPT else "also fits another marked file"
                withhold(script, f"The row of {roster.who(r)} {cause}.")
        if chosen is None:
            filling.left.append(roster.who(r) + ": handed in, but could not be marked" * (r in unreadable))
            continue
        whole = marked.assignment.points
        points = filling.points[r] = (
            hundredths(chosen.total * out_of / whole) if out_of and whole else chosen.total
        )
        if re.fullmatch(r"\d+([.,]\d+)?", row[column]) and float(row[column].replace(",", ".")) != points:
            filling.replaced.append(f"{roster.who(r)}: {row[column]} becomes {points:g}")
    return filling


def _row_of(script: Script, by_account: set[int], roster: Roster) -> int:
    typed = roster.typed(script.student)
    if not by_account and any(map(roster.must_hold, script.accounts)):
        raise InputError("The account is not in the sheet.")
    rows = by_account & typed if by_account and typed else by_account or typed
    if len(rows) == 1:
        return min(rows)
    if rows:
        raise InputError(f"Several rows fit: {listed(map(roster.who, sorted(rows)), 3)}.")
    if typed:
        first, second = roster.who(min(by_account)), roster.who(min(typed))
        raise InputError(f"The account is that of {first}, but the identifier that of {second}.")
    raise InputError("No row has this identifier" + " or account" * bool(script.accounts) + ".")


def other_scale(sheet: PlatformSheet, column: int, marked: MarkedClass) -> float | None:
    """What the column is out of, if the sheet says and the assignment differs."""
    out_of = sheet.out_of(column)
    return out_of if out_of and abs(out_of - marked.assignment.points) > 0.005 else None
