"""The number at the start of a typed quantity."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from problemgen.units.outcomes import DecimalMark, Unreadable
from problemgen.units.tidying import drop_lead_in, tidy

MAX_TEXT = 120
_MAX_DECADE = 200

_DECIMAL = re.compile(
    r"""(?:10\ ?(?:\^|\*\*)\ ?[({]?(?P<lone>[+-]?\d+)[)}]?
          | (?P<digits> (?:\d+|(?=[.,]\d)) (?:[.,]\d+|[ ']\d{3}(?!\d))* ) (?:\.(?![.\d]))?
            (?: \ ?[eE](?P<e>[+-]?\d+)
              | \ ?[xX×*·]\ ?10\ ?(?:\^|\*\*|(?=-))\ ?[({]?(?P<ten>[+-]?\ ?\d+)[)}]? )?
        )""",
    re.VERBOSE | re.ASCII,
)
_FRACTION = re.compile(r"([1-9]\d*) ?/ ?([1-9]\d*)(?![\d.,])", re.ASCII)
_DEGREES_MINUTES = re.compile(
    r"""(\d+)\ ?°\ ?([0-5]?\d(?:[.,]\d+)?)\ ?'(?:\ ?([0-5]?\d(?:[.,]\d+)?)\ ?(?:"|''))?""", re.ASCII
)
# In threes, or in the Indian way: 3,53,678.
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ',.])(?:(?:\d{3}\1)*|(?:\d\d,)+)\d{3}")

_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz](?![ia]))[a-z]*"
_DATE = re.compile(
    rf"""(?: \d{{4}}-\d\d-\d\d | \d\d?([/.-])\d\d?\1(?:\d\d|\d{{4}}) | \d\d?:\d\d | 0\d/\d\d
           | \d\d?[-./\ ]+{_MONTH} | {_MONTH}[-./\ ]+\d+ ) (?:$|[-/:\ T])""",
    re.VERBOSE | re.IGNORECASE,
)


class Numeral(NamedTuple):
    """A number, and the text that follows it."""

    value: float
    half_digit: float
    rest: str
    # The decimal mark that this number alone proves its writer to use.
    shows: DecimalMark | None = None


def read_numeral(text: str, decimal_mark: DecimalMark | None) -> Numeral | Unreadable:
    """The number with which an answer begins.

    >>> read_numeral("Q = 4,59 x 10^-1 m3/s", None)
    Numeral(value=0.459, half_digit=0.0005, rest='m3/s', shows=',')
    """
    if len(text) > MAX_TEXT:
        return Unreadable("This is too long to be one number. Give just the number and its unit.")
    whole = tidy(text)
    text = drop_lead_in(whole)
    if _DATE.match(text):
        return Unreadable(
            "This is a date or a time, which a spreadsheet may have made of your number. "
            "Format the cell as text and type the number again."
        )
    unsigned = text[1:].lstrip() if text[:1] in "+-" else text
    numeral = _angle(unsigned) or _fraction(unsigned) or _decimal(unsigned, decimal_mark)
    if whole.startswith("=") and (not isinstance(numeral, Numeral) or numeral.rest):
        return Unreadable("This is a formula with no stored value. Type the number that it gives.")
    if numeral is None:
        return _no_number(text)
    if isinstance(numeral, Numeral) and text[0] == "-":
        return numeral._replace(value=-numeral.value)
    return numeral


def find_decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that a file's answers show; None where they show none, or both.

    >>> find_decimal_mark(["1,234", "0.459 m"]), find_decimal_mark(["1,234", "1.234"])
    ('.', None)
    """
    numerals = (read_numeral(text, None) for text in texts if not text.isdigit())
    marks = {numeral.shows for numeral in numerals if isinstance(numeral, Numeral)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _no_number(text: str) -> Unreadable:
    if text.startswith(("#", "Err:")):
        return Unreadable("This is a spreadsheet's error message. Type the number in its place.")
    if text.startswith(("<", ">", "≤", "≥", "±")):
        return Unreadable("This is a limit and not a value. Give one number.")
    return Unreadable("This does not start with a number. Give one number, such as 12.5 or 1.2e-3.")


def _angle(text: str) -> Numeral | None:
    match = _DEGREES_MINUTES.fullmatch(text)
    if match is None:
        return None
    parts = [part.replace(",", ".") for part in match.groups() if part]
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    decimals = len(parts[-1].partition(".")[2])
    return Numeral(degrees, 0.5 / 10**decimals / 60 ** (len(parts) - 1), "°")


def _fraction(text: str) -> Numeral | None:
    match = _FRACTION.match(text)
    return match and Numeral(int(match[1]) / int(match[2]), 0.0, text[match.end() :].strip())


def _decimal(text: str, decimal_mark: DecimalMark | None) -> Numeral | Unreadable | None:
    match = _DECIMAL.match(text)
    if match is None:
        return None
    exponent = match["lone"] or match["e"] or match["ten"]
    decade = int(exponent.replace(" ", "")) if exponent else 0
    if abs(decade) > _MAX_DECADE:
        return Unreadable("This number's exponent is too large to compute with.")
    parts = _separate(match["digits"] or "1", decimal_mark, scientific=bool(exponent))
    if isinstance(parts, Unreadable):
        return parts
    integer, decimals, shows = parts
    return Numeral(
        value=float(f"{integer}.{decimals}e{decade}"),
        half_digit=float(f"5e{decade - len(decimals) - 1}"),
        rest=text[match.end() :].strip(),
        shows=shows,
    )


def _separate(
    digits: str, decimal_mark: DecimalMark | None, *, scientific: bool
) -> tuple[str, str, DecimalMark | None] | Unreadable:
    """The digits before and after the decimal mark, and the mark that they prove."""
    if digits.isdigit():
        return digits, "", None
    if grouped := _GROUPED.fullmatch(digits):
        separator = grouped[1]
        joined = digits.replace(separator, "")
        if separator in " '":
            return joined, "", None
        if digits.count(separator) > 1:
            return joined, "", "," if separator == "." else "."
        # 1,234 or 1.234: the number cannot say what its separator is.
        integer, _, decimals = digits.partition(separator)
        mantissa = scientific and len(integer) == 1
        if separator == (decimal_mark or ".") or (mantissa and decimal_mark != "."):
            return integer, decimals, None
        if decimal_mark == "." and not scientific:
            return joined, "", None
        return Unreadable(
            f"The number {digits} could mean {joined} or {integer} and {decimals} thousandths. "
            f"Write {joined}, or add a digit: {digits}0.",
            ambiguous=True,
        )
    mark: DecimalMark = "." if digits.rfind(".") > digits.rfind(",") else ","
    integer, _, decimals = digits.rpartition(mark)
    if decimals.isdigit() and mark not in integer:
        if grouped := _GROUPED.fullmatch(integer):
            return integer.replace(grouped[1], ""), decimals, mark
        if not integer or integer.isdigit():
            return integer, decimals, mark
    return Unreadable(
        f"The separators in {digits} do not make one number. "
        "Give one number, with one decimal mark at the most."
    )
