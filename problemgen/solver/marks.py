"""What a formula needs to know about a relation that is more than plain arithmetic."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

# A float or a numpy array, or any operand with their arithmetic: a problem's formulas pass ones
# that record it, to check its dimensions and to typeset it.
Values: TypeAlias = Any

F = TypeVar("F", bound=Callable[..., Values])

EMPIRICAL_UNITS: dict[str, tuple[str, ...]] = {}
IMPLICIT_EQUATIONS: dict[str, str] = {}


def empirical(*argument_units: str, result: str) -> Callable[[F], F]:
    """Mark a fit whose constants hold in these units only."""

    def mark(function: F) -> F:
        EMPIRICAL_UNITS[function.__name__] = (*argument_units, result)
        return function

    return mark


def implicit(equation: str) -> Callable[[F], F]:
    """Mark a function of pure numbers that iterates to the `x` of this equation."""

    def mark(function: F) -> F:
        IMPLICIT_EQUATIONS[function.__name__] = equation
        return function

    return mark
