"""Opening a mapping of one's own."""

from typing import Any

from qsapviz.formats import MappingReading, ReadOptions
from qsapviz.formats.opening.loading import preview_mapping
from qsapviz.model import Instance
from qsapviz.ui.session import state
from qsapviz.ui.upload import decisions, report
from qsapviz.ui.upload.form import Form


def own_mapping(instance: Instance) -> MappingReading | None:
    """Ask for a file and show how it is read. None until there is one that fits the instance."""
    form = state.remember("mapping-form", instance.fingerprint, Form)
    form.uploader(
        "mapping",
        "Your mapping",
        "Rows of process and processor under any headings, a Scotch .map, or one processor a line.",
    )
    if (file := form.files.get("mapping")) is None:
        return None
    answers: dict[str, Any] = form.answers
    key = (file, instance.fingerprint, options := ReadOptions(**answers), *form.sought.items())
    result = state.remember(
        "upload-mapping", key, lambda: report.shown(preview_mapping(file, instance, options), form)
    )
    reading = result.outcome if isinstance(result.outcome, MappingReading) else None
    if reading:
        report.show_warnings(reading.warnings, result.cells)
    else:
        decisions.show_problem(form, result)
    decisions.show_alternatives(form, result.alternatives)
    for role, cells in result.cells.items():
        report.show_cells(form, role, cells)
    return reading
