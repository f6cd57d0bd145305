"""What the readers make of every example file and of generated tables, one line each.

    python -m tests.formats.recorded > tests/formats/recorded.tsv

A test holds the readers to that file. After changing a rule on purpose, write it again and read the difference.
"""

import hashlib
from pathlib import Path

from qsapviz.formats import Ambiguous, ReadOptions, Source, load, read_mapping, write_json
from qsapviz.model import InputError
from tests.formats.generated import generated

GENERATED = 1000


def reading_of(case):
    """The reading of a generated table, as its role calls for."""
    file = Source("table.txt", case.text.encode())
    processors = f"line:{case.processors}"
    if case.role == "graph":
        return load(file, ReadOptions(processors))
    arcs = "".join(f"{a},{b}\n" for a, b in zip(case.owners, case.owners[1:], strict=False))
    graph = Source("path.csv", f"from,to\n{arcs}".encode())
    if case.role == "mapping":
        return read_mapping(file, load(graph, ReadOptions(processors)).instance)
    capacity = "even" if case.role == "loads" else None
    return load(graph, ReadOptions(processors, capacity=capacity, **{case.role: file}))


def _outcome(read, given):
    try:
        reading = read(given)
    except Ambiguous as question:
        return f"asks {question.option}"
    except InputError:
        return "refused"
    found = write_json(reading.instance) if hasattr(reading, "instance") else str(reading.mapping.tolist())
    digest = hashlib.sha256(found.encode()).hexdigest()[:8]
    return f"{digest} with a warning" if reading.warnings else digest


def lines():
    for folder in ("cases", "libreoffice", "mappings", "saved", "tables"):
        for path in sorted((Path(__file__).parent / folder).iterdir(), key=lambda path: path.name):
            yield f"{folder}/{path.name}\t{_outcome(load, path)}"
    for seed in range(GENERATED):
        yield f"{seed}\t{_outcome(reading_of, generated(seed))}"


if __name__ == "__main__":
    print("\n".join(lines()))
