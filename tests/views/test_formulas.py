import re

import pytest

from qsapviz.model import InputError
from qsapviz.views.formulas import mathml


def test_a_formula_is_set():
    assert "<msub><mi>λ</mi><mrow><mi>i</mi><mi>r</mi></mrow></msub><mo>≤</mo>" in mathml(
        r"\lambda_{ir} \le 2"
    )
    assert mathml("x", block=True).startswith('<math translate="no" display="block">')


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{<img src=x onerror=f()>}",
        r"\href{javascript:f()}{x}",
        r'\href{lit:"><b>}{x}',
        r"\style{top:0}{x}",
    ],
)
def test_whatever_a_formula_holds_stays_mathematics(latex):
    tags = re.findall(r"<(\w+)([^>]*)>", mathml(latex))
    assert all(tag.startswith("m") for tag, _ in tags)
    assert {name for _, rest in tags for name in re.findall(r' ([\w-]+)="', rest)} <= {
        "translate",
        "mathvariant",
        "data-lit",
    }


@pytest.mark.parametrize(
    ("latex", "cause"), [(r"\lamda", r"\\lamda is not a known"), ("x^", "nothing after it")]
)
def test_a_slip_is_named(latex, cause):
    with pytest.raises(InputError, match=cause):
        mathml(latex)
