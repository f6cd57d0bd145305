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

#: Each term's definition, as it is shown when the term is pointed at.
TERMS = {
    "process": "One of the n things to be placed: a node of the graph.",
    "processor": "One of the p places where a process can be put.",
    "mapping": "A choice of one processor for every process.",
    "arc": "A pair of processes whose cost depends on where both of them are.",
    "flow": "The amount of data f that one process sends to another.",
    "distance": "The cost d of sending one unit of data from one processor to another.",
    "execution cost": "The cost e of running a process on a processor.",
    "optimum": "The least cost of any mapping.",
    "label": "The costs that the reductions work on. A process's label u has one for each processor, and starts as "
    "its execution costs e. An arc's label v has one for each pair of processors.",
    "degree": "The number of arcs at a process.",
    "Tail": "The reduction that removes a process with one arc, and adds its best replies to its neighbour's label.",
    "Series": "The reduction that replaces a process and its two arcs by one arc, which holds its best replies.",
    "Parallel": "The reduction that merges two arcs between the same processes by adding their labels.",
    "L-I": "The reduction that replaces two of a process's arcs by one, and keeps the process. It may lower the "
    "optimum, so it gives only a lower bound.",
    "reducible": "Of a graph: Tail, Series and Parallel shrink each of its components to one process.",
    "stack": "Where each Tail and Series leaves its best replies, to be read back in the opposite order.",
    "argmin": "The choice at which a least value is reached: here, the best processor.",
    "K4": "Four processes that are all joined to each other: the smallest graph that does not reduce.",
    "lower bound": "A number that no mapping's cost is below.",
    "relaxation": "An easier problem that allows every mapping, at no greater cost. Its optimum is a lower bound.",
    "gap": "A mapping's cost less a lower bound: the most that a better mapping could save.",
    "loss": "The piece of the gap that arises at one step or one dropped arc. The losses add up to the gap.",
    "partition": "A split of the arcs into parts, each of which is solved on its own.",
    "forest": "A graph with no cycle: one tree, or several.",
    "copy": "A stand-in for a process that takes some of its arcs, and may choose another processor.",
    "glue": "To make the copies of a process choose the same processor.",
    "disputed": "Of a process: its copies are on different processors.",
    "multiplier": "An amount that is added to a cost in one copy of a process and taken off in another. "
    "It cancels when the copies agree.",
    "subgradient": "The slope of the bound in each multiplier, read off from where the copies disagree.",
    "momentum": "A share of the last direction, added to the subgradient to damp zigzags.",
    "incumbent": "The cheapest mapping found so far.",
    "branch": "To split a problem into p smaller ones, by fixing one process on each processor in turn.",
    "prune": "To discard a branch, because its lower bound shows that it cannot beat the incumbent.",
    "share": "A number between 0 and 1 that stands for a yes or no: how much of a process is on a processor.",
    "load": "How much of a processor's capacity a process takes.",
    "capacity": "The most load that a processor can hold.",
    "price": "A charge for each unit of load on a processor, which stands in for its capacity.",
    "width": "The most neighbours that a process has when it is removed. Tail has width 1 and Series 2.",
    "semidefinite": "Of a matrix: its entries are the inner products of some vectors.",
}

#: The terms that are marked wherever a sentence has them. The others are too common, or are everyday words too.
MARKED_TERMS = (
    *(
        "label",
        "degree",
        "reducible",
        "argmin",
        "K4",
        "lower bound",
        "relaxation",
        "gap",
        "loss",
        "partition",
    ),
    *("forest", "disputed", "multiplier", "subgradient", "momentum", "incumbent", "prune", "price", "width"),
)
