"""What else an answer may have meant. These are never credited, only shown to a person."""

import math
import re
from collections.abc import Iterator

from problemgen.units.dates import typed_for_date
from problemgen.units.meanings import ALSO_MEANS
from problemgen.units.outcomes import Parsed
from problemgen.units.typed_units import Conversion, read_unit
from problemgen.units.unit import Unit

_TWO_MEANINGS = re.compile(rf"\b(?:{'|'.join(ALSO_MEANS)})\b")
_BARE_MULTIPLE_OF_PI = re.compile(r"[^a-z°]*(?:pi|π)[^a-z°]*")
_WHOLE_NUMBER = re.compile(r"-?[1-9]\d{3,5}")


def second_readings(text: str, parsed: Parsed, expected: Unit) -> Iterator[tuple[float, str]]:
    """Each other value in the expected unit, with a sentence that says how it comes about."""
    if parsed.remark and parsed.number > 0:
        yield -parsed.value, f'It is not clear whether "{parsed.remark}" stands for a minus sign.'
    if expected.text == "%" and "%" not in text and abs(parsed.number) <= 1:
        yield 100 * parsed.value, "This may be a fraction, where a percentage is asked for."
    if expected.text == "deg" and _BARE_MULTIPLE_OF_PI.fullmatch(text):
        yield math.degrees(parsed.value), "This may be in radians, where degrees are asked for."
    if word := _TWO_MEANINGS.search(parsed.unit):
        other = ALSO_MEANS[word[0]]
        conversion = read_unit(parsed.unit.replace(word[0], other), expected, None)
        if isinstance(conversion, Conversion):
            yield parsed.number * conversion.scale, f'"{word[0]}" may stand for {other}.'


def before_damage(text: str, parsed: Parsed) -> Iterator[tuple[float, str]]:
    """As `second_readings`, for what may have been typed before a spreadsheet changed it."""
    digits = text.removesuffix(f" {parsed.unit}")
    if not _WHOLE_NUMBER.fullmatch(digits):
        return
    # Few people type 35.700, and many give watts for kilowatts.
    if not digits.endswith("00"):
        meant = f"{digits[:-3]}.{digits[-3:]}"
        cause = "taking the point for a separator of thousands"
        yield parsed.value / 1000, f"A spreadsheet may have made {digits} of {meant}, {cause}."
    for meant, number in typed_for_date(int(digits)):
        value = parsed.value * number / int(digits)
        yield value, f"A spreadsheet may have made a date of {meant}, stored as {digits}."
