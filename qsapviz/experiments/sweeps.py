"""Sweeps: one parameter varied over a family or a given instance, and a map over density × p."""

import math
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from qsapviz.experiments.cases import GIVEN, Case, cost_sizes
from qsapviz.experiments.trials import ANNEALING, BEST, FIVE, LAGRANGEAN, Experiment, Trial, instance_seeds
from qsapviz.model import InputError, Instance, format_number
from qsapviz.model.capacity import even_capacity
from qsapviz.model.generators import FAMILIES, check_parameters, most_arcs
from qsapviz.model.limits import check_size
from qsapviz.words.wording import quoted

SWEEP, MAP = "sweep", "map"
MOST_VALUES = 20
MAP_DENSITIES = (10, 20, 35, 50, 75, 100)
MAP_PROCESSORS = (2, 4, 8, 16, 32)
DEFAULT_N, DEFAULT_DENSITY, DEFAULT_P = 20, 30, 8


class Parameter(NamedTuple):
    """Something that a sweep can vary. ``title`` heads an axis, and ``template`` names one value."""

    title: str
    template: str
    meaning: str
    least: float
    most: float
    values: tuple[float, ...]

    def named(self, value: float) -> str:
        return self.template.format(format_number(value))


PARAMETERS = {
    "density": Parameter(
        "Density (%)",
        "density {}%",
        "Density is the number of arcs as a percentage of the most that the graph could have.",
        0,
        100,
        (10, 20, 35, 50, 75, 100),
    ),
    "n": Parameter(
        "Processes (n)",
        "n = {}",
        "The density stays the same as n grows, so the arcs at each process multiply.",
        2,
        math.inf,
        (10, 15, 20, 30, 40, 50),
    ),
    "p": Parameter(
        "Processors (p)",
        "p = {}",
        "A family's processors form the squarest mesh of that size; a given instance keeps some of its own.",
        2,
        math.inf,
        (2, 4, 6, 8, 12, 16),
    ),
    "ratio": Parameter(
        "Linear ÷ quadratic cost",
        "ratio {}",
        "Execution (linear) costs are scaled to this multiple of communication (quadratic) costs, "
        "on an average mapping.",
        0,
        1e6,
        (0.1, 0.3, 1, 3, 10),
    ),
    "same-processor": Parameter(
        "Same-processor distance",
        "same-processor distance {}",
        "The same-processor distance is what a unit of flow costs when both processes share a processor.",
        0,
        1e9,
        (0, 0.25, 0.5, 1, 2, 4),
    ),
    "capacity": Parameter(
        "Capacity",
        "capacity {}",
        "Every processor gets this capacity. A process's load is 1 unless the instance says otherwise.",
        0,
        1e15,
        (1, 1.25, 1.5, 2, 3, 4),  # as multiples of the capacity that spreads the load evenly
    ),
}


@dataclass(frozen=True, eq=False)
class Sweep:
    """``source`` is a family's name or an instance. A setting left None is the source's own or a default."""

    source: str | Instance = "mesh"
    vary: str = "density"
    values: tuple[float, ...] = ()
    n: int | None = None
    density: float | None = None
    p: int | None = None
    ratio: float | None = None
    same_processor: float | None = None
    instances: int = 10
    seed: int = 0
    ld: bool = False
    with_map: bool = True
    sdp: bool = False
    wide: bool = False
    capacity: float | None = None
    lp: bool = False

    @property
    def capacitated(self) -> bool:
        return (
            self.vary == "capacity"
            or self.capacity is not None
            or bool(self.given and self.given.capacitated)
        )

    @property
    def beyond(self) -> tuple[str, ...]:
        """The keys of the bounds from beyond the paper that it includes."""
        wide = self.wide and not self.capacitated
        included = {"lp": self.lp, "priced": self.capacitated, "sdp": self.sdp, "wide": wide}
        return tuple(key for key, wanted in included.items() if wanted)

    @property
    def given(self) -> Instance | None:
        return None if isinstance(self.source, str) else self.source

    @property
    def fixed(self) -> dict[str, float | None]:
        """Each parameter's value where it is not the one varied."""
        own: tuple[float, ...] = (DEFAULT_N, DEFAULT_DENSITY, DEFAULT_P)
        if given := self.given:
            own = (given.n, 100 * given.graph.m / max(1, most_arcs(GIVEN, given.n)), given.p)
        chosen = zip(("n", "density", "p"), (self.n, self.density, self.p), own, strict=True)
        sizes = {key: default if value is None else value for key, value, default in chosen}
        return {
            **sizes,
            "ratio": self.ratio,
            "same-processor": self.same_processor,
            "capacity": self.capacity,
        }

    def described(self, part: str = SWEEP) -> str:
        """The source, and what stays the same along the sweep or across the map."""
        varied = ("density", "p") if part == MAP else (self.vary,)
        source = f"'{self.given.name[:60]}'" if self.given else f"the {self.source} family"
        fixed = [
            PARAMETERS[key].named(round(value, 1) if key == "density" else value)
            for key, value in self.fixed.items()
            if value is not None and key not in varied
        ]
        return ", ".join([source, *fixed, f"seed {self.seed}"])


def default_values(sweep: Sweep) -> tuple[float, ...]:
    vary, given, values = sweep.vary, sweep.given, PARAMETERS[sweep.vary].values
    if vary == "capacity":
        n, p = (max(1, int(sweep.fixed[key] or 0)) for key in ("n", "p"))
        if given is None or given.loads is None:
            return tuple(sorted({math.ceil(math.ceil(n / p) * factor) for factor in values}))
        even = even_capacity(given) * n / given.n * given.p / p
        return tuple(sorted({float(f"{even * factor:.{14 if factor == 1 else 3}g}") for factor in values}))
    if given is not None and vary == "p":
        return tuple(sorted({max(2, round(given.p * k / 6)) for k in range(1, 7)}))
    if given is not None and vary == "n":
        factors = (0.5, 1, 2, 3, 4) if given.n <= 15 else (0.2, 0.4, 0.6, 0.8, 1)
        return tuple(sorted({max(2, round(given.n * factor)) for factor in factors}))
    return values


def parse_values(text: str) -> tuple[float, ...]:
    """Numbers separated by commas, semicolons or spaces."""
    if re.search(r"\d,\d", text) and re.search(r"[\s;]", text.strip()):
        raise InputError(
            f"In {quoted(text)} a comma could be a decimal mark. Write decimals with a point, and separate "
            "all the values in the same way, as in 0.5, 1, 2."
        )
    words = [word for word in re.split(r"[\s,;]+", text) if word not in ("", "%")]
    for word in words:
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?", word):
            raise InputError(f"{quoted(word)} is not a number. Write the values as in 10, 20, 50.")
    if not words:
        raise InputError("Give at least one value, as in 10, 20, 50.")
    return tuple(float(word.rstrip("%")) for word in words)


def sweep_experiment(sweep: Sweep) -> Experiment:
    """The sweep's trials and then the map's. Refuses, before any work, what cannot be done."""
    if sweep.vary not in PARAMETERS:
        raise InputError(f"{quoted(sweep.vary)} cannot be varied. Choose from {', '.join(PARAMETERS)}.")
    if getattr(sweep, sweep.vary.replace("-", "_")) is not None:
        raise InputError(f"The sweep varies {sweep.vary}, so give it a list of values and no fixed one.")
    _check_source(sweep)
    values = sorted({float(value) + 0.0 for value in sweep.values or default_values(sweep)})
    if len(values) > MOST_VALUES:
        raise InputError(f"A sweep has at most {MOST_VALUES} values, not {len(values)}.")
    methods = (*FIVE, *(LAGRANGEAN if sweep.ld else ()), *sweep.beyond, ANNEALING, BEST)
    points = [Trial(SWEEP, _case(sweep, {sweep.vary: x}), methods, x=x) for x in values]
    trials = _repeated(sweep, points) + (_repeated(sweep, _map_cells(sweep)) if sweep.with_map else [])
    return Experiment(_settings(replace(sweep, values=tuple(values))), tuple(trials), sweep.given)


def _repeated(sweep: Sweep, points: list[Trial]) -> list[Trial]:
    """Each point once a seed, except that the given instance at its own size has no random variants."""
    own = sweep.given and (sweep.given.n, sweep.given.graph.m, sweep.given.p)
    seeds = instance_seeds(sweep.seed, sweep.instances)
    return [
        point._replace(case=point.case._replace(seed=seed))
        for seed in seeds
        for point in points
        if seed == seeds[0] or point.case[1:4] != own
    ]


def _map_cells(sweep: Sweep) -> list[Trial]:
    processors: tuple[int, ...] = MAP_PROCESSORS
    if given := sweep.given:
        processors = (*(p for p in MAP_PROCESSORS if p < given.p), given.p)
    try:
        return [
            Trial(MAP, _case(sweep, {"density": density, "p": p}), x=float(density))
            for p in processors
            for density in MAP_DENSITIES
        ]
    except InputError as error:
        raise InputError(
            f"{error} That is for the map, which goes up to 100% density: leave it out."
        ) from None


def _case(sweep: Sweep, changes: dict[str, float]) -> Case:
    settings = {**sweep.fixed, **changes}
    for key, value in settings.items():
        if value is not None:
            _check_value(key, value)
    n, p = int(settings["n"] or 0), int(settings["p"] or 0)
    check_size(processes=n, processors=p)
    family = sweep.source if isinstance(sweep.source, str) else GIVEN
    m = max(1, round((settings["density"] or 0) / 100 * most_arcs(family, n)))
    if sweep.given is None:
        check_parameters(family, n, m, p)
    elif p > sweep.given.p:
        raise InputError(f"The instance has costs for {sweep.given.p} processors, so p cannot be {p}.")
    check_size(n, m, p)
    return Case(family, n, m, p, 0, settings["ratio"], settings["same-processor"], settings["capacity"])


def _check_value(key: str, value: float) -> None:
    parameter = PARAMETERS[key]
    name = key if key in ("n", "p") else f"The {key}{' distance' if key == 'same-processor' else ''}"
    if key in ("n", "p") and not (parameter.least <= value < math.inf and value == int(value)):
        raise InputError(f"{name} must be a whole number of at least {parameter.least:g}, not {value:g}.")
    if key == "density" and not 0 < value <= 100:
        raise InputError(f"{name} is a percentage above 0 and at most 100, not {value:g}.")
    if not parameter.least <= value <= parameter.most:
        raise InputError(
            f"{name} must lie between {parameter.least:g} and {parameter.most:,.0f}, not {value:g}."
        )


def _check_source(sweep: Sweep) -> None:
    given = sweep.given
    if given is None and sweep.source not in FAMILIES:
        raise InputError(f"Unknown family {quoted(sweep.source)}. Choose from {', '.join(FAMILIES)}.")
    if given is not None and (given.graph.m == 0 or given.p < 2):
        raise InputError("A sweep needs an instance with at least one arc and two processors.")
    has_flows = any(arc.flow for arc in given.arcs) if given else sweep.source != "general"
    if not has_flows and (sweep.vary == "same-processor" or sweep.same_processor is not None):
        raise InputError(
            "These arcs have cost tables, not flows and distances, so no same-processor distance."
        )
    if given and (sweep.vary == "ratio" or sweep.ratio is not None) and cost_sizes(given)[0] == 0:
        raise InputError("The instance has no execution costs to scale, so the cost ratio cannot be set.")


def _settings(sweep: Sweep) -> str:
    fixed = {key: value for key, value in sweep.fixed.items() if value is not None and key != sweep.vary}
    settings = {
        "sweep": f"instance {sweep.given.fingerprint}" if sweep.given else sweep.source,
        "vary": sweep.vary,
        "values": " ".join(f"{value:.15g}" for value in sweep.values),
        **{key: f"{value:.15g}" for key, value in fixed.items()},
        "instances": sweep.instances,
        "seed": sweep.seed,
        "ld": "yes" if sweep.ld else "no",
        "map": "yes" if sweep.with_map else "no",
        # Named only when included, so that a file saved without them resumes.
        **dict.fromkeys(sweep.beyond, "yes"),
    }
    return " | ".join(f"{key}={value}" for key, value in settings.items())
