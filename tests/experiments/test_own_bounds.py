"""Loading a user's function, and reading what it returns."""

import math
import pickle
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

from qsapviz.experiments.own_bounds import NoValue, load_bound, named_bounds, value_of
from qsapviz.formats.samples import sample
from qsapviz.model import InputError


def test_a_function_in_a_file_survives_pickling_and_imports_its_neighbours(tmp_path):
    (tmp_path / "beside_my_bound.py").write_text("FACTOR = 2")
    (tmp_path / "mine.py").write_text("from beside_my_bound import FACTOR\ndef twice(x): return FACTOR * x.n")
    bound = pickle.loads(pickle.dumps(load_bound(f"{tmp_path / 'mine.py'}:twice")))
    assert value_of(bound, sample("k4")) == 8


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        ("def f(x): return 0", "", "does not name a function"),
        ("def f(x): return 0", ":g", "no function 'g'. It defines f."),
        ("def f(x) return 0", ":f", "SyntaxError"),
        ("raise SystemExit(3)", ":f", "SystemExit: 3"),
        (None, ":f", "no such file"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, source, name, cause):
    if source:
        (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=cause):
        load_bound(f"{tmp_path / 'mine.py'}{name}")


def test_names():
    assert list(named_bounds([len, partial(max, 1), lambda x: 0])) == ["len", "max", "lambda"]
    assert named_bounds({"mine": len}) == {"mine": len}
    for given, cause in (([len, len], "Two bounds"), ({"red": len}, "built-in"), (3, "not 3")):
        with pytest.raises(InputError, match=cause):
            named_bounds(given, taken=["red"])


def test_only_numbers_are_values():
    good = np.int64(2), np.array(2.0), Fraction(4, 2), 10**400
    assert [value_of(lambda _, x=x: x, None) for x in good] == [2, 2, 2, math.inf]
    for bad in (None, "2", math.nan, True, [2], np.ones(2)):
        with pytest.raises(NoValue, match="not a number"):
            value_of(lambda _, bad=bad: bad, None)
    with pytest.raises(NoValue, match="raised ZeroDivisionError"):
        value_of(lambda _: 1 / 0, None)
