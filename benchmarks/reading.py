"""Reading time for each format: below the limits, and up to the refusal past them.

    python -m benchmarks.reading [FORMAT ...]

Times are CPU seconds. "Growth" is the time for 40,000 arcs over four times that for 10,000, so 1 is linear.
"""

import gc
import gzip
import io
import json
import sys
import time
import zipfile
from collections.abc import Callable

import numpy as np

from qsapviz.formats import Source, load
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES

Edges = list[tuple[int, int]]
Writer = Callable[[int, Edges], str | bytes]


def each(pattern: str, edges: Edges, between: str = "\n") -> str:
    return between.join(pattern.format(a, b) for a, b in edges)


def nodes(pattern: str, n: int, between: str = "\n") -> str:
    return between.join(pattern.format(k + 1) for k in range(n))


def lists(edges: Edges) -> str:
    found: dict[int, list[str]] = {}
    for a, b in edges:
        found.setdefault(a, []).append(str(b))
    return "\n".join(f"{a}: {' '.join(others)}" for a, others in found.items())


def zipped(parts: dict[str, str]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return stream.getvalue()


def xlsx(_: int, edges: Edges) -> bytes:
    row = '<row r="{0}"><c r="A{0}"><v>{1}</v></c><c r="B{0}"><v>{2}</v></c><c r="C{0}"><v>5</v></c></row>'
    rows = "".join(row.format(k, a, b) for k, (a, b) in enumerate(edges, 1))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships><Relationship Id="r1" Type="' + kind + '/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": links.format("officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets><sheet name="S" r:id="r1"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": links.format("worksheet", "worksheets/s.xml"),
            "xl/worksheets/s.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )


def ods(_: int, edges: Edges) -> bytes:
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    margin = '<table:table-cell table:number-columns-repeated="99"/>'
    rows = each(f"<table:table-row>{cell}{cell}{margin}</table:table-row>", edges, "")
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f'<office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>',
        }
    )


def npy(_: int, edges: Edges) -> bytes:
    np.save(stream := io.BytesIO(), np.array([(a, b, 5) for a, b in edges]))
    return stream.getvalue()


WRITERS: dict[str, Writer] = {
    "csv": lambda n, e: "from,to,flow\n" + each("t{},t{},5", e),
    "csv.gz": lambda n, e: gzip.compress(each("{},{},5", e).encode(), 1),
    "edgelist": lambda n, e: each("t{} t{} {{'weight': 5, 'colour': 'red'}}", e),
    "arrows": lambda n, e: each("t{} -> t{} 5", e),
    "hyphens": lambda n, e: each("{}-{} 5", e),
    "lists": lambda n, e: lists(e),
    "tuples": lambda n, e: "[" + each("('t{}', 't{}', 5)", e, ", ") + "]",
    "records": lambda n, e: "[" + each("('t{}', 't{}', {{'weight': 5}})", e, ", ") + "]",
    "json": lambda n, e: json.dumps(
        {"nodes": [{"id": k + 1} for k in range(n)], "links": [{"source": a, "target": b} for a, b in e]}
    ),
    "col": lambda n, e: f"p edge {n} {len(e)}\n" + each("e {} {}", e),
    "net": lambda n, e: f"*Vertices {n}\n*Arcs\n" + each("{} {} 5", e),
    "tgff": lambda n, e: (
        f"@GRAPH 0 {{\n{nodes('TASK t{} TYPE 0', n)}\n{each('ARC a FROM t{} TO t{} TYPE 0', e)}\n}}"
    ),
    "mmd": lambda n, e: "graph LR\n" + each("t{} ---|5| t{}", e),
    "dot": lambda n, e: "digraph {" + each("{} -> {} [weight=5]", e) + "}",
    "cfn": lambda n, e: (
        f"{{problem {{p <99}} variables {{{nodes('v{} 2', n)}}} functions ["
        f"{each('{{scope [v{} v{}] costs [0 1 1 0]}}', e)}]}}"
    ),
    "xlsx": xlsx,
    "ods": ods,
    "npy": npy,
}


def seconds(name: str, n: int, m: int) -> float:
    """For a graph of n processes and m arcs, in which the last processes appear last."""
    written = WRITERS[name](
        n, [(k * n // m + 1, (k * n // m * 7 + k) % (k * n // m + 2) % n + 1) for k in range(m)]
    )
    source = Source(f"g.{name}", written.encode() if isinstance(written, str) else written)
    del written
    gc.collect()
    start, refusal = time.process_time(), ""
    try:
        load(source)
    except InputError as error:
        refusal = str(error)
    if ("Too large" in refusal) != (n > MAX_PROCESSES or m > MAX_ARCS) or (
        refusal and "Too large" not in refusal
    ):
        raise SystemExit(f"{name} with {n} processes and {m} arcs: {refusal or 'not refused'}")
    return time.process_time() - start


def main() -> None:
    print(
        "| Format | 40,000 arcs | Growth | One arc too many | One process too many |\n|---|--:|--:|--:|--:|"
    )
    for name in sys.argv[1:] or WRITERS:
        small, large = seconds(name, 1000, 10_000), seconds(name, 4000, 40_000)
        past = seconds(name, 10_000, MAX_ARCS + 1), seconds(name, MAX_PROCESSES + 1, MAX_ARCS)
        print(
            f"| {name} | {large:.1f} | {large / small / 4:.1f} | {past[0]:.1f} | {past[1]:.1f} |", flush=True
        )


if __name__ == "__main__":
    main()
