"""One student's work from two places, joined exercise by exercise.

An attempt *covers* another if it has all of its answers, or if the student gave those up for it, which its
lineage shows. Where neither covers the other, the newcomer waits as a *rival* until the student chooses.
"""

from qsapviz.teaching.homework.submission import Homework, Rival
from qsapviz.teaching.practice import Attempt


def join(mine: Homework, theirs: Homework, source: str) -> list[int]:
    """Returns the exercises whose answers changed."""
    before = [attempt.given for attempt in mine.attempts]
    for rival in (*(Rival(k, source, attempt) for k, attempt in enumerate(theirs.attempts)), *theirs.rivals):
        _offer(mine, rival)
    if theirs.saved == mine.version or not mine.saved:
        mine.saved = theirs.saved
    return [k for k, attempt in enumerate(mine.attempts) if attempt.given != before[k]]


def choose(homework: Homework, rival: Rival, take: bool) -> None:
    """Settle a rivalry: ``take`` the rival's answers, or keep the present ones."""
    own = homework.attempts[rival.exercise]
    winner, loser = (rival.attempt, own) if take else (own, rival.attempt)
    winner.stamp()
    _stand(homework, rival.exercise, winner, loser)


def _offer(homework: Homework, offered: Rival) -> None:
    k, other = offered.exercise, offered.attempt
    own = homework.attempts[k]
    # With the same answers, the one that has moved on to the next question stands.
    if _covers(own, other) and not (own.given == other.given and len(other.log) > len(own.log)):
        _stand(homework, k, own, other)
    elif _covers(other, own):
        _stand(homework, k, other, own)
    elif not any(rival.exercise == k and _covers(rival.attempt, other) for rival in homework.rivals):
        homework.rivals = [*_not_covered(homework.rivals, k, other), offered]


def _stand(homework: Homework, k: int, winner: Attempt, loser: Attempt) -> None:
    winner.lineage = [stamp for stamp in loser.lineage if stamp not in winner.lineage] + winner.lineage
    homework.attempts[k] = winner
    homework.rivals = _not_covered(homework.rivals, k, winner)


def _not_covered(rivals: list[Rival], k: int, by: Attempt) -> list[Rival]:
    return [rival for rival in rivals if rival.exercise != k or not _covers(by, rival.attempt)]


def _covers(later: Attempt, earlier: Attempt) -> bool:
    if not earlier.given or earlier.lineage[-1] in later.lineage:
        return True
    (*closed, last), own = earlier.given, later.given
    return len(own) > len(closed) and own[: len(closed)] == closed and own[len(closed)][: len(last)] == last
