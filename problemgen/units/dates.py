"""What a spreadsheet makes of a number that looks to it like a date."""

import re
from datetime import date, timedelta

# The first letters of the months in English, German, French, Spanish, Portuguese and Italian.
_MONTH = (
    r"(?:jan|ene|gen|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yig]|ju[nil]|giu|lug|aug|ago|aoû|se[pt]"
    r"|o[ck]t|out|ott|nov|d[eéi][cz](?![ia]))[^\W\d]*\.?"
)
_DATE = re.compile(
    rf"""(?: \d{{4}}([/.-])\d\d?\1\d\d? | \d\d?([/.-])\d\d?\2(?:\d\d|\d{{4}}) | \d\d?:\d\d
           | 0\d/\d\d | \d\d?[-./\ ]+{_MONTH} | {_MONTH}[-./\ ]+\d+
           | \d+月\d+日 ) (?:$|[-/:\ T])""",
    re.VERBOSE | re.IGNORECASE,
)
_DAY_ZERO = date(1899, 12, 30)
# From 2020 to 2050.
_SERIAL_NUMBERS = range(43831, 54789)


def is_date(text: str) -> bool:
    """Whether tidy text is a date or a time of day."""
    return _DATE.match(text) is not None


def typed_for_date(serial: int) -> list[tuple[str, float]]:
    """The numbers, with their texts, that a spreadsheet stores as this day's serial number.

    >>> typed_for_date(46026)
    [('4/1', 4.0), ('1/4', 0.25), ('4.1', 4.1)]
    """
    if serial not in _SERIAL_NUMBERS:
        return []
    day = _DAY_ZERO + timedelta(serial)
    fractions = [(f"{a}/{b}", a / b) for a, b in ((day.day, day.month), (day.month, day.day))]
    decimal = f"{day.day}.{day.month}"
    return [*fractions, (decimal, float(decimal))]
