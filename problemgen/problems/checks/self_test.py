"""The self-test that every problem gets: what many draws of it look like."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from problemgen.problems.checks.dimensions import dimension_faults
from problemgen.problems.checks.products import place_of
from problemgen.problems.checks.remarks import Remark, finding
from problemgen.problems.checks.review import review
from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.examples import example_faults
from problemgen.problems.formula.evaluate import Array, Mask, compute
from problemgen.problems.formula_keys.functions import coefficients, key_function
from problemgen.problems.model import Problem, Root, Step
from problemgen.problems.source import Source
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.draw import no_variant_error, try_candidates
from problemgen.problems.variants.fairness import (
    first_parts_affected,
    no_value_reason,
    route_agrees,
    trial_streams,
)

_MOST_REJECTED = 0.98
_MOST_COPYABLE = 0.05
_COMMONEST_OUTCOME = 0.7


@dataclass(frozen=True)
class PartCheck:
    """`classmate_passes` is the chance that another student's right answer is accepted."""

    name: str
    unit: str
    low: float | None
    high: float | None
    outcomes: dict[str, float]
    classmate_passes: float


@dataclass
class Check:
    """`findings` fail the check; `warnings` are of likely slips; `notes` are advice.

    `remarks` has each finding and warning again, with its place. Shares are of all `draws`.
    """

    problem: str
    findings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    examples: int = 0
    draws: int = 0
    rejected: float = 0.0
    rejections: dict[str, float] = field(default_factory=dict)
    not_finite: float = 0.0
    distinct: int = 0
    variants: int = 0
    classmate_passes_all: float | None = None
    parts: list[PartCheck] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    def add(self, source: Source, remarks: Iterable[Remark]) -> None:
        for remark in remarks:
            self.remarks.append(placed := remark.within(source))
            (self.warnings if remark.kind else self.findings).append(str(placed))

    @property
    def ok(self) -> bool:
        return not self.findings


def check_problem(problem: Problem, draws: int) -> Check:
    """`distinct` counts the different fair draws seen; `variants` estimates how many exist."""
    check = Check(problem.id, examples=len(problem.examples), draws=draws)
    faults = [*dimension_faults(problem), *example_faults(problem)]
    check.add(problem.source, [*map(finding, faults), *review(problem)])
    tolerances = problem.tolerances()
    streams = trial_streams(problem, draws)
    trial = try_candidates(problem, streams, tolerances, tolerances)
    check.rejections = {why: count / draws for why, count in trial.rejections.most_common()}
    check.rejected = trial.rejections.total() / draws
    check.not_finite = sum(_shares_without_value(problem, check).values())
    if not trial.passed.any():
        check.add(problem.source, [finding(no_variant_error(problem, trial.rejections))])
        return check
    key = trial.survivors()
    check.distinct, check.variants = _count_variants(problem, key)
    passes = {n: _classmate_passes(problem, n, key, tolerances.get(n)) for n in problem.parts}
    check.parts = [_part(problem.steps[name], key[name], passes[name]) for name in problem.parts]
    if tolerances:
        check.classmate_passes_all = float(np.all([passes[n] for n in tolerances], axis=0).mean())
    check.add(problem.source, _findings(problem, check, key))
    check.notes += _notes(problem, check)
    return check


def _shares_without_value(problem: Problem, check: Check) -> dict[Step, float]:
    """The commonest first."""
    steps = {no_value_reason(step): step for step in problem.steps.values()}
    return {steps[why]: share for why, share in check.rejections.items() if why in steps}


def _findings(problem: Problem, check: Check, key: Values) -> Iterator[Remark]:
    if check.rejected > _MOST_REJECTED:
        reason = next(iter(check.rejections))
        yield Remark("", f"{check.rejected:.1%} of draws are rejected, mostly because {reason}")
    said = {remark.place for remark in check.remarks}
    for step, share in _shares_without_value(problem, check).items():
        if not (isinstance(step.rule, Root) and f"step.{step.name}.between" in said):
            cause = f"{no_value_reason(step)} in {share:.2%} of draws"
            remedy = "Rule those out with the givens' ranges or a `require`."
            yield Remark(f"step.{step.name}", cause, remedy)
    for mistake in problem.mistakes:
        wrong = evaluate(problem, key, mistakes=[mistake])
        if not any(np.isfinite(wrong[n]).any() for n in first_parts_affected(problem, mistake)):
            place = place_of(problem, problem.variables[mistake.step])
            yield Remark(f"{place}.mistakes", f"{mistake.says!r} reaches no answer")
    for route in problem.other_routes:
        if not route_agrees(problem, key, route).all():
            yield Remark(f"step.{route.step}.also", "a formula does not give the step's value")


def _notes(problem: Problem, check: Check) -> list[str]:
    notes = []
    if not problem.examples and problem.tolerances():
        notes.append("It has no [[example]], so nothing tests its formulas.")
    if (check.classmate_passes_all or 0) > _MOST_COPYABLE:
        notes.append("A classmate's answers often pass. Widen the givens' ranges.")
    for part in check.parts:
        shares = part.outcomes.values()
        step = problem.steps[part.name]
        is_computed = shares and step.inputs and step.kind == "choice"
        if is_computed and (max(shares) > _COMMONEST_OUTCOME or (step.tests and not min(shares))):
            notes.append(f"The outcomes of {part.name} are uneven, so it can be guessed.")
    return notes


def _count_variants(problem: Problem, key: Values) -> tuple[int, int]:
    """The estimate is the birthday one: pairs of draws over pairs that coincide, plus one."""
    used = frozenset().union(*(problem.ancestors[name] for name in problem.parts))
    used -= {name for name, given in problem.givens.items() if name not in problem.shown_givens}
    size = len(next(iter(key.values())))
    givens = np.column_stack([np.zeros(size), *(key[n] for n in problem.givens if n in used)])
    counts = np.unique(givens, axis=0, return_counts=True)[1]
    coinciding = int((counts * (counts - 1) // 2).sum())
    return len(counts), max(len(counts), round(size * (size - 1) / 2 / (coinciding + 1)))


def _classmate_passes(
    problem: Problem, name: str, values: Values, tolerance: Tolerance | None
) -> Mask:
    step, key = problem.steps[name], values[name]
    if step.kind != "formula":
        classmates = step.nearest(_classmates(key), key)
        return np.asarray(tolerance.accepts(classmates, key) if tolerance else classmates == key)
    passes = np.ones(_classmates(key).shape, dtype=bool)
    for each in coefficients(key_function(step, problem.variables)) if step.is_function else ():
        number = np.broadcast_to(compute(each, in_si(problem, values)), key.shape)
        passes &= step.tolerance_under().accepts(_classmates(number), number)
    return passes


def _classmates(key: Array) -> Array:
    return np.stack([np.roll(key, shift) for shift in range(1, 6)])


def _part(step: Step, key: Array, passes: Mask) -> PartCheck:
    chosen = [step.chosen(value) for value in key] if step.options else []
    outcomes = {o.name: sum(o in each for each in chosen) / len(key) for o in step.options}
    low, high = (float(key.min()), float(key.max())) if step.has_tolerance else (None, None)
    return PartCheck(step.name, step.unit.text, low, high, outcomes, float(passes.mean()))
