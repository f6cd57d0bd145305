"""TGFF task graphs. A task's or an arc's TYPE is a row of the tables that follow.

A table of processor attributes has the columns ``type version``; one of arc attributes has only ``type``.
"""

import math
import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from qsapviz.formats.content.attributes import NONE
from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.meaning import rank, vocabulary
from qsapviz.formats.text.numerals import is_number, is_whole, read_numbers
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import check_size
from qsapviz.words.wording import counted, listed, quoted

_TASK = re.compile(r"(?i)TASK\s+(\S+)\s+TYPE\s+(\d{1,9})(\s.*)?")
_ARC = re.compile(r"(?i)ARC\s+\S+\s+FROM\s+(\S+)\s+TO\s+(\S+)\s+TYPE\s+(\d{1,9})(\s.*)?")
_TIMING = ("PERIOD", "APERIODIC", "HARD_DEADLINE", "SOFT_DEADLINE")
_TIME_WORDS = vocabulary("execution exec time wcet runtime latency cycles cost")
_PROCESSOR = re.compile(r"(?i)PE|.*(?:PROC|CORE|CPU|COMPUT).*")


@dataclass
class _Block:
    """``rows`` are those under the last heading that starts with "type", each with its line."""

    name: str
    line: int
    tasks: list[tuple[int, str, int]] = field(default_factory=list)
    arcs: list[tuple[int, str, str, int]] = field(default_factory=list)
    heads: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.name.split()[0].upper()

    def is_processor(self) -> bool:
        return bool(self.heads and self.rows) and (
            "version" in self.heads or bool(_PROCESSOR.fullmatch(self.label))
        )

    def is_quantities(self) -> bool:
        return (
            bool(self.rows) and not self.is_processor() and (bool(self.heads) or self.label == "COMMUN_QUANT")
        )


def read_tgff(document: Document) -> Network:
    blocks = _blocks(document)
    graphs = [block for block in blocks if block.tasks or block.arcs]
    if not graphs:
        raise InputError(
            "This TGFF file has no TASK lines. If it holds options, open the .tgff made from it."
        )
    arc_tables = [block for block in blocks if block.is_quantities()]
    processors = [block for block in blocks if block.is_processor()]
    network = Network(document)
    _add_graphs(network, graphs, _quantities(network, arc_tables, graphs))
    if processors:
        _execution(network, processors, [task for graph in graphs for task in graph.tasks])
    used = graphs + processors + arc_tables
    if unused := sorted({block.name for block in blocks} - {block.name for block in used}):
        document.leave_out(f"Not used: the tables {listed(unused)}.")
    return network


def _add_graphs(network: Network, graphs: list[_Block], quantities: dict[str, dict[int, str]]) -> None:
    uses = Counter(name for graph in graphs for name in {task[1] for task in graph.tasks})
    for graph in graphs:
        # Graphs may each have a task called src.
        keys = {name: name if uses[name] == 1 else f"{name} ({graph.name})" for _, name, _ in graph.tasks}
        for line, name, _ in graph.tasks:
            network.declare(keys[name], line)
        for line, source, target, kind in graph.arcs:
            values = {title: column[kind] for title, column in quantities.items()}
            network.join(keys.get(source, source), keys.get(target, target), values, line)
    if len(graphs) > 1:
        network.document.note(f"The file's {len(graphs):,} task graphs are read as one.")


def _blocks(document: Document) -> list[_Block]:
    text = document.text
    check_counts(document, edges=len(re.findall(r"\n[ \t]*+ARC\s", text)))
    blocks: list[_Block] = []
    block, tasks = None, 0
    for line, text in document.lines():
        if text[0] == "#":
            words = text.lstrip("#").lower().split()
            if block and words[:1] == ["type"] and len(words) > 1 and not (block.heads and block.rows):
                block.heads, block.rows = words, []
            continue
        text = text.partition("#")[0].rstrip()
        if block is None and (opening := re.fullmatch(r"@(\w[^{]*+)\{", text)):
            blocks.append(block := _Block(" ".join(opening[1].split()), line))
        elif (text[0] == "@" and block is None) or text.split()[0].upper() in _TIMING:
            document.leave_out("Not used: periods, deadlines and other settings.")
        elif block is None:
            raise document.error(line, f"{quoted(text)} stands outside every '@NAME {{ … }}'.")
        elif text == "}":
            block = None
        elif task := _TASK.fullmatch(text):
            check_counts(document, nodes=(tasks := tasks + 1))
            block.tasks.append((line, task[1], int(task[2])))
            if task[3]:
                document.leave_out("Not used: what follows a task's type.")
        elif arc := _ARC.fullmatch(text):
            block.arcs.append((line, arc[1], arc[2], int(arc[3])))
        elif is_number(text.split()[0]):
            block.rows.append((line, text.split()))
        else:
            raise document.error(line, f"{quoted(text)} is neither a task, an arc nor a row of a table.")
    if block:
        raise document.error(block.line, f"{quoted(block.name)} is never closed with '}}'.")
    return blocks


def _rows_by_type(document: Document, table: _Block, heads: list[str]) -> dict[int, list[dict[str, str]]]:
    rows: dict[int, list[dict[str, str]]] = {}
    for line, words in table.rows:
        if len(words) != len(heads) or not is_whole(words[0]):
            raise document.error(line, f"a row of {quoted(table.name)} needs {listed(heads, 10)}.")
        rows.setdefault(int(words[0]), []).append(dict(zip(heads, words, strict=True)))
    return rows


def _quantities(network: Network, tables: list[_Block], graphs: list[_Block]) -> dict[str, dict[int, str]]:
    """Each column of the arcs' tables, by arc type."""
    document, columns = network.document, {}
    lines = {arc[3]: arc[0] for graph in graphs for arc in graph.arcs[::-1]}
    tables = sorted(tables, key=lambda table: table.label != "COMMUN_QUANT")
    for table in tables[:20]:
        heads = table.heads or ["type", "quantity"]
        rows = _rows_by_type(document, table, heads)
        if missing := sorted(lines.keys() - rows.keys()):
            if table is tables[0]:
                raise document.error(
                    lines[missing[0]], f"{quoted(table.name)} has no row for type {missing[0]}."
                )
            document.leave_out(f"Not used: the table {quoted(table.name)}.")
            continue
        for head in heads[1:20]:
            title = head if len(tables) == 1 else f"{head} of {table.name}"
            columns[title] = {kind: rows[kind][0][head] for kind in lines}
    if not tables and lines:
        document.note("The file has no table of arc quantities, and an arc's type is only a row number.")
    network.weight = min(
        columns, key=lambda title: rank(title, ("quantity", "volume", "size")) is None, default=None
    )
    return columns


def _execution(network: Network, tables: list[_Block], tasks: list[tuple[int, str, int]]) -> None:
    document = network.document
    check_size(len(tasks), 0, len(tables))
    heads = [head for head in tables[0].heads[1:] if head not in ("version", "valid")]
    ranks = {head: rank(head.replace("task_", ""), _TIME_WORDS) for head in heads}
    timed = [head for head in heads if ranks[head] is not None]
    default = min(timed, key=lambda head: ranks[head] or 0, default=next(iter(heads), NONE))
    choices = {head: head for head in heads} | {NONE: "0 for each"}
    if (head := document.choose("node_weight", "The execution cost is", choices, default)) == NONE:
        document.leave_out("Not used: the processor tables.")
        return
    for table in tables:
        if table.name in network.execution or head not in table.heads:
            raise document.error(
                table.line, f"{quoted(table.name)} is defined twice, or lacks {quoted(head)}."
            )
        network.execution[table.name] = _costs(document, table, head, tasks)
    document.note(
        f"The column {quoted(head)} of {counted(len(tables), 'processor table')} is the execution cost."
    )
    if forbidden := sum(int(np.isinf(costs).sum()) for costs in network.execution.values()):
        document.note(
            f"A task that is not valid on a processor is forbidden there ({counted(forbidden, 'choice')})."
        )
    document.leave_out("Not used: the processors' prices and other columns.")


def _costs(document: Document, table: _Block, head: str, tasks: list[tuple[int, str, int]]) -> Floats:
    """Each task's cost on one processor: that of its type's cheapest valid version."""
    rows, cheapest = _rows_by_type(document, table, table.heads), dict[int, float]()
    for line, _, kind in tasks:
        if kind not in rows:
            raise document.error(line, f"{quoted(table.name)} has no row for type {kind}.")
        cheapest[kind] = math.inf
    valid = [(kind, row[head]) for kind in cheapest for row in rows[kind] if row.get("valid") != "0"]
    costs = read_numbers(document, [text for _, text in valid], lambda k: f"{table.name}, type {valid[k][0]}")
    for (kind, _), cost in zip(valid, costs.tolist(), strict=True):
        cheapest[kind] = min(cheapest[kind], cost)
    return np.array([cheapest[kind] for _, _, kind in tasks])
