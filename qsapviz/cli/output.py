"""What the commands print: results on standard output, notes and progress on standard error."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qsapviz.formats import Reading
from qsapviz.model import Floats, InputError, Instance, Ints, format_number
from qsapviz.model.capacity import capacities_of, overloads, processor_loads
from qsapviz.words.wording import counted
from qsapviz.words.wording import printable as printable_line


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


def bound_lines(bounds: Mapping[str, float | None], cost: float = math.inf) -> list[str]:
    """The five are exact, and given in full. The others' last digits say only where an iteration stopped."""
    from qsapviz.lower_bounds import BOUND_NAMES
    from qsapviz.search import ALL_BOUND_NAMES
    from qsapviz.search.verdict import bound_words

    def text(key: str, value: float) -> str:
        return format_number(value) if key in BOUND_NAMES else bound_words(value, cost)

    return [f"  {ALL_BOUND_NAMES[key]:8}{'n/a' if x is None else text(key, x)}" for key, x in bounds.items()]


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows of text in aligned columns."""
    cells = [[printable_line(text) for text in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def load_lines(instance: Instance, mapping: Ints) -> list[str]:
    """Each processor's load against its capacity."""
    from qsapviz.views.score import load_text

    loads, over = processor_loads(instance, mapping), overloads(instance, mapping)
    rows = [
        (name, load_text(instance, loads, r), "overloaded" * bool(over[r]))
        for r, name in enumerate(instance.processors)
    ]
    return ["Loads", *columns(rows)]


def json_loads(instance: Instance, mapping: Ints | None) -> dict[str, Any]:
    def by_processor(values: Floats) -> dict[str, float | None]:
        return dict(zip(instance.processors, map(json_number, values.tolist()), strict=True))

    loads = None if mapping is None else by_processor(processor_loads(instance, mapping))
    return {"loads": loads, "capacities": by_processor(capacities_of(instance))}


def json_mapping(instance: Instance, mapping: Ints) -> dict[str, str]:
    return {name: instance.processors[r] for name, r in zip(instance.processes, mapping, strict=True)}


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
    say_object(summary | more)


def say_object(data: dict[str, Any]) -> None:
    print(json.dumps(data, allow_nan=False))


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows progress. After an install, that of compiling the solver is shown too."""
    from qsapviz.search.solving.precompiling import compiled_aside

    with _status_line() as show, compiled_aside(show=lambda progress: show(str(progress))):
        yield show


@contextmanager
def _status_line() -> Iterator[Callable[[str], None]]:
    """In place on a terminal, and otherwise a line every 2 s."""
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
