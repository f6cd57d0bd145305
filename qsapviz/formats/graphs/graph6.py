"""graph6 and sparse6, through NetworkX, once the size that they announce is known to be within the limits."""

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.model import InputError
from qsapviz.words.wording import counted

# NetworkX takes seconds for the pairs of more nodes than this.
_MOST_DENSE = 2000


def read_graph6(document: Document) -> Network:
    import networkx as nx

    graphs = document.text.removeprefix(">>graph6<<").removeprefix(">>sparse6<<").split()
    if len(graphs) != 1:
        raise InputError(f"The file must hold one graph, not {len(graphs):,}.")
    data = graphs[0].encode()
    sparse = data.startswith(b":")
    digits = [byte - 63 for byte in data[sparse : sparse + 4]]
    if not digits or min(data[sparse:]) < 63 or max(data) > 126:
        raise InputError("This is not graph6 or sparse6, which use only the characters from '?' to '~'.")
    n = digits[0] if digits[0] < 63 else sum(digit << 6 * k for k, digit in enumerate(digits[:0:-1]))
    if sparse:
        check_counts(document, n, 6 * len(data) // (n.bit_length() + 1) - n - 10)
    elif n > _MOST_DENSE:
        raise InputError(f"Too large: graph6 is read up to {counted(_MOST_DENSE, 'node')}. Use sparse6.")
    elif len(data) > n * n // 12 + 10:
        raise InputError(f"The text is too long for a graph of {counted(n, 'node')}.")
    else:
        check_counts(document, n, sum((byte - 63).bit_count() for byte in data[4:]))
    try:
        graph = nx.from_sparse6_bytes(data) if sparse else nx.from_graph6_bytes(data)
    except (nx.NetworkXError, IndexError):
        raise InputError(f"The text does not fit a graph of {counted(n, 'node')}.") from None
    network = Network(document)
    for node in graph:
        network.mention(str(node), 1)
    for source, target in graph.edges():
        network.join(str(source), str(target), {}, 1)
    return network
