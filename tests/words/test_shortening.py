"""Shortened names still differ, and the browser cuts them as Python does."""

import json
import random
import shutil
import subprocess

import pytest

from qsapviz.views.bundle import bundle
from qsapviz.words.shortening import short_names


def awkward_names():
    dice, pieces = random.Random(1), ["payment-service-", "eu", "us", "-west-", "1", "2", "…", "😀", "a" * 30]
    for _ in range(400):
        yield ["".join(dice.choices(pieces, k=dice.randint(1, 5))) for _ in range(12)], dice.randint(3, 24)


@pytest.mark.parametrize(
    ("names", "most", "expected"),
    [
        (
            "payment-service-eu payment-service-us authentication db",
            11,
            "payme…ce-eu payme…ce-us authentica… db",
        ),
        ("payment-service-eu payment-service-us", 18, "payment-service-eu payment-service-us"),
        ("service-worker-a-primary service-worker-b-primary", 9, "serv…a-p… serv…b-p…"),
        ("worker001 worker101 worker102", 3, "…001 …101 …102"),
    ],
)
def test_what_differs_is_kept(names, most, expected):
    assert short_names(names.split(), most) == tuple(expected.split())


def test_shortened_names_can_be_shortened_again():
    names = short_names([f"frontend-microservice-number-{k}" for k in (2, 3, 10)])
    assert short_names(names, 12) == ("front…ber-2", "front…ber-3", "front…ber-10")


def test_different_names_stay_different():
    for names, most in awkward_names():
        labels = short_names(names, most)
        assert len(set(labels)) == len(set(names)) == len(set(zip(names, labels, strict=True)))


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_browser_agrees():
    cases = list(awkward_names())
    script = bundle("names").js + (
        f"const cut = ([names, most]) => names.map(modules.names.shortener(names, most));"
        f"console.log(JSON.stringify({json.dumps(cases)}.map(cut)));"
    )
    printed = subprocess.run(["node"], input=script.encode(), capture_output=True, check=True).stdout
    assert json.loads(printed) == [list(short_names(*case)) for case in cases]
