"""Controls for the readers' decisions: those they made, the one they cannot make, and overrides."""

from collections.abc import Mapping, Sequence

import streamlit as st

from qsapviz.formats import Alternative, Ambiguous
from qsapviz.formats.files.code_pages import CODE_PAGES
from qsapviz.formats.files.document import Role, role_of
from qsapviz.formats.opening.catalogue import FORMATS
from qsapviz.ui.text import plain
from qsapviz.ui.upload.form import Form

_DETECT = ""
_LAYOUTS = {"edges": "an edge list", "matrix": "a square matrix"}
_OVERRIDES: dict[str, tuple[str, dict[str, str]]] = {
    "format": ("Format", {name: kind.title for name, kind in FORMATS.items() if name != "tgt"}),
    "layout": ("The table is", _LAYOUTS | {"adjacency": "an adjacency list"}),
    "header": ("The first row holds", {"yes": "headings", "no": "data"}),
    "encoding": ("Text encoding", {name: f"{region} ({name})" for name, region in CODE_PAGES.items()}),
    "processors_layout": ("The processor table is", _LAYOUTS | {"long": "a distance for each pair"}),
    "execution_layout": (
        "The execution table has",
        {"matrix": "costs only", "named": "a name, then costs", "long": "process, processor, cost"},
    ),
}
_AFTER_COLUMNS = ("weight", "two_way", "decimal")
_FILES: dict[Role, str] = {"graph": "", "processors": "Processor file: ", "execution": "Execution table: "}


def show_question(form: Form, question: Ambiguous) -> None:
    st.warning(plain(question.question), icon=":material/help:")
    key = _key(form, question.option, question.choices, None)
    st.radio(
        "Which is right?",
        list(question.choices),
        index=None,
        format_func=lambda value: plain(question.choices[value]),
        key=key,
        on_change=lambda: form.answer(question.option, st.session_state[key]),
    )


def show_alternatives(form: Form, alternatives: Sequence[Alternative]) -> None:
    # The columns come before the flow, which is chosen from those that remain.
    alternatives = sorted(
        alternatives, key=lambda x: (list(_FILES).index(role_of(x.option)), x.option.endswith(_AFTER_COLUMNS))
    )
    options = tuple(alternative.option for alternative in alternatives)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for k, alternative in enumerate(alternatives):
            title = _FILES[role_of(alternative.option)] + alternative.title
            _select(form, alternative.option, title, alternative.choices, alternative.chosen, options[k:])


def show_overrides(form: Form, shown: Sequence[str], expanded: bool) -> None:
    """For a file that was misjudged with no doubt raised. ``shown`` options have a control already."""
    offered = [option for option in _OVERRIDES if option not in shown and role_of(option) in form.files]
    if offered:
        with st.expander("Read it another way", expanded), st.container(horizontal=True):
            for option in offered:
                title, choices = _OVERRIDES[option]
                chosen = form.answers.get(option, _DETECT)
                choices = {_DETECT: "detected"} | choices
                _select(form, option, title, choices, chosen if chosen in choices else _DETECT, tuple(shown))


def _select(
    form: Form, option: str, title: str, choices: Mapping[str, str], chosen: str, later: tuple[str, ...]
) -> None:
    key, values = _key(form, option, choices, chosen), list(choices)
    st.selectbox(
        plain(title),
        values,
        values.index(chosen),
        format_func=choices.__getitem__,
        key=key,
        on_change=lambda: form.answer(option, st.session_state[key] or None, later),
        width=min(max(140, 8 * len(title), 8 * len(choices[chosen]) + 50), 420),
    )


def _key(form: Form, option: str, choices: Mapping[str, str], chosen: str | None) -> str:
    """A key that follows the reading, so that a control never shows a value left from another one."""
    return form.key(f"{option}-{hash((*form.file_ids.values(), *choices, chosen)):x}")
