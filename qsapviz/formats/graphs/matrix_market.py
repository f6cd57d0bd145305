"""Matrix Market: coordinate or array; real, integer or pattern; general, symmetric or skew-symmetric."""

import re

import numpy as np

from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import Exact
from qsapviz.formats.text.tokens import Tokens
from qsapviz.words.wording import quoted

# What an entry is multiplied by to give its mirror image; 0 where the file holds both.
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def read_matrix_market(document: Document) -> Network | Matrix:
    banner = re.match(r"(?i)\s*%+ ?MatrixMarket[ \t]+matrix[ \t]+(\S+)[ \t]+(\S+)[ \t]*(\S*)", document.text)
    if banner is None:
        raise document.error(
            1, "a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'."
        )
    storage, field, symmetry = banner[1].lower(), banner[2].lower(), banner[3].lower() or "general"
    fields = (
        "real",
        "double",
        "integer",
        "unsigned-integer",
        *(["pattern"] if storage == "coordinate" else []),
    )
    for word, allowed in ((storage, ("coordinate", "array")), (field, fields), (symmetry, tuple(_MIRROR))):
        if word not in allowed:
            raise document.error(1, f"{quoted(word)} cannot be read here; it must be {' or '.join(allowed)}.")
    tokens = Tokens(document, comment="%")
    n, columns = tokens.integer("the number of rows", 1), tokens.integer("the number of columns", 1)
    if n != columns:
        raise tokens.error(f"the matrix is {n:,} × {columns:,}; a graph's matrix is square.")
    check_counts(document, nodes=n)
    if mirror := _MIRROR[symmetry]:
        document.note(f"The matrix is {symmetry}: each stored entry also stands for the opposite direction.")
    if storage == "array":
        return _array(document, tokens, n, mirror)
    return _coordinates(document, tokens, n, mirror, field != "pattern")


def _array(document: Document, tokens: Tokens, n: int, mirror: int) -> Matrix:
    columns, entries = [], 0
    for j in range(n):
        columns.append(tokens.numbers(n - j - (mirror < 0) if mirror else n, "an entry"))
        entries += int(np.count_nonzero(columns[-1]))
        check_counts(document, edges=entries)
    tokens.finish("the last entry")
    values = np.zeros((n, n))
    for j, column in enumerate(columns):
        if mirror:
            values[j, n - len(column) :] = mirror * column + 0.0
        values[n - len(column) :, j] = column
    return Matrix(values, tuple(str(i + 1) for i in range(n)))


def _coordinates(document: Document, tokens: Tokens, n: int, mirror: int, valued: bool) -> Network:
    count = tokens.integer("the number of entries")
    check_counts(document, edges=max(count, 2 * count - n) if mirror else count)
    network = Network(document)
    network.number_nodes(n, 1)
    stored = set()
    for _ in range(count):
        line = tokens.next_line()
        i, j = tokens.integer("a row", 1, n), tokens.integer("a column", 1, n)
        value = tokens.number("an entry's value") if valued else 1.0
        network.join(str(i), str(j), {"value": Exact(value)} if valued else {}, line)
        if mirror and i != j:
            if (j, i) in stored:
                raise tokens.error(
                    f"({i}, {j}) and ({j}, {i}) are both given; this symmetry stores only one."
                )
            stored.add((i, j))
            network.join(str(j), str(i), {"value": Exact(mirror * value)} if valued else {}, line)
    tokens.finish(f"the {count:,} entries that the header announces")
    return network
