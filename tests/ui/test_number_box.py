"""What a typed number is taken for."""

import pytest
from streamlit.testing.v1 import AppTest

from qsapviz.model import InputError
from qsapviz.ui.experiments.sweep_settings import read_values
from qsapviz.ui.number_box import read_typed
from tests.support import ROOT


@pytest.mark.parametrize(
    ("text", "whole", "meant"),
    [
        ("2,5", False, 2.5),
        ("2.5", False, 2.5),
        ("−0,125", False, -0.125),
        ("1.125", False, 1.125),
        ("1.200,5", False, 1200.5),
        ("1 200", True, 1200),
        ("1,200", True, 1200),
        ("1.200", True, 1200),
        ("3,0", True, 3),
        ("1e3", True, 1000),
    ],
)
def test_a_number_is_read_as_it_was_meant(text, whole, meant):
    number = read_typed(text, -5, 5000, whole)
    assert (number, isinstance(number, int)) == (meant, whole)


@pytest.mark.parametrize(
    ("text", "whole", "cause"),
    [
        ("2,5", True, "not a whole number"),
        ("1,200", False, "write 1200 or 1.2"),
        ("1.200", False, "write 1200 or 1.2"),
        ("many", False, "not a number"),
        ("inf", False, "not a finite number"),
        ("", True, "A number is needed"),
        ("-6", True, "the least is -5"),
        ("5001", False, "the most is 5000"),
    ],
)
def test_other_text_is_refused_with_its_cause(text, whole, cause):
    with pytest.raises(InputError, match=cause):
        read_typed(text, -5, 5000, whole)


def test_the_box_always_shows_the_number_in_use():
    def page():
        import streamlit as st

        from qsapviz.ui.number_box import number_box

        st.button("Set", on_click=st.session_state.update, args=({"x": 7.0},))
        st.text(number_box("Points", 0, 10, 1.0, key="x"))

    app = AppTest.from_function(page, default_timeout=90).run()

    def typed(text):
        app.text_input[0].set_value(text).run()
        return app.text_input[0].value, app.text[0].value, len(app.toast)

    assert typed("2,5") == ("2.5", "2.5", 0)
    assert typed("25") == ("2.5", "2.5", 1)
    assert "the most is 10" in app.toast[0].value
    assert app.button[0].click().run().text_input[0].value == "7"


def test_a_sweeps_values_may_have_decimal_commas():
    assert read_values("0,5; 1,5; 2") == (0.5, 1.5, 2)
    assert read_values("10,20,50") == read_values("10, 20, 50") == (10, 20, 50)
    with pytest.raises(InputError, match="one value or two"):
        read_values("2,5")


def test_no_page_uses_the_browsers_own_number_box():
    files = [path for ending in ("py", "js") for path in (ROOT / "qsapviz").rglob(f"*.{ending}")]
    texts = {path.name: path.read_text(encoding="utf-8") for path in files}
    assert [
        name for name, text in texts.items() if ".number_input(" in text or 'type: "number"' in text
    ] == []
