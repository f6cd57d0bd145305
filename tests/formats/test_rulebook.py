"""Every rule is needed for its own example, results stay as recorded, and no reader is too tangled to follow."""

from pathlib import Path

import pytest
from radon.complexity import add_inner_blocks, cc_visit

from qsapviz import formats
from qsapviz.formats import ReadOptions, preview
from qsapviz.formats.opening.loading import preview_mapping
from qsapviz.formats.tables.guessing import rulebook
from qsapviz.formats.tables.guessing.ranking import EXAMPLES
from tests.formats import recorded
from tests.formats.helpers import read, source

MOST_BRANCHES = 20
RULES = [rule for question in rulebook.RULEBOOK for rule in question.rules]


def outcome(text, role="graph", processes="a b c", processors="P0 P1", name="file.txt", **answers):
    """The roles that the file gets, or the question that it raises."""
    file = source(text.replace(" / ", "\n") + "\n", name)
    names = processes.split()
    graph = "from,to\n" + "".join(f"{names[0]},{name}\n" for name in names[1:])
    machine = f"line:{len(processors.split())}"
    if not processors.startswith("P0"):
        machine = source("from,to\n" + ",".join(processors.split()))
    if role == "mapping":
        result = preview_mapping(file, read(graph, processors=machine).instance, ReadOptions())
    elif role == "graph":
        result = preview(file, ReadOptions(**answers))
    else:
        result = preview(source(graph), ReadOptions(machine, **{role: file}))
    return getattr(result.outcome, "option", ""), result.tables[role][1]


@pytest.mark.parametrize(
    "rule", RULES, ids=lambda rule: f"{rule.holds.__module__.split('.')[-1]}.{rule.holds.__name__}"
)
def test_each_rule_decides_its_example(monkeypatch, rule):
    text, context = EXAMPLES[rule.holds]
    before = outcome(text, **context)
    without = [x._replace(rules=[other for other in x.rules if other != rule]) for x in rulebook.RULEBOOK]
    monkeypatch.setattr(rulebook, "RULEBOOK", without)
    assert outcome(text, **context) != before


def test_the_rulebook_lists_every_rule_from_the_strongest_down():
    assert {rule.holds for rule in RULES} == set(EXAMPLES)
    for question in rulebook.RULEBOOK:
        strengths = [rule.strength for rule in question.rules]
        assert strengths == sorted(strengths, reverse=True), question.text


def test_no_function_has_too_many_branches():
    tangled = [
        f"{path.name}: {block.name} has {block.complexity}"
        for path in Path(formats.__file__).parent.rglob("*.py")
        for block in add_inner_blocks(cc_visit(path.read_text("utf-8")))
        if block.complexity > MOST_BRANCHES
    ]
    assert tangled == []


def test_files_are_read_as_recorded():
    assert list(recorded.lines()) == Path(__file__).with_name("recorded.tsv").read_text("utf-8").splitlines()
