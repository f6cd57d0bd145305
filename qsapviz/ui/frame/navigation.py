"""The pages, by the last part of their address."""

import importlib
from functools import partial

import streamlit as st

#: Each page's title, its icon, and the package under ``ui`` whose ``page.show`` draws it.
_PAGES = {
    "stepper": ("Stepper", "play_circle", "player"),
    "build": ("Build", "edit", "editor"),
    "bounds": ("Bounds", "align_horizontal_left", "bounds"),
    "lesson": ("Lesson", "menu_book", "lesson"),
    "practice": ("Practice", "school", "practice"),
    "experiments": ("Experiments", "science", "experiments"),
}


def _show(package: str) -> None:
    # Imported on first use, so that the first picture does not wait for the other pages' libraries.
    importlib.import_module(f"qsapviz.ui.{package}.page").show()


def page(name: str) -> st.Page:
    """A page, for ``st.switch_page`` or ``st.page_link``."""
    title, icon, package = _PAGES[name]
    return st.Page(
        partial(_show, package),
        title=title,
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "stepper",
    )


def pages() -> list[st.Page]:
    return [page(name) for name in _PAGES]
