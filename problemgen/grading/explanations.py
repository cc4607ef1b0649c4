"""Which account best fits an answer that missed the key: sound work, or a named mistake."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from problemgen.grading.follow_through import EarlierAnswers, Path
from problemgen.problems.arithmetic import Array, Mask
from problemgen.problems.expression import Binary, Expression
from problemgen.problems.model import Mistake, Rule, Step
from problemgen.problems.tolerance import Tolerance

# What rounding to three figures can do to an answer, relatively.
_ROUNDING = 0.006


class Explanations(NamedTuple):
    """Who did sound work, who made each mistake, and what sound work comes to for each student."""

    follows: Mask
    mistakes: dict[Mistake, Mask]
    sound_value: Array


def explain(
    earlier: EarlierAnswers, step: Step, tolerance: Tolerance, value: Array, after_error: Mask
) -> Explanations:
    paths = earlier.paths(step.name)
    sound = paths[0]
    spare = np.zeros(len(value))
    if _subtracts(step.rule):
        # What is left of a difference may be tiny, but the rounding of its terms is not.
        spare += np.maximum(
            0, tolerance.width(earlier.key[step.name]) - tolerance.width(sound.value)
        )
    nearest = _distance(tolerance, value, [Path(sound.value, sound.room + spare), *paths[1:]])
    follows = np.isfinite(nearest)
    # Sound work wins where it fits closely, or follows an error that no draw was checked against.
    nearest[(nearest <= _ROUNDING) | (follows & after_error)] = 0
    behind = earlier.problem.ancestors[step.name] | {step.name}
    suspects = [mistake for mistake in earlier.problem.mistakes if mistake.step in behind]
    culprit = np.full(len(value), -1)
    for index, mistake in enumerate(suspects):
        cancels = _subtracts(mistake.rule) or _subtracts(step.rule)
        pairs = zip(paths, earlier.values(step.name, [mistake]), strict=False)
        distance = _distance(tolerance, value, [_mistaken(*pair, cancels) for pair in pairs])
        culprit[distance < nearest] = index
        nearest = np.minimum(nearest, distance)
    made = {mistake: culprit == index for index, mistake in enumerate(suspects)}
    return Explanations(follows & (culprit < 0), made, sound.value)


def _subtracts(rule: Rule) -> bool:
    nodes = rule.walk() if isinstance(rule, Expression) else ()
    return any(isinstance(node, Binary) and node.operator == "-" for node in nodes)


def _mistaken(path: Path, value: Array, cancels: bool) -> Path:
    """The path with a mistake in it. NaN where an answer on the way has cut the mistake off."""
    room = np.nan_to_num(path.room * np.abs(value / path.value))
    if cancels:
        room += np.nan_to_num(_ROUNDING / 2 * np.abs(path.value))
    return Path(np.where(value == path.value, np.nan, value), room)


def _distance(tolerance: Tolerance, value: Array, paths: Sequence[Path]) -> Array:
    """How far each answer is from the nearest path that accepts it, or else infinity.

    It is relative, and scaled so that a path's rounding and its room together make `_ROUNDING`.
    """
    nearest = np.full(len(value), np.inf)
    for path in paths:
        error = np.abs(value - path.value)
        fits = np.isfinite(path.value) & (error <= tolerance.width(path.value) + path.room)
        scale = np.maximum(np.abs(path.value) + path.room / _ROUNDING, tolerance.width(path.value))
        relative = np.where(error == 0, 0, error / scale)
        nearest = np.where(fits, np.minimum(nearest, relative), nearest)
    return nearest
