"""UAI Markov and Bayesian networks. The likeliest assignment is the cheapest once a cost is −ln(factor)."""

import math

from qsapviz.formats.files.source import Source
from qsapviz.formats.problems.factors import Factors
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import Instance
from qsapviz.model.limits import check_size
from qsapviz.words.wording import quoted


def read_uai(document: Document) -> Instance:
    tokens = Tokens(document)
    if (kind := tokens.word("the network's type")).upper() not in ("MARKOV", "BAYES"):
        raise tokens.error(f"a UAI file starts with MARKOV or BAYES, not {quoted(kind)}.")
    n = tokens.integer("the number of variables", 1)
    check_size(processes=n)
    domains = [tokens.integer("a domain size", 1) for _ in range(n)]
    count = tokens.integer("the number of factors")
    factors = Factors(document, domains, count)
    scopes = [
        factors.read_scope(tokens, tokens.integer("a factor's number of variables")) for _ in range(count)
    ]
    logarithms = document.suffix == ".lg"

    tables = []
    for k, scope in enumerate(scopes):
        shape = factors.shape(scope)
        if (size := tokens.integer("a factor's number of entries")) != math.prod(shape):
            raise tokens.error(f"factor {k + 1} needs {math.prod(shape)} entries, not {size}.")
        # The scope's last variable changes fastest.
        what = "a factor's entry"
        values = tokens.numbers(size, what, -math.inf) if logarithms else tokens.logarithms(size, what)
        tables.append(0.0 - values.reshape(shape))
    tokens.finish("the last factor")
    if logarithms:
        document.note("An .LG file holds logarithms, so each cost is an entry with its sign changed.")
    else:
        document.note("Each cost is −ln of the factor's entry, so an entry of 0 is forbidden.")
    if isinstance(document.source, Source) and document.source.evidence:
        document.warn(
            f"The evidence in {quoted(document.source.evidence)} is not used: every variable is free."
        )
    else:
        document.note("Evidence, which UAI keeps in a separate .evid file, is not read.")
    return factors.instance(zip(scopes, tables, strict=True))
