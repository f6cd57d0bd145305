"""What every page has around it: navigation, the instance bar, links and the keeper."""

import streamlit as st

from qsapviz.ui.browser import prepare_browser
from qsapviz.ui.frame import navigation
from qsapviz.ui.frame.bar import instance_bar
from qsapviz.ui.serving import reception
from qsapviz.ui.session import address, keeper, restoring, state
from qsapviz.ui.text import plain, show_until_dismissed

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.9rem 1.25rem 0.5rem; }
[data-testid="stMainBlockContainer"] > [data-testid="stVerticalBlock"] { gap: 0.6rem; }
[data-testid="stMainBlockContainer"] :is(h1, h2, h3, h4) { padding: 0.3rem 0; }
[data-testid="stCaptionContainer"] { opacity: 0.8; }
/* The name and the keeper's Recent button stand in the header, on either side of the navigation. */
[data-testid="stToolbar"] > div::before {
  content: "qsapviz"; margin: 0 0.75rem 0 1.25rem; font-size: 1.2rem; font-weight: 700;
}
[data-testid="stMainMenu"] { margin-left: 6rem; }
@media (width < 1100px) { [data-testid="stMainMenu"] { margin-left: 3rem; } }
.st-key-keeper-corner > :has(.st-key-keeper-courier) { display: none; }
div:has(> .st-key-keeper-corner) { position: fixed; top: 0.9rem; right: 3.2rem; width: auto; z-index: 999991; }
/* These work in the browser alone, so they do not fade while the server is busy or away. */
.st-key-keeper, .st-key-lecture-editor { opacity: 1 !important; }
/* At the top a toast would cover Undo, which it often names. */
[data-testid="stToastContainer"] { top: auto !important; bottom: 0.5rem; }
.st-key-instance-bar { column-gap: 1.5rem; }
@media (width < 900px) {
  .st-key-instance-bar { row-gap: 0; }
  .st-key-instance-bar > :first-child { flex: 1 0 100%; }
}
/* Phones show the bar's icons alone; the words stay for screen readers. */
@media (width < 560px) {
  [data-testid="stMainBlockContainer"] { padding-inline: 0.6rem; }
  .st-key-instance-bar button [data-testid="stMarkdownContainer"] { position: absolute; opacity: 0; width: 1px; }
}
</style>"""

#: These bring their own instances, and show the bar themselves where they use the current one.
_WITHOUT_BAR = ("lesson", "practice", "teach")
_SOLVING = ("stepper", "bounds")


def main() -> None:
    st.set_page_config(page_title="qsapviz", page_icon="🔗", layout="wide")
    if not reception.admit():
        return
    st.html(_STYLE)
    page = st.navigation(navigation.pages(), position="top")
    name = navigation.name_of(page)
    address.begin(name)
    if destination := keeper.begin(name):
        navigation.go(*destination)
    # A visitor who follows a link has come for something else than their recent work.
    offer = st.session_state.setdefault("came-without-link", st.query_params.keys() <= {"step"})
    with st.container():
        prepare_browser()
        corner = st.container(key="keeper-corner")
        if keeper.is_awaited():
            with corner:
                keeper.show_keeper(offer=False)
            with st.spinner("Fetching the work that this browser has kept"):
                navigation.load(name)
                keeper.await_greeting()
        reception.warn_of_plain_http()
        restoring.restore()
        _tell_of_interruption()
        if name not in _WITHOUT_BAR:
            instance_bar()
    if name in _SOLVING and (missing := state.missing()):
        st.info(f"There is no {missing} yet. Draw one, or choose a sample above.")
        st.page_link(navigation.page("build"), label="Go to Build")
    else:
        with reception.announcing_compiling():
            page.run()
    if notice := st.session_state.pop("notice", None):
        st.toast(notice)
    restoring.keep_drawings(name)
    address.end()
    with corner:
        keeper.show_keeper(offer)


def _tell_of_interruption() -> None:
    if ended := keeper.interruption():
        cause = "The server restarted" if ended.by_restart else "This tab was reloaded or disconnected"
        st.session_state["interruption"] = (
            f"{cause}, which ended {plain(' and '.join(ended.runs))}. What had been found by then is kept."
        )
    show_until_dismissed("interruption", st.warning)
