"""The numbers in the player's pictures: recovery's lit costs, and the bound with copies glued."""

import itertools
import json
import math
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds.copies import li_copies, part_copies
from qsapviz.lower_bounds.what_if import split_for
from qsapviz.model.generators import generate
from qsapviz.views.bundle import bundle
from qsapviz.views.player import Playback, playback_for
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.gluing import copies_data
from tests.support import awkward_instance, brute_force, close, instances

needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")


def in_node(module, expression):
    script = f"{bundle(module).js}\nconsole.log(JSON.stringify({expression}));"
    return json.loads(subprocess.run(["node"], input=script.encode(), capture_output=True, check=True).stdout)


def lit_total(frame, trace):
    dots = [costs[trace.mapping[i]] for i, costs in frame["lit"]["dots"].items()]
    costs = [*dots, *frame["lit"]["lines"].values(), trace.instance.constant]
    return sum(math.inf if cost is None else cost for cost in costs)


@settings(max_examples=60)
@given(instances())
def test_the_lit_costs_add_up_to_the_optimum_or_lie_between_the_bound_and_the_mappings_cost(instance):
    trace = qsapviz.trace(instance)
    run = Playback(trace)
    frames = run.frames(range(run.steps + 1, run.count - 1))
    if trace.value == math.inf:
        assert not any("lit" in frame for frame in frames)
        return
    totals = [lit_total(frame, trace) for frame in frames]
    assert close(totals[0], trace.value)
    assert all(set(frame["lit"]["lines"]) == set(frame["arcs"]) for frame in frames)
    if trace.plan.exact:
        assert all(close(total, brute_force(instance)) for total in totals)
    for total, frame in zip(totals, frames, strict=True):
        assert ("more than the bound" in frame["lit"]["meaning"]) != close(total, trace.value)
        assert total < trace.cost.total or close(total, trace.cost.total)


def glued_by_enumeration(copies, glued):
    graph = copies.graph
    groups = [(i, -1) if i in glued else (i, copy) for copy, i in enumerate(copies.owner.tolist())]
    distinct = list(dict.fromkeys(groups))
    choices = np.array(list(itertools.product(range(graph.p), repeat=len(distinct))))
    on = choices[:, [distinct.index(group) for group in groups]]
    costs = graph.u[np.arange(graph.n), on].sum(axis=1) + graph.constant
    for arc, (a, b) in enumerate(graph.ends):
        costs += graph.table(arc)[on[:, a], on[:, b]]
    return costs.min()


def cases_with_copies():
    for instance in [sample("k4"), *(awkward_instance(seed, max_n=5) for seed in range(150))]:
        trace = qsapviz.trace(instance)
        split = split_for(instance.graph, "tree_p", place="spread")
        for copies, bound in (
            (li_copies(trace.graph, trace.plan), trace.value),
            (part_copies(instance.graph, split), split.value),
        ):
            if instance.n < copies.graph.n and instance.p**copies.graph.n < 20_000 and bound < math.inf:
                yield instance, copies


@needs_node
def test_gluing_gives_the_least_cost_with_those_copies_together_and_at_last_the_optimum():
    cases = list(cases_with_copies())
    data = [copies_data(Canvas(instance), copies) for instance, copies in cases]
    found = in_node(
        "player/gluing",
        f"""{json.dumps(data, allow_nan=False)}.map((data) => {{
          const gluing = new modules["player/gluing"].Gluing(data);
          const seen = [];
          const note = () => seen.push([gluing.glued, gluing.now.value]);
          for (note(); gluing.disputed.length; note()) gluing.glue(gluing.disputed.at(-1));
          const last = gluing.now.value;
          if (gluing.glued.length) gluing.unglue(gluing.glued[0]);
          note();
          return {{ seen, last }};
        }})""",
    )
    assert sum(len(each["seen"]) > 3 for each in found) > 5
    for (instance, copies), each in zip(cases, found, strict=True):
        for glued, value in each["seen"]:
            assert close(math.inf if value is None else value, glued_by_enumeration(copies, glued))
        assert close(math.inf if each["last"] is None else each["last"], brute_force(instance))


def test_copies_that_cannot_be_drawn_say_why():
    run = playback_for(generate("mesh", 40, 400, 2), "red_p")
    last = run.window(run.windows - 1)["frames"][-1]
    assert "320 arcs" in last["note"] and not last.get("pictures")


@needs_node
def test_names_written_from_right_to_left_keep_their_order_in_a_subscript():
    found = in_node("dom", '["a,b", "א,ב"].map(modules.dom.inOrder)')
    assert found == ["a,b", "א\u200e,\u200eב"]
