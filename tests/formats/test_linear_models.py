"""LP and MPS files, solved by HiGHS and compared with enumeration."""

import math
from dataclasses import replace

import numpy as np
import pytest

import qsapviz
from qsapviz.model import InputError, cost_of
from qsapviz.model.generators import generate
from tests.support import all_mappings, awkward_instance, brute_force

highspy = pytest.importorskip("highspy")


def solved(instance, path, **options):
    """HiGHS's optimum and mapping; ∞ and None if it finds the model infeasible."""
    qsapviz.save(instance, path)
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, **options}.items():
        solver.setOptionValue(name, value)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf, None
    values = dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))
    chosen = [[values[f"x_{i}_{r}"] for r in range(instance.p)] for i in range(instance.n)]
    return solver.getObjectiveValue(), np.argmax(chosen, axis=1)


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_highs_finds_the_optimum(tmp_path, ending):
    outcomes = set()
    for seed in range(60):
        instance, rng = awkward_instance(seed, max_n=5), np.random.default_rng(seed)
        loads, room = rng.integers(0, 4, instance.n) / 2, rng.choice([1, 2, 3, math.inf], instance.p)
        if seed % 2:
            instance = replace(instance, loads=loads, capacities=room)
        fitting = [
            x
            for x in all_mappings(instance)
            if seed % 2 == 0 or (np.bincount(x, loads, instance.p) <= room).all()
        ]
        optimum = min((cost_of(instance, x).total for x in fitting), default=math.inf)
        value, mapping = solved(instance, tmp_path / f"model{ending}")
        assert value == pytest.approx(optimum, abs=1e-6), seed
        assert mapping is None or cost_of(instance, mapping).total == pytest.approx(optimum, abs=1e-6)
        outcomes.add((optimum == math.inf, optimum > brute_force(instance) + 1e-9))
    assert len(outcomes) == 4


def test_the_relaxation_is_exact_on_a_tree(tmp_path):
    tree = generate("general", 7, 6, 3)
    assert solved(tree, tmp_path / "tree.lp", solve_relaxation=True)[0] == pytest.approx(brute_force(tree))


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_names_stay_in_comments(tmp_path, ending):
    names = ("End\nENDATA", "e1 <= 3 \\", "東京" * 200)
    instance = replace(generate("mesh", 3, 3, 2), processes=names, name="a\nROWS")
    assert solved(instance, tmp_path / f"m{ending}")[0] == pytest.approx(brute_force(instance))
    assert max(map(len, (tmp_path / f"m{ending}").read_text("ascii").splitlines())) <= 255


def test_what_a_solver_could_not_take_is_refused(tmp_path):
    with pytest.raises(InputError, match="1,027,200 variables"):
        qsapviz.save(generate("mesh", 100, 1000, 32), tmp_path / "large.lp")
    with pytest.raises(InputError, match="numbers that large"):
        qsapviz.save(replace(generate("mesh", 3, 3, 2), constant=1e20), tmp_path / "huge.mps")
    assert not list(tmp_path.iterdir())
