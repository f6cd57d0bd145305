"""The Open dialog: files and settings on the left, how they were read on the right."""

from dataclasses import replace
from typing import Any

import streamlit as st

from qsapviz.formats import Ambiguous, Preview, Reading, ReadOptions, is_whole_problem, preview
from qsapviz.formats.wording import quoted
from qsapviz.model import Instance, format_number
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error
from qsapviz.ui.upload import decisions, machine
from qsapviz.ui.upload.form import Form, clear_form, current_form

_INTRODUCTION = """\
Choose a file, and you will see here how it is read. Nothing changes until you confirm.

- **A table** of flows (CSV, TSV, XLSX or plain text): a square matrix, or an edge list with rows such as
  `decode,filter,70`.
- **A graph:** GraphML, GML, GEXF, DOT, Matrix Market, METIS or Scotch.
- **A whole problem:** a file saved here, toulbar2 WCSP, UAI or QAPLIB.

With only a processor file or an execution table, the current graph stays.
"""
_SHOWN_ARCS = 3
_LONG_REPORT = 1100


def upload_panel() -> None:
    form = current_form()
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(gap="xsmall"):
        options = _inputs(form)
    with right:
        if not form.files:
            state.workspace().kept.pop("upload", None)
            st.markdown(_INTRODUCTION)
            return
        base = form.files.get("graph") or state.current()
        # The options hold the files' bytes, which compare at once while they are the same objects.
        key = (form.files.get("graph") or state.revision(), options)
        with st.spinner("Reading…"):
            result = state.remember("upload", key, lambda: preview(base, options))
        _report(form, result)


def _inputs(form: Form) -> ReadOptions:
    form.uploader("graph", "Graph or whole problem", "The processes and the flows between them.")
    settings = st.container(gap="xsmall")
    form.uploader(
        "processors",
        "Processor file (optional)",
        "In place of a preset: a distance matrix, a list or graph of links, or a Scotch target.",
    )
    form.uploader(
        "execution",
        "Execution table (optional)",
        "What each process costs on each processor: a row for each process, or rows of process, processor "
        "and cost. Without it, the costs are the graph's node weights, or 0.",
    )
    answers: dict[str, Any] = form.answers
    options = ReadOptions(**answers)
    if graph := form.files.get("graph"):
        has_own = state.remember(
            "upload-whole", (form.file_ids["graph"], options), lambda: is_whole_problem(graph, options)
        )
    else:
        has_own = bool(form.files)
    with settings:
        processors = form.files.get("processors") or machine.preset_setting(form, has_own)
        same = machine.same_processor_setting(form, may_be_given=not isinstance(processors, str))
    return replace(
        options, processors=processors, execution=form.files.get("execution"), same_processor_distance=same
    )


def _report(form: Form, result: Preview) -> None:
    outcome, shown = result.outcome, [alternative.option for alternative in result.alternatives]
    if isinstance(outcome, Reading):
        _describe(outcome)
    elif isinstance(outcome, Ambiguous):
        decisions.show_question(form, outcome)
        shown.append(outcome.option)
    else:
        show_error(outcome)
        st.caption("The current instance is unchanged.")
    if result.alternatives:
        decisions.show_alternatives(form, result.alternatives)
    pressed = st.button(
        "Use this instance", type="primary", key=form.key("use"), disabled=not isinstance(outcome, Reading)
    )
    decisions.show_overrides(form, shown)
    if pressed and isinstance(outcome, Reading):
        state.replace(outcome.instance)
        state.workspace().kept.pop("upload", None)
        clear_form()
        st.rerun()


def _describe(reading: Reading) -> None:
    summary, *notes = reading.notes
    notes += _first_flows(reading.instance)
    st.success(plain(summary), icon=":material/check_circle:")
    is_long = sum(max(len(note), 90) for note in notes) > _LONG_REPORT
    with st.container(height=300 if is_long else "content", border=False):
        st.markdown("\n".join(f"- {plain(note)}" for note in notes))


def _first_flows(instance: Instance) -> list[str]:
    """A glimpse of the result, which shows a wrong column at a glance."""
    names = instance.processes
    flows = [
        f"{quoted(names[arc.source])} → {quoted(names[arc.target])} {format_number(arc.flow)}"
        for arc in instance.arcs[:_SHOWN_ARCS]
        if arc.flow is not None
    ]
    return [f"The flows begin: {'; '.join(flows)}."] if flows else []
