"""The Lecture tab."""

import streamlit as st


def show() -> None:
    st.info("This lecture has no slides yet.")
