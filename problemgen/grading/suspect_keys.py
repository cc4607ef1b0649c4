"""Telling a wrong key from the way in which the stronger students miss it."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from problemgen.course.submissions import Notice
from problemgen.grading.by_step import by_step
from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.problems.formula.evaluate import Array
from problemgen.units import format_number

SUSPECT_KEY = "suspect-key"
_FEWEST_ALIKE = 5
_FEWEST_UNALIKE = 8
# Two answers that are each within 1% of the same truth differ by 2% at the most.
_LIKENESS = 0.02


def suspect_keys(results: Sequence[StudentResult]) -> list[Notice]:
    """A notice for each part that the stronger students fail alike."""
    notices = []
    for asked in by_step(results):
        if suspicion := suspicion_of(*asked):
            first = asked.parts[0]
            part = f"{'/'.join(asked.labels)} ({first.name} in {first.problem})"
            message = f"Check the key of part {part}. {suspicion}"
            step = f"{first.problem}.{first.name}"
            notices.append(Notice(SUSPECT_KEY, "", "", message, affects_score=False, part=step))
    return notices


def suspicion_of(
    parts: list[PartResult], verdicts: list[Verdict], earned: Array, rest: Array
) -> str:
    """Why one step's key looks wrong, or nothing.

    `earned` is each student's share of its points, and `rest` their share on the other parts.
    """
    rest = np.nan_to_num(rest)
    is_strong = ((rest >= np.median(rest)) & np.isfinite(earned)).tolist()
    tally = Counter(compress(verdicts, is_strong))
    is_choice = _is_choice(parts[0])
    # Nearly every part ends here, which spares a large class the search.
    if not is_choice and tally["wrong"] < tally["correct"]:
        return ""
    strong = list(filter(_bears_on_key, compress(parts, is_strong)))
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
