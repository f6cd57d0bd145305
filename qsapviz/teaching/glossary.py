"""The product's vocabulary, so that every page explains a term in the same words."""

#: A sentence on each of the paper's methods, by the keys of ``--json``. The registry has the others'.
BOUND_SENTENCES = {
    "tree": "Keeps a heaviest spanning tree, drops the other arcs, and solves that exactly.",
    "red": "Keeps a maximal reducible subgraph, drops the other arcs, and solves that exactly.",
    "tree_p": "Splits the arcs into forests, solves each on its own, and adds the values.",
    "red_p": "Splits the arcs into reducible parts, solves each on its own, and adds the values.",
    "li_red": "Reduces the whole graph, using an L-I step whenever the exact reductions are stuck.",
    "ld_prime": "Makes the parts agree more with one multiplier for each process and part.",
    "ld": "Makes the parts agree more with one multiplier for each process, processor and part.",
    "annealing": "The cost of a mapping found by random moves: an upper bound. Larger moves may beat it.",
    "optimum": "The least cost of any mapping; search narrows the interval that holds it.",
}

#: The terms that the reductions' first picture introduces.
FIRST_TERMS = {
    "Label": "a table of costs: u for a process, by processor; v for an arc, by pair of processors.",
    "Degree": "the number of arcs at a process. It decides which reduction applies.",
}
