"""An assignment on paper, in variants with their own numbers.

The questions are those that a student meets on the Practice page who answers each one rightly, without the tables
that hold earlier answers. The reductions are printed as their worksheet, whose fixed order a key can follow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_lowercase, ascii_uppercase

from qsapviz.model import InputError, format_number
from qsapviz.reduction.trace import Trace
from qsapviz.teaching import asking
from qsapviz.teaching.asking import Numbers, Options, Question, arc_name
from qsapviz.teaching.bounds.node_questions import FROM_FIRST_ANSWER, KnownSoFar, NodeBound
from qsapviz.teaching.bounds.parts import weights
from qsapviz.teaching.bounds.picking import Picking
from qsapviz.teaching.bounds.search_questions import FATE_WORDS, SearchTheTree
from qsapviz.teaching.bounds.search_tree import Fate
from qsapviz.teaching.bounds.values import PartValue
from qsapviz.teaching.exercises import Exercise
from qsapviz.teaching.homework.assignment import Assignment
from qsapviz.teaching.narration import Maths, named
from qsapviz.teaching.practice import Attempt
from qsapviz.teaching.questions import IsReducible
from qsapviz.views.worksheet.content import Drawing, Grid, Section, Worksheet
from qsapviz.views.worksheet.drawing import PaperGraph
from qsapviz.views.worksheet.reductions import worksheet
from qsapviz.words.shortening import short_names, with_short_names

MOST_VARIANTS = len(ascii_uppercase)
#: In centimetres: a graph that has to be studied, and the room for reducing a part.
_LARGE = (8.5, 5.4)
_WORKING_SPACE = 3.0
#: Letters of a name in a table's heading or in a node.
_NAME = 12
_CROSS = "×"

#: A question's section, and its answer's, unless it only sets the scene.
_Pair = tuple[Section, Section | None]


def variants(assignment: Assignment, count: int = 1) -> list[Worksheet]:
    """Variant B is the same whatever the count, and in every release."""
    if not 1 <= count <= MOST_VARIANTS:
        raise InputError(f"There can be from 1 to {MOST_VARIANTS} variants, not {count:,}.")
    return [_variant(assignment, letter) for letter in ascii_uppercase[:count]]


def exercises_of(assignment: Assignment, letter: str) -> list[Exercise]:
    """Where all students have the same numbers, those are variant A's."""
    if letter == "A" and not assignment.personal:
        return [task.common for task in assignment.tasks]
    # An identifier is stripped of capitals and spaces, so no student can get these numbers as homework.
    return [task.exercise(f"Variant {letter}") for task in assignment.tasks]


def _variant(assignment: Assignment, letter: str) -> Worksheet:
    lines: list[Maths] = [[line] for line in assignment.instructions.splitlines() if line.strip()]
    sheet = Worksheet(f"{assignment.title}, variant {letter}", [], [], lines)
    for k, (task, exercise) in enumerate(
        zip(assignment.tasks, exercises_of(assignment, letter), strict=True), 1
    ):
        exercise, legend = _legible(exercise)
        pairs = list(_reductions(exercise) if task.topic == "reductions" else _questions(exercise))
        questions, answers = [question for question, _ in pairs], [answer for _, answer in pairs if answer]
        questions[0].paragraphs[:0] = [[text] for text in (legend, exercise.caveat) if text]
        answers[0].paragraphs[:0] = [[legend]] if legend else []
        for section in (questions[0], answers[0]):
            unit = "point" if task.points == 1 else "points"
            section.chapter = f"Exercise {k}: {task.title} ({task.points:g} {unit})"
        sheet.questions += questions
        sheet.answers += answers
    return sheet


def _legible(exercise: Exercise) -> tuple[Exercise, str]:
    """Where long names would cover each other in the drawing, letters stand for them, with a legend."""
    instance, names = exercise.instance, short_names(exercise.instance.processes, _NAME)
    if max(map(len, names)) <= 2 or not PaperGraph(instance, names).is_crowded:
        return exercise, ""
    letters = tuple(ascii_lowercase[: instance.n])
    pairs = zip(letters, short_names(instance.processes, 40), strict=True)
    legend = ", ".join(f"{named(letter)}\xa0=\xa0{name}" for letter, name in pairs)
    return replace(exercise, instance=replace(instance, processes=letters)), f"The processes: {legend}."


def _reductions(exercise: Exercise) -> Iterator[_Pair]:
    instance = replace(with_short_names(exercise.instance), loads=None, capacities=None)
    sheet = worksheet(Trace(instance), formulas=exercise.shows_formulas)
    yield from zip(sheet.questions, [None, *sheet.answers], strict=True)
    for number, puzzle in enumerate(exercise.puzzles, 1):
        question = IsReducible(puzzle)
        arcs = ", ".join(arc_name(puzzle, arc) for arc in range(puzzle.graph.m))
        paragraphs: list[Maths] = [[question.printed_prompt], [f"Its arcs are {arcs}."]]
        yield _pair(f"Graph {number}: {question.title}", question, paragraphs, [])


def _questions(exercise: Exercise) -> Iterator[_Pair]:
    """What an earlier question of the exercise has printed is not printed again."""
    attempt, printed = Attempt(exercise), list[object]()
    while not attempt.finished:
        question = attempt.current.question
        paragraphs: list[Maths] = [[question.printed_prompt]]
        if question.formula and exercise.shows_formulas:
            paragraphs.append(question.formula)
        given = [_grid(grid, question) for grid in question.printed_given()]
        yield _pair(
            f"{len(attempt.marks)}. {question.title}",
            question,
            [paragraph for paragraph in paragraphs if paragraph not in printed],
            [grid for grid in given if grid not in printed],
        )
        printed += [*paragraphs, *given]
        attempt.reveal()
        attempt.advance()


def _pair(heading: str, question: Question, paragraphs: list[Maths], given: list[Grid]) -> _Pair:
    answer = question.model_answer()
    why = question.working if isinstance(question, Numbers) else question.mark(answer).text
    space = _WORKING_SPACE if isinstance(question, PartValue | NodeBound) else 0
    return (
        Section(heading, paragraphs, [*given, _form(question, None)], _drawing(question), space=space),
        Section(heading, [[why]], [_form(question, answer)]),
    )


def _form(question: Question, answer: object) -> Grid:
    """The boxes to write in, empty or with the ``answer``."""
    if isinstance(question, Options):
        return _strip(
            question.options, {"": [_CROSS if k == answer else "" for k in range(len(question.options))]}
        )
    if isinstance(question, Picking):
        instance, single = question.instance, question.parts == 1
        brief = replace(instance, processes=short_names(instance.processes, _NAME))
        arcs = [
            arc_name(brief, arc).replace("\u2068", "").replace("\u2069", "")
            for arc in range(instance.graph.m)
        ]
        parts = answer if isinstance(answer, list) else [0] * len(arcs)
        written = ["" if not part else _CROSS if single else str(part) for part in parts]
        rows = {
            "weight": [*map(format_number, weights(instance.graph))],
            "kept" if single else "part": written,
        }
        return _strip(arcs, rows)
    if isinstance(question, SearchTheTree):
        return _tree(question, answer)
    assert isinstance(question, Numbers)
    if question.kind == "fields":
        return _strip(
            question.fields, {"": answer[0] if isinstance(answer, list) else [""] * len(question.fields)}
        )
    return _grid(
        question.blank._replace(texts=answer) if isinstance(answer, list) else question.blank, question
    )


def _tree(question: SearchTheTree, answer: object) -> Grid:
    """A row for each node, and a column for each level."""
    tree, instance = question.tree, question.instance
    processes, processors = short_names(instance.processes, _NAME), short_names(instance.processors, _NAME)
    rows = [["node", *(processes[i] for i in tree.order), "bound", "cost", "what the search does"]]
    for k, (node, value) in enumerate(tree.values.items()):
        number = FROM_FIRST_ANSWER if node == question.asked and answer is None else format_number(value)
        places = [processors[r] for r in node] + [""] * (len(tree.order) - len(node))
        numbers = ["", number] if tree.is_leaf(node) else [number, ""]
        fate = FATE_WORDS[Fate(answer[k])] if isinstance(answer, list) else ""
        rows.append([".".join(str(r + 1) for r in node), *places, *numbers, fate])
    return Grid(["The tree, with each node above its children"], rows)


def _strip(headings: Sequence[str], rows: dict[str, list[str]]) -> Grid:
    return Grid([], [["", *headings], *([name, *row] for name, row in rows.items())])


def _grid(grid: asking.Grid, question: Question) -> Grid:
    processors = question.instance.processors
    heads = [""] if grid.rows is None else short_names(grid.row_names or processors, _NAME)
    columns = short_names(grid.column_names or processors, _NAME)
    names = question.instance.processes
    cut = dict(zip(names, short_names(names, _NAME), strict=True))
    corner = " \\ ".join(cut.get(name, name) for name in (grid.rows, grid.columns)) if grid.rows else ""
    if isinstance(question, KnownSoFar):
        corner = cut.get(grid.columns, grid.columns)
    cells = [[corner, *columns], *([head, *row] for head, row in zip(heads, grid.texts, strict=True))]
    return Grid([*grid.title, f" {grid.note}"], cells)


def _drawing(question: Question) -> Drawing | None:
    """Only for the questions that turn on the graph's shape."""
    if not isinstance(question, Picking | PartValue | IsReducible | NodeBound):
        return None
    graph, names = question.instance.graph, short_names(question.instance.processes, _NAME)
    nodes, ends = range(graph.n), dict(enumerate(graph.ends.tolist()))
    if isinstance(question, PartValue):
        return PaperGraph(question.instance, names).draw(
            nodes, {a: ends[a] for a in question.parts[question.k]}, {}
        )
    texts = dict(enumerate(map(format_number, weights(graph)))) if isinstance(question, Picking) else {}
    if isinstance(question, NodeBound):
        return PaperGraph(question.instance, names).draw(nodes, ends, {}, marked_node=question.tree.order[0])
    return PaperGraph(question.instance, names, _LARGE).draw(nodes, ends, texts)
