"""What the Open dialog shows of a reading, before anything is replaced."""

from collections.abc import Hashable, Sequence

import streamlit as st

from qsapviz.formats import Reading
from qsapviz.ui.components import mount
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.reading import first_arcs, glimpse

_SHOWN_ARCS = 4
_HEIGHT = 230


def _bullets(lines: Sequence[str]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def show_graph(reading: Reading, key: Hashable) -> None:
    """The summary, any doubts, and the picture beside the first arcs and what was left out."""
    st.success(plain(reading.notes[0]), icon=":material/check_circle:")
    if reading.warnings:
        st.warning("  \n".join(map(plain, reading.warnings)), icon=":material/warning:")
    drawing, caption = state.remember("upload-picture", key, lambda: glimpse(reading.instance, _HEIGHT))
    left, right = st.columns([3, 2], gap="small")
    with left, st.container(gap=None):
        mount("picture", drawing, "open-picture")
        if caption:
            st.caption(caption)
    with right, st.container(gap="xsmall"):
        arcs = first_arcs(reading.instance, _SHOWN_ARCS)
        st.markdown("**First arcs**  \n" + ("  \n".join(map(plain, arcs)) or "None."))
        left_out = [f":small[{plain(line)}]" for line in reading.left_out]
        st.markdown("**Left out**  \n" + ("  \n".join(left_out) or "Nothing."))


def show_notes(reading: Reading) -> None:
    shown = {*reading.warnings, *reading.left_out}
    st.caption(_bullets([note for note in reading.notes[1:] if note not in shown]))
