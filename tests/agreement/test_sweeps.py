"""A sweep's figures, a notebook's displays and the commands say what the record says."""

import html
import json
import math

import pytest

import qsapviz
from qsapviz.experiments.cases import GIVEN, Case
from qsapviz.experiments.sweeps import SWEEP
from qsapviz.experiments.trials import ANNEALING, BEST, FIVE, Trial, measure
from qsapviz.search.verdict import verdict
from tests.agreement.cases import CASES, record_of
from tests.support import at_most, close

SMALL = [name for name, instance in CASES.items() if instance.n < 20]


@pytest.mark.parametrize("name", CASES)
def test_a_sweeps_point_has_the_records_bounds_and_no_cost_below_its_bound(name, monkeypatch):
    monkeypatch.setattr("qsapviz.experiments.trials.ANNEALING_SWEEPS", 200)
    instance, record = CASES[name], record_of(name)
    methods = (*FIVE, "ld_prime", "ld", *["priced"] * instance.capacitated, ANNEALING, BEST)
    case = Case(GIVEN, instance.n, instance.graph.m, instance.p, 0)
    values = measure(Trial(SWEEP, case, methods), instance).values
    for key in FIVE:
        assert values[key] == record.value(key) or close(values[key], record.value(key))
    assert all(at_most(values[key], record.cost) for key in methods[:-2] if values[key] is not None)
    assert at_most(record.lower_bound, values[BEST])


@pytest.mark.parametrize("name", SMALL)
def test_a_cell_and_the_command_give_the_records_verdict(name, qsapviz_command, tmp_path):
    instance, record = CASES[name], record_of(name)
    claim = str(verdict(record, processes=instance.processes)).split(". ")[0]
    assert claim in html.unescape(qsapviz.solve(instance)._repr_html_())
    qsapviz.save(instance, tmp_path / "it.json")
    found = json.loads(qsapviz_command("solve", tmp_path / "it.json", "--json")[1])
    assert found["status"] == record.status and found["verdict"].startswith(claim)
    assert close(math.inf if found["cost"] is None else found["cost"], record.cost)
