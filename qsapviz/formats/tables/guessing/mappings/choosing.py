"""Trying the readings of a mapping, and taking the one that fits."""

from contextlib import suppress
from copy import copy
from dataclasses import replace

import numpy as np

from qsapviz.formats.cells.rows import letters
from qsapviz.formats.cells.table import Table
from qsapviz.formats.tables.applying import apply
from qsapviz.formats.tables.guessing.body import as_said
from qsapviz.formats.tables.guessing.mappings.candidates import Candidate, candidates
from qsapviz.formats.tables.guessing.mappings.margins import framings
from qsapviz.formats.tables.guessing.margins import without_comments
from qsapviz.formats.tables.guessing.questions.mapping import Fit, named_like_an_order_of_ranks
from qsapviz.formats.tables.guessing.rulebook import favourites
from qsapviz.formats.tables.headings import (
    side_of,
)
from qsapviz.formats.tables.listing import title_of
from qsapviz.formats.tables.roles import AXES, TableReading, parse_roles
from qsapviz.formats.text.document import Document, Report
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import quoted

#: A question offers no more readings than this.
_MOST_CHOICES = 8
_SPELLING = {"source": "process", "sources": "processes", "target": "processor"}


def guess_mapping(table: Table, instance: Instance) -> TableReading:
    """The reading that fits. If none does, the plainest, so that applying it gives the error."""
    document = table.document
    said = parse_roles(document.answer("roles") or "")
    tried = _worth_trying(table, instance, said)
    fits, doubtful, errors = _tried(
        table, tried, instance, is_said=bool(said.layout or set(said.columns.values()) - {"out"})
    )
    if not fits and not doubtful:
        return next((x for x in tried if x.having("ends")), tried[0]).reading()
    likely = _different(favourites(fits or doubtful))
    if fits and (len(likely) == 1 or _are_mirror_images(likely)):
        _warn_of_rivals(document, likely[0])
        return likely[0].reading
    document.report.tables[document.role] = (
        likely[0].data.table,
        TableReading(rows=likely[0].reading.rows, transposed=likely[0].reading.transposed),
    )
    question = (
        "The table fits the instance in more than one way."
        if fits
        else f"{errors[0]} Is another layout meant?"
    )
    choices = {_spelled(fit.reading, said): _described(fit, likely) for fit in likely[:_MOST_CHOICES]}
    raise document.question("roles", question, choices)


def _worth_trying(table: Table, instance: Instance, said: TableReading) -> list[Candidate]:
    """The table may also be turned, if it is wide enough and the user has not said how it stands."""
    if len(said.having("out")) >= table.width:
        raise InputError("Every column is left out, and a mapping needs a column of processors.")
    bodies = framings(without_comments(as_said(table)), instance)
    if said == TableReading() and 1 < len(bodies[0].rows) <= instance.p + 12 and table.width >= instance.n:
        with suppress(InputError):
            bodies += framings(as_said(_apart(table), transposed=True), instance)
    found = [x for body in bodies for x in candidates(body, instance)]
    found = [x for x in found if said.layout in ("", x.layout) and _agrees(x, said)] or found[:1]
    return [x for x in found if said.transposed or not x.body.reading.transposed or _can_be_turned(x)]


def _can_be_turned(candidate: Candidate) -> bool:
    """A matrix can, and so can two rows of pairs. One list would be the same list."""
    is_pairs = (
        candidate.layout == "list"
        and candidate.body.width == len(candidate.columns) == 2
        and not candidate.having("sources")
    )
    return candidate.layout == "matrix" or is_pairs


def _agrees(candidate: Candidate, said: TableReading) -> bool:
    """Whether it has every role that the user gives."""
    body = candidate.body
    roles = {body.places[k]: role for k, role in candidate.columns.items()}
    return all(role in ("out", roles.get(place)) for place, role in said.columns.items())


def _apart(table: Table) -> Table:
    """The same table, for a trial that leaves no trace in the report."""
    document = copy(table.document)
    document.report = Report(document.report.options)
    return replace(table, document=document)


def _tried(
    table: Table, tried: list[Candidate], instance: Instance, is_said: bool
) -> tuple[list[Fit], list[Fit], list[InputError]]:
    """The readings that fit, those that fit but are doubtful, and the errors of the others."""
    fits, doubtful, errors = list[Fit](), list[Fit](), list[InputError]()
    trial, seen = _apart(table), set()
    for candidate in tried:
        reading = candidate.reading()
        if str(reading) in seen:
            continue
        seen.add(str(reading))
        try:
            fit = Fit(apply(trial, reading), instance)
        except InputError as error:
            errors.append(error)
            continue
        is_firm = not candidate.doubtful or is_said or named_like_an_order_of_ranks(fit)
        (fits if is_firm else doubtful).append(fit)
    return fits, doubtful, errors


def _different(fits: list[Fit]) -> list[Fit]:
    """The first reading of those that give the same mapping."""
    first: dict[bytes, Fit] = {}
    for fit in fits:
        first.setdefault(fit.mapping.tobytes(), fit)
    return list(first.values())


def _are_mirror_images(fits: list[Fit]) -> bool:
    """x and y may change places in a square grid. If that changes no cost, it is not worth a question."""
    return all(fit.reading.having(*AXES) for fit in fits) and len({fit.cost for fit in fits}) == 1


def _warn_of_rivals(document: Document, fit: Fit) -> None:
    """The headings may suggest that the processors are elsewhere, under names that do not fit, or only in part."""
    if not fit.processors or not fit.data.heading or document.answer("roles"):
        return
    titles, taken = fit.data.titles, title_of(fit.data, "target")
    if side_of(titles[fit.processors[0]]) in AXES:
        document.warn(f"{taken} is taken for the processor's number. Coordinates need both x and y.")
    for k in fit.reading.having("out"):
        if side_of(titles[k]) in ("processor", "either"):
            document.warn(f"The processors are taken from {taken}, and not from {quoted(titles[k])}.")


def _spelled(reading: TableReading, said: TableReading) -> str:
    """What the user has said of rows or has left out, and as little more as picks out the reading."""
    words = [] if reading.layout == "list" else [reading.layout]
    words += ["transposed"] if reading.transposed else []
    words += [f"{line}={role}" for line, role in sorted(said.rows.items())]
    words += [f"{letters(k)}=out" for k in said.having("out")]
    for role in ("source", "sources", "target", "ends", *reversed(AXES), "value"):
        if reading.layout != "matrix" and (columns := reading.having(role)):
            words.append(f"{letters(columns[0])}={_SPELLING.get(role, role)}")
    return ",".join(words)


def _described(fit: Fit, rivals: list[Fit]) -> str:
    """The reading in words, and what it says of a process on which the rivals differ."""
    i = int(np.argmax(np.any([rival.mapping != fit.mapping for rival in rivals], axis=0)))
    process, processor = fit.instance.processes[i], fit.instance.processors[fit.mapping[i]]
    return f"{_in_words(fit)}, so {quoted(process)} is on {quoted(processor)}"


def _in_words(fit: Fit) -> str:
    data, reading = fit.data, fit.reading

    def title(role: str) -> str:
        name = title_of(data, role)
        return name.replace("column", "row") if reading.transposed and name[0] != "'" else name

    if reading.layout == "matrix":
        return f"a matrix with a {'column' if reading.transposed else 'row'} for each process"
    if reading.having("sources"):
        return "each row lists the processes on one processor"
    if reading.having("ends"):
        return f"{title('ends')} has each process and its processor"
    if reading.having(*AXES):
        return f"{title('x')} is a processor's column in the grid and {title('y')} its row"
    if not fit.processes:
        return "the processor of each process in turn"
    if not fit.processors:
        return "the processes in the order of their processors"
    return f"{title('source')} is the process and {title('target')} its processor"
