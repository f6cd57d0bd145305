"""What the page and the command line say about experiments, and how they write the figures."""

from collections.abc import Sequence

from qsapviz.experiments.beyond import MEMORY, MOST_CHOICES, SDP_ITERATIONS
from qsapviz.experiments.summaries import Point, too_large, without_share
from qsapviz.experiments.sweeps import MAP, PARAMETERS
from qsapviz.experiments.tables import Agreement
from qsapviz.experiments.trials import NAMES, Spread
from qsapviz.formats.wording import counted

NOTHING = "–"

BOUNDS_MEAN = (
    "A lower bound is a cost that no mapping can go below, so higher is better. Tree and Red solve a "
    "spanning tree or a reducible subgraph and drop the other arcs; Tree_P and Red_P partition all the arcs "
    "into such subgraphs; LI_Red reduces the whole graph with L-I steps."
)
BEYOND_MEANS = {
    "sdp": f"SDP is not from the paper. It gets about {SDP_ITERATIONS} iterations, and suits dense graphs.",
    "wide": f"Wide is not from the paper. It gets {MEMORY // 10**6} MB and about a second's work, and suits "
    "sparse graphs.",
}
_NEEDS = {
    "sdp": f"over {MOST_CHOICES:,} choices of a process and a processor, or labels too large for it",
    "wide": f"labels too large for its {MEMORY // 10**6} MB",
}
GAP_MEANS = (
    "The gap closed is (Red_P − Tree) ÷ (SA − Tree), where SA is the cost of the mapping that simulated "
    "annealing finds. With n processes, a sparse graph has n arcs, a medium one n²/10 and a dense one n²/4."
)

#: Why a rerun does not give the printed figures: a heading and a paragraph each.
DIFFERENCES = {
    "Tree and Red in print look like lightest arcs first": (
        "The text says to prefer the heaviest arcs, and that is the default here. The printed Tree and Red "
        "of tables 3 and 4 are much nearer to what the lightest arcs give. A partition uses every arc "
        "anyway, so there the order moves Tree_P and Red_P little, and it never affects LI_Red."
    ),
    "Some printed rows are too low for their own recipe": (
        "In tables 3 and 4 every distance is at least 1 and a flow averages 5.5, so a partition bound is "
        "about 5.5 × m at the least. The printed rows with 8 and 16 processors are well below that; those "
        "with 32 are not, and there Tree_P, Red_P and LI_Red agree with a rerun."
    ),
    "Table 1 cannot follow from its recipe": (
        "The recipe gives each of the n processes an execution cost of at least m × p ÷ 4n, and every bound "
        "counts them all, so none can be under m × p ÷ 4. With m = 200 and p = 16 that is 800, yet the "
        "printed Tree is 609.7."
    ),
    "Tables 2, 5 and 6 come out higher too": (
        "Table 2 has table 1's recipe, and falls under the same floor. For tables 5 and 6 we do not know the "
        "cause: lightest first narrows the difference without removing it, and the paper does not say how "
        "its graphs were drawn, or whether every range means whole numbers. The "
        "generators follow the text and are not adjusted to match."
    ),
    "The paper's annealing was weak on sparse graphs": (
        "A connected graph with n arcs is reducible, so Red_P is the optimum and any gap left is the "
        "annealing's. The authors say that their sparse column should be near 100%. With better annealing "
        "the sparse graphs close the most, which reverses the trend with density."
    ),
    "The paper leaves the L-I pairs open": (
        "It does not say which two arcs of a node an L-I step takes. The default is the first two, which "
        "leaves LI_Red just below Red_P in tables 3 and 4. Try pairs that close a triangle."
    ),
}


def column_name(key: str) -> str:
    """A bound's name, or a density of tables 7 and 8."""
    return NAMES.get(key, key.capitalize())


def with_spread(found: Spread | None, unit: str = "") -> str:
    if found is None:
        return NOTHING
    return f"{found.mean:.1f}{unit}" + (f" ± {found.deviation:.1f}" if found.instances > 1 else "")


def signed(percentage: float | None, unit: str = "%") -> str:
    if percentage is None:
        return NOTHING
    return f"{round(percentage):+d}{unit}".replace("-", "−") if round(percentage) else f"0{unit}"


def difference_range(agreement: Agreement | None) -> str:
    if agreement is None:
        return NOTHING
    return f"{signed(agreement.least, '')} to {signed(agreement.most)}"


def point_name(point: Point, vary: str) -> str:
    if point.part == MAP:
        return f"map: {PARAMETERS['density'].named(point.x)}, {PARAMETERS['p'].named(point.p)}"
    return PARAMETERS[vary].named(point.x)


def winner_text(point: Point, separator: str = " ") -> str:
    winner = point.winner
    if winner is None:
        return "infeasible"
    name = NAMES[winner.bounds[0]]
    if len(winner.bounds) > 1:
        return f"{name}{separator}(tie)"
    return name if winner.lead is None else f"{name}{separator}+{winner.lead:.1f}%"


def left_out(found: Sequence[Point]) -> list[str]:
    """A sentence for each reason why a sweep's instances lack a share."""
    notes = [
        f"{NAMES[key]} was skipped on {counted(count, 'instance')} with {_NEEDS[key]}."
        for key, count in too_large(found).items()
    ]
    if count := without_share(found):
        notes.append(f"Left out, having no finite best known cost above 0: {counted(count, 'instance')}.")
    return notes
