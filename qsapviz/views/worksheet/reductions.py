"""The worksheet of a run of the reductions: a question for each step, and the unwinding."""

from collections.abc import Sequence

import numpy as np

from qsapviz.model import InputError, format_number
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.reduction import Kind, ShrinkingGraph, Step
from qsapviz.reduction.trace import Record, Trace
from qsapviz.search.verdict import verdict
from qsapviz.teaching import narration
from qsapviz.teaching.narration import Maths, Table, short
from qsapviz.views.palette import REDUCTIONS
from qsapviz.views.picture import arc_text
from qsapviz.views.player.export import best_known
from qsapviz.views.player.landmarks import choose, counting, outcome
from qsapviz.views.worksheet.content import Drawing, Grid, Section, Worksheet
from qsapviz.views.worksheet.drawing import Easel
from qsapviz.words.shortening import short_names

MOST_STEPS, MOST_PROCESSES, MOST_PROCESSORS = 40, 20, 8


def worksheet(trace: Trace, formulas: bool = True) -> Worksheet:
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
        question, answer = writer.step(number, record, formulas)
        questions.append(question)
        answers.append(answer)
    question, answer = writer.unwinding()
    return Worksheet(short(instance.name, 80), [*questions, question], [*answers, answer])


class _Writer:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.names = trace, short_names(trace.instance.processes, 12)
        self.processors = short_names(trace.instance.processors, 8)
        self.state = ShrinkingGraph(trace.graph)
        self.easel = Easel(trace.instance, self.names)
        #: The step whose result is each label, where it is no longer the initial one.
        self.source: dict[tuple[str, int], int] = {}

    def problem(self) -> Section:
        instance = self.trace.instance
        grids = [self._grid(Table("", ["u"], "initial labels", "", "", self.trace.graph.u), self.names)]
        text = "Place each process on a processor so that execution and communication together cost least. "
        if instance.distance is not None and self.trace.graph.flows.any():
            grids.append(self._grid(Table("", ["d"], "distances", "from", "to", instance.distance)))
            text += "An arc's number is its flow, and its label v is flow × distance. "
        if instance.capacitated:
            loads, limits = (
                list(map(format_number, x)) for x in (loads_of(instance), capacities_of(instance))
            )
            grids.append(Grid(["Loads"], [["process", *self.names], ["load", *loads]]))
            grids.append(Grid(["Capacities"], [["processor", *self.processors], ["capacity", *limits]]))
            text += "The reductions ignore the capacities; see at the end whether their mapping fits. "
        text += "Fill in each blank table; later steps use your results. On a tie, any least entry is right."
        return Section("The problem", [[text]], grids, self._drawing(None))

    def step(self, number: int, record: Record, formulas: bool) -> tuple[Section, Section]:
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
        paragraphs = [narration.formula(step, self.names)] * formulas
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
            return [Grid(["Mapping"], [["process", *self.names], ["processor", *places]])]

        ask = (
            "Place what is left where its label is least. Then go back through the Tail and Series steps, and "
            "read each process's processor off its argmin table. What does the mapping cost? Is it optimal?"
        )
        known = counting(trace, best_known(trace.instance))
        pops = (trace.steps[n] for n in reversed(trace.stack))
        sentences = [
            choose(trace)["sentence"],
            *(narration.pop_sentence(step, self.names, self.processors, trace.mapping) for step in pops),
            outcome(trace, known),
            str(verdict(known, trace.mapping, trace.instance.processes)),
        ]
        lines: list[Maths] = [[sentence] for sentence in sentences if sentence]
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
        graph, ends = self.trace.graph, self.state.ends
        texts = {arc: arc_text(graph, arc) for arc in ends if arc < graph.m}
        if step is None:
            return self.easel.draw(self.state.nodes(), ends, texts)
        colour = list(REDUCTIONS.values())[step.kind][0]
        return self.easel.draw(self.state.nodes(), ends, texts, (step.a, step.b), step.i, colour)
