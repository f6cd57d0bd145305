"""The pages, by the last part of their address."""

import importlib
from functools import partial
from types import ModuleType

import streamlit as st

from qsapviz.ui.session import address

#: Each page's title, its icon, and the package under ``ui`` whose ``page.show`` draws it.
_PAGES = {
    "stepper": ("Stepper", "play_circle", "player"),
    "build": ("Build", "edit", "editor"),
    "bounds": ("Bounds", "align_horizontal_left", "bounds"),
    "lesson": ("Lesson", "menu_book", "lesson"),
    "practice": ("Practice", "school", "practice"),
    "teach": ("Teach", "co_present", "teach"),
    "experiments": ("Experiments", "science", "experiments"),
}
_HOME = "stepper"


def load(name: str) -> ModuleType:
    """A page is imported on first use, so that the first picture does not wait for the other pages' libraries."""
    return importlib.import_module(f"qsapviz.ui.{_PAGES[name][2]}.page")


def _show(name: str) -> None:
    load(name).show()


def page(name: str) -> st.Page:
    """A page, for ``st.switch_page`` or ``st.page_link``."""
    title, icon, _ = _PAGES[name]
    if name == _HOME:
        return st.Page(
            partial(_show, name), title=title, icon=f":material/{icon}:", url_path="home", default=True
        )
    return st.Page(partial(_show, name), title=title, icon=f":material/{icon}:", url_path=name)


def pages() -> list[st.Page]:
    # Streamlit serves the default page at / alone, so a hidden page takes its name and leads there.
    alias = st.Page(_go_home, title=_PAGES[_HOME][0], url_path=_HOME, visibility="hidden")
    return [*map(page, _PAGES), alias]


def name_of(shown: st.Page) -> str:
    return shown.url_path or _HOME


def go(name: str, query: dict[str, str]) -> None:
    address.leave()
    st.switch_page(page(name if name in _PAGES else _HOME), query_params=query)


def _go_home() -> None:
    go(_HOME, address.query())
