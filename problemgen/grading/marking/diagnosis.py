"""What can be said of a wrong number from its size alone. If nothing fits, nothing is said."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from problemgen.problems.formula.evaluate import Array, Mask, round_figures
from problemgen.problems.formula.tree import Call, Lookup
from problemgen.problems.model import Step
from problemgen.problems.tolerance import Tolerance
from problemgen.units import Unit, parse_unit

# A ratio must be this close to a known factor, however wide the part's tolerance is.
_CLOSE = 0.01
_POWERS_OF_TEN = (1, 2, 3, 4, 5, 6, 9)
_TIMED = {parse_unit(text).dimension for text in ("s", "m^3/s", "kg/s", "mol/s")}
_VOLUMES = {parse_unit(text).dimension for text in ("m^3", "m^3/s")}


def _rotates(unit: Unit) -> bool:
    return bool(unit.turns or (unit.radians and any(unit.dimension.powers)))


def _counts_in(symbol: str) -> Callable[[Unit], bool]:
    return lambda unit: unit.dimension in _TIMED or symbol in dict(unit.terms)


# Each factor, with a test for the units that can bring it in.
_UNIT_SLIPS: tuple[tuple[float, str, str, Callable[[Unit], bool]], ...] = (
    (60.0, "60", "minutes against seconds, as in rpm against rev/s", _rotates),
    (60.0, "60", "minutes against seconds", _counts_in("min")),
    (3600.0, "3600", "hours against seconds", _counts_in("h")),
    (math.tau, "2π", "revolutions against radians", _rotates),
    (60 / math.tau, "60/2π", "rpm against rad/s", _rotates),
    (3.785411784, "3.785", "US gallons against litres", lambda unit: unit.dimension in _VOLUMES),
)


def factor_slips(units: Sequence[Unit], value: Array, right: Array) -> Iterator[tuple[Mask, str]]:
    """Each slip with the answers that show it. `units` are the part's, and of what feeds it."""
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
        for factor, written, confused, fits in _UNIT_SLIPS:
            if any(map(fits, units)):
                says = f"This is {written} times too {direction}. Check {confused}."
                yield near(factor**sign), says


def direction_slips(
    step: Step, tolerance: Tolerance, value: Array, right: Array
) -> Iterator[tuple[Mask, str]]:
    half = step.from_si(math.pi)
    for other, says in (
        (
            right + half,
            "This is the opposite direction. Check the quadrant, and what acts on what.",
        ),
        (-right, "This is mirrored. Check the sense of the angle, and each component's sign."),
        (half - right, "This is mirrored. Check the quadrant, and each component's sign."),
        (half / 2 - right, "This is measured from the other axis."),
    ):
        yield tolerance.accepts(step.nearest(value, other), other), says


def near_misses(
    step: Step, tolerance: Tolerance, value: Array, right: Array, rounded: Sequence[Array]
) -> Iterator[tuple[Mask, str]]:
    """`rounded` has what the part comes to when its working keeps too few figures."""
    close = np.abs(value - right) <= 2 * tolerance.width(right)
    if step.reading:
        # A reading that needs arithmetic too may have gone wrong there.
        is_read_off = isinstance(step.rule, Lookup | Call)
        yield close & is_read_off, "A near miss: read the chart more closely, with a ruler."
        return
    yield value == round_figures(right, 2), "This is rounded too far. Give more figures."
    shows = [round_figures(value, 3) == round_figures(other, 3) for other in rounded]
    yield np.any(shows, axis=0), "Early rounding gives this answer. Keep more figures as you work."
