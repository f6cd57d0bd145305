"""The losses on the screen add up to the gap on the screen, under any choices, and each plays its own step."""

import json
import math
from decimal import Decimal

import numpy as np
import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import InputError, cost_of
from qsapviz.model.generators import generate
from qsapviz.search.solving.survey import first_look
from qsapviz.views.losses import losses_picture
from qsapviz.views.player import playback_for
from qsapviz.views.player.ending import with_losses
from tests.agreement.cases import CASES, record_of
from tests.support import close

NAMES = [
    "k4",
    "asymmetric",
    "prices",
    "paper-size",
    *(name for name in CASES if name.startswith(("random", "inf"))),
]
SHOWS = (
    "tree",
    "red,order=lightest",
    "tree_p,place=spread",
    "red_p,order=random,seed=3,place=last",
    "li_red,pairing=heaviest",
    "ld_prime,iterations=20",
    "ld,parts=tree_p,iterations=20",
    "ld,start=first,iterations=1",
)


def accounts_of(run, record, own=None):
    record = run.counted_in(record)
    ending = with_losses(run.ending(record), run.canvas, run.relaxation, record, own)
    json.dumps(ending, allow_nan=False)
    found = [each["data"] for each in ending.get("pictures", ()) if each["module"] == "losses"]
    return {account["label"]: account for data in found for account in data["accounts"]}


def check_sums(account, cost, bound):
    def figure(value):
        return Decimal(str(value))

    if not account["losses"]:
        assert account["remark"] and (cost == math.inf or cost - bound < 1e-4 + 2e-12 * abs(cost))
        return
    step = 10.0 ** -account["decimals"]
    assert abs(float(account["cost"]) - cost) <= step and abs(float(account["bound"]) - bound) <= step
    assert figure(account["cost"]) - figure(account["bound"]) == figure(account["gap"])
    if account["count"] == len(account["losses"]):
        assert sum(figure(loss["amount"]) for loss in account["losses"]) == figure(account["gap"])
    for loss in account["losses"]:
        assert loss["amount"] > 0
        if loss["sums"]:
            (paid, here), (least, there) = loss["sums"]
            assert figure(paid) - figure(least) == figure(loss["amount"]) and here != there


def check_place(run, loss):
    place = loss["place"]
    title = (run.inner(place["run"]) if "run" in place else run).title_of(place["step"])
    if loss["arc"] is not None:
        assert title == f"Drop {loss['name']}"
    elif loss["where"].startswith("last"):
        assert title.startswith("Place the last process")
    else:
        kind, _, names = title.removesuffix(")").partition("(")
        assert loss["where"].startswith(kind) and names.split(", ")[kind != "Tail"] == loss["name"]


@pytest.mark.parametrize("name", NAMES)
def test_every_bound_accounts_for_its_whole_gap(name):
    instance, record = CASES[name], record_of(name)
    own = np.random.default_rng(1).integers(instance.p, size=instance.n)
    for show in SHOWS:
        try:
            run = playback_for(instance, show)
        except InputError:
            continue
        accounts = accounts_of(run, record, own)
        assert bool(accounts) == (run.value < math.inf)
        for label, account in accounts.items():
            cost = cost_of(instance, own).total if label == "Your mapping" else run.counted_in(record).cost
            check_sums(account, cost, run.value)
            for loss in account["losses"][:2]:
                check_place(run, loss)


def test_a_graph_too_large_to_draw_is_shown_around_its_largest_losses():
    instance = generate("general", 150, 600, 3, seed=1)
    record = first_look(instance.graph)
    (account,) = losses_picture(instance, "tree", {"Best": record.mapping})["accounts"]
    check_sums(account, record.cost, record.value("tree"))
    assert account["count"] > len(account["losses"]) and "close-up" in account["caption"]
    largest = account["losses"][0]
    assert (
        largest["arc"] in [arc[0] for arc in account["arcs"]] or largest["process"] == account["nodes"][0][0]
    )


@pytest.mark.parametrize("name", ["partition-wins", "random 3", "random 5", "infeasible in a triangle"])
def test_score_lists_the_losses_of_each_of_the_five_bounds(name, qsapviz_command, tmp_path):
    instance = CASES[name]
    qsapviz.save(instance, tmp_path / "it.json")
    (tmp_path / "mine.csv").write_text(
        "process,processor\n"
        + "".join(f"{process},{instance.processors[0]}\n" for process in instance.processes)
    )
    found = json.loads(qsapviz_command("score", tmp_path / "it.json", tmp_path / "mine.csv", "--json")[1])
    assert list(found["losses"]) == list(BOUND_NAMES)
    for key, bound in qsapviz.bounds(instance).items():
        losses = found["losses"][key]
        assert (losses is None) == (bound is None or found["cost"] is None)
        for loss in losses or ():
            assert set(loss.get("arc") or [loss["process"]]) <= set(instance.processes)
        assert losses is None or close(bound + sum(loss["loss"] for loss in losses), found["cost"])


def test_the_sample_k4_has_its_known_gap():
    instance = sample("k4")
    account = accounts_of(playback_for(instance, "red"), record_of("k4"))["Optimum"]
    assert (account["bound"], account["cost"], account["gap"]) == ("24", "26", 2)
