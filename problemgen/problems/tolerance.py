"""How far from the key an answer may be."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from problemgen.errors import ProblemError
from problemgen.units import Unit, format_number, read_given

# The bound is inside: 46.0 - 45.8 exceeds 0.2 by a floating-point error alone.
_SLACK = 1 + 1e-9


@dataclass(frozen=True, slots=True)
class Tolerance:
    """A fraction of the key or, if `absolute`, an amount in the answer's own unit."""

    amount: float
    absolute: bool = False

    def width(self, key: Any) -> Any:
        return self.amount if self.absolute else self.amount * abs(key)

    def accepts(self, answer: Any, key: Any, width: Any = None) -> Any:
        """`width` stands in for its own, where the key may be zero."""
        return np.abs(answer - key) <= (self.width(key) if width is None else width) * _SLACK

    @property
    def percent(self) -> str:
        """A relative tolerance as it is printed, such as "1%"."""
        return f"{format_number(round(self.amount * 100, 9))}%"

    @property
    def figures(self) -> int:
        """The significant figures to report, so that rounding takes half of this at the most."""
        return 3 if self.absolute else max(3, math.ceil(1 - math.log10(self.amount) - 1e-9))


DEFAULT_TOLERANCE = Tolerance(0.01)
READING_TOLERANCE = Tolerance(0.03)


def parse_part_tolerance(value: str | float, unit: Unit) -> Tolerance:
    """For a part whose unit is not written beside it, where a bare 3 could as well mean 3%."""
    if unit.text and re.fullmatch(r"[\d.,eE+\-\s]+", str(value)):
        remedy = f'Write a percentage, as "3%", or an amount, as "{value} {unit.text}".'
        raise ProblemError(f"the tolerance {value} has no unit", remedy=remedy)
    return parse_tolerance(value, unit)


def parse_tolerance(value: str | float, unit: Unit | None = None) -> Tolerance:
    """Read "1%" or, for one answer in `unit`, an amount such as 0.2 or "5 kPa"."""
    text = str(value).strip()
    if text.endswith("%"):
        try:
            percent = float(text[:-1].replace(",", "."))
        except ValueError:
            percent = math.nan
        if 1e-6 <= percent < 100:
            return Tolerance(percent / 100)
    elif unit is not None and (amount := read_given(text, unit, measure="difference")) > 0:
        return Tolerance(amount, absolute=True)
    remedy = 'Write a percentage between 0 and 100, such as "1%"'
    remedy += ', or an amount, such as "0.5 kPa".' if unit else "; amounts are for single parts."
    raise ProblemError(f"{value!r} is not a tolerance", remedy=remedy)
