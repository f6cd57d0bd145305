"""What ``import qsapviz`` offers is documented in full, and the examples run."""

import doctest
import inspect
import re

import pytest

import qsapviz

PUBLIC = [
    each
    for each in (*(getattr(qsapviz, name) for name in qsapviz.__all__), qsapviz.Instance.arc_table)
    if callable(each) and each is not qsapviz.InputError
]


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_it_names_its_parameters_and_its_result_and_has_an_example_that_runs(public):
    text = inspect.getdoc(public)
    listed = re.findall(r"^\**([\w, ]+?)(?: : .*)?$", text, re.M)
    assert set(inspect.signature(public).parameters) - {"self"} <= set(", ".join(listed).split(", "))
    assert inspect.isclass(public) or "Returns" in listed
    example = doctest.DocTestParser().get_doctest(text, {}, public.__name__, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed
