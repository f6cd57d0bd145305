"""The controls that describe a sweep. Each has the key "sweep-" and the name of its field."""

import re
from dataclasses import fields, replace
from typing import Any

import streamlit as st

from qsapviz.experiments.beyond import LD_ITERATIONS
from qsapviz.experiments.cases import GIVEN
from qsapviz.experiments.sweeps import PARAMETERS, Sweep, default_values, parse_values
from qsapviz.experiments.trials import MOST_SEED
from qsapviz.model import InputError, Instance
from qsapviz.model.generators import FAMILIES
from qsapviz.ui.experiments.runs import MOST_INSTANCES, kept
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.experiments.words import BEYOND_MEANS
from qsapviz.words.wording import quoted

#: A source: the instance of the last sweep, while one of that sweep's points is the current instance.
_SWEPT, _IN_PLACE_OF = "swept", "sweep-in-place-of"
_SOURCES = {**{family: f"{family.capitalize()} family" for family in FAMILIES}, GIVEN: "The current instance"}
_SOURCES_HELP = "\n\n".join(
    [
        *(f"**{family.capitalize()}.** {plain(text)}" for family, text in FAMILIES.items()),
        "**The current instance.** Processes, arcs and processors are dropped at random; further processes "
        "and arcs copy the costs of its own.",
    ]
)
_VARIED = {key: parameter.title.removesuffix(" (%)") for key, parameter in PARAMETERS.items()}
_SIZES = {"n": (2, 1000), "density": (1, 100), "p": (2, 256)}


def show_settings_of(sweep: Sweep) -> None:
    """Set the controls, which must not have been drawn yet."""
    st.session_state.update(_widget_values(sweep))
    st.session_state["sweep-usual"] = (sweep.vary, _listed(default_values(sweep)))
    if sweep.given:
        st.session_state["sweep-source"] = GIVEN
        stay_with(sweep.given)


def stay_with(given: Instance) -> None:
    """Have Run go on sweeping this instance, though another has just become the current one."""
    st.session_state[_IN_PLACE_OF] = given, state.current().fingerprint
    if st.session_state.get("sweep-source") in (GIVEN, _SWEPT):
        st.session_state["sweep-source"] = _SWEPT


def sweep_controls() -> tuple[Sweep, str]:
    """The sweep without its values, and the values as typed."""
    for key, value in _widget_values(Sweep()).items():
        st.session_state.setdefault(key, value)
    source = _source()
    vary = st.selectbox(
        "Vary", list(_VARIED), format_func=_VARIED.__getitem__, width=215, **kept("sweep-vary")
    )
    # The usual values depend on what is under More, so their box is drawn last.
    box = st.container(width=200)
    with st.popover("More", icon=":material/tune:"), st.container(horizontal=True, width=480):
        sweep = Sweep(source, vary, **_more(vary, sized=isinstance(source, str)))
    usual = _listed(default_values(sweep))
    was_vary, was_usual = st.session_state.get("sweep-usual", (None, None))
    typed = st.session_state["sweep-values"] != was_usual
    if vary != was_vary or (usual != was_usual and (sweep.given or not typed)):
        st.session_state["sweep-values"] = usual
    st.session_state["sweep-usual"] = vary, usual
    label = "Values (%)" if vary == "density" else "Values"
    return sweep, box.text_input(label, help=PARAMETERS[vary].meaning, **kept("sweep-values")) or ""


def read_values(text: str) -> tuple[float, ...]:
    """What was typed under Values. Between semicolons a comma is a decimal mark, and in 2,5 alone it may be."""
    if ";" in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    if pair := re.fullmatch(r"(\d+),(\d+)", text.strip(" %")):
        raise InputError(
            f"{quoted(text)} may be one value or two. Write {pair[1]}.{pair[2]}, or {pair[1]}; {pair[2]}."
        )
    return parse_values(text)


def _listed(values: tuple[float, ...]) -> str:
    return ", ".join(f"{value:.15g}" for value in values)


def _widget_values(sweep: Sweep) -> dict[str, Any]:
    sizes = {key: int(replace(sweep, source="mesh").fixed[key] or 0) for key in _SIZES}
    values = {field.name: getattr(sweep, field.name) for field in fields(sweep)} | sizes
    return {f"sweep-{key}": value for key, value in (values | {"values": _listed(sweep.values)}).items()}


def _source() -> str | Instance:
    sources, current = dict(_SOURCES), state.current()
    swept, stand_in = st.session_state.get(_IN_PLACE_OF, (current, None))
    if stand_in == current.fingerprint != swept.fingerprint:
        sources[_SWEPT] = "The instance last swept"
    elif st.session_state["sweep-source"] == _SWEPT:
        st.session_state["sweep-source"] = GIVEN
    source = st.selectbox(
        "Instances from",
        list(sources),
        format_func=sources.__getitem__,
        width=215,
        help=_SOURCES_HELP,
        **kept("sweep-source"),
    )
    return {GIVEN: current, _SWEPT: swept}.get(source, source)


def _more(vary: str, sized: bool) -> dict[str, Any]:
    def number(label: str, name: str, least: float, most: float, **options: Any) -> None:
        usual = _widget_values(Sweep())[f"sweep-{name}"]
        more[name] = number_box(label, least, most, usual, key=f"sweep-{name}", width=228, **options)

    more: dict[str, Any] = {}
    for key, parameter in PARAMETERS.items():
        if key != vary and key not in _SIZES:
            options = {"placeholder": "Unchanged", "help": parameter.meaning}
            number(parameter.title, key.replace("-", "_"), 0.0, float(parameter.most), **options)
        elif key != vary and sized:
            number(parameter.title, key, *_SIZES[key])
    number("Instances a point", "instances", 1, MOST_INSTANCES)
    number("Seed", "seed", 0, MOST_SEED)
    for name, label, about in (
        ("ld", "Add LD and LD′", f"They raise Red_P by making its parts agree ({LD_ITERATIONS} iterations)."),
        ("lp", "Add the LP bound", BEYOND_MEANS["lp"]),
        ("sdp", "Add the semidefinite bound", BEYOND_MEANS["sdp"]),
        ("wide", "Add wider reductions", BEYOND_MEANS["wide"]),
        ("with_map", "Map which bound wins", None),
    ):
        more[name] = st.checkbox(label, help=about, width=228, **kept(f"sweep-{name}"))
    return more
