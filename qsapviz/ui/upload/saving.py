"""The Save menu. A file is written only when its button is pressed."""

from functools import partial

import streamlit as st

from qsapviz.formats import SAVE_FORMATS
from qsapviz.ui.session import state
from qsapviz.ui.text import file_stem, plain


def save_panel() -> None:
    instance = state.current()
    refusals = state.remember(
        "save-refusals", state.revision(), lambda: [kind.refusal(instance) for kind in SAVE_FORMATS]
    )
    with st.container(width=600, gap="xsmall"):
        for kind, refusal in zip(SAVE_FORMATS, refusals, strict=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.download_button(
                    kind.label,
                    partial(kind.encode, instance),
                    file_stem(instance.name) + kind.ending,
                    kind.mime,
                    key=f"save-{kind.label}",
                    on_click="ignore",
                    type="primary" if kind is SAVE_FORMATS[0] else "secondary",
                    disabled=refusal is not None,
                    width=180,
                )
                loss = "" if refusal else kind.loss(instance)
                st.caption(plain(refusal or kind.holds) + (f" **{plain(loss)}**" if loss else ""), width=400)
