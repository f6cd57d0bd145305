"""Prepare the visitor's browser for double clicks, input methods, translation, blocked cookies and forced colours."""

from functools import cache

import streamlit as st

from qsapviz.ui.components import mount
from qsapviz.views.bundle import WEB

#: Streamlit's protection against uploads from other sites rests on this cookie.
_UPLOAD_COOKIE = "_streamlit_xsrf"
_HIDDEN = ".st-key-browser { display: none; }"


@cache
def _style() -> str:
    return f"<style>{(WEB / 'browser/page.css').read_text(encoding='utf-8')}{_HIDDEN}</style>"


def prepare_browser() -> None:
    """For every run of every page. It shows nothing; ``web/browser/main.js`` lists what it sets up."""
    st.html(_style())
    protected = st.get_option("server.enableXsrfProtection")
    mount("browser/main", {"cookie": _UPLOAD_COOKIE if protected else None}, "browser")
