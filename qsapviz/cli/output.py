"""What the commands print: results on standard output, notes and progress on standard error."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qsapviz.formats import Reading
from qsapviz.formats.wording import counted
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError, Instance, format_number


def printable(text: str) -> str:
    """Users' text with no control character left for a terminal to act on."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(*lines: str) -> None:
    print(printable("\n".join(lines)))


def say_notes(reading: Reading, *more: str) -> None:
    for note in filter(None, (*reading.notes, *more)):
        print(printable(note), file=sys.stderr)


def headline(instance: Instance, reducible: bool) -> str:
    counts = (
        counted(instance.n, "process"),
        counted(instance.graph.m, "arc"),
        counted(instance.p, "processor"),
    )
    return f"{instance.name}: {', '.join(counts)}; {'reducible' if reducible else 'not reducible'}"


def bound_lines(bounds: Mapping[str, float | None], names: Mapping[str, str]) -> list[str]:
    return [
        f"  {names[key]:8}{'n/a' if value is None else format_number(value)}" for key, value in bounds.items()
    ]


def json_number(value: float | None) -> float | None:
    """JSON has no ∞, so it is null, as in instance files. Whole numbers have no decimal point."""
    if value is None or math.isinf(value):
        return None
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else float(value)


def say_json(
    instance: Instance, reducible: bool, bounds: Mapping[str, float | None], seconds: float, **more: Any
) -> None:
    summary = {
        "processes": instance.n,
        "arcs": instance.graph.m,
        "processors": instance.p,
        "reducible": bool(reducible),
        "bounds": {key: json_number(value) for key, value in bounds.items()},
        "seconds": round(seconds, 6),
    }
    print(json.dumps(summary | more, allow_nan=False))


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows progress: in place on a terminal, and otherwise a line every 2 s."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        console = Console(stderr=True)
        # The older Windows console has no font for the usual spinner's Braille dots.
        plain = console.legacy_windows or not console.encoding.startswith("utf")
        with console.status("Starting", spinner="line" if plain else "dots") as status:
            yield lambda text: status.update(Text(text))
        return
    last = time.monotonic()

    def log(text: str) -> None:
        nonlocal last
        if time.monotonic() - last >= 2:
            last = time.monotonic()
            print(text, file=sys.stderr, flush=True)

    yield log


def check_writable(path: Path) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: {'This is a folder.' if path.is_dir() else 'Its folder does not exist.'}")


write = write_whole
