"""One value as it is typed: a number, then perhaps a unit, then perhaps a remark."""

import math
import re
from dataclasses import dataclass, replace

from problemgen.units import remarks
from problemgen.units.arithmetic import read_number
from problemgen.units.dates import is_date
from problemgen.units.dimension import DIMENSIONLESS
from problemgen.units.numerals import Numeral
from problemgen.units.outcomes import DecimalMark, Measure, Mismatch, Parsed, Unreadable
from problemgen.units.shorthand import money_mark, multiplier, sign_last, spell_out_code
from problemgen.units.typed_units import Conversion, read_unit, split_datum
from problemgen.units.unit import Unit

Outcome = Parsed | Mismatch | Unreadable

MORE_THAN_ONE = Unreadable("There is more than one number here. Give just one.")

_ARITHMETIC = re.compile(r"(?:^|[ \w])(?:[+*/×÷]|\*\*| x|^[-^·]) ?[-(]*(?:[\d.,]*\d|pi\b|π|√)")
_ANOTHER_NUMBER = re.compile(r"(?:^|[ ,;±=(])[-.]?\d(?! ?/ ?[^\d ])")
_SMALLER_PART = re.compile(r"([^\W\d]+\.?|')[ ,-]*(?:and )?(\d.*)")
_NEGATIVE_IN_ACCOUNTS = re.compile(r"\([\d.,]+\)")


@dataclass(frozen=True, slots=True)
class Context:
    """What is known before an answer is read. `cell` is the unit cell, tidied."""

    expected: Unit
    cell: str = ""
    measure: Measure | None = None
    decimal_mark: DecimalMark | None = None


def read_value(text: str, context: Context, *, is_working: bool = False) -> Outcome:
    """Tidy text that begins with its number, or with a currency's sign."""
    if is_date(text):
        return Unreadable(
            "This is a date or a time, which a spreadsheet may have made of your number or "
            "fraction. Format the cell as text and type the number again."
        )
    if _NEGATIVE_IN_ACCOUNTS.fullmatch(text):
        return Unreadable("Brackets may stand for a minus sign. Give the number without them.")
    mark = context.decimal_mark or money_mark(text, context.expected)
    text, sign = sign_last(spell_out_code(text, context.expected))
    numeral = read_number(text, mark, is_working=is_working) or _no_number(text)
    if isinstance(numeral, Unreadable):
        return numeral
    numeral = _multiplied(numeral, text, context, sign)
    if isinstance(numeral, Unreadable):
        return numeral
    if sign and not _fits(numeral.rest, context):
        numeral = numeral._replace(rest=f"{sign} {numeral.rest}".strip().replace(" /", "/"))
    outcome = _with_unit(numeral, context)
    if isinstance(outcome, Unreadable):
        return _in_two_units(numeral, context) or _better_cause(numeral.rest) or outcome
    return outcome


def _no_number(text: str) -> Unreadable:
    if text.startswith(("#", "Err:")):
        return Unreadable("This is a spreadsheet's error message. Type the number in its place.")
    if text.startswith(("<", ">", "≤", "≥", "±")):
        return Unreadable("This is a limit and not a value. Give one number.")
    return Unreadable("This does not start with a number. Give one number, such as 12.5 or 1.2e-3.")


def _better_cause(rest: str) -> Unreadable | None:
    """For when what follows the number was not meant for a unit."""
    if _ARITHMETIC.search(rest):
        return Unreadable("This is a calculation or a range. Give the one number that results.")
    return MORE_THAN_ONE if _ANOTHER_NUMBER.search(rest) else None


def _fits(unit: str, context: Context) -> bool:
    return bool(unit) and isinstance(read_unit(unit, context.expected, None), Conversion)


def _multiplied(numeral: Numeral, text: str, context: Context, sign: str) -> Numeral | Unreadable:
    """The number with its "k" or "million" worked in."""
    attached = not text.removesuffix(numeral.rest).endswith(" ")
    found = multiplier(numeral.rest, context.expected, attached=attached)
    if found is None:
        return numeral
    word, factor, unit = found
    # A unit comes first: 160k may be kelvins. But 5k m^2 is not in square kilometres.
    has_unit = attached and split_datum(unit)[0] and _fits(unit, context)
    if not has_unit and _fits(numeral.rest, context):
        return numeral
    # Is 4.7k, where kohm is asked for, 4.7 or 4700?
    in_force = (unit or sign or context.cell or context.expected.text).lower()
    if len(word) == 1 and not unit and ((word == "K" and not attached) or in_force[:1] == "k"):
        return Unreadable(f'It is not clear what "{word}" stands for. Write the number in full.')
    return Numeral(numeral.value * factor, numeral.half_digit * factor, unit)


def _with_unit(numeral: Numeral, context: Context) -> Outcome:
    """The longest unit that can be read wins, and what is left must be harmless."""
    if not numeral.rest:
        numeral, context = numeral._replace(rest=context.cell), replace(context, cell="")
    refusals = []
    for typed, remark in remarks.units_and_remarks(numeral.rest):
        is_bare = not split_datum(typed)[0]
        unit = f"{context.cell} {typed}".strip() if is_bare else typed
        with_datum = f"{unit} {remarks.datum_in(remark)}".strip()
        conversion = read_unit(with_datum, context.expected, context.measure)
        if isinstance(conversion, Unreadable):
            if conversion.ambiguous:
                return conversion
            refusals.append(conversion)
            continue
        if isinstance(conversion, Mismatch) and remark and typed.endswith(" in"):
            continue  # "kN in tension" has no inches in it.
        needs_familiar = isinstance(conversion, Mismatch) or _may_go_on(typed, remark, context)
        if remark and not (
            remarks.is_harmless(remark, numeral.value)
            and (remarks.is_familiar(remark) or not needs_familiar)
            and _is_no_other_unit(remark, conversion, context)
        ):
            if is_bare and refusals:
                break
            return _unclear(remark)
        if isinstance(conversion, Mismatch):
            return conversion
        value = numeral.value * conversion.scale + conversion.shift
        half_digit = numeral.half_digit * conversion.scale
        if not math.isfinite(value + half_digit):
            return Unreadable("This number is too large to compute with.")
        return Parsed(value, numeral.value, unit, half_digit, conversion.note, remark)
    return refusals[0] if refusals else _unclear(numeral.rest)


def _unclear(words: str) -> Unreadable:
    return Unreadable(f'It is not clear what "{words}" means. Give just the number and its unit.')


def _may_go_on(typed: str, remark: str, context: Context) -> bool:
    """Whether a strange word might be the unit, or the scale after "degrees"."""
    expected = context.expected
    if not split_datum(typed)[0]:
        return bool(expected.text) or not remark.startswith(("(", ","))
    return expected.dimension != DIMENSIONLESS and bool(re.fullmatch(r"°|deg(rees?)?", typed))


def _is_no_other_unit(remark: str, conversion: Conversion | Mismatch, context: Context) -> bool:
    """ "45 kN (kilonewtons)" says one thing twice, and "45 kN (N)" says two things."""
    words = re.sub(r"^in ", "", remark.strip("()[],; "))
    if not split_datum(words)[0] or remarks.is_familiar(remark) or remarks.datum_in(remark):
        return True
    other = read_unit(words, context.expected, context.measure)
    return not other.ambiguous if isinstance(other, Unreadable) else other == conversion


def _in_two_units(numeral: Numeral, context: Context) -> Parsed | None:
    """39 ft 4.4 in, or 1 h 30 min: a whole number, and less than one more in a smaller unit."""
    match = _SMALLER_PART.fullmatch(numeral.rest)
    if match is None or numeral.half_digit != 0.5 or not _fits(match[1], context):
        return None
    larger = _with_unit(Numeral(1.0, 0.0, match[1]), context)
    smaller = read_value(match[2], replace(context, cell=""))
    if not (isinstance(larger, Parsed) and isinstance(smaller, Parsed) and smaller.unit):
        return None
    # This also keeps out temperatures, whose scales are close and start anywhere.
    if not 0 <= smaller.value < larger.value or smaller.value > smaller.number * larger.value / 2:
        return None
    number = math.copysign(abs(numeral.value) + smaller.value / larger.value, numeral.value)
    return smaller._replace(value=number * larger.value, number=number, unit=larger.unit)
