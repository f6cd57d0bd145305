"""The finder's answers in words. Only ``impossible`` may sound like a proof."""

from collections.abc import Sequence

from qsapviz.experiments.dominance.claims import Claim
from qsapviz.experiments.dominance.exact import ITERATED
from qsapviz.experiments.dominance.laws import NAMES, Law, conditions
from qsapviz.model import Instance, format_number
from qsapviz.model.numbers import brief
from qsapviz.words.wording import counted


def name_of(key: str) -> str:
    """A bound's name within a sentence."""
    return "the optimum" if key == "optimum" else NAMES.get(key, key)


def joined_by_and(clauses: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(clauses[:-1]), *clauses[-1:]]))


def title(claim: Claim) -> str:
    return " > ".join(NAMES.get(key, key) for key in claim.keys)


def headline(claim: Claim, values: tuple[float, float]) -> str:
    pairs = zip(claim.keys, values, strict=True)
    return " > ".join(f"{NAMES.get(key, key)} = {format_number(value)}" for key, value in pairs)


def size_words(instance: Instance) -> str:
    sizes = (instance.n, "process"), (instance.graph.m, "arc"), (instance.p, "processor")
    return joined_by_and([counted(*size) for size in sizes])


def impossible(claim: Claim, chain: Sequence[Law]) -> str:
    if not chain:
        return f"Impossible: {name_of(claim.higher)} never exceeds itself."
    needs = [condition.value for condition in conditions(chain)]
    when = f" when {joined_by_and(needs)}" if needs else ""
    steps = [f"{NAMES[law.lower]} ≤ {NAMES[law.upper]}: {law.reason}" for law in chain]
    return "\n".join(
        [f"Impossible: {name_of(claim.higher)} never exceeds {name_of(claim.lower)}{when}.", *steps]
    )


def none_found(claim: Claim, largest: tuple[int, int], seconds: float) -> str:
    n, p = largest
    sizes = f" of up to {counted(n, 'process')} and {counted(p, 'processor')}" if claim.judged else ""
    tried = f"None found in {seconds:.1f} s, among {counted(claim.judged, 'instance')}{sizes}."
    return " ".join([tried, "A longer search or another seed may still find one.", *_failures(claim)])


def found(
    claim: Claim,
    instance: Instance,
    values: tuple[float, float],
    widest: bool,
    unbounded: bool,
    cut_short: bool,
) -> str:
    said = [f"Found {headline(claim, values)}, with {size_words(instance)}."]
    if claim.higher in claim.own and claim.lower == "optimum":
        said.append(f"So {claim.higher} is not a lower bound.")
    said += [
        f"{NAMES[key]} counts with the value that a run reaches." for key in claim.keys if key in ITERATED
    ]
    if widest:
        said += _ratio_sentences(claim, *values, unbounded)
    if cut_short and not widest:
        said.append("The search ended while it was still being made smaller.")
    return " ".join([*said, *_failures(claim)])


def _ratio_sentences(claim: Claim, higher: float, lower: float, unbounded: bool) -> list[str]:
    name = name_of(claim.lower)
    if lower <= 0:
        return [f"There is no ratio: {name} was 0 or less on every such instance that was met."]
    met = f"The ratio is {brief(higher / lower)}, the largest that was met; there may be larger."
    return [met, f"Instances on which {name} is not above 0 were left out."] if unbounded else [met]


def _failures(claim: Claim) -> list[str]:
    if not claim.failures:
        return []
    return [f"{counted(claim.failures, 'instance')} could not be judged: on the first, {claim.failure}."]
