"""Slips that any problem invites, recognised with no authoring. If none fits, nothing is said."""

import math
from collections.abc import Iterator

import numpy as np

from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Step
from problemgen.problems.tolerance import Tolerance

# A ratio must be this close to a known factor, however wide the part's tolerance is.
_CLOSE = 0.01
_UNIT_SLIPS = (
    (60.0, "60", "minutes against seconds, as in rpm against rev/s"),
    (3600.0, "3600", "hours against seconds"),
    (math.tau, "2π", "revolutions against radians"),
    (60 / math.tau, "60/2π", "rpm against rad/s"),
    (3.785411784, "3.785", "US gallons against litres"),
)
_POWERS_OF_TEN = (1, 2, 3, 4, 5, 6, 9)


def general_slips(
    step: Step, tolerance: Tolerance, value: Array, right: Array
) -> Iterator[tuple[Mask, str]]:
    """Each slip with the answers that show it, the most telling first."""
    ratio = value / right

    def near(factor: float) -> Mask:
        return np.asarray(np.abs(ratio / factor - 1) <= _CLOSE)

    yield near(-1), "The size is right, but the sign is wrong."
    for direction, sign in (("large", 1), ("small", -1)):
        for power in _POWERS_OF_TEN:
            yield (
                near(10.0 ** (sign * power)),
                f"This is {10**power:,} times too {direction}: a power of ten has slipped. "
                "Check the unit and its prefix.",
            )
        for factor, written, confused in _UNIT_SLIPS:
            yield near(factor**sign), f"This is {written} times too {direction}. Check {confused}."
    width = tolerance.width(right)
    if step.reading:
        close = np.abs(value - right) <= 2 * width
        yield close, "A near miss: read the chart more closely, with a ruler."
    else:
        close = np.abs(value - right) <= np.minimum(3 * width, width + 0.02 * np.abs(right))
        yield close, "A near miss, such as early rounding gives. Keep more figures as you work."
