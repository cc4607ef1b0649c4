"""What a part comes to on a student's own earlier answers."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, take_rows
from problemgen.problems.formula.evaluate import Array, Mask, half_third_figure, round_figures
from problemgen.problems.formula.functions import ROUNDINGS, SWITCHES
from problemgen.problems.formula.tree import Call, Procedure
from problemgen.problems.model import Mistake, Problem, Step, rule_trees, subtracts

# What rounding to three figures can do to an answer, relatively.
ROUNDING = 0.006
# However sensitive a part is to the rounding of earlier ones, it gains no more room than this.
_MOST_ROUNDING = 0.1
# No slip of units or powers is larger than this; beyond it an answer is not a working value.
_FARTHEST = 1e6
_JUMPS = ROUNDINGS | SWITCHES


def is_possible(step: Step, value: Array, key: Array) -> Mask:
    """Whether a wrong answer is a value that a student could sensibly work on from."""
    if step.options or step.is_direction:
        return np.isfinite(value)
    size = np.abs(value / np.where(key == 0, 1, key))
    possible: Mask = (size < _FARTHEST) & (size * _FARTHEST > 1)
    if step.possible:
        return possible & (value >= step.possible[0]) & (value <= step.possible[1])
    if step.measure in ("gauge", "difference"):
        return possible
    return np.asarray(possible & ((step.to_si(value) > 0) | (step.to_si(key) <= 0)))


def is_negative_difference(problem: Problem, step: Step, value: Array, key: Array) -> Mask:
    """A slip can take a difference below zero, and sound work may go on from there."""
    steps = (problem.steps.get(name) for name in problem.working(step.name, problem.parts))
    own = (other for other in steps if other and (other is step or not other.ask))
    may_be_negative = not step.possible and any(subtracts(other.rule) for other in own)
    return (value < 0) & is_possible(step, -value, key) & may_be_negative


@lru_cache(maxsize=1024)
def _can_jump(problem: Problem, name: str) -> bool:
    """Whether the part rests on a whole number or a look-up, such as the next standard size."""
    behind = problem.behind(name) & problem.steps.keys()
    trees = (tree for each in behind for tree in rule_trees(problem.steps[each].rule))
    return any(
        isinstance(node, Procedure) or (isinstance(node, Call) and node.function in _JUMPS)
        for tree in trees
        for node in tree.walk()
    )


class Route(NamedTuple):
    """A part's value on one reading of the student's work, and the room that rounding adds."""

    value: Array
    room: Array


@dataclass
class EarlierAnswers:
    """The parts marked so far, for every student. NaN: the step is worked out instead.

    Nobody knows whether a student went on from the figures that they reported or from those in
    their calculator, so both are tried. `departures` keeps only the answers that leave the key
    and the chart readings, and has the key for other right answers. `as_typed` keeps every
    usable answer, and has the key for the rest.
    """

    problem: Problem
    key: Values
    departures: dict[str, Array] = field(default_factory=dict)
    as_typed: dict[str, Array] = field(default_factory=dict)
    rounding: dict[str, Array] = field(default_factory=dict)

    def add(self, step: Step, value: Array, half_digit: Array, correct: Mask, usable: Mask) -> None:
        name, key = step.name, self.key[step.name]
        # An answer that passes is still the student's own value if it is a reading, if it is
        # further from the key than rounding takes it, or if it comes after a departure.
        on_key = correct & (np.abs(value - key) <= ROUNDING * np.abs(key)) & (not step.reading)
        if step.options:
            on_key = value == key
        for source in self.problem.ancestors[name] & self.departures.keys():
            on_key &= np.isnan(self.departures[source]) | (
                self.departures[source] == self.key[source]
            )
        self.departures[name] = np.where(on_key, key, np.where(usable, value, np.nan))
        self.as_typed[name] = np.where(on_key | usable, value, key)
        # Typing fewer than three figures earns no more room than typing three.
        third_figure = half_third_figure(value)
        self.rounding[name] = np.where(usable & ~on_key, np.minimum(half_digit, third_figure), 0)

    def of_students(self, rows: Mask) -> "EarlierAnswers":
        columns = (self.key, self.departures, self.as_typed, self.rounding)
        return EarlierAnswers(self.problem, *(take_rows(values, rows) for values in columns))

    def paths(self, name: str) -> list[Route]:
        """What the part comes to by sound work. A choice has no room, but more paths."""
        value, as_typed = self.values(name)
        zero = np.zeros(len(value))
        raised = self._nudged(name, 1)
        if self.problem.steps[name].options:
            return [Route(v, zero) for v in (value, as_typed, *raised, *self._nudged(name, -1))]
        room = sum((np.nan_to_num(np.abs(other - value)) for other in raised), zero)
        most = _MOST_ROUNDING * np.maximum(np.abs(value), np.abs(self.key[name]))
        paths = [Route(value, np.minimum(room, most)), Route(as_typed, zero)]
        if (lost := np.isnan(value) | _can_jump(self.problem, name)).any():
            # Rounding alone can put an answer just off the edge of a chart, or into another size.
            nudged = (*raised, *self._nudged(name, -1))
            paths += [Route(np.where(lost, other, np.nan), zero) for other in nudged]
        return paths

    def values(self, name: str, mistakes: Collection[Mistake] = ()) -> tuple[Array, Array]:
        return self._value(name, self.departures, mistakes), self._value(
            name, self.as_typed, mistakes
        )

    def rounded_early(self, name: str, figures: int) -> Array:
        """The part's value if every step on the way to it keeps only so many figures."""

        def rounded(step: Step, value: Array) -> Array:
            return value if step.name == name else round_figures(value, figures)

        fixed = {n: round_figures(value, figures) for n, value in self.departures.items()}
        return evaluate(self.problem, self.key, fixed=fixed, adjust=rounded, until=name)[name]

    def _value(self, name: str, fixed: Values, mistakes: Collection[Mistake] = ()) -> Array:
        return evaluate(self.problem, self.key, fixed=fixed, mistakes=mistakes, until=name)[name]

    def _nudged(self, name: str, sign: int) -> list[Array]:
        """The part's value with each earlier answer in turn moved to the end of its rounding."""
        return [
            self._value(name, self.departures | {source: self.departures[source] + sign * half})
            for source, half in self.rounding.items()
            if source in self.problem.ancestors[name] and half.any()
        ]
