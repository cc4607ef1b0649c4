"""A change that a student may have made to a problem."""

from typing import Literal, NamedTuple

import numpy as np

from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Variable
from problemgen.problems.text.symbols import plain_symbol
from problemgen.units import format_number

_PLAIN_RATIOS = [-1, 0.125, 0.25, 0.5, 2, 4, 8, *(10.0**n for n in range(-9, 10) if n)]
_PLAIN_ENDS = np.sort(np.outer(_PLAIN_RATIOS, [0.99, 1.01]).ravel())


class Change(NamedTuple):
    """Other `rules` for some steps, or another `value` of one `variable` for each student.

    `prior` is roughly the share of wrong answers that it causes. `cause` is a sentence that holds
    no student's numbers. `says` is for the student, with `{used}` and `{printed}` for the values.
    """

    prior: float
    cause: str = ""
    says: str = ""
    origin: Literal["common", "named", "pair", "fitted"] = "common"
    rules: tuple[Mistake, ...] = ()
    variable: str = ""
    # NaN for a student who cannot have made it.
    value: Array | None = None
    # How far a fitted value may be from the one that was used.
    doubt: Array | None = None


def is_plain_ratio(ratio: Array) -> Mask:
    """So many slips give these ratios that hitting one says little of the cause."""
    return np.asarray(np.searchsorted(_PLAIN_ENDS, ratio) % 2 == 1)


def symbol_of(variable: Variable) -> str:
    return plain_symbol(variable.symbol)


def amount_text(value: float, variable: Variable, figures: int | None = None) -> str:
    return f"{format_number(value, figures)} {variable.unit.text}".rstrip()
