"""A signed number or a simple calculation, such as `3*pi/4`. Nothing that is typed is run."""

import math
import re
from dataclasses import dataclass

from problemgen.units.numerals import Numeral, read_decimal, read_numeral
from problemgen.units.outcomes import DecimalMark, Unreadable

_PI = r"(?:π|(?i:pi)(?![a-z])(?:\(\))?)"
_ROOT = r"(?:√|(?i:sqrt|root) ?)"
_OPERAND = rf"(?=[-+( ]*(?:[.,]?\d|{_PI}|{_ROOT}[( ]*(?:[.,]?\d|{_PI})))"
_TIMES = rf"(?:\*(?!\*)|[×·xX]){_OPERAND}"
_OVER = rf"[/÷]{_OPERAND}"
_POWER = rf"(?:\^|\*\*){_OPERAND}"
_PLUS = rf"[-+]{_OPERAND}"
# 2π, 2√2 and 4.5(10^4) are products. 45 (46) is not.
_IMPLIED = rf"(?={_PI}|{_ROOT}{_OPERAND}|\(10\)? ?\^)"
_GOES_ON = re.compile("|".join([_TIMES, _OVER, _POWER, _PLUS, _IMPLIED]))
_STARTS = re.compile(_OPERAND)
# 4.59x105 lost its raised 5, 4.5*10e4 has one ten too many, and 2^1/2 may be a root.
_BROKEN_POWER = re.compile(
    r"(?:[xX×]|[.,]\d+ ?[*·]) ?10[1-9]\d?(?![\d.,])|[xX×*·] ?10 ?[eE]|\^ ?1/\d"
)
_RANGE = re.compile(r"[\d.,]+ ?- ?[\d.,]+(?![\d.,]| ?[-+*/^×])")
_SIGN = re.compile(r"(-|minus |negative )|\+|", re.IGNORECASE)

_UNCLEAR = Unreadable("This calculation or range has no one clear value. Give the one number.")


class _UnclearError(Exception):
    def __init__(self, refusal: Unreadable = _UNCLEAR) -> None:
        self.refusal = refusal


def read_number(
    text: str, decimal_mark: DecimalMark | None, *, is_working: bool = False
) -> Numeral | Unreadable | None:
    """The value with which tidy text begins. Working, which its result checks, may subtract.

    >>> read_number("-2(10^3)/4 rad", None)
    Numeral(value=-500.0, half_digit=0.0, rest='rad', shows=None)
    """
    sign = _SIGN.match(text)
    assert sign is not None
    unsigned = text[sign.end() :].lstrip()
    numeral = read_numeral(unsigned, decimal_mark)
    if isinstance(numeral, Unreadable):
        return numeral
    if numeral and not _GOES_ON.match(numeral.rest):
        return numeral._replace(value=-numeral.value) if sign[1] else numeral
    if unsigned.startswith(("-", "+")) or not _STARTS.match(unsigned):
        return None
    if _BROKEN_POWER.search(text) or (_RANGE.match(unsigned) and not is_working):
        return _UNCLEAR
    calculation = _Calculation("-" + unsigned if sign[1] else unsigned, decimal_mark)
    try:
        value = calculation.sum()
    except _UnclearError as error:
        return error.refusal
    except (ArithmeticError, ValueError):
        return _UNCLEAR
    return Numeral(value, 0.0, calculation.rest)


@dataclass
class _Calculation:
    """Recursive descent. Each call consumes text, whose length is limited."""

    rest: str
    decimal_mark: DecimalMark | None

    def sum(self) -> float:
        value = self._product()
        while sign := self._take(_PLUS):
            value += self._product() * (-1 if sign[0] == "-" else 1)
        return value

    def _product(self) -> float:
        value = self._signed()
        while True:
            if self._take(_OVER):
                divisor = self.rest
                value /= self._signed()
                # Is 1/2π a half of π? Is 1/2 x 10^3 five hundred?
                if self._take(_IMPLIED) or re.match(r"[\d.,]+ ?[xX×*·] ?10 ?\^", divisor):
                    raise _UnclearError
            elif self._take(_TIMES) or self._take(_IMPLIED):
                value *= self._signed()
            else:
                return value

    def _signed(self) -> float:
        if self._take("-"):
            return -self._signed()
        value = self._operand()
        return math.pow(value, self._signed()) if self._take(_POWER) else value

    def _operand(self) -> float:
        if self._take(_PI):
            return math.pi
        if self._take(_ROOT):
            return math.sqrt(self._operand())
        if self._take(r"\("):
            value = self.sum()
            if not self._take(r"\)"):
                raise _UnclearError
            return value
        numeral = read_decimal(self.rest, self.decimal_mark)
        if not isinstance(numeral, Numeral):
            raise _UnclearError(numeral or _UNCLEAR)
        self.rest = numeral.rest
        return numeral.value

    def _take(self, pattern: str) -> re.Match[str] | None:
        if match := re.match(pattern, self.rest):
            self.rest = self.rest[match.end() :].lstrip()
        return match
