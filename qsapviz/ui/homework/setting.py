"""The tab "Set homework"."""

import streamlit as st


def show() -> None:
    st.caption("Set homework")
