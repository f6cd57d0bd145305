"""What the page and the command line say about experiments, and how they write the figures."""

from collections.abc import Sequence

from qsapviz.experiments.beyond import LP_ITERATIONS, MEMORY, MOST_CHOICES, SDP_ITERATIONS
from qsapviz.experiments.summaries import Point, too_large, without_mapping
from qsapviz.experiments.sweeps import MAP, PARAMETERS, Sweep
from qsapviz.experiments.tables import Agreement
from qsapviz.experiments.trials import NAMES, Spread
from qsapviz.search.bounds.linear import MOST_VARIABLES
from qsapviz.search.solving.registry import BEYOND
from qsapviz.words.wording import counted

NOTHING = "–"

BOUNDS_MEAN = (
    "Tree and Red solve a spanning tree or a reducible subgraph and drop the other arcs. Tree_P and Red_P partition "
    "all the arcs into such subgraphs. LI_Red reduces the whole graph with L-I steps."
)
BEYOND_MEANS = {
    "lp": f"LP is not from the paper. It is the linear relaxation, and gets {LP_ITERATIONS:,} simplex iterations.",
    "sdp": f"SDP is not from the paper. It gets about {SDP_ITERATIONS} iterations, and suits dense graphs.",
    "wide": f"Wide is not from the paper. It gets {MEMORY // 10**6} MB and about a second's work, and suits "
    "sparse graphs.",
}
_NEEDS = {
    "lp": f"over {MOST_VARIABLES:,} variables in its model",
    "sdp": f"over {MOST_CHOICES:,} choices of a process and a processor, or labels too large for it",
    "wide": f"labels too large for its {MEMORY // 10**6} MB",
}
GAP_MEANS = (
    "The gap closed is (Red_P − Tree) ÷ (annealing's cost − Tree). With n processes, a sparse graph has n arcs, a "
    "medium one n²/10 and a dense one n²/4."
)
INFERRED = (
    "This recipe is inferred from the printed figures, and is not the paper's text: lightest arcs first, and flows of "
    "1 to 6 with 8 and 16 processors. In table 4, from 400 to 2,500 arcs, the printed Tree_P rises by 3.49 an arc in "
    "those rows and by 5.48 with 32 processors: the means of 1 to 6 and of 1 to 10."
)
#: Why a rerun of the written recipe does not give the printed figures, by the tables that it concerns.
DIFFERENCES = {
    (
        1,
        2,
    ): "The print cannot follow from the recipe, which keeps every bound above m × p ÷ 4. With m = 200 and "
    "p = 16 that is 800, yet table 1 prints Tree as 609.7.",
    (
        3,
        4,
    ): "The printed Tree and Red look like lightest arcs first, and the rows with 8 and 16 processors are too low "
    "for flows of 1 to 10. The inferred recipe tries both.",
    (5, 6): "A rerun comes out higher, and no recipe was found that gives the print.",
    (
        7,
        8,
    ): "Sparse graphs are reducible, so Red_P is their optimum and any gap is annealing's. The authors blame "
    "their own annealing for that column.",
}


def column_name(key: str) -> str:
    """A bound's name, or a density of tables 7 and 8."""
    return NAMES.get(key, key.capitalize())


def with_spread(found: Spread | None, unit: str = "") -> str:
    if found is None:
        return NOTHING
    form = ".1f" if unit or abs(found.mean) >= 1 else ".2g"
    return f"{found.mean:{form}}{unit}" + (f" ± {found.deviation:{form}}" if found.instances > 1 else "")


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


def quality_name(point: Point) -> str:
    return "Bound less the best known cost" if point.by_difference else "Share of the best known cost"


def sweep_notes(sweep: Sweep, found: Sequence[Point]) -> list[str]:
    """What a reader of the sweep's figures would otherwise wonder at."""
    notes = [
        f"{NAMES[key]} was skipped on {counted(count, 'instance')} with {_NEEDS[key]}."
        for key, count in too_large(found).items()
    ]
    if count := without_mapping(found):
        wanted = "that fits" if sweep.capacitated else "without a forbidden choice"
        notes.append(f"Left out, as no mapping {wanted} was found: {counted(count, 'instance')}.")
    if found and found[0].by_difference:
        notes.append("Some best known costs are not above 0, so differences are shown and not shares.")
    if sweep.capacitated:
        notes.append("The paper's bounds ignore capacities, and the best known mapping fits them.")
        notes += [f"Wide was skipped. {BEYOND['wide'].otherwise}"] * sweep.wide
    if sweep.ld or sweep.beyond:
        notes.append("Bounds beyond the five get a fixed effort here, so with more time they may rise.")
    return notes
