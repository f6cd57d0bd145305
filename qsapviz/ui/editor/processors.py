"""The Processors section: a drawn network or a typed matrix, presets, and the same-processor distance."""

from functools import partial

import numpy as np
import streamlit as st

from qsapviz.formats.text.numerals import read_number
from qsapviz.model import Instance, editing, format_number
from qsapviz.model.limits import MAX_PROCESSORS
from qsapviz.model.topology import PRESETS, parse_preset
from qsapviz.ui.charts import chart
from qsapviz.ui.editor import channel
from qsapviz.ui.editor.widgets import kept, window
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import state
from qsapviz.views.editor import boards, tables
from qsapviz.views.editor.heat_map import distance_heat_map

_USUAL_SIZES = {"mesh": "2x4", "torus": "3x3", "hypercube": "3"}
#: What may be typed for a same-processor distance that follows the largest distance.
_LARGEST = ("largest", "the largest", "max", "")
_SIZE_HELP = (
    "Mesh and torus: rows x columns, as in 2x4, or three sizes for 3D, as in 2x2x2. Hypercube: its dimension. "
    "The others: the number of processors. Processors that stay keep their costs and capacities."
)


def show() -> None:
    instance = state.current()
    with st.container(horizontal=True, key="build-processors"):
        main, side = st.container(key="build-main"), st.container(key="build-side", width=340)
    with side:
        _presets(instance)
        _same_processor(instance)
        typing = st.toggle("Type the distance matrix", **kept("build-typing", False))
        if not editing.has_no_processor(instance):
            figure = distance_heat_map(instance.processors, editing.distances(instance), height=290)
            chart(figure, "build-distances-chart", "The distances as a heat map")
    with main:
        links = state.remember("links", instance.fingerprint, lambda: editing.links_of(instance))
        if links is None:
            _matrix(
                instance,
                "No network gives these distances, so they can only be typed. A preset replaces them.",
            )
        elif not boards.can_draw(instance.p, len(links)):
            _matrix(instance, f"This network has {len(links):,} links, too many to draw.")
        elif typing:
            _matrix(instance, "")
        else:
            channel.show_editor(boards.network_board(instance))


def _presets(instance: Instance) -> None:
    spec = instance.topology.spec if instance.topology else ""
    if spec != st.session_state.get("build-spec"):
        st.session_state["build-spec"] = spec
        kind, _, size = spec.partition(":")
        if kind in PRESETS:
            st.session_state.update({"build-kind": kind, "build-size": size})

    def usual_size() -> None:
        st.session_state["build-size"] = _USUAL_SIZES.get(st.session_state["build-kind"], "6")

    def apply(instance: Instance) -> Instance:
        spec = f"{st.session_state['build-kind']}:{st.session_state['build-size']}"
        return editing.with_preset(instance, parse_preset(spec))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.selectbox("Preset", list(PRESETS), on_change=usual_size, width=140, **kept("build-kind", "mesh"))
        st.text_input("Size", help=_SIZE_HELP, width=100, **kept("build-size", _USUAL_SIZES["mesh"]))
        st.button("Apply", on_click=channel.change, args=(apply,))


def _same_processor(instance: Instance) -> None:
    follows, diagonal = editing.follows_largest(instance), np.diag(editing.distances(instance))
    key, uniform = f"build-same-{state.revision()}", (diagonal == diagonal[0]).all()

    def typed(instance: Instance) -> Instance:
        text = st.session_state[key].strip()
        return editing.with_diagonal(instance, None if text.lower() in _LARGEST else read_number(text))

    st.text_input(
        "Same-processor distance",
        _LARGEST[0] if follows else format_number(diagonal[0]) if uniform else "",
        placeholder="a number, or largest" if uniform else "varies",
        key=key,
        on_change=channel.change,
        args=(typed,),
        help="The distance between two processes on one processor. At 0 they talk for free. Type **largest** "
        "for the paper's choice, the largest distance in the network, which stops one processor from taking "
        "everything.",
    )


def _matrix(instance: Instance, note: str) -> None:
    key = f"build-count-{state.revision()}"

    def resize() -> None:
        channel.change(partial(editing.with_processor_count, count=st.session_state[key]))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        number_box(
            "Number of processors", 1, MAX_PROCESSORS, instance.p, key=key, on_change=resize, width=170
        )
        start = window(instance.processors, instance.processors, "build-distances")
        mirror = st.checkbox("Set both directions at once", **kept("build-mirror", True))
    channel.show_grids(tables.distance_grid(instance, mirror, start), note=note or boards.misfit(instance))
