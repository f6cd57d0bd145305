"""One number changed: the optimum's pieces and the bounds' curves, against enumeration."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.model.generators import generate
from qsapviz.parametric import (
    Communication,
    Execution,
    Flow,
    SameProcessor,
    number_named,
    vary,
)
from qsapviz.parametric.lines import height
from qsapviz.search.likeness import nearest_image
from qsapviz.views.variation import summary
from tests.support import all_mappings, awkward_instance, brute_force


def numbers(instance, rng):
    found = [Execution(instance, rng.integers(instance.n), rng.integers(instance.p))]
    if not Communication.refusal(instance):
        found.append(Communication(instance))
    if flows := [k for k, arc in enumerate(instance.arcs) if arc.flow is not None]:
        found += [Flow(instance, rng.choice(flows)), SameProcessor(instance)]
    return found


def optimum(instance):
    if not instance.capacitated:
        return brute_force(instance)
    fitting = (
        x
        for x in all_mappings(instance)
        if (np.bincount(x, instance.loads, instance.p) <= instance.capacities).all()
    )
    return min((cost_of(instance, x).total for x in fitting), default=math.inf)


def check(number, start, end):
    """Concave, and equal to a line at both ends of a piece, the optimum is that line all along it."""
    found = vary(number, start, end, time_limit=60)
    if optimum(number.at(end)) == math.inf:
        assert (found.status, found.pieces) == ("infeasible", ())
        return found
    assert found.status == "optimal" and (found.pieces[0].start, found.pieces[-1].end) == (start, end)
    for piece in found.pieces:
        for x in (piece.start, piece.end):
            there = number.at(x)
            claims = [cost_of(there, piece.mapping).total, piece.line.at(x), height(found.floor, x)]
            assert claims == pytest.approx([optimum(there)] * 3, abs=1e-8)
        assert found.optimal_range(piece.mapping) == (piece.start, piece.end)
    for left, right in pairwise(found.pieces):
        assert left.start < left.end == right.start and left.line.slope > right.line.slope + 1e-9
    return found


def test_the_pieces_are_the_optimum():
    sizes = []
    for seed in range(30):
        instance = awkward_instance(seed, max_n=6)
        if seed == 0:
            instance = replace(instance, execution=instance.execution + math.inf)
        for number in numbers(instance, np.random.default_rng(seed)):
            sizes.append(len(check(number, -1.0 * (seed % 2), 6.0).pieces))
    assert min(sizes) == 0 and max(sizes) >= 4


def test_the_pieces_respect_capacities():
    statuses = set()
    for seed in range(8):
        rng = np.random.default_rng(seed)
        instance = replace(
            generate("mesh", 5, 7, 3, seed), loads=rng.integers(1, 4, 5), capacities=rng.integers(2, 6, 3)
        )
        statuses |= {check(number, 0.0, 8.0).status for number in numbers(instance, rng)}
    assert statuses == {"optimal", "infeasible"}


def test_each_kind_changes_its_own_number_and_no_other():
    instance = generate("mesh", 4, 6, 3)
    for number in numbers(instance, np.random.default_rng(0)):
        assert all(
            cost_of(number.at(number.value), x) == cost_of(instance, x) for x in all_mappings(instance)
        )
    cost, mapping = cost_of(instance, [0, 0, 1, 2]), [0, 0, 1, 2]
    assert (
        cost_of(Communication(instance).at(2.5), mapping).total == cost.execution + 2.5 * cost.communication
    )
    assert Flow(instance, 2).at(9.5).arcs[2].flow == Execution(instance, 1, 2).at(9.5).execution[1, 2] == 9.5
    assert np.diag(SameProcessor(instance).at(0.5).topology.distances()).tolist() == [0.5] * 3


@pytest.mark.parametrize("seed", range(3))
def test_the_curves_are_the_bounds_and_jump_where_they_do(seed):
    instance, rng, jumps = generate("mesh", 6, 13, 3, seed), np.random.default_rng(seed), []
    for number in numbers(instance, rng):
        found = vary(number, -2, 12, time_limit=None)
        for x in [*rng.uniform(-2, 12, 8), *range(-2, 13)]:
            assert {key: curve.at(x) for key, curve in found.bounds.items()} == pytest.approx(
                dict(five_bounds(number.at(x).graph)), abs=1e-7
            ), (number.label, x)
        for key, curve in found.bounds.items():
            for jump in curve.jumps:
                sides = [five_bounds(number.at(jump.at + side).graph)[key] for side in (-1e-9, 0, 1e-9)]
                assert list(jump[1:]) == pytest.approx(sides, abs=1e-5)
                jumps.append(type(number))
    assert Flow in jumps and Execution not in jumps


def test_without_proofs_the_band_holds_the_optimum():
    number = Communication(generate("general", 9, 36, 3))
    found = vary(number, 0, 3, time_limit=0)
    assert found.status == "feasible" and not found.pieces[-1].proved
    for x in np.linspace(0, 3, 7):
        assert height(found.floor, x) - 1e-9 <= brute_force(number.at(x)) <= height(found.ceiling, x) + 1e-9


def test_it_ends_without_a_time_limit_where_no_proof_can_come():
    found = vary(Communication(generate("general", 9, 36, 3)), time_limit=None, methods="red_p")
    assert found.status == "feasible"


def test_a_tie_keeps_the_given_mapping_and_may_hold_at_one_value():
    # Three mappings cost 2 at a weight of 1: x + 1, 2x and 2.
    one = Instance(("a",), ("p", "q", "r", "s"), [[1, 0, 2, 2]], (Arc(0, 0, 1),), np.diag([1.0, 2, 0, 0]))
    found = vary(Communication(one), 0, 3, mappings=[np.array([0]), np.array([3])])
    assert [(x.start, x.end, x.mapping[0]) for x in found.pieces] == [(0, 1, 1), (1, 3, 3)]
    assert [found.optimal_range(np.array([r])) for r in range(4)] == [(1, 1), (0, 1), (1, 3), (1, 3)]


def test_a_mirrored_mapping_is_turned_back():
    mesh = replace(generate("mesh", 6, 9, 9), execution=np.zeros((6, 9)))
    mapping, mirrored = np.array([0, 1, 1, 3, 4, 6]), np.array([2, 1, 1, 5, 4, 8])
    assert nearest_image(mesh.graph, mirrored, mapping).tolist() == mapping.tolist()
    uneven = replace(mesh, capacities=np.arange(2.0, 11))
    assert nearest_image(uneven.graph, mirrored, mapping).tolist() == mirrored.tolist()


def test_numbers_are_named_whatever_their_names_hold():
    instance = replace(generate("mesh", 3, 3, 2), processes=("a,b", "c:d", "e"))
    assert number_named(instance, "flow:c:d,a,b") == Flow(instance, 0)
    assert number_named(instance, ("execution", "a,b", "P1")) == Execution(instance, 0, 1)
    assert number_named(instance, "same_processor_distance") == SameProcessor(instance)
    for name, cause in [
        ("flow", "flow:FROM,TO"),
        ("flow:e,z", "no process 'z'"),
        ("flow:e,e", "No arc joins"),
    ]:
        with pytest.raises(InputError, match=cause):
            number_named(instance, name)
    with pytest.raises(InputError, match="no flows"):
        number_named(generate("general", 3, 3, 2), "same-processor")


@pytest.mark.parametrize("change", ["constant", "execution"])
def test_a_large_cost_that_every_mapping_pays_moves_no_breakpoint(change):
    k4 = sample("k4")
    large = (
        replace(k4, constant=1e13) if change == "constant" else replace(k4, execution=k4.execution + 2.5e12)
    )
    plain, found = (vary(SameProcessor(each), 0, 4) for each in (k4, large))
    assert found.status == "optimal" and found.number.instance is large
    assert found.breakpoints == plain.breakpoints and {1, 2} <= set(found.breakpoints)
    assert [y - 1e13 for _, y in found.ceiling] == pytest.approx([y for _, y in plain.ceiling], abs=0.01)
    assert found.bounds["red_p"].at(3) - 1e13 == pytest.approx(plain.bounds["red_p"].at(3), abs=0.01)
    for piece in plain.pieces:
        assert found.optimal_range(piece.mapping) == plain.optimal_range(piece.mapping)


def test_no_piece_is_called_proved_where_rounding_error_could_hide_a_cheaper_one():
    k4 = sample("k4")
    heavy = replace(k4, arcs=(k4.arcs[0]._replace(flow=1e13), *k4.arcs[1:]))
    found = vary(SameProcessor(heavy), 1.5, 4)
    assert found.status == "feasible" and not any(piece.proved for piece in found.pieces)
    assert "rounding error" in summary(found)


def test_the_released_imports_still_work():
    from qsapviz.experiments.parametric.lines import height as released

    from qsapviz.experiments import parametric

    assert parametric.vary is vary and released is height
