"""The students of a sheet of marks, found by the values in its columns."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from qsapviz.teaching.homework.accounts import BLACKBOARD, CANVAS, MOODLE, Account
from qsapviz.teaching.homework.platform_sheet import PARTICIPANT, PlatformSheet
from qsapviz.teaching.homework.sheet_values import (
    bare,
    is_blank,
    key,
    letters,
    looks_like_identifier,
    looks_like_name,
)
from qsapviz.words.wording import printable

# Where the values leave it open, as 17 and ALUND do, a heading in small letters may still tell.
_IDENTIFIER = re.compile(
    r"(\b|_)s?id\b|identifi|user|login|e-?mail|number|nummer|numéro|matri|student_?(id|no)"
)
_NAME = re.compile(r"student|(full |student |first ?|last ?|given |family |sur)?name")


class Roster:
    """The rows of a sheet, by all that may identify a student."""

    def __init__(self, sheet: PlatformSheet) -> None:
        self.sheet = sheet
        # "User study (71)" and "Homework number 3" take marks.
        untitled = [k for k in range(len(sheet.headings)) if not sheet.title(k)]
        self._name_columns = self._find_names(untitled)
        self._identifiers = [k for k in untitled if k not in self._name_columns and self._identifies(k)]
        numbers = self._find_numbers()

        self._by_identifier = defaultdict[str, set[int]](set)
        self._by_name = defaultdict[str, set[int]](set)
        self._by_number = defaultdict[str, set[int]](set)
        self._by_participant = defaultdict[str, set[int]](set)
        for r, row in enumerate(sheet.rows):
            for k in self._identifiers:
                (self._by_number if k == numbers else self._by_identifier)[key(row[k])].add(r)
            for name in self._names(r):
                self._by_name[key(name)].add(r)
            if match := self._participant(r):
                self._by_participant[match["number"]].add(r)

    def _heading_fits(self, column: int, fits: Callable[[str], object]) -> bool:
        heading = self.sheet.headings[column].casefold()
        return bool(fits(heading)) and not re.search(r"\d", heading)

    def _find_names(self, columns: list[int]) -> list[int]:
        """The column with the whole name, or the two with its halves."""
        cells = self.sheet.cells
        if headed := [k for k in columns if self._heading_fits(k, _NAME.fullmatch)]:
            columns = [k for k in columns if k in headed or (len(headed) == 1 and abs(k - headed[0]) == 1)]
        wordy = [k for k in columns if _mostly(cells(k), looks_like_name)]
        if len(headed) > 1 or not set(headed) <= set(wordy):
            return [
                k for k in headed if not _mostly(cells(k), lambda text: re.fullmatch(r"\S*[\d@]\S*", text))
            ]
        if self.sheet.participants is not None:
            likely = [k for k in wordy if _varies(cells(k)) and not self.sheet.says_yes_or_no(k)]
            return self._worksheet_name(headed or likely)
        for k in wordy:
            whole = _mostly(cells(k), lambda text: " " in text or "," in text)
            if k + 1 in wordy and (not whole or _varies(cells(k + 1))):
                if _varies([f"{a} {b}" for a, b in zip(cells(k), cells(k + 1), strict=True)]):
                    return [k, k + 1]
            elif _varies(cells(k)):
                return [k]
        return headed

    def _worksheet_name(self, columns: list[int]) -> list[int]:
        """Moodle's worksheet has the whole name in one column. It follows the participant, unless it was moved."""

        def likeness(column: int) -> tuple[int, bool, int]:
            texts = set(self.sheet.cells(column))
            return len(texts), column - 1 == self.sheet.participants, sum(map(str.istitle, texts))

        return [max(columns, key=likeness)] if columns else []

    def _identifies(self, column: int) -> bool:
        cells = self.sheet.cells(column)
        if column == self.sheet.participants or self._heading_fits(column, _IDENTIFIER.search):
            return True
        if column == self.sheet.worksheet_grade or not _varies(cells):
            return False
        return _mostly(cells, looks_like_identifier) or self._has_short_numbers(column)

    def _has_short_numbers(self, column: int) -> bool:
        """Short numbers are a student's where no mark would stand, unless they just count the rows."""
        cells = self.sheet.cells(column)
        leading = column == 0 or (self.sheet.is_from_canvas and column == len(self._name_columns))
        counting = cells == [str(r) for r in range(1, len(cells) + 1)]
        return leading and all(bare(text).isdecimal() for text in cells) and not counting

    def _find_numbers(self) -> int | None:
        """The column with Canvas's own numbers: the first that identifies."""
        if self.sheet.is_from_canvas:
            return next(iter(self._identifiers), None)
        return next((k for k in self._identifiers if self.sheet.headings[k].casefold() == "id"), None)

    @property
    def mark_columns(self) -> list[int]:
        """The columns that marks could go into."""
        sheet = self.sheet
        own = {*self._identifiers, *self._name_columns}
        others = (k for k in range(len(sheet.headings)) if k not in own)
        return [k for k in others if not sheet.why_no_marks(k) and not sheet.is_maximum(k)]

    def likely_column(self, title: str) -> int | None:
        """The one with the assignment's title, or that of Moodle's grading worksheet."""
        found = set(self._meant_columns(title)) & set(self.mark_columns)
        return found.pop() if len(found) == 1 else None

    def obstacle(self, title: str) -> str:
        """Why the column that is meant for this assignment takes no marks, if it takes none."""
        meant = self._meant_columns(title)
        if not meant or not all(map(self.sheet.why_no_marks, meant)):
            return ""
        return f"The column '{self.sheet.headings[meant[0]]}' takes no marks. {self.sheet.why_no_marks(meant[0])}"

    def _meant_columns(self, title: str) -> list[int]:
        if self.sheet.worksheet_grade is not None:
            return [self.sheet.worksheet_grade]
        return self.sheet.columns_named(title) or self.sheet.columns_named("Grade")

    def who(self, r: int) -> str:
        known = [*self._names(r)[:1], *(self.sheet.rows[r][k] for k in self._identifiers)]
        first, *more = filter(None, known if any(known) else self.sheet.rows[r][:4])
        return printable(f"{first} ({', '.join(more)})" if more else first)

    def _names(self, r: int) -> list[str]:
        """As in the sheet, and with the given name first or last."""
        cells = [text for k in self._name_columns if (text := self.sheet.rows[r][k])]
        halves = cells[0].split(",") if len(cells) == 1 else cells[:2]
        whole = [text for text in cells if len(cells) == 1 or " " in text]
        return [" ".join(cells), " ".join(halves), " ".join(reversed(halves)), *whole] if cells else []

    def _participant(self, r: int) -> re.Match[str] | None:
        column = self.sheet.participants
        return None if column is None else PARTICIPANT.fullmatch(self.sheet.rows[r][column])

    def typed(self, identifier: str) -> set[int]:
        """A column called just "ID" comes last: in Canvas it has the platform's own numbers."""
        wanted = key(identifier)
        if not wanted:
            return set()
        return (
            self._by_identifier.get(wanted) or self._by_name.get(wanted) or self._by_number.get(wanted, set())
        )

    def holding(self, account: Account, by_name: bool) -> set[int]:
        """The rows that may be this account's. ``by_name`` lets a name stand in for Moodle's number."""
        if account.platform == BLACKBOARD:
            words = account.stem.split("_")
            usernames = (
                [account.name] if account.sure else ["_".join(words[k:]) for k in range(1, len(words))]
            )
            return set().union(*(self._by_identifier.get(key(name), set()) for name in usernames))
        if account.platform == CANVAS:
            # Canvas runs the family name and the given name together.
            return {
                r
                for r in self._by_number.get(account.number, ())
                if account.sure
                or any(sorted(letters(account.name)) == sorted(letters(x)) for x in self._names(r))
            }
        numbered = {r for r in self._by_participant.get(account.number, ()) if self._is_folder_of(account, r)}
        return numbered or (self._by_name.get(key(account.name), set()) if by_name else set())

    def _is_folder_of(self, account: Account, r: int) -> bool:
        """A team's folder has the team's number, which some participant may have too. So the name must agree."""
        folder = letters(account.name)
        participant = self._participant(r)
        if participant and folder in (letters(participant["word"]), letters(participant[0])):
            return True
        if not (names := self._names(r)):
            return not self.is_team(account)
        return any(
            all(letters(word) in letters(whole) for word in part.split())
            for part, whole in ((names[0], account.name), (account.name, names[0]))
        )

    def is_team(self, account: Account) -> bool:
        """Whether a Moodle folder has a name that the sheet gives to a group, and to no student."""
        others = set(range(len(self.sheet.headings))) - {*self._name_columns, *self._identifiers}
        name = key(account.name)
        if account.platform != MOODLE or name in self._by_name:
            return False
        return any(key(text) == name for k in others for text in set(self.sheet.cells(k)))

    def must_hold(self, account: Account) -> bool:
        """Whether the sheet lists accounts of this kind, so that one that it lacks is somebody else's."""
        lists = {CANVAS: self.sheet.is_from_canvas, BLACKBOARD: self.sheet.is_from_blackboard}
        return account.sure and not account.is_anonymous and lists.get(account.platform, False)


def _mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    filled = [text for text in cells if not is_blank(text)]
    return 2 * sum(bool(test(text)) for text in filled) > len(filled)


def _varies(cells: Sequence[str]) -> bool:
    """Whether most students have a value of their own, as they have not for a status or a section."""
    filled = [text for text in cells if not is_blank(text)]
    return 2 * len(set(filled)) > len(filled)
