"""Drawing fair variants: each student takes the first of their own candidates that passes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from problemgen.errors import ProblemError
from problemgen.problems.evaluation import Values, evaluate, take_rows
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Choice, Problem, Step
from problemgen.problems.variants.fairness import (
    Rejections,
    Tolerances,
    impossible,
    mistakes_hidden,
    mistakes_passing,
    unfair,
)
from problemgen.problems.variants.randomness import Streams, branch, permutations, streams_for
from problemgen.problems.variants.sampling import sample_givens
from problemgen.problems.variants.variant import Variant
from problemgen.problems.zeros import without_dust

_MOST_ATTEMPTS = 8192
# Under a tolerance wider than the problem's own, some mistake may pass on every draw. After this
# many attempts it is enough that the mistakes show at the problem's own tolerance.
_STRICT_ATTEMPTS = 256
_BATCH = 20_000
_REDRAWS_AT_ONCE = 16


@dataclass
class Trial:
    """Candidates with their keys: which of them pass, and the first reason against the others."""

    values: Values
    passed: Mask
    rejections: Counter[str] = field(default_factory=Counter)

    def reject(self, rejections: Rejections) -> None:
        """Apply reasons that were worked out on the candidates that have passed so far."""
        rows = np.flatnonzero(self.passed)
        alive = np.ones(len(rows), dtype=bool)
        for reason, rejected in rejections:
            if count := int(np.count_nonzero(alive & rejected)):
                self.rejections[reason] += count
                alive &= ~rejected
        self.passed[rows] = alive

    def survivors(self) -> dict[str, Array]:
        return take_rows(self.values, self.passed)


@dataclass(frozen=True)
class Drawn:
    """`lenient` counts the variants on which a named mistake passes the parts as they are set."""

    variants: list[Variant]
    lenient: int


def try_candidates(
    problem: Problem, streams: Streams, tolerances: Tolerances, for_mistakes: Tolerances
) -> Trial:
    values = without_dust(problem, evaluate(problem, sample_givens(problem, streams)))
    trial = Trial(values, np.ones(len(streams), dtype=bool))
    with np.errstate(all="ignore"):
        trial.reject(impossible(problem, values))
        if trial.passed.any():
            key = trial.survivors()
            hidden = mistakes_hidden(problem, key, for_mistakes)
            trial.reject(chain(unfair(problem, key, tolerances), hidden))
    return trial


def draw_variants(
    problem: Problem,
    keys: Sequence[int],
    tolerances: Tolerances | None = None,
    parts: Sequence[str] | None = None,
) -> Drawn:
    """A fair variant for each key, which is a `randomness.digest`, and depends on no other."""
    streams = streams_for(keys)
    tolerances = tolerances or problem.tolerances()
    # One student first, so that constraints that nothing can meet fail quickly in a large class.
    _search(problem, streams[:1], tolerances)
    values, lenient = _search(problem, streams, tolerances)
    asked = _asked_parts(problem, streams, tuple(parts or problem.parts))
    for subset in set(asked) - {problem.parts}:
        rows = np.flatnonzero([own == subset for own in asked])
        lenient[rows] |= _expose_mistakes(problem, streams, tolerances, subset, values, rows)
    columns = {name: column.tolist() for name, column in values.items() if name}
    orders = {
        name: permutations(streams, _shuffled_as(step), len(step.options)).tolist()
        for name, step in problem.steps.items()
        if isinstance(step.rule, Choice) and step.rule.shuffle
    }
    variants = [
        Variant(
            problem,
            {name: column[row] for name, column in columns.items()},
            asked[row],
            {name: order[row] for name, order in orders.items() if name in asked[row]},
        )
        for row in range(len(keys))
    ]
    return Drawn(variants, int(lenient.sum()))


def _search(problem: Problem, streams: Streams, tolerances: Tolerances) -> tuple[Values, Mask]:
    own = problem.tolerances()
    narrower = {
        name: min(own[name], t, key=lambda t: t.amount)
        if t.absolute == own[name].absolute
        else own[name]
        for name, t in tolerances.items()
    }
    found: dict[str, Array] = {}
    pending = np.arange(len(streams))
    rejections: Counter[str] = Counter()
    lenient = np.zeros(len(streams), dtype=bool)
    attempt = 0
    while len(pending) and attempt < _MOST_ATTEMPTS:
        if attempt == _STRICT_ATTEMPTS and narrower != tolerances:
            lenient[pending], rejections = True, Counter()
        attempts = range(attempt, max(4, 4 * attempt) if attempt < 1024 else 2 * attempt)
        for_mistakes = narrower if attempt >= _STRICT_ATTEMPTS else tolerances
        unlucky = []
        batches = -(-len(pending) * len(attempts) // _BATCH)
        for rows in np.array_split(pending, min(batches, len(pending))):
            candidates = branch(streams[rows], attempts).ravel()
            trial = try_candidates(problem, candidates, tolerances, for_mistakes)
            rejections += trial.rejections
            passed = trial.passed.reshape(len(rows), len(attempts))
            first = np.arange(len(rows)) * len(attempts) + passed.argmax(axis=1)
            for name, column in trial.values.items():
                found.setdefault(name, np.empty(len(streams)))[rows] = column[first]
            unlucky.append(rows[~passed.any(axis=1)])
        pending, attempt = np.concatenate(unlucky), attempts.stop
    if len(pending):
        raise no_variant_error(problem, rejections)
    return found, lenient


def _expose_mistakes(
    problem: Problem,
    streams: Streams,
    tolerances: Tolerances,
    asked: Sequence[str],
    values: Values,
    rows: NDArray[np.intp],
) -> Mask:
    """Draw again, in `values`, those `rows` on which a mistake passes the parts that are asked.

    All others keep their numbers. Returns the rows on which a mistake still passes: they take the
    draw that hides the fewest, since some mistakes barely move these parts on any draw.
    """

    def hidden(key: Values) -> Array:
        with np.errstate(all="ignore"):
            passing = mistakes_passing(problem, key, tolerances, asked).values()
        return np.asarray(np.sum([np.zeros(len(next(iter(key.values())))), *passing], axis=0))

    fewest = hidden(take_rows(values, rows))
    for start in range(0, _STRICT_ATTEMPTS, _REDRAWS_AT_ONCE):
        if not (pending := np.flatnonzero(fewest)).size:
            break
        candidates = branch(streams[rows[pending]], range(start, start + _REDRAWS_AT_ONCE))
        trial = try_candidates(problem, candidates.ravel(), tolerances, tolerances)
        counts = np.where(trial.passed, hidden(trial.values), np.inf).reshape(candidates.shape)
        better = counts.min(axis=1) < fewest[pending]
        best = (np.arange(len(pending)) * _REDRAWS_AT_ONCE + counts.argmin(axis=1))[better]
        fewest[pending[better]] = counts.ravel()[best]
        for name, column in values.items():
            column[rows[pending[better]]] = trial.values[name][best]
    return fewest > 0


def no_variant_error(problem: Problem, rejections: Counter[str]) -> ProblemError:
    total = rejections.total()
    reasons = ", ".join(f"{why} ({n / total:.0%})" for why, n in rejections.most_common(4))
    return ProblemError(
        f"no usable variant was found in thousands of draws: {reasons}",
        file=problem.source.file,
        remedy="Change the givens' ranges, that constraint or the tolerance.",
    )


def _asked_parts(
    problem: Problem, streams: Streams, parts: tuple[str, ...]
) -> list[tuple[str, ...]]:
    if problem.pool is None:
        return [parts] * len(streams)
    picks = np.sort(permutations(streams, "", len(parts))[:, : problem.pool], axis=1)
    return [tuple(parts[index] for index in row) for row in picks.tolist()]


def _shuffled_as(step: Step) -> str:
    """A figure has one letter, however many parts it is an option of."""
    return f"figure {step.option_figures[0]}" if step.option_figures else step.name
