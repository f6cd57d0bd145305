"""A multiplier in the hand: the browser's arithmetic against enumeration, and its handles."""

import itertools
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.optimize import linprog

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.views.offline import offline_page
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import player_html
from qsapviz.views.player.multiplier import multiplier_data
from tests.browser.harness import serious_violations
from tests.support import awkward_instance

#: Sends each process to its peak in turn, and reports the state before and after.
CLIMB = """(data) => {
  const climb = new modules["multiplier/climb"].Climb(data);
  const plain = (rows) => rows.map((row) => Array.from(row, (each) => (each.length ? Array.from(each) : each)));
  const state = () => {
    const [multipliers, optima, mappings] = [climb.multipliers, climb.optima, climb.mappings].map(plain);
    return { value: climb.value, multipliers, optima, mappings };
  };
  return climb.copies.flatMap((parts, process) => {
    const [before, { shifts }] = [state(), climb.peak(process)];
    if (!shifts) return [];
    climb.shift(process, parts, shifts);
    climb.letGo(process);
    return [{ process, parts, before, after: state() }];
  });
}"""


@pytest.fixture
def offline(browser, tmp_path):
    """Opens a page from a file, with no server. Afterwards: no script error."""
    contexts, faults = [], []

    def open_page(html, **options):
        (path := tmp_path / f"{len(contexts)}.html").write_text(html, encoding="utf-8")
        contexts.append(
            context := browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        )
        context.on("weberror", lambda failure: faults.append(failure.error.stack))
        (page := context.new_page()).goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def figure(data, width=760):
    script = f"""window.modules = modules;
    window.picture = modules["multiplier/main"].create(document.querySelector("main"));
    picture.update({json.dumps(data)});"""
    return offline_page("Figure", "multiplier/main", f'<main style="width:{width}px"></main>', script)


def part_costs(graph, data, multipliers):
    """Every mapping, and what each part charges for it."""
    every = np.array(list(itertools.product(range(graph.p), repeat=graph.n)))
    on_arcs = np.array([graph.arc_costs(mapping) for mapping in every])
    elsewhere = 0 if data["prime"] else np.where(np.isinf(graph.u), np.inf, 0)
    costs = []
    for k, part in enumerate(data["parts"]):
        labels = np.array(multipliers[k]) + (elsewhere if k else graph.u)
        own = labels[np.arange(graph.n), every].sum(axis=1) + (0 if k else graph.constant)
        costs.append(own + on_arcs[:, part["arcs"]].sum(axis=1))
    return every, costs


def best_on_the_line(rows):
    """The most that Σ min_r (rows[k][r] + r·μ[k]) can be with Σ μ = 0, by linear programming."""
    count, unit = len(rows), np.eye(len(rows))
    limits = [
        ([*unit[k], *(-r * unit[k])], x)
        for k, row in enumerate(rows)
        for r, x in enumerate(row)
        if x < np.inf
    ]
    left, right = zip(*limits, strict=True)
    return -linprog(
        [-1] * count + [0] * count, left, right, [[0] * count + [1] * count], [0], (None, None)
    ).fun


@pytest.mark.parametrize("prime", [False, True])
def test_the_browsers_parts_and_peaks_agree_with_enumeration(offline, prime):
    page, gains, most_copies, forbidding = offline(figure({"reason": "None yet."})), 0, 0, 0
    instances = [awkward_instance(seed, max_n=5) for seed in range(40)]
    for seed, instance in enumerate([*instances, generate("general", 5, 10, 4), generate("mesh", 5, 10, 3)]):
        graph, data = instance.graph, multiplier_data(instance, prime=prime, forests=seed % 4 > 0)
        if "reason" in data:
            continue
        for move in page.evaluate(CLIMB, data):
            i, after = move["process"], move["after"]
            every, costs = part_costs(graph, data, after["multipliers"])
            assert np.allclose(np.sum(after["multipliers"], axis=0), 0)
            assert after["value"] == pytest.approx(sum(cost.min() for cost in costs))
            for cost, optima, mapping in zip(costs, after["optima"], after["mappings"], strict=True):
                fixed = [[cost[every[:, j] == r].min() for r in range(graph.p)] for j in range(graph.n)]
                assert np.allclose(optima, fixed)
                assert cost[(every == mapping).all(axis=1)] == pytest.approx(cost.min())
            rows = np.array([optima[i] for optima in move["before"]["optima"]])
            copies, others = rows[move["parts"]], np.delete(rows, move["parts"], axis=0).min(axis=1).sum()
            peak = best_on_the_line(copies) if prime else copies.sum(axis=0).min()
            assert after["value"] == pytest.approx(peak + others)
            gains += after["value"] > move["before"]["value"] + 1e-6
            most_copies, forbidding = max(most_copies, len(copies)), forbidding + np.isinf(copies).any()
        page.evaluate("(data) => picture.update(data)", data | {"show": ("curve", "map", "climb")[seed % 3]})
        expect(page.locator(".knob[transform]").first).to_be_attached()
        assert not re.search("NaN|Infinity|undefined", page.locator("main").inner_html())
    assert gains > 10 and most_copies > 2 and forbidding


def test_dragging_the_curve_flips_a_choice_and_the_sum_follows(offline):
    page = offline(figure(multiplier_data(generate("general", 4, 6, 2, 3), "curve", process="t2")))
    total, saying = page.get_by_test_id("sum"), page.get_by_test_id("saying")
    expect(total).to_have_text("32")
    expect(saying).to_contain_text("Part 1 puts t2 on P0 and part 2 on P1")
    expect(page.locator(".curve")).to_contain_text("peak 34")
    page.locator(".curve .knob").hover()
    page.mouse.down()
    top = page.locator(".curve .summit").bounding_box()
    page.mouse.move(top["x"] + top["width"] / 2, top["y"], steps=3)
    expect(total).to_have_text("34")
    expect(saying).to_contain_text("Parts 1 and 2 both put t2 on P0")
    page.mouse.up()
    assert not serious_violations(page)


def test_a_finger_drags_a_bar_and_not_the_page(offline):
    data = multiplier_data(generate("general", 4, 6, 2, 3), "climb", process="t2")
    page = offline(figure(data, 340), viewport={"width": 360, "height": 500}, has_touch=True)
    bar = page.get_by_role("slider", name="Multiplier on P0")
    box = bar.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    touch = page.context.new_cdp_session(page)
    for kind, up in (("touchStart", 0), ("touchMove", 20), ("touchMove", 35), ("touchEnd", None)):
        points = [] if up is None else [{"x": x, "y": y - up}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.get_by_test_id("sum")).to_have_text("34")
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth]") == [0, 360]


def test_ld_prime_keeps_to_its_line_and_falls_short_of_the_peak(offline):
    page = offline(figure(multiplier_data(generate("general", 4, 6, 3, 1), "map", process="t0", prime=True)))
    expect(page.locator(".map h3")).to_contain_text("peak of L: 26 best on the LD′ line: 24")
    page.locator(".map .knob").press("ArrowDown")
    one, two = (float(bar.get_attribute("aria-valuenow")) for bar in page.locator(".bar[role]").all())
    assert two == 2 * one < 0
    page.get_by_role("button", name="Go to the peak").click()
    expect(page.get_by_test_id("sum")).to_have_text("24")
    expect(page.get_by_test_id("saying")).to_contain_text("Off the line, LD would reach 26")


def test_the_peak_is_drawn_on_a_phone_too(offline):
    k4 = sample("k4")
    html = player_html(playback_for(k4, "ld"), known=solve(k4).record)
    page = offline(html, viewport={"width": 375, "height": 700})
    page.get_by_role("button", name="Climb by hand").click()
    expect(page.locator(".map path.summit")).to_be_visible()


def test_the_climb_goes_on_in_an_offline_player_and_outlasts_a_reload(offline):
    k4 = sample("k4")
    page = offline(player_html(playback_for(k4, "ld"), known=solve(k4).record))
    total, verdict = page.get_by_test_id("sum"), page.get_by_test_id("verdict")
    page.get_by_role("button", name="Climb by hand").click()
    expect(total).to_have_text("25")
    expect(verdict).to_contain_text("No single process can gain. The solver reaches 25.5")
    page.locator(".map .knob").press("ArrowLeft")
    expect(total).not_to_have_text("25")
    expect(page.get_by_test_id("step-status")).to_contain_text("Step 0 of")
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Take the solver's").click()
    expect(total).to_have_text("25.5")
    page.reload()
    expect(page.get_by_test_id("step-status")).to_contain_text("Step 0 of")
    if not total.count():
        page.get_by_role("button", name="Climb by hand").click()
    expect(total).to_have_text("25.5")
    expect(verdict).to_contain_text("as high as the solver")


def test_where_there_is_nothing_to_drag_it_says_why():
    k4 = sample("k4")
    assert "one part" in multiplier_data(sample("tree"))["reason"]
    assert "forbidden" in multiplier_data(replace(k4, execution=k4.execution + np.inf))["reason"]
    assert "at most 120 processes" in multiplier_data(generate("mesh", 130, 400, 2))["reason"]
