"""The worksheet of a run of the reductions: a question for each step, and the unwinding."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from qsapviz.formats.shortening import short_names
from qsapviz.model import Floats, InputError, format_number
from qsapviz.reduction import Kind, ShrinkingGraph, Step
from qsapviz.reduction.trace import Record, Trace
from qsapviz.teaching import narration
from qsapviz.teaching.narration import Maths, Table, short
from qsapviz.views.layout import positions_of
from qsapviz.views.palette import REDUCTIONS
from qsapviz.views.picture import arc_text
from qsapviz.views.player.landmarks import choose, verdict
from qsapviz.views.worksheet.content import HEIGHT, WIDTH, Drawing, Grid, Section, Stroke, Worksheet

MOST_STEPS, MOST_PROCESSES, MOST_PROCESSORS = 40, 20, 8


def worksheet(trace: Trace) -> Worksheet:
    instance = trace.instance
    for count, most, what in (
        (len(trace.steps), MOST_STEPS, "steps"),
        (instance.n, MOST_PROCESSES, "processes"),
        (instance.p, MOST_PROCESSORS, "processors"),
    ):
        if count > most:
            raise InputError(
                f"Too large to work on paper: {count:,} {what}; a worksheet takes at most {most}."
            )
    writer = _Writer(trace)
    questions, answers = [writer.problem()], []
    for number, record in enumerate(trace.records(), 1):
        question, answer = writer.step(number, record)
        questions.append(question)
        answers.append(answer)
    question, answer = writer.unwinding()
    return Worksheet(short(instance.name, 80), [*questions, question], [*answers, answer])


class _Writer:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.names = trace, short_names(trace.instance.processes, 12)
        self.processors = short_names(trace.instance.processors, 8)
        self.state = ShrinkingGraph(trace.graph)
        points = np.array(positions_of(trace.instance))
        points -= (points.min(axis=0) + points.max(axis=0)) / 2
        scale = np.array([WIDTH - 1.4, HEIGHT - 0.7]) / np.maximum(np.ptp(points, axis=0), 1e-9)
        self.points: Floats = points * np.minimum(scale, 1.5 * scale.min()) + np.array([WIDTH, HEIGHT]) / 2
        #: The step whose result is each label, where it is no longer the initial one.
        self.source: dict[tuple[str, int], int] = {}

    def problem(self) -> Section:
        instance = self.trace.instance
        grids = [self._grid(Table("", ["u"], "initial labels", "", "", self.trace.graph.u), self.names)]
        text = "Place each process on a processor so that execution and communication together cost least. "
        if instance.distance is not None and self.trace.graph.flows.any():
            grids.append(self._grid(Table("", ["d"], "distances", "from", "to", instance.distance)))
            text += "An arc's number is its flow, and its label v is flow × distance. "
        text += "Fill in each blank table; later steps use your results. On a tie, any least entry is right."
        return Section("The problem", [[text]], grids, self._drawing(None))

    def step(self, number: int, record: Record) -> tuple[Section, Section]:
        step = record.step
        labels = {
            "own": ("u", step.i),
            "before": ("u", step.j),
            "first": ("v", step.a),
            "second": ("v", step.b),
        }
        given, asked, borrowed = [], [], list[Maths]()
        for table in narration.tables(record, self.names):
            if table.role not in labels:
                asked.append(table)
            elif labels[table.role] in self.source:
                borrowed.append([*table.title, f" from step {self.source[labels[table.role]]}"])
            else:
                given.append(self._grid(table))
        paragraphs = [narration.formula(step, self.names)]
        if borrowed:
            joined = [token for part in borrowed for token in (*part, ", ")][:-1]
            paragraphs.append(["Use ", *joined, ". Mind which process is on the rows."])
        heading = f"Step {number}: {step.call(self.names)}"
        blanks = [self._grid(table, blank=True) for table in asked]
        question = Section(heading, paragraphs, given + blanks, self._drawing(step))
        sentence = narration.sentence(step, self.names, self.state.stuck())
        self.state.apply(step.move)
        self.source[("u", step.j) if step.kind == Kind.TAIL else ("v", step.out)] = number
        return question, Section(heading, [[sentence]], [self._grid(table) for table in asked])

    def unwinding(self) -> tuple[Section, Section]:
        trace, heading = self.trace, "Unwind the stack"
        placed = [self.processors[r] for r in trace.mapping]

        def grids(places: Sequence[str]) -> list[Grid]:
            return [
                Grid(["Mapping"], [["process", *self.names[k : k + 7]], ["processor", *places[k : k + 7]]])
                for k in range(0, len(places), 7)
            ]

        ask = (
            "Place what is left where its label is least. Then go back through the Tail and Series steps, and "
            "read each process's processor off its argmin table. What does the mapping cost? Is it optimal?"
        )
        pops = (trace.steps[n] for n in reversed(trace.stack))
        sentences = [
            choose(trace)["sentence"],
            *(narration.pop_sentence(step, self.names, self.processors, trace.mapping) for step in pops),
            verdict(trace, trace.value)[1],
        ]
        lines: list[Maths] = [[sentence] for sentence in sentences]
        return Section(heading, [[ask]], grids([""] * len(placed))), Section(heading, lines, grids(placed))

    def _grid(self, table: Table, row_names: Sequence[str] | None = None, blank: bool = False) -> Grid:
        def text(value: float) -> str:
            return (
                ""
                if blank
                else self.processors[int(value)]
                if table.role == "choice"
                else format_number(value)
            )

        heads = [""] if table.rows is None else row_names or self.processors
        corner = f"{table.rows} \\ {table.columns}" if table.rows else table.columns
        rows = [[head, *map(text, row)] for head, row in zip(heads, np.atleast_2d(table.values), strict=True)]
        return Grid([*table.title, f" {table.note}"], [[corner, *self.processors], *rows])

    def _drawing(self, step: Step | None) -> Drawing:
        """The graph as it stands, with the step's node and arcs marked."""
        bundles = defaultdict(list)
        for arc, ends in self.state.ends.items():
            bundles[min(ends), max(ends)].append(arc)
        strokes = []
        for (j, k), arcs in bundles.items():
            start, end = self.points[j], self.points[k]
            across = np.array([start[1] - end[1], end[0] - start[0]]) / (np.hypot(*(end - start)) or 1)
            dodge = self._dodge(start, end, across)
            for slot, arc in enumerate(arcs):
                bend = dodge + 0.4 * (np.sign(dodge) * slot if dodge else slot - (len(arcs) - 1) / 2)
                control = (start + end) / 2 + 2 * bend * across
                text = arc_text(self.trace.graph, arc) if arc < self.trace.graph.m else ""
                marked = step is not None and arc in (step.a, step.b)
                strokes.append(Stroke(tuple(start), tuple(control), tuple(end), text, marked))
        nodes = [
            (self.names[i], tuple(self.points[i]), step is not None and i == step.i)
            for i in self.state.nodes()
        ]
        return Drawing(nodes, strokes, list(REDUCTIONS.values())[step.kind if step else 0][0])

    def _dodge(self, start: Floats, end: Floats, across: Floats) -> float:
        """A bend that takes an arc round a node that lies on its way."""
        offsets = self.points[self.state.nodes()] - start
        along, aside = offsets @ (end - start) / (np.sum((end - start) ** 2) or 1), offsets @ across
        hit = (along > 0.05) & (along < 0.95) & (np.abs(aside) < 0.3)
        return float(-np.copysign(0.5, aside[hit][0])) if hit.any() else 0.0
