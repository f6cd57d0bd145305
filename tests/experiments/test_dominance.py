"""The order of the bounds, its examples and the finder, against values that are worked out here by definition."""

import math
import time
from dataclasses import replace
from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import qsapviz
from qsapviz.experiments.dominance.candidates import Candidate
from qsapviz.experiments.dominance.exact import ExactValues
from qsapviz.experiments.dominance.examples import examples, possible_pairs
from qsapviz.experiments.dominance.kind import Kind
from qsapviz.experiments.dominance.laws import GENERAL, MAPPED, SPECIAL, general_proof, proof
from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.search.solving.survey import completed
from tests.support import at_most, awkward_instance, brute_force, is_reducible, minimise, plain_tables


def parts_of(instance, allowed):
    """Greedy parts, heaviest arcs first, as lists of (i, j, table)."""
    weights = [arc.flow or arc.cost.mean() for arc in instance.arcs]
    left = [arc for _, arc in sorted(zip(weights, plain_tables(instance), strict=True), key=lambda x: -x[0])]
    while left:
        part, rest = [], []
        for arc in left:
            (part if allowed([x[:2] for x in (*part, arc)]) else rest).append(arc)
        yield part
        left = rest


def best_multipliers(instance, parts, prime):
    """The maximum of the Lagrangean function: each part's value is at most what any mapping costs there."""
    n, p, count = instance.n, instance.p, len(parts)
    width = n if prime else n * p
    rows, costs = [], []
    for (k, part), x in product(enumerate(parts), product(range(p), repeat=n)):
        row = np.zeros((count, 1 + width))
        row[k] = [1, *(-np.array(x if prime else np.eye(p)[list(x)].ravel()))]
        rows.append(row.ravel())
        own = sum(instance.execution[i, r] for i, r in enumerate(x)) if k == 0 else 0
        costs.append(own + sum(table[x[i]][x[j]] for i, j, table in part))
    cancel = np.tile(np.eye(1 + width)[1:], count)
    objective = np.tile(-np.eye(1 + width)[0], count)
    return -linprog(objective, rows, costs, cancel, np.zeros(width), bounds=(None, None)).fun


def by_definition(instance):
    own, free = dict(enumerate(instance.execution)), dict(enumerate(0 * instance.execution))
    forests = list(parts_of(instance, lambda pairs: nx.is_forest(nx.Graph(pairs))))
    reducible = list(parts_of(instance, lambda pairs: is_reducible(instance.n, pairs)))
    values = {"optimum": brute_force(instance)}
    for key, (first, *later) in (("tree", forests), ("red", reducible)):
        values[key] = minimise(own, first)
        values[f"{key}_p"] = values[key] + sum(minimise(free, part) for part in later)
    arcs = list(plain_tables(instance))
    if len(reducible) > 1:  # K4: the first process gives its first two arcs to a copy
        assert [arc[:2] for arc in arcs] == list(combinations(range(4), 2))
        arcs[:2] = [("copy", j, table) for _, j, table in arcs[:2]]
    return values | {
        "li_red": minimise(own | {"copy": free[0]}, arcs),
        "ld_prime": best_multipliers(instance, reducible, prime=True),
        "ld": best_multipliers(instance, reducible, prime=False),
        "lp": best_multipliers(instance, forests, prime=False),
    }


def test_the_sample_k4():
    exact = ExactValues(sample("k4").graph)
    assert [exact[key] for key in MAPPED] == [20, 24, 23, 25, 24, 25, 25.5, 23.5, 26]


def test_every_pair_has_a_proof_or_an_example():
    assert list(examples()) == possible_pairs() and len(examples()) == 49
    assert sum(general_proof(*pair) is not None for pair in permutations(MAPPED, 2)) == 23


@pytest.mark.parametrize("pair", possible_pairs(), ids=" > ".join)
def test_an_example_is_right_and_smallest_and_shows_on_the_bounds_page(pair):
    (higher, lower), instance = pair, examples()[pair].instance
    expected, exact = by_definition(instance), ExactValues(instance.graph)
    assert {key: exact[key] for key in MAPPED} == pytest.approx(expected)
    assert expected[higher] > expected[lower] + 0.1
    # With a process less the claim is impossible, and so it is on two processors if the example has three.
    assert proof(*pair, Kind().conditions(n=instance.n - 1)) is not None
    assert instance.p == 2 or (instance.p == 3 and proof(*pair, Kind().conditions(p=2)) is not None)
    record = qsapviz.solve(instance).record
    record = completed(record, 0.001) if "lp" in pair else record
    for key in pair:
        assert (record.cost if key == "optimum" else record.value(key)) == pytest.approx(
            expected[key], abs=0.005
        )


@pytest.mark.parametrize(
    "pair", [("tree", "li_red"), ("red", "lp"), ("li_red", "ld"), ("ld", "ld_prime")], ids=str
)
def test_the_examples_are_the_finders_own(pair):
    seed, instance = examples()[pair]
    assert (
        qsapviz.find(" > ".join(pair), seed=seed, time_limit=None).instance.fingerprint
        == instance.fingerprint
    )


def test_the_general_laws_hold_on_awkward_instances():
    for seed in range(60):
        instance = awkward_instance(seed, max_n=5)
        exact = ExactValues(instance.graph)
        for law in GENERAL:
            if exact[law.lower] is not None:
                assert at_most(exact[law.lower], exact[law.upper]), (seed, law)


@pytest.mark.parametrize(
    "kind",
    [
        Kind(processes=2),
        Kind(processes=3),
        Kind(processors=1),
        Kind(processors=2, same_processor=0),
        Kind(processors=2, same_processor=-1),
        Kind(processors="star:3", same_processor=0),
        Kind(processors="complete:3", same_processor="max"),
        Kind(processors="line:3", same_processor=0, capacitated=True),
    ],
    ids=repr,
)
def test_the_laws_hold_under_their_conditions(kind):
    rng, shapes = Random(0), [shape for shape in kind.shapes() if shape.n <= 5][-6:]
    laws = [law for law in GENERAL + SPECIAL if set(law.needs) <= kind.conditions() and law.lower in MAPPED]
    for shape in shapes * 3:
        exact = ExactValues(Candidate.drawn(kind, shape, rng).instance().graph)
        for law in laws:
            assert at_most(exact[law.lower], exact[law.upper]), law


@pytest.mark.parametrize(
    ("claim", "kind", "because"),
    [
        ("tree > ld", {}, "when no arc cost is negative"),
        ("LD' < red_p", {}, "Red_P never exceeds LD′."),
        ("lp > lp", {}, "itself"),
        ("sdp > optimum", {}, "lower bound"),
        ("lp > ld_prime", {"processors": 2}, "at most two processors"),
        ("optimum > ld", {"processors": "line:4", "same_processor_distance": 0}, "form a line"),
        ("red_p > red", {"same_processor_distance": "0"}, "costs nothing within one processor"),
        ("tree > li_red", {"processes": 3}, "at most three processes"),
    ],
)
def test_what_is_impossible_is_answered_with_no_search(claim, kind, because):
    finding = qsapviz.find(claim, **kind)
    assert finding.impossible and not finding.found and finding.tried == 0 and because in finding.reason


@pytest.mark.parametrize(
    ("claim", "kind"),
    [
        ("optimum > lp", {"processors": "line:3"}),
        ("optimum > lp", {"processors": "ring:4", "same_processor_distance": 0}),
        ("optimum > lp", {"processors": 2, "costs": "tables"}),
        ("lp > priced", {}),
        ("optimum > wide", {}),
    ],
)
def test_none_found_is_no_proof(claim, kind):
    finding = qsapviz.find(claim, time_limit=0, **kind)
    assert not finding.found and not finding.impossible
    assert finding.reason.startswith("None found") and "may still find one" in finding.reason


def test_restrictions_are_kept():
    tables = qsapviz.find("red > tree", costs="tables", processors=3, time_limit=None).instance
    assert tables.p == 3 and tables.distance is None and tables.n == 3
    line = qsapviz.find(
        "red > lp", processors="line:3", same_processor_distance="max", processes=4, time_limit=None
    )
    assert line.instance.distance.tolist() == [[2, 1, 2], [1, 2, 1], [2, 1, 2]] and line.instance.n == 4
    assert np.array_equal(line.instance.topology.distances(), line.instance.distance)


def test_the_widest_ratio(monkeypatch):
    monkeypatch.setattr("qsapviz.experiments.dominance.finder.WIDEST_PATIENCE", 3)
    finding = qsapviz.find("red > tree", widest=True, processes=3, processors=2, time_limit=None)
    five = qsapviz.bounds(finding.instance)
    assert finding.ratio == five["red"] / five["tree"] >= 5 and (finding.instance.n, finding.instance.p) == (
        3,
        2,
    )
    zero = qsapviz.find("optimum > zero", {"zero": lambda _: 0}, widest=True, processes=2, time_limit=None)
    assert zero.found and zero.ratio is None and "no ratio" in zero.reason


def test_a_bound_that_forgets_a_direction_is_caught():
    def one_way(instance):
        if instance.distance is None:
            raise NotImplementedError("flows only")
        return qsapviz.bounds(replace(instance, distance=np.maximum(instance.distance, instance.distance.T)))[
            "red"
        ]

    finding = qsapviz.find("one_way > optimum", one_way, time_limit=None)
    assert one_way(finding.instance) > brute_force(finding.instance) and finding.instance.n == 2
    assert (
        "one_way is not a lower bound" in finding.reason
        and "NotImplementedError: flows only" in finding.reason
    )


def test_a_function_that_is_right_or_gives_no_number():
    def right(instance):
        instance.graph.u[:] = -1
        return brute_force(instance) + 1e-12

    assert not qsapviz.find("right > optimum", right, time_limit=0.3).found
    assert qsapviz.find("mine > optimum", {"mine": lambda _: math.inf}, time_limit=None).instance.n == 1
    with pytest.raises(InputError, match="mine returned None"):
        qsapviz.find("mine > optimum", {"mine": lambda _: None}, time_limit=None)
    with pytest.raises(InputError, match="mine had not returned"):
        qsapviz.find("mine > optimum", {"mine": lambda _: time.sleep(5)}, time_limit=0.3)


@pytest.mark.parametrize(
    ("claim", "options", "cause"),
    [
        ("tree", {}, "not a claim"),
        ("tree >= red", {}, "not a claim"),
        ("tree > simplex", {}, "Unknown bound 'simplex'"),
        ("red > lp", {"costs": "tables", "processors": "ring:3"}, "no distances"),
        ("red > lp", {"processors": 0}, "from 1 to 9 processors"),
        ("red > lp", {"processors": "mesh:4x4"}, "not 16"),
        ("red > lp", {"processes": 8, "processors": 4}, "65,536 mappings"),
        ("red > lp", {"same_processor_distance": "nan"}, "max or a number"),
        ("tree > red", {"same_processor_distance": -1}, "do not apply"),
        ("red > lp", {"seed": -1}, "seed"),
    ],
)
def test_a_bad_question_is_refused_with_the_cause(claim, options, cause):
    with pytest.raises(InputError, match=cause):
        qsapviz.find(claim, **options)


def test_the_notebook_display_keeps_names_as_text():
    html = qsapviz.find("a&b > optimum", {"a&b": lambda _: 1}, time_limit=None)._repr_html_()
    assert "<mark>a&amp;b</mark>" in html and "Execution costs" in html and "<img" in html
    assert "Impossible" in qsapviz.find("tree > red")._repr_html_()
