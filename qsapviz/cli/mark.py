"""``mark``: a class's submissions against an assignment."""

import os
from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qsapviz.cli import output
from qsapviz.formats import Source
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError
from qsapviz.words.wording import counted, printable, quoted

if TYPE_CHECKING:
    from qsapviz.teaching.homework.assignment import Assignment
    from qsapviz.teaching.homework.collecting import Refused
    from qsapviz.teaching.homework.marking import MarkedClass
    from qsapviz.teaching.homework.roster import Roster

_MOST_BARS = 8

AssignmentArgument = Annotated[
    str, typer.Argument(metavar="ASSIGNMENT", help="The assignment's file, or its link.")
]


class Counting(StrEnum):
    latest = "latest"
    first = "first"
    best = "best"


def mark(
    assignment: AssignmentArgument,
    submissions: Annotated[
        list[Path], typer.Argument(metavar="SUBMISSIONS...", help="Files, folders and ZIPs.")
    ],
    target: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write the gradebook, or the filled sheet, to this file."),
    ] = None,
    chart: Annotated[
        Path | None, typer.Option(help="Write the charts of questions and slips to this HTML file.")
    ] = None,
    replay: Annotated[str | None, typer.Option(metavar="STUDENT", help="Print this student's run.")] = None,
    attempt: Annotated[
        Counting, typer.Option(help="Which of a student's several files counts.")
    ] = Counting.latest,
    semicolons: Annotated[
        bool, typer.Option("--semicolons", help="Write the gradebook with semicolons and decimal commas.")
    ] = False,
    into: Annotated[
        Path | None,
        typer.Option(
            metavar="SHEET.csv", help="Fill one column of this sheet, exported by the course platform."
        ),
    ] = None,
    column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="That column's heading. By default, the assignment's title."),
    ] = None,
    scale: Annotated[
        bool,
        typer.Option("--scale", help="Scale the points to what the sheet says that the column is out of."),
    ] = False,
    out_of: Annotated[
        float | None,
        typer.Option(metavar="N", help="Scale the points to N, where the sheet does not show the maximum."),
    ] = None,
) -> None:
    """Mark homework. A file that cannot be marked is listed with its cause, and does not stop the rest."""
    from qsapviz.teaching.homework.gradebook import gradebook_csv
    from qsapviz.teaching.homework.marking import mark_class
    from qsapviz.teaching.homework.returning import LARGEST_MAXIMUM

    outputs = [path for path in (target, chart) if path is not None]
    if into is None and (column is not None or scale or out_of is not None):
        raise InputError("--column, --scale and --out-of need --into, with the course platform's sheet.")
    if out_of is not None and not 0 < out_of <= LARGEST_MAXIMUM:
        raise InputError(f"--out-of must be above 0 and at most {LARGEST_MAXIMUM:,}, not {out_of:g}.")
    if into is not None and target is None:
        raise InputError("--into needs --output, for the filled copy. The sheet itself is not changed.")
    inputs = [Path(assignment), *filter(None, [into])]
    # Blackboard's tab-separated sheet ends in .xls.
    endings = {target: (".csv", ".tsv", ".txt", ".xls") if into else (".csv",), chart: (".html", ".htm")}
    check_outputs({path: endings[path] for path in outputs}, [*inputs, *submissions])
    if missing := next((path for path in submissions if not os.path.exists(path)), None):
        raise InputError(f"{missing}: No such file or folder.")

    given = assignment_from(assignment)
    sheet = None if into is None else _sheet(into, column, given.title, scale and out_of is None)
    with output.progress_line() as show:
        files = _files(submissions, [*inputs, *outputs])
        marked = mark_class(given, files, attempt.value, lambda done: show(f"Marked {counted(done, 'file')}"))
    output.say(*_report(marked, rows=target is None and replay is None))
    if not marked.scripts:
        raise InputError("No file could be marked.")
    if target is not None:
        content = _filled(*sheet, marked, scale, out_of) if sheet else gradebook_csv(marked, semicolons)
        write_whole(target, content)
        output.say(f"Wrote {target}")
    if chart is not None:
        from qsapviz.views.homework.chart import chart_html

        write_whole(chart, chart_html(marked))
        output.say(f"Wrote {chart}")
    if replay is not None:
        output.say(*_runs(marked, replay))


def check_outputs(endings: Mapping[Path, Sequence[str]], inputs: Sequence[Path]) -> None:
    """Before any work is done. The endings also keep a slip of the hand from writing over a submission."""
    for path, allowed in endings.items():
        output.check_writable(path)
        if path.suffix.lower() not in allowed:
            *others, last = (ending for ending in allowed if ending != ".htm")
            raise InputError(
                f"{path}: The name must end in {', '.join(others)}{' or ' * bool(others)}{last}."
            )
        if path.exists() and any(os.path.exists(given) and path.samefile(given) for given in inputs):
            raise InputError("An output has the name of an input. Choose another name for it.")


def assignment_from(given: str) -> "Assignment":
    from qsapviz.teaching.homework.assignment import read_assignment
    from qsapviz.views.homework.link import from_address

    if given.startswith(("http://", "https://")):
        return from_address(given)
    data = Source.from_path(given).data
    try:
        return read_assignment(data)
    except InputError as error:
        raise InputError(f"{given}: {error}") from None


def _sheet(path: Path, name: str | None, title: str, scale: bool) -> tuple["Roster", int]:
    from qsapviz.teaching.homework.platform_sheet import PlatformSheet
    from qsapviz.teaching.homework.roster import Roster

    data = Source.from_path(path).data
    try:
        roster = Roster(sheet := PlatformSheet(data))
        column = roster.likely_column(title) if name is None else sheet.column(name, roster.mark_columns)
        if column is None:
            ask = f"Name the column to fill with --column. {sheet.offer(roster.mark_columns)}"
            raise InputError(roster.obstacle(title) or ask)
        if scale and not sheet.out_of(column):
            raise InputError(
                "--scale needs the column's maximum, which this sheet does not show. Give it with --out-of N."
            )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return roster, column


def _filled(roster: "Roster", column: int, marked: "MarkedClass", scale: bool, out_of: float | None) -> bytes:
    """The sheet with the marks in it. Whoever is unmatched, on either side, is printed."""
    from qsapviz.teaching.homework.returning import fill

    stated = roster.sheet.out_of(column)
    if out_of is None and scale:
        out_of = stated
    filling = fill(roster, column, marked, out_of)
    output.say(
        f"\n{counted(len(filling.points), 'mark')} entered under {quoted(roster.sheet.headings[column])}.",
        *_on_scaling(marked.assignment.points, stated, out_of),
    )
    for heading, lines in filling.remarks().items():
        output.say(f"\n{heading}:", *(f"  {line}" for line in lines))
    if not filling.points:
        raise InputError(
            "No student could be matched with a row that takes the mark, so nothing was written."
        )
    return roster.sheet.filled(column, filling.points)


def _on_scaling(whole: float, stated: float | None, out_of: float | None) -> Iterator[str]:
    """The assignment is out of ``whole``, the column out of ``stated``, and the marks were scaled to ``out_of``."""
    if stated is None and out_of is None:
        yield (
            f"The sheet does not show the column's maximum. The points are entered as they are, out of {whole:g}; "
            "--out-of N scales them."
        )
    elif out_of is None and stated != round(whole, 2):
        yield (
            f"That column is out of {stated:g}, and the assignment out of {whole:g}. "
            "The points are entered as they are; --scale converts them."
        )
    elif out_of is not None:
        yield f"The points are scaled from the assignment's {whole:g} to a mark out of {out_of:g}."
        if stated not in (None, out_of):
            yield f"But the sheet says that the column is out of {stated:g}."


def _files(paths: Sequence[Path], left_out: Sequence[Path]) -> Iterator["Source | Refused"]:
    """The files that were named or are in the folders, read one at a time, and each once."""
    from qsapviz.teaching.homework.collecting import Refused

    seen = {os.path.realpath(path) for path in left_out}
    for path in paths:
        for file in sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else [path]:
            if (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                name = file.as_posix().encode(errors="replace").decode()
                try:
                    yield Source(name, Source.from_path(file).data)
                except InputError as error:
                    yield Refused(name, str(error).removeprefix(f"{file}: "))


def _report(marked: "MarkedClass", rows: bool) -> Iterator[str]:
    from qsapviz.teaching.homework.gradebook import commonest_slips, hardest_questions

    assignment = marked.assignment
    size = len(marked.scripts)
    yield f"{printable(assignment.title)}: {counted(size, 'student')} marked, out of {assignment.points:g} points."
    for script in marked.scripts:
        if rows or script.notes:
            yield f"  {script.student:20} {script.total:6g}  {' '.join(script.notes)}".rstrip()
    for other in marked.unmarked:
        yield f"  {other.account:20} {'none':>6}  {' '.join(other.notes)}"
    for title, tallies in (
        ("Questions with most slips", hardest_questions(marked)),
        ("Commonest slips", commonest_slips(marked)),
    ):
        if shown := [tally for tally in tallies if tally.students][:_MOST_BARS]:
            yield f"\n{title}, in students:"
            for name, students, among in shown:
                bar = "#" * max(1, round(20 * students / size))
                yield f"  {name:44}{f'{students} of {among}':>12}  {bar}"
    if marked.refused:
        yield f"\n{counted(len(marked.refused), 'file')} not marked:"
        yield from (printable(f"  {name}: {cause}") for name, cause in marked.refused)


def _runs(marked: "MarkedClass", student: str) -> Iterator[str]:
    from qsapviz.teaching.homework.assignment import identity
    from qsapviz.teaching.homework.replay import transcript
    from qsapviz.teaching.homework.submission import Homework

    scripts = [script for script in marked.scripts if identity(script.student) == identity(student)]
    if not scripts:
        raise InputError(f"No marked file has the identifier {quoted(student)}.")
    for script in scripts:
        yield f"\n{script.student}, {printable(script.file)}: {script.total:g} points"
        yield from map(printable, transcript(Homework.handed_in(marked.assignment, script.submission)))
