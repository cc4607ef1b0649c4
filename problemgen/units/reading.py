"""Reading a quantity as a person types it: a number, and perhaps a unit."""

import math
import re

from problemgen.errors import UnitError
from problemgen.units.numerals import MAX_TEXT, read_numeral
from problemgen.units.outcomes import DecimalMark, Measure, Mismatch, Parsed, Unreadable
from problemgen.units.tidying import tidy
from problemgen.units.typed_units import Conversion, read_unit, split_datum
from problemgen.units.unit import Unit

_MOST_DECIMALS = 20
_PLAIN = re.compile(rf"-?[0-9]{{1,20}}(?:\.([0-9]{{1,{_MOST_DECIMALS}}}))?").fullmatch
_HALF_DIGITS = [float(f"5e-{decimals + 1}") for decimals in range(_MOST_DECIMALS + 1)]

_ARITHMETIC = re.compile(r"(?:[-+*/^×x·÷]|\*\*) ?[-(]*(?:[\d.,]*\d|pi\b|π|sqrt|√)")
_RECIPROCAL = re.compile(r"1 ?/ ?[^\d ]")
_ANOTHER_NUMBER = re.compile(r"(?:^|[ ,;±=(])[-.]?\d")


def read_quantity(
    text: str,
    unit_cell: str,
    expected: Unit,
    *,
    measure: Measure | None = None,
    decimal_mark: DecimalMark | None = None,
) -> Parsed | Mismatch | Unreadable:
    """A student's answer, in the expected unit.

    A unit beside the number beats the unit cell, and with neither the unit is the expected one.

    >>> from problemgen.units import parse_unit
    >>> read_quantity("Q = 459 L/s", "m^3/s", parse_unit("m^3/s")).value
    0.459
    """
    # Most answers are a plain number, with the unit cell as it was issued.
    if (unit_cell == expected.text or not unit_cell) and (plain := _PLAIN(text)):
        decimals = len(plain[1] or "")
        if decimals != 3 or decimal_mark != ",":
            number = float(text)
            return Parsed(number, number, unit_cell, _HALF_DIGITS[decimals])

    numeral = read_numeral(text, decimal_mark)
    if isinstance(numeral, Unreadable):
        return numeral
    unit = numeral.rest
    if not split_datum(unit)[0]:
        if len(unit_cell) > MAX_TEXT:
            return Unreadable("The unit cell is too long to be a unit.")
        unit = f"{tidy(unit_cell)} {unit}".strip()
    conversion = read_unit(unit, expected, measure)
    if not isinstance(conversion, Conversion):
        return _not_a_unit(numeral.rest, conversion)
    value = numeral.value * conversion.scale + conversion.shift
    half_digit = numeral.half_digit * conversion.scale
    if not math.isfinite(value + half_digit):
        return Unreadable("This number is too large to compute with.")
    return Parsed(value, numeral.value, unit, half_digit, conversion.note)


def read_given(text: str, expected: Unit, *, measure: Measure | None = None) -> float:
    """A value from a command line or a problem file, in the expected unit.

    >>> from problemgen.units import parse_unit
    >>> read_given("3 m", parse_unit("cm")), read_given("3", parse_unit("cm"))
    (300.0, 3.0)
    """
    reading = read_quantity(text, "", expected, measure=measure)
    if isinstance(reading, Parsed):
        return reading.value
    raise UnitError(f"cannot read {text[:MAX_TEXT]!r}", remedy=reading.cause)


def _not_a_unit(rest: str, refusal: Mismatch | Unreadable) -> Mismatch | Unreadable:
    """A better cause, where what follows the number was not meant for a unit."""
    if isinstance(refusal, Unreadable) and not _RECIPROCAL.match(rest):
        if _ARITHMETIC.match(rest):
            return Unreadable("This is a calculation or a range. Give the one number that results.")
        if _ANOTHER_NUMBER.search(rest):
            return Unreadable("There is more than one number here. Give just one.")
    return refusal
