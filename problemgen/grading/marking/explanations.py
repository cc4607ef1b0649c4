"""Which account best fits an answer that missed the key: sound work, or a named mistake."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from problemgen.grading.marking.follow_through import ROUNDING, EarlierAnswers, Route
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Step, subtracts
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.zeros import allowed_error


class Explanations(NamedTuple):
    """Who did sound work, who made each mistake, and what sound work comes to for each student."""

    follows: Mask
    mistakes: dict[Mistake, Mask]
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
    nearest = _distance(step, tolerance, value, [Route(sound.value, sound.room + spare), *others])
    follows = np.isfinite(nearest)
    # Sound work wins where it fits closely, or follows an error that no draw was checked against.
    nearest[(nearest <= ROUNDING) | (follows & after_error)] = 0
    behind = earlier.problem.behind(step.name)
    suspects = [mistake for mistake in earlier.problem.mistakes if mistake.step in behind]
    culprit = np.full(len(value), -1)
    for index, mistake in enumerate(suspects):
        distance = _distance(step, tolerance, value, by_route(mistake))
        culprit[distance < nearest] = index
        nearest = np.minimum(nearest, distance)
    made = {mistake: culprit == index for index, mistake in enumerate(suspects)}
    return Explanations(follows & (culprit < 0), made, sound.value)


def _mistaken(path: Route, value: Array, cancels: bool) -> Route:
    """The path with a mistake in it. NaN where an answer on the way has cut the mistake off."""
    room = np.nan_to_num(path.room * np.abs(value / path.value))
    if cancels:
        room += np.nan_to_num(ROUNDING / 2 * np.abs(path.value))
    return Route(np.where(value == path.value, np.nan, value), room)


def _distance(step: Step, tolerance: Tolerance, value: Array, paths: Sequence[Route]) -> Array:
    """How far each answer is from the nearest path that accepts it, or else infinity.

    It is relative, and scaled so that a path's rounding and its room together make `ROUNDING`.
    """
    nearest = np.full(len(value), np.inf)
    for path in paths:
        error = np.abs(step.nearest(value, path.value) - path.value)
        fits = np.isfinite(path.value) & (error <= tolerance.width(path.value) + path.room)
        scale = np.maximum(np.abs(path.value) + path.room / ROUNDING, tolerance.width(path.value))
        relative = np.where(error == 0, 0, error / scale)
        nearest = np.where(fits, np.minimum(nearest, relative), nearest)
    return nearest
