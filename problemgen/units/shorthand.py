"""The short ways of trades: `300k`, `4k7` and `$1,250.50`."""

import re

from problemgen.units.grammar import CURRENCY_SIGNS
from problemgen.units.outcomes import DecimalMark
from problemgen.units.unit import Unit

_MULTIPLIERS = {"k": 1e3, "thousand": 1e3, "lakh": 1e5, "m": 1e6, "million": 1e6, "crore": 1e7}
_MULTIPLIER = re.compile(r"([kKM]|(?i:thousand|lakh|million|crore))(?:(?<=\w\w)s)?(?: |$|(?=/))")
_CODE = re.compile(r"(\d+)([RkKMuμnp])(\d*) ?(?:Ω|ohms?|F|H)?")
_CODED = {"Ω": "ohm", "F": "F", "H": "H"}
_SIGN_FIRST = re.compile(
    rf"([-+]?) ?([A-Z]{{0,2}}[{CURRENCY_SIGNS}]|%|USD|EUR|GBP|JPY|CNY|INR|KRW|CAD|AUD|NZD|SGD|MXN"
    r"|BRL|CHF|SEK|NOK|DKK|PLN|ZAR|RMB|Rs|Fr|kr)(?:(?<=[a-z])\.)? ?(?=-?\.?\d)"
)
_NO_CENTS = re.compile(r"(?<=\d)[.,]--?(?= |$)")


def multiplier(rest: str, expected: Unit, *, attached: bool) -> tuple[str, float, str] | None:
    """The "k" or "million" that opens what follows a number, its factor, and what is left."""
    match = _MULTIPLIER.match(rest)
    if match is None:
        return None
    word, unit = match[1], rest[match.end() :]
    counts = not expected.text or expected.dimension.currency
    if (word == "M" and not (attached and counts)) or (len(word) == 1 and unit and not attached):
        return None
    return word, _MULTIPLIERS[word.lower()], unit


def spell_out_code(text: str, expected: Unit) -> str:
    """A component's marking, where a resistance, capacitance or inductance is asked for.

    >>> from problemgen.units import parse_unit
    >>> spell_out_code("4k7", parse_unit("kohm")), spell_out_code("4k7", parse_unit("m"))
    ('4.7 kohm', '4k7')
    """
    match = _CODE.fullmatch(text)
    unit = _CODED.get(expected.terms[0][0][-1]) if len(expected.terms) == 1 else None
    if not (match and unit and (match[3] or match[2] == "R")) or expected.offset:
        return text
    prefix = {"R": "", "K": "k"}.get(match[2], match[2])
    return f"{match[1]}.{match[3] or 0} {prefix}{unit}"


def sign_last(text: str) -> tuple[str, str]:
    """Text without the currency or percent sign that comes before its number, and that sign.

    >>> sign_last("-$1,250.50/yr")
    ('-1,250.50/yr', '$')
    """
    text = _NO_CENTS.sub("", text)
    match = _SIGN_FIRST.match(text)
    return (match[1] + text[match.end() :], match[2]) if match else (text, "")


def money_mark(text: str, expected: Unit) -> DecimalMark | None:
    """The decimal mark that goes with a currency's sign: $1,250 is never a dollar and a quarter."""
    if not expected.dimension.currency:
        return None
    if re.match(r"-?(?:US)?[$£¥₹]", text):
        return "."
    # The comma makes 1.250 € unreadable, where it would otherwise be taken for 1.25.
    return "," if re.search(r"€|R\$", text) and "," not in text else None
