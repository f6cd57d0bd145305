"""``mark``: a class's submissions against an assignment."""

import os
from collections.abc import Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qsapviz.cli import output
from qsapviz.formats import Source
from qsapviz.formats.wording import counted, printable, quoted
from qsapviz.model import InputError

if TYPE_CHECKING:
    from qsapviz.teaching.homework.assignment import Assignment
    from qsapviz.teaching.homework.collecting import Refused
    from qsapviz.teaching.homework.marking import MarkedClass

_MOST_BARS = 8


class Counting(StrEnum):
    latest = "latest"
    first = "first"
    best = "best"


def mark(
    assignment: Annotated[
        str, typer.Argument(metavar="ASSIGNMENT", help="The assignment's file, or its link.")
    ],
    submissions: Annotated[
        list[Path], typer.Argument(metavar="SUBMISSIONS...", help="Files, folders and ZIPs.")
    ],
    target: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the gradebook to this CSV file.")
    ] = None,
    chart: Annotated[
        Path | None, typer.Option(help="Write the charts of questions and slips to this HTML file.")
    ] = None,
    replay: Annotated[str | None, typer.Option(metavar="STUDENT", help="Print this student's run.")] = None,
    attempt: Annotated[
        Counting, typer.Option(help="Which of a student's several files counts.")
    ] = Counting.latest,
    semicolons: Annotated[
        bool, typer.Option("--semicolons", help="Write semicolons and decimal commas.")
    ] = False,
) -> None:
    """Mark homework. A file that cannot be marked is listed with its cause, and does not stop the rest."""
    from qsapviz.teaching.homework.gradebook import gradebook_csv
    from qsapviz.teaching.homework.marking import mark_class

    outputs = [path for path in (target, chart) if path is not None]
    for path, endings in ((target, (".csv",)), (chart, (".html", ".htm"))):
        if path is not None:
            output.check_writable(path)
            # Also what keeps a slip of the hand from writing over a submission.
            if path.suffix.lower() not in endings:
                raise InputError(f"{path}: The name must end in {endings[0]}.")
    if any(_same(path, given) for path in outputs for given in [Path(assignment), *submissions]):
        raise InputError("An output has the name of an input. Choose another name for it.")
    if missing := next((path for path in submissions if not os.path.exists(path)), None):
        raise InputError(f"{missing}: No such file or folder.")

    given = _assignment(assignment)
    with output.progress_line() as show:
        files = _files(submissions, [Path(assignment), *outputs])
        marked = mark_class(given, files, attempt.value, lambda done: show(f"Marked {counted(done, 'file')}"))
    output.say(*_report(marked, rows=target is None and replay is None))
    if not marked.scripts:
        raise InputError("No file could be marked.")
    if target is not None:
        output.write(target, gradebook_csv(marked, semicolons))
        output.say(f"Wrote {target}")
    if chart is not None:
        from qsapviz.views.homework.chart import chart_html

        output.write(chart, chart_html(marked))
        output.say(f"Wrote {chart}")
    if replay is not None:
        output.say(*_runs(marked, replay))


def _same(a: Path, b: Path) -> bool:
    return os.path.exists(a) and os.path.exists(b) and a.samefile(b)


def _assignment(given: str) -> "Assignment":
    from qsapviz.teaching.homework.assignment import read_assignment
    from qsapviz.views.homework.link import from_address

    if given.startswith(("http://", "https://")):
        return from_address(given)
    data = Source.from_path(given).data
    try:
        return read_assignment(data)
    except InputError as error:
        raise InputError(f"{given}: {error}") from None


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
