"""What the Open dialog shows of each file: its own cells, and beside them what they became."""

import re
import shlex
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass

import streamlit as st

from qsapviz.formats import Alternative, MappingReading, Preview, Reading
from qsapviz.formats.tables.roles import parse_roles
from qsapviz.formats.text.document import Role, role_of
from qsapviz.model import InputError
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.ui.upload.form import Form
from qsapviz.views.cells import LAYOUT_WORDS, Cells, cells_of, corrected
from qsapviz.views.reading import became, first_arcs, glimpse

_SHOWN_ARCS = 4
_HEIGHT = 215
_ADVICE = re.compile(r"use --([a-z-]+) ('(?:[^']|'\"'\"')*'|[^\s,]+?)(?=[.,]?(?:\s|$))")
_CONTROLS = {
    "capacity 1": "choose “One process a processor” under “Capacity”",
    "capacity even": "choose “Spread evenly” under “Capacity”",
    "flow_matrix second": "choose the second under “The flows are in”",
    "node_weight none": "choose none under “The execution cost is”",
    "values relative": "say so under “The values are”",
    "first 0": "say so under “The processors count”",
    "first 1": "say so under “The processors count”",
    "header yes": "click the first row's number and choose “Heading”",
}


@dataclass(frozen=True)
class Shown:
    """A ``Preview`` that keeps only as much of each table as the page shows."""

    outcome: Reading | MappingReading | InputError
    alternatives: tuple[Alternative, ...]
    cells: dict[Role, Cells]


def shown(result: Preview, form: Form) -> Shown:
    error = str(result.outcome) if isinstance(result.outcome, InputError) else ""
    cells = {}
    for role, (table, reading) in result.tables.items():
        fault = re.match(rf"{re.escape(table.document.name)}: (?:Line|Row|Transposed row) (\d+)", error)
        cells[role] = cells_of(table, reading, int(fault[1]) if fault else None, form.sought.get(role, ""))
    return Shown(result.outcome, result.alternatives, cells)


def on_page(message: str, tables: Collection[Role]) -> str:
    """The message with the page's controls in place of the command's flags. ``tables`` are the files that are."""

    def control(match: re.Match[str]) -> str:
        option, value = match[1].replace("-", "_"), shlex.split(match[2])[0]
        role = role_of(option)
        option = option.removeprefix(f"{role}_")
        if option == "layout" and role in tables:
            return f"choose “{LAYOUT_WORDS.get(value, 'List')}” above the cells"
        if option == "weight" and role in tables:
            return "click the role above that column and change it"
        title = {"weight": "The flow is" if role == "graph" else "The length is"}.get(
            option, "Read it another way"
        )
        return _CONTROLS.get(f"{option} {value}", f"choose it under “{title}”")

    return _ADVICE.sub(control, message).replace("with --encoding", "under “Read it another way”")


def show_warnings(warnings: Sequence[str], tables: Collection[Role]) -> None:
    # A click may overrule the answer to an earlier question, which then has no effect.
    if lines := [plain(on_page(x, tables)) for x in warnings if not x.startswith("The option --")]:
        st.warning("  \n".join(lines), icon=":material/warning:")


def show_cells(form: Form, role: Role, cells: Cells) -> None:
    option = "roles" if role == "graph" else f"{role}_roles"

    def clicked(event: Event) -> None:
        if event["kind"] == "seek":
            form.sought[role] = str(event["role"])[:8]
            return
        form.answer(
            option, str(corrected(parse_roles(form.answers.get(option, "")), cells, role, event)) or None
        )

    mount("upload/cells", dict(cells), form.key(f"cells-{role}"), clicked)


def show_file(form: Form, role: Role, result: Shown, key: Hashable) -> None:
    cells, outcome = result.cells.get(role), result.outcome
    if not cells and not isinstance(outcome, Reading):
        return
    left, right = st.columns([3, 2], gap="small")
    with left:
        if cells:
            show_cells(form, role, cells)
    if isinstance(outcome, Reading):
        with right if cells else left, st.container(gap="xsmall"):
            if role == "graph":
                _show_graph(outcome, key)
                arcs = list(map(plain, first_arcs(outcome.instance, _SHOWN_ARCS))) or ["None."]
                if cells:
                    st.caption("**First arcs** " + "; ".join(arcs))
                else:
                    right.markdown("  \n".join(["**First arcs**", *arcs]))
            else:
                mount("upload/became", dict(became(outcome.instance, role)), f"open-became-{role}")


def _show_graph(reading: Reading, key: Hashable) -> None:
    drawing, caption = state.remember("upload-picture", key, lambda: glimpse(reading.instance, _HEIGHT))
    mount("picture", drawing, "open-picture")
    if caption:
        st.caption(caption)


def show_notes(reading: Reading) -> None:
    left_out = [f":small[{plain(line)}]" for line in reading.left_out]
    st.markdown("**Left out**  \n" + ("  \n".join(left_out) or "Nothing."))
    said = {*reading.warnings, *reading.left_out}
    if notes := [f"- {plain(note)}" for note in reading.notes[1:] if note not in said]:
        with st.container(gap="xsmall"):
            st.markdown("**How it was read**")
            st.caption("\n".join(notes))
