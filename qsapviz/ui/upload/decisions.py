"""Controls for the readers' decisions: those they made, the one they cannot make, and overrides."""

from collections.abc import Mapping, Sequence

import streamlit as st

from qsapviz.formats import Alternative, Ambiguous, Reading
from qsapviz.formats.opening.catalogue import FORMATS
from qsapviz.formats.text.code_pages import CODE_PAGES
from qsapviz.formats.text.document import Role, role_of
from qsapviz.ui.text import plain, show_error
from qsapviz.ui.upload.form import Form
from qsapviz.ui.upload.report import Shown, on_page

_DETECT = ""
_OVERRIDES: dict[str, tuple[str, dict[str, str]]] = {
    "format": ("Format", {name: kind.title for name, kind in FORMATS.items() if name != "tgt"}),
    "layout": (
        "The data is",
        {"edges": "an edge list", "matrix": "a square matrix", "adjacency": "an adjacency list"},
    ),
    "encoding": ("Text encoding", {name: f"{region} ({name})" for name, region in CODE_PAGES.items()}),
}


def show_problem(form: Form, result: Shown) -> None:
    """The question or the error that stopped the reading."""
    question = result.outcome
    if not isinstance(question, Ambiguous):
        show_error(on_page(str(question), result.cells))
        return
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


def offered(result: Shown, role: Role) -> list[Alternative]:
    """The decisions about a file, but for those that a click on its cells makes."""
    by_click: tuple[str, ...] = ()
    if cells := result.cells.get(role):
        has_attributes = any(column["role"] == "attributes" for column in cells["columns"])
        by_click = ("_column", "header") if has_attributes else ("_column", "header", "weight")
    return [x for x in result.alternatives if role_of(x.option) == role and not x.option.endswith(by_click)]


def show_alternatives(form: Form, alternatives: Sequence[Alternative]) -> None:
    options = tuple(alternative.option for alternative in alternatives)
    if alternatives:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            for k, x in enumerate(alternatives):
                _select(form, x.option, x.title, x.choices, x.chosen, options[k:])


def show_overrides(form: Form, result: Shown) -> None:
    """For a file that was misjudged with no doubt raised."""
    outcome, shown = result.outcome, [alternative.option for alternative in result.alternatives]
    shown += [outcome.option] if isinstance(outcome, Ambiguous) else []
    offered = [x for x in _OVERRIDES if x not in shown and not (x == "layout" and "graph" in result.cells)]
    if offered and "graph" in form.files:
        is_error = not isinstance(outcome, Reading | Ambiguous)
        with st.expander("Read it another way", is_error), st.container(horizontal=True):
            for option in offered:
                title, choices = _OVERRIDES[option]
                chosen = form.answers.get(option, _DETECT)
                choices = {_DETECT: "detected"} | choices
                _select(
                    form, option, title, choices, chosen if chosen in choices else _DETECT, (*shown, "roles")
                )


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
