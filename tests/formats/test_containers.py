"""Packed files, ODS workbooks and .npy arrays."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pytest

from qsapviz.model.limits import MAX_FILE_BYTES
from tests.formats.helpers import flows, read, refusal, source

PACKERS = {"gz": gzip.compress, "xz": lambda data: lzma.compress(data, preset=0), "bz2": bz2.compress}


@pytest.mark.parametrize("ending", PACKERS)
def test_packed_files(ending):
    pack = PACKERS[ending]
    reading = read(pack(b"2 1 1\n2 7\n") + pack(b"1 7\n") + bytes(4), f"g.graph.{ending}")
    assert (reading.instance.name, flows(reading)) == ("g", [("1", "2", 7)])
    assert "cut short" in refusal(pack(b"a,b,1\n" * 99)[:-9])
    assert "packed twice" in refusal(pack(pack(b"a,b,1\n")))
    assert "the unpacked file is over the limit" in refusal(
        pack(bytes(2**20)) * (MAX_FILE_BYTES // 2**20 + 1)
    )


def ods(*rows):
    """Each row is its cells' XML, or that and how often the row is repeated."""
    rows = [row if isinstance(row, tuple) else (row, 1) for row in rows]
    body = "".join(
        "<table:table-row" + f' table:number-rows-repeated="{k}"' * (k > 1) + f">{row}</table:table-row>"
        for row, k in rows
    )
    spaces = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def cells(*values, times=1):
    start = "<table:table-cell" + f' table:number-columns-repeated="{times}"' * (times > 1)
    kinds = {str: ' office:value-type="string"><text:p>{}</text:p></table:table-cell>', type(None): "/>"}
    number = ' office:value-type="float" office:value="{}"/>'
    return "".join(start + kinds.get(type(value), number).format(value) for value in values)


def test_ods_with_repeats_and_the_empty_margin_that_libreoffice_writes():
    margin = cells(None, times=16000)
    rows = (
        cells("from", "to", "flow") + margin,
        (cells("é", "b", 1.234), 2),
        cells(2, times=3),
        (margin, 10**6),
    )
    assert flows(read(ods(*rows), "b.ods")) == [("é", "b", 1.234), ("é", "b", 1.234), ("2", "2", 2)]


@pytest.mark.parametrize(
    "rows",
    [
        [(cells(1, times=10_000), 10**6)],
        [cells(1), (cells(None), 10**6), cells(None, times=16000) + cells(1)],
        [(cells("x" * 10_000, times=100), 1000)],
        [cells('<text:s text:c="2000000000"/>')],
    ],
)
def test_a_small_ods_cannot_take_all_memory(rows):
    assert "Too large" in refusal(ods(*rows), "b.ods")


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def test_npy_in_any_order_and_type_and_for_every_role():
    matrix = np.diag([5, 6, 7], 1)
    for array in (
        matrix,
        np.asfortranarray(matrix),
        matrix.astype(">f4"),
        np.array([[0, 1, 5], [1, 2, 6], [2, 3, 7], [0, 0, 0]]),
    ):
        assert flows(read(npy(array), "no ending")) == [("0", "1", 5), ("1", "2", 6), ("2", "3", 7)]
    records = np.array([("a", 0.1, "b")], dtype=[("to", "U1"), ("flow", "f8"), ("from", "U1")])
    assert flows(read(npy(records))) == [("b", "a", 0.1)]
    costs, distance = np.arange(8.0).reshape(4, 2), np.array([[0, 2], [3, 0]])
    instance = read(npy(matrix > 0), processors=source(npy(distance)), execution=source(npy(costs))).instance
    assert (instance.execution == costs).all() and (instance.distance == distance).all()


def test_bad_arrays():
    assert "pickled" in refusal(npy(np.array([[{}, 1]], dtype=object)))
    assert "two dimensions" in refusal(npy(np.zeros((2, 2, 2))))
    assert "real numbers" in refusal(npy(np.zeros((2, 2), complex)))
    assert "announces" in refusal(npy(np.zeros((4, 4))).replace(b"(4, 4), }      ", b"(99999, 9999),}"))
    np.savez(stream := io.BytesIO(), a=np.eye(2))
    assert ".npz" in refusal(stream.getvalue())
