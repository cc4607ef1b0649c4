"""Reading a quantity as a person types it: a number, and perhaps a unit."""

import re
from collections.abc import Iterable

from problemgen.errors import UnitError
from problemgen.units.dates import is_date
from problemgen.units.numerals import Numeral, read_numeral
from problemgen.units.one_value import Context
from problemgen.units.outcomes import DecimalMark, Measure, Mismatch, Parsed, Unreadable
from problemgen.units.restatements import drop_label, read_restated
from problemgen.units.shorthand import sign_last
from problemgen.units.tidying import tidy
from problemgen.units.unit import Unit

MAX_TEXT = 120

_PLAIN = re.compile(
    r"(-?\d{1,20}(?:([.,])(\d{1,20}))?(?:[eE]([-+]?\d\d?))?)(?: ([^\d ]\S*))?", re.ASCII
).fullmatch
_HALF_DIGITS = {place: float(f"5e{place - 1}") for place in range(-120, 100)}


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
        digits, mark, decimals, decade, unit = plain.groups("")
        if (not unit or unit == expected.text) and (
            len(decimals) != 3 or mark == (decimal_mark or ".")
        ):
            number = float(digits.replace(",", "."))
            half_digit = _HALF_DIGITS[int(decade or 0) - len(decimals)]
            return Parsed(number, number, unit or unit_cell, half_digit)

    if len(text) > MAX_TEXT:
        return Unreadable("This is too long to be one number. Give just the number and its unit.")
    is_cell_long = len(unit_cell) > MAX_TEXT
    text, cell = tidy(text), "?" if is_cell_long else tidy(unit_cell)
    reading = read_restated(text, Context(expected, cell, measure, decimal_mark))
    if is_cell_long and not (isinstance(reading, Parsed) and reading.unit):
        return Unreadable("The unit cell is too long to be a unit.")
    if isinstance(reading, Unreadable) and text.startswith("="):
        return Unreadable("This is a formula with no stored value. Type the number that it gives.")
    return reading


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


def find_decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that a file's answers show; None where they show none, or both.

    >>> find_decimal_mark(["1,234", "0.459 m"]), find_decimal_mark(["1,234", "1.234"])
    ('.', None)
    """
    marks = {_mark_shown(text) for text in texts if not text.isdigit() and len(text) <= MAX_TEXT}
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def _mark_shown(text: str) -> DecimalMark | None:
    text, _ = sign_last(drop_label(tidy(text)))
    numeral = None if is_date(text) else read_numeral(text.lstrip("+- "), None)
    return numeral.shows if isinstance(numeral, Numeral) else None
