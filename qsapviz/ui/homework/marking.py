"""The tab "Mark"."""

import streamlit as st


def show() -> None:
    st.caption("Mark")
