"""Which account best fits an answer that missed the key: sound work, or a named mistake."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from problemgen.grading.marking.follow_through import ROUNDING, EarlierAnswers, Route
from problemgen.problems.formula.evaluate import Array, Mask, half_third_figure
from problemgen.problems.model import Mistake, Step, subtracts
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.zeros import allowed_error

# A mistake is ruled out if the answer is this many times as far from it as from the best one,
# and further than rounding takes it.
_RULED_OUT = 1.2


class Explanations(NamedTuple):
    """Who did sound work, who may have made each mistake, and what sound work comes to.

    `mistakes` are keyed by what they say. A student is under several if the answer cannot tell
    them apart, and then has the best `credit` among them.
    """

    follows: Mask
    mistakes: dict[str, Mask]
    credit: Array
    sound_value: Array


def explain(
    earlier: EarlierAnswers,
    step: Step,
    tolerance: Tolerance,
    value: Array,
    after_error: Mask,
    accepted: Sequence[Mistake],
) -> Explanations:
    """`accepted` are other routes that the instructor or the problem's author counts as sound."""
    paths = earlier.paths(step.name)
    sound = paths[0]
    spare = np.zeros(len(value))
    if (is_rest := subtracts(step.rule) | (earlier.key[step.name] == 0)).any():
        # What is left of a difference may be tiny, but the rounding of its terms is not.
        margin = allowed_error(earlier.problem, step.name, tolerance, earlier.key)
        spare += is_rest * np.maximum(0, margin - tolerance.width(sound.value))

    def by_route(route: Mistake) -> list[Route]:
        cancels = subtracts(route.rule) or subtracts(step.rule)
        pairs = zip(paths, earlier.values(step.name, [route]), strict=False)
        return [_mistaken(path, other, cancels) for path, other in pairs]

    others = [*paths[1:], *(path for route in accepted for path in by_route(route))]
    nearest, _ = _fit(step, tolerance, value, [Route(sound.value, sound.room + spare), *others])
    follows = np.isfinite(nearest)
    # Sound work wins where it fits closely, or follows an error that no draw was checked against.
    nearest[(nearest <= ROUNDING) | (follows & after_error)] = 0
    behind = earlier.problem.behind(step.name)
    suspects = [mistake for mistake in earlier.problem.mistakes if mistake.step in behind]
    fits = {each: _fit(step, tolerance, value, by_route(each)) for each in suspects}
    is_mistaken, reach = np.zeros(len(value), dtype=bool), np.zeros(len(value))
    for distance, error in fits.values():
        is_mistaken |= distance < nearest
        reach = np.where(distance < nearest, _RULED_OUT * error, reach)
        nearest = np.minimum(nearest, distance)
    reach = np.maximum(reach, half_third_figure(value))
    made: dict[str, Mask] = {}
    credit = np.zeros(len(value))
    for mistake, (distance, error) in fits.items():
        may_be = is_mistaken & np.isfinite(distance) & (error <= reach)
        made[mistake.says] = may_be | made.get(mistake.says, False)
        credit = np.maximum(credit, may_be * mistake.credit)
    return Explanations(follows & ~is_mistaken, made, credit, sound.value)


def _mistaken(path: Route, value: Array, cancels: bool) -> Route:
    """The path with a mistake in it. NaN where an answer on the way has cut the mistake off."""
    room = np.nan_to_num(path.room * np.abs(value / path.value))
    if cancels:
        room += np.nan_to_num(ROUNDING / 2 * np.abs(path.value))
    return Route(np.where(value == path.value, np.nan, value), room)


def _fit(
    step: Step, tolerance: Tolerance, value: Array, paths: Sequence[Route]
) -> tuple[Array, Array]:
    """Each answer's distance and error from the nearest path that accepts it, or else infinity.

    The distance is relative, and scaled so that a path's rounding and its room together make
    `ROUNDING`. The error is in the part's unit.
    """
    nearest, least = np.full((2, len(value)), np.inf)
    for path in paths:
        error = np.abs(step.nearest(value, path.value) - path.value)
        fits = np.isfinite(path.value) & (error <= tolerance.width(path.value) + path.room)
        scale = np.maximum(np.abs(path.value) + path.room / ROUNDING, tolerance.width(path.value))
        relative = np.where(error == 0, 0, error / scale)
        nearest = np.where(fits, np.minimum(nearest, relative), nearest)
        least = np.where(fits, np.minimum(least, error), least)
    return nearest, least
