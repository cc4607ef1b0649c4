"""One student's percentage for a term, from their score on each assignment."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Weighing = Literal["points", "equal"]


class Earned(NamedTuple):
    score: float
    max_score: float

    @property
    def share(self) -> float:
        return self.score / self.max_score


def term_percent(counted: Sequence[Earned], weigh: Weighing, drop_lowest: int = 0) -> float | None:
    """The lowest is the lowest percentage, and of two such the heavier. One is always kept.

    >>> work = [Earned(5, 10), Earned(30, 30)]
    >>> term_percent(work, "points"), term_percent(work, "equal"), term_percent(work, "points", 5)
    (87.5, 75.0, 100.0)
    """
    ranked = sorted((e for e in counted if e.max_score), key=lambda e: (e.share, -e.max_score))
    if not ranked:
        return None
    kept = ranked[min(drop_lowest, len(ranked) - 1) :]
    if weigh == "equal":
        return 100 * sum(earned.share for earned in kept) / len(kept)
    return 100 * sum(earned.score for earned in kept) / sum(earned.max_score for earned in kept)
