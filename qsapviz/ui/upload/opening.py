"""The Open dialog: files and settings on the left, how they were read on the right."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import streamlit as st

from qsapviz.formats import Reading, ReadOptions, preview
from qsapviz.formats.files.packing import unpacked
from qsapviz.formats.opening.loading import whole_format
from qsapviz.formats.text.document import ROLES
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.ui.upload import decisions, machine, report
from qsapviz.ui.upload.form import Form, clear_form, current_form

_INTRODUCTION = """\
Choose a file, and you will see here how it is read. Nothing changes until you confirm.

- **A table** of flows (CSV, XLSX, ODS, `.npy` or plain text): a square matrix, or an edge list with rows
  such as `decode,filter,70` or `decode -> filter 70`.
- **A graph:** GraphML, GML, GEXF, DOT, JSON, TGFF, DIMACS, Pajek, Mermaid, an adjacency list, Matrix Market,
  METIS or Scotch.
- **A whole problem:** a file saved here, toulbar2's WCSP or CFN, UAI or QAPLIB.

Any of them may be packed as `.gz`, `.xz` or `.bz2`.
With only a processor file or an execution table, the current graph stays.
"""


def upload_panel() -> None:
    form = current_form()
    left, right = st.columns([1, 2], gap="medium")
    with left, st.container(gap="xsmall"):
        options = _inputs(form)
    with right, st.container(gap="xsmall"):
        if not form.files:
            _forget_reading()
            st.markdown(_INTRODUCTION)
            return
        base = form.files.get("graph") or state.current()
        # The options hold the files' bytes, which compare at once while they are the same objects.
        key = (form.files.get("graph") or state.revision(), options)
        with st.spinner("Reading…"):
            result = state.remember(
                "upload", (key, *form.sought.items()), lambda: report.shown(preview(base, options), form)
            )
        _report(form, result, key)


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
        whole = state.remember(
            "upload-whole", (form.file_ids["graph"], options), lambda: whole_format(graph, options)
        )
        # Only the files saved here can hold capacities.
        has_own, has_limits = (
            bool(whole),
            whole in ("json", "graphml") and b"capacities" in unpacked(graph.data),
        )
    else:
        whole, has_own = "", bool(form.files)
        has_limits = has_own and state.current().capacitated
    with settings:
        processors = form.files.get("processors") or machine.preset_setting(form, has_own)
        same = machine.same_processor_setting(form, may_be_given=not isinstance(processors, str))
        capacity, loads = machine.capacity_setting(form, whole == "qaplib", has_limits)
    files: dict[str, Any] = {
        "processors": processors,
        "execution": form.files.get("execution"),
        "capacity": capacity,
        "loads": loads,
    }
    return replace(options, same_processor_distance=same, **files)


def _report(form: Form, result: report.Shown, key: Hashable) -> None:
    outcome = result.outcome
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap="xsmall"):
            if isinstance(outcome, Reading):
                st.success(plain(outcome.notes[0]), icon=":material/check_circle:")
            else:
                decisions.show_problem(form, result)
        pressed = st.button(
            "Use this instance",
            type="primary",
            key=form.key("use"),
            disabled=not isinstance(outcome, Reading),
        )
    if isinstance(outcome, Reading):
        report.show_warnings(outcome.warnings, result.cells)
    for role in ROLES:
        if role in form.files and (
            isinstance(outcome, Reading) or role in result.cells or decisions.offered(result, role)
        ):
            with st.container(border=True, gap="xsmall", key=f"file-{role}"):
                st.markdown(f"**{plain(form.files[role].name)}**")
                report.show_file(form, role, result, key)
                decisions.show_alternatives(form, decisions.offered(result, role))
        else:
            decisions.show_alternatives(form, decisions.offered(result, role))
    if isinstance(outcome, Reading):
        report.show_notes(outcome)
    decisions.show_overrides(form, result)
    if pressed and isinstance(outcome, Reading):
        state.replace(outcome.instance)
        _forget_reading()
        clear_form()
        st.rerun()


def _forget_reading() -> None:
    for name in ("upload", "upload-picture"):
        state.workspace().kept.pop(name, None)
