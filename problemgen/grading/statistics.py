"""Figures for a class: its scores, and each part's worth as a question."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from problemgen.grading.by_step import StepResults, by_step
from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.grading.suspect_keys import suspicion_of
from problemgen.problems.formula.evaluate import Array

FEWEST_TO_CORRELATE = 20


class Scores(NamedTuple):
    """In percent, of those who have a score. `bands` counts each ten; the last includes 100."""

    mean: float
    lowest: float
    lower_quartile: float
    median: float
    upper_quartile: float
    highest: float
    bands: tuple[int, ...]


class Correlation(NamedTuple):
    """With its 95% confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class PartFigures:
    """One step of one problem, over the graded students who were asked it under any label."""

    problem: str
    name: str
    labels: tuple[str, ...]
    students: int
    verdicts: Counter[Verdict]
    causes: Counter[str]
    # The mean share of its points that students earned; None where it carries no points.
    earned: float | None
    # None with too few students, or where the part or the rest of the sheet does not vary.
    discrimination: Correlation | None
    # Why the key looks wrong, or nothing.
    suspicion: str


def score_figures(results: Sequence[StudentResult]) -> Scores | None:
    """None where nobody has a score."""
    percents = np.array([p for result in results if (p := result.percent) is not None])
    if not percents.size:
        return None
    # Rounded, so that 70% summed from thirds of a point is not counted in the sixties.
    bands = np.clip(percents.round(6) // 10, 0, 9).astype(int)
    lowest, lower, median, upper, highest = np.percentile(percents, [0, 25, 50, 75, 100]).tolist()
    counts = tuple(np.bincount(bands, minlength=10).tolist())
    return Scores(float(percents.mean()), lowest, lower, median, upper, highest, counts)


def part_figures(results: Sequence[StudentResult]) -> list[PartFigures]:
    """In the order in which the steps are first met."""
    return [
        PartFigures(
            problem=asked.parts[0].problem,
            name=asked.parts[0].name,
            labels=asked.labels,
            students=len(asked.parts),
            verdicts=Counter(asked.verdicts),
            causes=Counter(filter(None, map(attrgetter("cause"), _missed(asked)))),
            earned=_mean(asked.earned),
            discrimination=_correlation(asked.earned, asked.rest),
            suspicion=suspicion_of(*asked),
        )
        for asked in by_step(results)
    ]


def _missed(asked: StepResults) -> Iterator[PartResult]:
    """A number that is in doubt is unreadable, but its diagnosis still counts."""
    return compress(asked.parts, map({"wrong", "unreadable"}.__contains__, asked.verdicts))


def _mean(values: Array) -> float | None:
    known = values[np.isfinite(values)]
    return float(known.mean()) if known.size else None


def _correlation(earned: Array, rest: Array) -> Correlation | None:
    known = np.isfinite(earned + rest)
    earned, rest = earned[known], rest[known]
    if earned.size < FEWEST_TO_CORRELATE or not np.ptp(earned) or not np.ptp(rest):
        return None
    value = float(np.corrcoef(earned, rest)[0, 1])
    # Fisher's transformation.
    centre = math.atanh(max(-0.999999, min(0.999999, value)))
    margin = 1.96 / math.sqrt(earned.size - 3)
    return Correlation(value, math.tanh(centre - margin), math.tanh(centre + margin))
