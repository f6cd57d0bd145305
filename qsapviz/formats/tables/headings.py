"""What the words at the top of a column mean."""

from qsapviz.formats.text.meaning import EXECUTION_WORDS, vocabulary, words_of
from qsapviz.formats.text.numerals import is_number

PROCESS_WORDS = set(vocabulary("process processes task tasks job module facility node vertex name rank i"))
PROCESSOR_WORDS = set(vocabulary("processor proc cpu core machine pe host site location r j"))
STEP_WORDS = set(vocabulary("time timestamp step iteration iter round epoch phase tick"))
#: What heads the numbers in each kind of table about processes or processors.
VALUE_WORDS = {
    "execution": (*EXECUTION_WORDS, "value"),
    "loads": ("load", "loads", "weight", "size", "demand"),
    "capacity": ("capacity", "capacities", "limit"),
}
_FILLERS = (PROCESS_WORDS | PROCESSOR_WORDS | {"id", "index", "label", "no", "nr"}) - {"i", "j"}
SOURCES = set(vocabulary("source src from sender origin von quelle origen absender origem откуда источник"))
TARGETS = set(
    vocabulary(
        "target dst dest tgt destination to receiver recipient nach ziel vers cible destino empfänger куда приёмник"
    )
)
# These name an end only beside a word for the other end.
_SOURCES = SOURCES | set(vocabulary("tail parent start caller producer de predecessor pred upstream"))
_TARGETS = TARGETS | set(
    vocabulary("peer partner sink head child end callee consumer senke successor succ downstream")
)
_BEFORE = set(
    vocabulary(
        "predecessor predecessors pred preds depends dependency dependencies deps prerequisite prerequisites "
        "requires parents after needs vorgänger prédécesseurs"
    )
)
_AFTER = set(
    vocabulary(
        "successor successors succ succs children neighbour neighbours neighbor neighbors adjacent targets "
        "nachfolger successeurs"
    )
)
# Beside the other side's column, these name one side of a mapping. A node or a rank may be either.
_PROCESS_SIDE = set(
    vocabulary(
        "process processes task tasks job jobs thread threads module facility vertex actor service prozess aufgabe "
        "processus tâche tarea proceso processo задача процесс"
    )
)
_PROCESSOR_SIDE = set(
    vocabulary(
        "processor processors cpu core machine pe host hostname server device gpu socket slot worker site location "
        "partition prozessor kern rechner processeur procesador processore процессор ядро"
    )
)
_EITHER_SIDE = set(vocabulary("node nodes rank ranks proc procs knoten"))
_AXES = {
    "x": "x",
    "y": "y",
    "z": "z",
    "col": "x",
    "column": "x",
    "row": "y",
    "layer": "z",
    "spalte": "x",
    "zeile": "y",
}


def side_of(heading: str) -> str:
    """What a heading in a mapping names: "process", "processor", "either", an axis, or an "amount" such as a load.

    Empty if it says nothing.
    """
    words = set(words_of(heading))
    if len(axes := words & _AXES.keys()) == 1:
        return _AXES[axes.pop()]
    if words & {*VALUE_WORDS["execution"], *VALUE_WORDS["loads"], "memory", "priority", "start", "end"}:
        return "amount"
    is_process, is_processor = bool(words & _PROCESS_SIDE), bool(words & _PROCESSOR_SIDE)
    if is_process != is_processor:
        return "process" if is_process else "processor"
    return "either" if is_process or words & _EITHER_SIDE else ""


def core_of(heading: str) -> str:
    """``from`` for "From node". A bare a or 1 is more likely a name than a heading; "Task A" may be either."""
    words = words_of(heading)
    core = [word for word in words if word not in _FILLERS]
    return core[0] if len(core) == 1 and (core[0] not in "ab12" or len(words) > 1) else ""


def end_columns(cells: list[str]) -> tuple[int, int] | None:
    """The source and target columns, if this row is the header of an edge list."""
    if len(cells) > 200 or any(is_number(cell) or cell[:1] == "{" for cell in cells):
        return None
    cores = list(map(core_of, cells))
    # "Start" and "end" may be times, so they count only where nothing clearer does.
    for sources, targets in (
        (_SOURCES - {"start"}, _TARGETS - {"end"}),
        (_SOURCES, _TARGETS),
        ({"u"}, {"v"}),
        ({"i"}, {"j"}),
        # Beside a third, "Task 1" and "Task 2" label a matrix.
        ({"1"}, {"2"} if {"0", "3"}.isdisjoint(cores) else set()),
        ({"a"}, {"b"} if "c" not in cores else set()),
    ):
        source = next((k for k, core in enumerate(cores) if core in sources), None)
        target = next((k for k, core in enumerate(cores) if core in targets), None)
        if source is not None and target is not None:
            return source, target
    return None


def list_column(cells: list[str]) -> tuple[int, bool] | None:
    """The column headed like "predecessors" or "successors", and whether it is the former."""
    if not 2 <= sum(map(bool, cells)) <= 50 or any(map(is_number, cells)) or end_columns(cells):
        return None
    for wanted in (_BEFORE, _AFTER):
        for k, title in enumerate(cells):
            if wanted.intersection(words_of(title)):
                return k, wanted is _BEFORE
    return None
