"""Reading the keys that make a step's answer a direction, a formula or a function."""

import math
from dataclasses import replace

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula.tree import Number
from problemgen.problems.formula_keys.functions import key_function, with_coefficients
from problemgen.problems.formula_keys.symbolic import FUNCTIONS, check_writable, key_formula
from problemgen.problems.loading.schema import StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Grid, Step
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.toml_files import at
from problemgen.units import DIMENSIONLESS

_NOT_IN_A_FORMULA = ("solve", "options", "reading", "direction", "also", "via")
_TIGHTEST = 0.005


def with_kind(step: Step, keys: StepKeys, scope: Scope) -> Step:
    if keys.all_that_apply and not keys.options:
        raise ProblemError("this needs `options`", place="all_that_apply", remedy="Add them.")
    if keys.partial_credit and not keys.all_that_apply:
        remedy = "Add that, or remove this. A mistake can have a `credit` of its own."
        raise ProblemError("this needs `all_that_apply`", place="partial_credit", remedy=remedy)
    if keys.asks_formula:
        refused = (*_NOT_IN_A_FORMULA, "in_terms_of" if keys.function_of else "tolerance")
        if misplaced := [key for key in refused if getattr(keys, key)]:
            cause = "a part that is answered with a formula cannot have this"
            raise ProblemError(cause, place=misplaced[0], remedy="Remove it.")
        if keys.function_of:
            return _function(step, keys.function_of, scope)
        with at("in_terms_of"):
            return _formula(step, keys.in_terms_of, scope)
    return _direction(step) if keys.direction else step


def check_direction_tolerance(tolerance: Tolerance) -> None:
    if not tolerance.absolute:
        cause = "a percentage of a direction means nothing, since −10° is also 350°"
        raise ProblemError(cause, remedy='Write an angle, such as "2 deg".')


def _direction(step: Step) -> Step:
    if step.options or not step.unit.terms or step.unit.dimension != DIMENSIONLESS:
        raise ProblemError("a direction is an angle", place="unit", remedy='Write unit = "deg".')
    if step.tolerance:
        with at("tolerance"):
            check_direction_tolerance(step.tolerance)
    degree = Tolerance(float(f"{step.from_si(math.radians(1)):.2g}"), absolute=True)
    return replace(step, is_direction=True, tolerance=step.tolerance or degree)


def _formula(step: Step, symbols: list[str], scope: Scope) -> Step:
    known = scope.vocabulary().numbers
    for name in symbols:
        if name not in known:
            cause = f"{name!r} is not a given or an earlier numeric step"
            raise ProblemError(cause, remedy=suggest(name, known))
    step = replace(step, in_terms_of=tuple(dict.fromkeys(symbols)))
    formula = key_formula(step, scope.steps)
    if missing := sorted(formula.names() - set(symbols)):
        cause = f"the answer also depends on {', '.join(missing)}"
        remedy = "List every symbol that it needs. To ask for a function with the student's own "
        raise ProblemError(cause, remedy=remedy + "numbers in it, write `function_of` instead.")
    check_writable(formula, "Make that a given or a step of its own, and list it here.")
    return step


def _function(step: Step, names: list[str], scope: Scope) -> Step:
    if step.tolerance and (step.tolerance.absolute or step.tolerance.amount < _TIGHTEST):
        cause = "a function's tolerance is for each number in it, given to three figures"
        raise ProblemError(cause, place="tolerance", remedy='Write "0.5%" or more.')
    step = replace(step, in_terms_of=tuple(dict.fromkeys(names)), is_function=True)
    with at("function_of"):
        for name in names:
            _check_variable(name, scope)
        function = key_function(step, {**scope.givens, **scope.steps})
        unknown = function.names() - {*names, *scope.vocabulary(hidden=False).numbers}
        if unknown:
            cause = f"the answer also depends on {', '.join(sorted(unknown))}, which is hidden"
            raise ProblemError(cause, remedy="List it here, or let the sheet print it.")
        if unused := [name for name in names if name not in function.names()]:
            raise ProblemError(f"the answer does not depend on {unused[0]}", remedy="Remove it.")
        remedy = (
            f"Apply only arithmetic and the functions {', '.join(FUNCTIONS)} to {names[0]}. "
            f"For `a if {names[0]} > c else b`, write `b + (a - b) * step({names[0]} - c)`."
        )
        check_writable(with_coefficients(function, lambda _: Number(1)), remedy)
    return step


def _check_variable(name: str, scope: Scope) -> None:
    given = scope.givens.get(name)
    if not (given and given.hidden and isinstance(given.draw, Grid)):
        remedy = "Give it `hidden = true`, and the `range` over which answers are compared."
        raise ProblemError(f"{name!r} is not a hidden given with a range", remedy=remedy)
    if given.unit.dimension == DIMENSIONLESS and given.unit.factor != 1:
        cause = f"a student could not tell what {name} in {given.unit.text} means in a function"
        raise ProblemError(cause, remedy='Give an angle in "rad", and a pure number no unit.')
