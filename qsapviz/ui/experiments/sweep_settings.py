"""The controls that describe a sweep."""

from typing import Any

import streamlit as st

from qsapviz.experiments.cases import GIVEN
from qsapviz.experiments.sweeps import PARAMETERS, Sweep, default_values
from qsapviz.experiments.trials import LD_ITERATIONS, MOST_SEED
from qsapviz.model.generators import FAMILIES
from qsapviz.ui.experiments.runs import MOST_INSTANCES, kept
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.experiments.words import BEYOND_MEANS

_SOURCES = {**{family: f"{family.capitalize()} family" for family in FAMILIES}, GIVEN: "The current instance"}
_SOURCES_HELP = "\n\n".join(
    [
        *(f"**{family.capitalize()}.** {plain(text)}" for family, text in FAMILIES.items()),
        "**The current instance.** Processes, arcs and processors are dropped at random; further processes "
        "and arcs copy the costs of its own.",
    ]
)
_VARIED = {key: parameter.title.removesuffix(" (%)") for key, parameter in PARAMETERS.items()}


def sweep_controls() -> tuple[Sweep, str]:
    """The sweep without its values, and the values as typed."""
    source = st.selectbox(
        "Instances from",
        list(_SOURCES),
        format_func=_SOURCES.__getitem__,
        width=190,
        help=_SOURCES_HELP,
        **kept("sweep-source"),
    )
    vary = st.selectbox(
        "Vary", list(_VARIED), format_func=_VARIED.__getitem__, width=215, **kept("sweep-vary")
    )
    given = state.current() if source == GIVEN else None
    usual = ", ".join(f"{value:g}" for value in default_values(vary, given))
    # Sizes that follow the current instance start afresh with it, under one key however many there are.
    own = given is not None and vary in ("n", "p")
    key = f"sweep-values-{vary}{'-own' if own else ''}"
    if key not in st.session_state or st.session_state.get(f"{key}-usual") != usual:
        st.session_state[key] = st.session_state[f"{key}-usual"] = usual
    label = "Values (%)" if vary == "density" else "Values"
    values = st.text_input(label, width=185, help=PARAMETERS[vary].meaning, **kept(key))
    sizes = {} if given else _sizes(vary)
    with st.popover("More", icon=":material/tune:"):
        more = _more(vary)
    return Sweep(given or source, vary, **sizes, **more), values or ""


def _sizes(vary: str) -> dict[str, Any]:
    usual = Sweep().fixed
    return {
        key: st.number_input(
            PARAMETERS[key].title, least, most, int(usual[key] or 0), width=125, **kept(f"sweep-{key}")
        )
        for key, least, most in (("n", 2, 1000), ("density", 1, 100), ("p", 2, 256))
        if key != vary
    }


def _more(vary: str) -> dict[str, Any]:
    costs = {
        key.replace("-", "_"): st.number_input(
            PARAMETERS[key].title,
            0.0,
            float(PARAMETERS[key].most),
            None,
            step=0.5,
            format="%g",
            placeholder="Unchanged",
            help=PARAMETERS[key].meaning,
            **kept(f"sweep-{key}"),
        )
        for key in ("ratio", "same-processor")
        if key != vary
    }
    about_ld = (
        f"Lagrangean decomposition raises Red_P by making its parts agree ({LD_ITERATIONS} iterations)."
    )
    return {
        **costs,
        "instances": st.number_input("Instances a point", 1, MOST_INSTANCES, 10, **kept("sweep-instances")),
        "seed": st.number_input("Seed", 0, MOST_SEED, 0, **kept("sweep-seed")),
        "ld": st.checkbox("Add LD and LD′", help=about_ld, **kept("sweep-ld")),
        "sdp": st.checkbox("Add the semidefinite bound", help=BEYOND_MEANS["sdp"], **kept("sweep-sdp")),
        "wide": st.checkbox("Add wider reductions", help=BEYOND_MEANS["wide"], **kept("sweep-wide")),
        "with_map": st.checkbox("Map which bound wins", True, **kept("sweep-map")),
    }
