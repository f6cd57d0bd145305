"""``paper``: an assignment as question sheets, with their key in a file of its own."""

from pathlib import Path
from typing import Annotated

import typer

from qsapviz.cli import output
from qsapviz.cli.mark import AssignmentArgument, assignment_from, check_outputs
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError

_ENDINGS = (".html", ".htm", ".tex")


def paper(
    assignment: AssignmentArgument,
    target: Annotated[
        Path, typer.Option("--output", "-o", help="The question sheets: an .html or .tex file.")
    ],
    key: Annotated[
        Path | None, typer.Option(help="The key's file. By default, the output's name with -key added.")
    ] = None,
    variants: Annotated[int, typer.Option(help="How many variants, each with its own numbers.")] = 1,
) -> None:
    """Print an assignment for an examination: question sheets, and a separate key."""
    from qsapviz.views.worksheet import assignment as printing
    from qsapviz.views.worksheet import booklet_html, booklet_latex, latex_warning

    check_outputs({target: _ENDINGS}, [Path(assignment)])
    key = key or target.with_stem(f"{target.stem}-key")
    check_outputs({key: _ENDINGS}, [Path(assignment)])
    if key.resolve() == target.resolve():
        raise InputError("The key needs a file of its own. Choose another name for it.")
    sheets = printing.variants(assignment_from(assignment), variants)
    for path, parts in ((target, [s.question_part for s in sheets]), (key, [s.key_part for s in sheets])):
        is_latex = path.suffix.lower() == ".tex"
        text = booklet_latex(parts) if is_latex else booklet_html(parts)
        write_whole(path, text)
        output.say(f"Wrote {path}")
        if is_latex and (warning := latex_warning(text)):
            output.say(f"Warning: {warning}")
