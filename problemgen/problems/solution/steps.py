"""The content of a worked solution: for each step, the reason and the equations to typeset."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.model import Step
from problemgen.problems.solution.step_lines import plan_step
from problemgen.problems.solution.substitution import Line, Operand
from problemgen.problems.text import Amount, Text
from problemgen.problems.variants.variant import SHOWN_FIGURES, Variant, rounded_amount


class Equation(NamedTuple):
    """`sides` joined by equals signs; a lone side may be a comparison or an equation itself.

    The sides are the same objects for every student, and hold only Number, Pi, Symbol, Slot,
    Imaginary, Negative, OverList, WithUnit, Binary, Call, Applied, Compare and Logic. A Slot's
    index is into `amounts`.
    """

    sides: tuple[ex.Expression, ...]
    amounts: tuple[Amount, ...]


@dataclass(frozen=True, slots=True)
class Working:
    """One step. Unless it is a choice, the last side of the last equation is its result.

    A formula has one equation: the symbol, the formula, the formula with numbers, the result.
    Where `solved`, the last equation is the root of those before it. A choice has the
    comparisons that decide it, if any; `Variant.options` and `Step.chosen` give the rest.
    """

    step: Step
    why: Text
    conversions: tuple[Equation, ...]
    equations: tuple[Equation, ...]
    solved: bool


def worked_steps(variant: Variant, figures: int = SHOWN_FIGURES) -> list[Working]:
    """The steps behind the parts that this student was asked. Each conversion is shown once."""
    problem = variant.problem
    si = variant.si_values()
    needed = set(variant.parts).union(*(problem.ancestors[name] for name in variant.parts))
    converted: set[tuple[str, str]] = set()

    def amount(operand: Operand) -> Amount:
        tree = operand.tree
        if isinstance(tree, ex.Name) and operand.is_as_declared:
            return variant.amount(tree.name, figures)
        value = float(operand.magnitude(compute(tree, si)))
        return rounded_amount(value, operand.shown_unit, figures)

    def fill(line: Line) -> Equation:
        return Equation(line.sides, tuple(map(amount, line.operands)))

    workings = []
    systems: set[frozenset[str]] = set()
    for name, step in problem.steps.items():
        is_imaginary = (
            step.part_of and isinstance(step.rule, ex.Call) and step.rule.function == "imag"
        )
        if name not in needed or is_imaginary:
            continue
        plan = plan_step(problem, step, _branches_taken(step, si))
        fresh = [line for key, line in plan.conversions.items() if key not in converted]
        converted.update(plan.conversions, plan.reached)
        lines = plan.lines[-1:] if plan.system and plan.system in systems else plan.lines
        systems.add(plan.system)
        workings.append(
            Working(
                step,
                variant.text(step.why) if step.why else (),
                tuple(map(fill, fresh)),
                tuple(map(fill, lines)),
                plan.solved,
            )
        )
    return workings


def _branches_taken(step: Step, si: dict[str, float]) -> tuple[bool, ...]:
    if not step.tests:
        return ()
    with np.errstate(all="ignore"):
        return tuple(bool(compute(test, si)) for test in step.tests)
