"""Reading the keys that make a step's answer a direction, a selection or a formula."""

import math
from dataclasses import replace

from problemgen.errors import ProblemError, suggest
from problemgen.problems.loading.schema import StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Choice, Option, Step
from problemgen.problems.symbolic import check_writable, key_formula
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.toml_files import at
from problemgen.units import DIMENSIONLESS

_NOT_IN_A_FORMULA = ("solve", "options", "tolerance", "reading", "direction", "also", "via")


def with_kind(step: Step, keys: StepKeys, scope: Scope) -> Step:
    if keys.all_that_apply and not keys.options:
        raise ProblemError("this needs `options`", place="all_that_apply", remedy="Add them.")
    if keys.in_terms_of:
        if misplaced := [key for key in _NOT_IN_A_FORMULA if getattr(keys, key)]:
            cause = "a part that is answered with a formula cannot have this"
            raise ProblemError(cause, place=misplaced[0], remedy="Remove it.")
        with at("in_terms_of"):
            return _formula(step, keys.in_terms_of, scope)
    return _direction(step) if keys.direction else step


def selection(options: tuple[Option, ...], answer: str | list[str] | None) -> Choice:
    """Those in `answer` always apply; any other applies where its `when` holds."""
    names = [option.name for option in options]
    always = [answer] if isinstance(answer, str) else answer or []
    for name in always:
        if name not in names:
            cause = f"no option has the name {name!r}"
            raise ProblemError(cause, place="answer", remedy=suggest(name, names))
        if options[names.index(name)].when:
            cause = f"{name!r} is in `answer`, and has a `when` too"
            raise ProblemError(cause, place="answer", remedy="Keep one of the two.")
    is_computed = any(option.when for option in options)
    if not (always or is_computed):
        remedy = "List those that always apply in `answer`, or give some a `when`."
        raise ProblemError("no option applies", remedy=remedy)
    chosen = sum(1 << names.index(name) for name in set(always))
    are_letters = all(len(name) == 1 and name.isalpha() for name in names)
    return Choice(options, chosen, shuffle=not (is_computed or are_letters), several=True)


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
        raise ProblemError(cause, remedy="List every symbol that it needs.")
    check_writable(formula)
    return step
