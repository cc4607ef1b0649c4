"""Figures for a class: its scores, each part's worth as a question, and keys that look wrong."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from problemgen.course.submissions import Notice
from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.problems.arithmetic import Array
from problemgen.units import format_number

SUSPECT_KEY = "suspect-key"
FEWEST_TO_CORRELATE = 20
_FEWEST_ALIKE = 5
_FEWEST_UNALIKE = 8
# Two answers that are each within 1% of the same truth differ by 2% at the most.
_LIKENESS = 0.02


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


class _Asked(NamedTuple):
    """A step's results, with the share of points earned on it and on each sheet's other parts."""

    parts: list[PartResult]
    verdicts: list[Verdict]
    earned: Array
    rest: Array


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
            labels=_labels(asked.parts),
            students=len(asked.parts),
            verdicts=Counter(asked.verdicts),
            causes=Counter(filter(None, (part.cause for part in _wrong(asked)))),
            earned=_mean(asked.earned),
            discrimination=_correlation(asked.earned, asked.rest),
            suspicion=_suspicion(asked),
        )
        for asked in _by_step(results)
    ]


def suspect_keys(results: Sequence[StudentResult]) -> list[Notice]:
    """A notice for each part that the stronger students fail alike."""
    notices = []
    for asked in _by_step(results):
        if suspicion := _suspicion(asked):
            first = asked.parts[0]
            part = f"{'/'.join(_labels(asked.parts))} ({first.name} in {first.problem})"
            message = f"Check the key of part {part}. {suspicion}"
            notices.append(Notice(SUSPECT_KEY, "", "", message, affects_score=False))
    return notices


def _by_step(results: Sequence[StudentResult]) -> Iterator[_Asked]:
    steps: defaultdict[tuple[str, str], tuple[list[PartResult], list[int]]]
    steps = defaultdict(lambda: ([], []))
    for student, result in enumerate(results):
        for part in result.parts:
            parts, students = steps[part.problem, part.name]
            parts.append(part)
            students.append(student)
    total_points, total_worth = np.zeros((2, len(results)))
    columns = []
    for parts, students in steps.values():
        rows = np.fromiter(students, int)
        points = np.fromiter(map(attrgetter("points"), parts), float)
        worth = np.fromiter(map(attrgetter("max_points"), parts), float)
        total_points[rows] += points
        total_worth[rows] += worth
        columns.append((parts, list(map(attrgetter("verdict"), parts)), rows, points, worth))
    for parts, verdicts, rows, points, worth in columns:
        rest = _share(total_points[rows] - points, total_worth[rows] - worth)
        yield _Asked(parts, verdicts, _share(points, worth), rest)


def _wrong(asked: _Asked) -> Iterator[PartResult]:
    return compress(asked.parts, map("wrong".__eq__, asked.verdicts))


def _share(points: Array, worth: Array) -> Array:
    """NaN where there were no points to earn. Rounded, so that equal shares compare equal."""
    return (points / np.where(worth > 1e-9, worth, np.nan)).round(9)


def _labels(parts: list[PartResult]) -> tuple[str, ...]:
    return tuple(sorted(set(map(attrgetter("label"), parts))))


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


def _suspicion(asked: _Asked) -> str:
    rest = np.nan_to_num(asked.rest)
    is_strong = ((rest >= np.median(rest)) & np.isfinite(asked.earned)).tolist()
    tally = Counter(compress(asked.verdicts, is_strong))
    is_choice = _is_choice(asked.parts[0])
    # Nearly every part ends here, which spares a large class the search.
    if not is_choice and tally["wrong"] < tally["correct"]:
        return ""
    strong = list(filter(_bears_on_key, compress(asked.parts, is_strong)))
    if not is_choice:
        return _alike_numbers(strong) or _nearly_all_wrong(strong)
    for key in sorted({part.key for part in strong}):
        if suspicion := _alike_options([part for part in strong if part.key == key]):
            return suspicion
    return _nearly_all_wrong(strong)


def _bears_on_key(part: PartResult) -> bool:
    """A carried answer speaks for the key. An overridden one has been looked at already."""
    if part.verdict == "wrong":
        return not part.overridden
    return part.verdict in ("correct", "carried")


def _is_choice(part: PartResult) -> bool:
    try:
        return not math.isclose(float(part.expected), part.key, rel_tol=0.01)
    except ValueError:
        return True


def _alike_numbers(strong: list[PartResult]) -> str:
    wrong = _wrong_values(strong)
    if not _outnumber(len(wrong), strong):
        return ""
    key, value = np.array([(part.key, part.value) for part in wrong]).T
    with np.errstate(all="ignore"):
        ratios, offsets = value / key, value - key
    # Rounding blurs a difference in proportion to the answer, not to the difference.
    by_offset = _densest(offsets, np.full_like(key, _LIKENESS * np.median(np.abs(value)) / 2))
    by_ratio = _densest(ratios, _LIKENESS * np.abs(ratios))
    rows = max(by_ratio, by_offset, key=len)
    if not _outnumber(len(rows), strong):
        return ""
    middle = rows[len(rows) // 2]
    if rows is by_ratio:
        how = f"{format_number(ratios[middle], 3)} times the key"
    else:
        size = f"{format_number(abs(offsets[middle]), 3)} {strong[0].unit}".strip()
        how = f"{size} {'above' if offsets[middle] > 0 else 'below'} the key"
    finding = _finding(len(rows), strong, f"gave about {how}")
    return finding + _known_mistake([wrong[row] for row in rows])


def _densest(values: Array, widths: Array) -> list[int]:
    """The rows, in order of value, of the most values that lie within a width of the lowest."""
    order = np.argsort(values, kind="stable")
    order = order[np.isfinite(values[order])]
    if not order.size:
        return []
    ends = np.searchsorted(values[order], (values + widths)[order], side="right")
    start = int(np.argmax(ends - np.arange(order.size)))
    return list(order[start : ends[start]])


def _alike_options(strong: list[PartResult]) -> str:
    """`strong` all have the same key."""
    wrong = _wrong_values(strong)
    for option, count in Counter(part.value for part in wrong).most_common(1):
        if _outnumber(count, strong):
            cause = next(part.cause for part in wrong if part.value == option).rstrip(".")
            how = f"share another option (“{cause}”)" if cause else "share another option"
            return f"Where the key is “{strong[0].expected}”: {_finding(count, strong, how)}"
    return ""


def _nearly_all_wrong(strong: list[PartResult]) -> str:
    """A key that lacks a term is out by another ratio on every sheet, but nobody matches it."""
    wrong = [part for part in strong if part.verdict == "wrong"]
    if len(wrong) < max(_FEWEST_UNALIKE, 0.9 * len(strong)):
        return ""
    return _finding(len(wrong), strong, "were marked wrong") + _known_mistake(_wrong_values(wrong))


def _wrong_values(parts: list[PartResult]) -> list[PartResult]:
    return [part for part in parts if part.verdict == "wrong" and math.isfinite(part.value)]


def _outnumber(alike: int, strong: list[PartResult]) -> bool:
    """Whether those alike are most of the strong, and clearly more than agree with the key."""
    if alike < max(_FEWEST_ALIKE, len(strong) / 2):
        return False
    right = sum(part.verdict != "wrong" for part in strong)
    return alike >= 3 * right and alike - right >= 2 * math.sqrt(alike + right)


def _finding(alike: int, strong: list[PartResult], how: str) -> str:
    right = sum(part.verdict != "wrong" for part in strong) or "none"
    return f"{alike} of {len(strong)} stronger students {how}, and {right} agreed with the key."


def _known_mistake(wrong: list[PartResult]) -> str:
    """A further sentence, where most of these numbers have one diagnosis."""
    for cause, count in Counter(part.cause for part in wrong).most_common(1):
        if cause and 2 * count > len(wrong) and not _is_choice(wrong[0]):
            return (
                f" Their answer matches a known mistake (“{cause.rstrip('.')}”). "
                "The slip may be theirs or the key’s."
            )
    return ""
