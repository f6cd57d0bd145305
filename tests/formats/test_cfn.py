"""toulbar2's .cfn, against its documentation and against toulbar2 itself."""

import json
import math
import random
import subprocess
import sys

import pytest

from tests.formats.helpers import read, refusal, said
from tests.support import brute_force

INF = math.inf


def cfn(functions, variables="x [cpu gpu] y [cpu gpu]", bound="<100.0"):
    return f"# a remark\n{{problem {{name p mustbe {bound}}} variables {{{variables}}} functions {{{functions}}}}}"


def test_sparse_shared_and_constant_tables_with_values_in_another_order():
    functions = """f {scope [x y] costs g} g {scope: [1, 0], defaultcost: 1.5, costs: [gpu cpu 7, 1 1 inf]}
    {scope [] costs [-2]} u {"scope": ["y"], "costs": ["3", 102]}"""
    instance = read(cfn(functions, "x [cpu gpu] y [gpu cpu]"), "no ending").instance
    assert (instance.processes, instance.processors, instance.constant) == (("x", "y"), ("cpu", "gpu"), -2)
    assert instance.execution.tolist() == [[0, 0], [INF, 3]]
    assert [arc.cost.tolist() for arc in instance.arcs] == [[[1.5, 7], [INF, 1.5]], [[1.5, INF], [7, 1.5]]]


def test_nameless_variables_arithmetic_and_maximising():
    instance = read(cfn('{scope [0 1] type ">=" params [0 1]}', "3 -2"), "p.cfn").instance
    assert instance.arcs[0].cost[:, :2].tolist() == [[0, 1], [0, 0], [0, 0]]
    reading = read(cfn("{scope [x] costs [1.25 4]}", bound=">-5.0"), "p.cfn")
    assert reading.instance.execution[0].tolist() == [-1.2, -4]
    assert "sign changed" in said(reading) and "cut to the decimals" in said(reading)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            cfn("f {scope [x y] type salldiff params {metric var cost 1}}"),
            "'f': the global function 'salldiff'",
        ),
        (cfn("f {scope [x y x] costs []}"), "joins 3 variables"),
        (cfn("f {scope [z] costs [1 2]}"), "'z' is not a variable"),
        (cfn("f {scope [x] costs [1]}"), "needs 2 costs, not 1"),
        (cfn("f {scope [x] defaultcost 0 costs [dsp 1]}"), "'dsp' is not a value"),
        (cfn("f {scope [x] costs g}"), "no such table"),
        (cfn("", "x 300"), "the limit is 256"),
        (cfn("", bound="100"), "mustbe"),
        (cfn("f {scope [x] costs [1 2]}")[:-4], "ends before"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(text, message):
    assert message in refusal(text, "p.cfn")


def random_problem(rng):
    domains = {f"v{i}": rng.sample(["a", "b", "c"], rng.randint(2, 3)) for i in range(4)}
    functions = {}
    for k in range(7):
        scope = rng.sample(list(domains), rng.randint(1, 2))
        costs = [round(rng.uniform(-3, 9), 2) for _ in range(math.prod(len(domains[x]) for x in scope))]
        sparse = {"defaultcost": 1, "costs": [*(rng.choice(domains[x]) for x in scope), costs[0]]}
        functions[f"f{k}"] = {"scope": scope} | rng.choice([sparse, {"costs": costs}])
    bound = rng.choice(["<90.0", "<90.00", ">-90.00"])
    return {"problem": {"name": "p", "mustbe": bound}, "variables": domains, "functions": functions}


def test_optima_agree_with_toulbar2(tmp_path):
    pytest.importorskip("pytoulbar2")
    script = "import pytoulbar2, sys; p = pytoulbar2.CFN(); p.Read(sys.argv[1]); print(p.Solve()[1])"
    for seed in range(6):
        problem = random_problem(random.Random(seed))
        (tmp_path / "p.cfn").write_text(text := json.dumps(problem))
        done = subprocess.run(
            [sys.executable, "-c", script, tmp_path / "p.cfn"], capture_output=True, check=True
        )
        sign = -1 if problem["problem"]["mustbe"][0] == ">" else 1
        assert sign * brute_force(read(text, "p.cfn").instance) == pytest.approx(
            float(done.stdout.split()[-1])
        )
