"""Marks on their way back to the course platform: which row of its sheet is whose. Nothing is guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from qsapviz.model import InputError
from qsapviz.teaching.homework.accounts import Account
from qsapviz.teaching.homework.marking import MarkedClass, Script, hundredths
from qsapviz.teaching.homework.platform_sheet import ANONYMOUS_ADVICE, PlatformSheet
from qsapviz.teaching.homework.roster import Roster
from qsapviz.teaching.homework.sheet_values import is_blank
from qsapviz.words.wording import counted, listed, printable, quoted

#: Canvas's cells for a student who is excused, or was not given the assignment. A mark would undo that.
_EXEMPT = ("EX", "N/A")
#: Blackboard's cells for work that has no mark yet.
_WAITING = ("Needs Grading", "Needs Marking", "In Progress")
#: The status in Moodle's worksheet, as in "Submitted for grading - 2 hours late".
_LATE = re.compile(r" - .*\d.*\b(late|spät|verspätet|retard|tarde|ritardo|laat|atrasado)\b| - .*retard.*\d")
LARGEST_MAXIMUM = 1_000_000


@dataclass
class Filling:
    """``points`` go into these rows. The lists are lines for the lecturer to read."""

    points: dict[int, float] = field(default_factory=dict)
    not_entered: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)

    def remarks(self) -> dict[str, list[str]]:
        """Each list that is not empty, under its heading."""
        lists = {
            f"{counted(len(self.not_entered), 'student')} marked but not entered": self.not_entered,
            f"{counted(len(self.doubtful), 'doubtful mark')} entered": self.doubtful,
            f"{counted(len(self.replaced), 'earlier mark')} replaced": self.replaced,
            f"{counted(len(self.left), 'row')} of the sheet left unchanged": self.left,
        }
        return {heading: lines for heading, lines in lists.items() if lines}

    def withhold(self, script: Script, cause: str) -> None:
        origin = f" from {script.account}" if script.account else ""
        self.not_entered.append(f"{quoted(script.student)}{origin}, {script.total:g} points: {cause}")


def fill(roster: Roster, column: int, marked: MarkedClass, out_of: float | None = None) -> Filling:
    """With ``out_of``, the points are scaled so that full marks are that many."""
    filling = Filling()
    sheet = roster.sheet
    whole = marked.assignment.points
    most = out_of or sheet.out_of(column)
    locked = sheet.locked_rows(column)
    scripts, unreadable = _match(roster, marked, filling)
    for r, row in enumerate(sheet.rows):
        who = roster.who(r)
        if (script := scripts.get(r)) is None:
            filling.left.append(f"{who}: handed in, but could not be marked" if r in unreadable else who)
            continue
        points = hundredths(script.total * out_of / whole) if out_of and whole else script.total
        excess = (
            f"{points:g} is above the column's maximum of {most:g}"
            if most and points > hundredths(most)
            else ""
        )
        if row[column].upper() in _EXEMPT:
            filling.withhold(script, f"The row of {who} says {row[column]}.")
        elif r in locked:
            filling.withhold(script, f"The grade of {who} is locked or overridden in Moodle's gradebook.")
        elif excess and sheet.is_moodles(column):
            filling.withhold(script, f"{excess}, so Moodle would pass it over. Scale the points.")
        else:
            filling.points[r] = points
            if doubts := _doubts(script, row, roster, excess):
                filling.doubtful.append(f"{who}, {points:g} points: {' '.join(doubts)}")
            if _is_other_mark(sheet, row[column], points):
                filling.replaced.append(f"{who}: {printable(row[column])} becomes {points:g}")
            continue
        filling.left.append(who)
    return filling


def _is_other_mark(sheet: PlatformSheet, text: str, points: float) -> bool:
    return not is_blank(text) and text not in _WAITING and sheet.value(text.rstrip("% ")) != points


def _doubts(script: Script, row: list[str], roster: Roster, excess: str) -> list[str]:
    doubts = list(script.doubts)
    if roster.sheet.participants is not None:
        statuses = filter(_LATE.search, row[: roster.sheet.worksheet_grade])
        doubts += [f"Handed in late ({printable(status)})." for status in statuses]
    teams = (account for account in script.accounts if not roster.holding(account, by_name=True))
    doubts += [
        f"It came from the team {quoted(team.name)}, whose other members get no mark from it."
        for team in teams
        if roster.is_team(team)
    ]
    return [*doubts, f"{excess}."] if excess else doubts


def _match(roster: Roster, marked: MarkedClass, filling: Filling) -> tuple[dict[int, Script], set[int]]:
    """Each row's script, and the rows whose files could not be marked. The other scripts are withheld."""
    everybody = [account for script in marked.scripts for account in script.accounts]
    # In the drop box that a Moodle worksheet is from, a number that it lacks is not a namesake's.
    numbered = {account.box for account in everybody if roster.holding(account, by_name=False)}

    def rows_of(accounts: Iterable[Account]) -> set[int]:
        found = [roster.holding(account, account.box not in numbered) for account in accounts]
        return set.intersection(*filter(None, found)) if any(found) else set()

    claims = defaultdict(list)
    for script in marked.scripts:
        try:
            claims[_row_of(script, rows_of(script.accounts), roster)].append(script)
        except InputError as error:
            filling.withhold(script, str(error))
    scripts = {}
    for r, claimants in sorted(claims.items()):
        # A student's own account outweighs somebody else's typing.
        rivals = [script for script in claimants if r in rows_of(script.accounts)] or claimants
        if len(rivals) == 1:
            scripts[r] = rivals[0]
        for script in claimants:
            if script is not scripts.get(r):
                filling.withhold(script, f"The row of {roster.who(r)} also fits another marked file.")
    unreadable = (rows_of(student.accounts) for student in marked.unmarked)
    return scripts, {min(rows) for rows in unreadable if len(rows) == 1}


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
    if any(account.is_anonymous for account in script.accounts):
        raise InputError(f"No row has this identifier, and the file is anonymous. {ANONYMOUS_ADVICE}")
    raise InputError(
        "No row has this identifier or account." if script.accounts else "No row has this identifier."
    )


def other_scale(sheet: PlatformSheet, column: int, marked: MarkedClass) -> float | None:
    """What the column is out of, if the sheet says and the assignment differs."""
    out_of = sheet.out_of(column)
    return out_of if out_of and abs(out_of - marked.assignment.points) > 0.005 else None
