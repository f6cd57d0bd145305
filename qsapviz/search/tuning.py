"""Every number by which the scheduler shares out time. Work is in rough nanoseconds; a weight is beside the leader's 1.

``python -m benchmarks.ablation`` measures what each method and each rule is worth.
"""

from dataclasses import dataclass


@dataclass
class Tuning:
    #: The most that an opening may take of the time that is left, if the methods after it can raise the bound too.
    #: The five bounds are the paper's subject and come whole if at all possible; the searches soon pass LD.
    five_bounds_share: float = 0.7
    annealing_share: float = 0.3
    ascent_share: float = 0.06
    #: The work of the opening's annealing, which gives the searches their first incumbent.
    first_annealing_work: int = 2_000_000

    #: A method that raises the bound gets this much work before it is judged, and this many times as much if it is
    #: small enough to stand a chance of a proof.
    trial_work: int = 80_000_000
    long_trial: int = 8
    #: A search stands that chance with fewer leaves than this, and an order of removals with fewer sums.
    few_leaves: float = 2.0**60
    few_sums: float = 1e12
    #: The semidefinite bound shows where it is heading only after about so many decompositions of its matrix.
    trial_decompositions: int = 12

    #: A method is expected to gain, in the next so many times its work, what it gained in the last.
    horizon: int = 4
    #: One that is behind gets this times the square of the share of its own gap that it is expected to close.
    pace_weight: float = 6.0
    #: It never gets less than this, in case the expectation is wrong. One that stands a chance of a proof gets more
    #: until it has had so much work, since its bound often stays flat until shortly before the end.
    least_weight: float = 0.015
    hopeful_weight: float = 0.25
    hopeful_work: int = 2_500_000_000

    #: The weight of the movers together.
    movers_weight: float = 0.06
    #: If even the leader is expected to close less than this share of the gap, the movers weigh as much as it does.
    stalled_gain: float = 0.01
    #: With no time limit and no bound left to raise, the movers get this much work in all.
    last_work: int = 1_000_000_000

    #: What a turn costs beyond the work that the method counts.
    turn_work: int = 20_000
    #: Threads are started only after this much work, since most small instances are proved by then.
    serial_work: int = 20_000_000
    #: A turn's work when several methods have one at once. One that is there only to fill a spare worker does this
    #: share of it, so that the others seldom wait.
    round_work: int = 40_000_000
    spare_share: float = 0.5


TUNING = Tuning()
