"""The number at the start of a typed quantity."""

import re
from typing import NamedTuple

from problemgen.units.outcomes import DecimalMark, Unreadable

_MAX_DECADE = 200

_DECIMAL = re.compile(
    r"""(?:10\ ?(?:\^|\*\*)\ ?(?P<a>[({])?(?P<lone>[+-]?\d+)(?![.,]?\d)(?(a)(?:[)}]|$))
          | (?P<digits> (?:\d+|(?=[.,]\d)) (?:(?!\.10\^)[.,]\d+|[ '_]\d{3}(?!\d))* )
            (?P<tail> (?<=[.,]\d{3})\ \d\d?(?![\d.,]|\ ?[/^])
                    | (?<=[.,]\d{3}\ \d{3})\ \d\d?(?![\d.,]|\ ?[/^]) )?
            (?:\.(?![.\d]))?
            (?: \ ?[eE](?:\ ?\^)?\ ?(?P<b>\()?(?P<e>[+-]?\ ?\d+)(?(b)\))
              | (?:\ ?[xX×*·]\ ?|[ .](?=10\^))10\ ?(?:\^|\*\*|(?=-))
                \ ?(?P<c>[({])?(?P<ten>[+-]?\ ?\d+)(?![.,]?\d)(?(c)[)}]?) )?
        )""",
    re.VERBOSE | re.ASCII,
)
_FRACTION = re.compile(r"(?:(\d+)(?: |-| and ))?([1-9]\d*) ?/ ?([1-9]\d*)(?![\d.,]|e\d)", re.ASCII)
_DEGREES_MINUTES = re.compile(
    r"""(\d+)\ ?(?:°|deg(?:rees?)?)\ ?([0-5]?\d(?:[.,]\d+)?)\ ?(?:'|min(?:utes?)?)
        (?:\ ?([0-5]?\d(?:[.,]\d+)?)\ ?(?:"|''|sec(?:onds?)?))?""",
    re.VERBOSE | re.ASCII,
)
_GROUPED_DECIMALS = re.compile(r"(.*[.,])((?:\d{3} )+\d{1,3})")
# In threes, or in the Indian way: 3,53,678.
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ',.])(?:(?:\d{3}\1)*|(?<=,)(?:\d\d,)+)\d{3}")


class Numeral(NamedTuple):
    """A number, and the text that follows it."""

    value: float
    half_digit: float
    rest: str
    # The decimal mark that this number alone proves its writer to use.
    shows: DecimalMark | None = None


def read_numeral(text: str, decimal_mark: DecimalMark | None) -> Numeral | Unreadable | None:
    """The unsigned number with which tidy text begins, if it begins with one.

    >>> read_numeral("4,59 x 10^-1 m3/s", None)
    Numeral(value=0.459, half_digit=0.0005, rest='m3/s', shows=',')
    """
    return _angle(text) or _fraction(text) or read_decimal(text, decimal_mark)


def _angle(text: str) -> Numeral | None:
    match = _DEGREES_MINUTES.match(text)
    if match is None:
        return None
    parts = [part.replace(",", ".") for part in match.groups() if part]
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    decimals = len(parts[-1].partition(".")[2])
    return Numeral(degrees, 0.5 / 10**decimals / 60 ** (len(parts) - 1), "°" + text[match.end() :])


def _fraction(text: str) -> Numeral | None:
    match = _FRACTION.match(text)
    if match is None:
        return None
    whole, above, below = (int(digits or 0) for digits in match.groups())
    # Only a proper fraction makes a mixed number: 1 000/3 is a thousand thirds.
    if match[1] and (above >= below or len(match[2]) > 2):
        return None
    return Numeral(whole + above / below, 0.0, text[match.end() :].strip())


def read_decimal(text: str, decimal_mark: DecimalMark | None) -> Numeral | Unreadable | None:
    """As `read_numeral`, for digits with perhaps a power of ten."""
    match = _DECIMAL.match(text)
    if match is None:
        return None
    exponent = match["lone"] or match["e"] or match["ten"]
    decade = int(exponent.replace(" ", "")) if exponent else 0
    if abs(decade) > _MAX_DECADE:
        return Unreadable("This number's exponent is too large to compute with.")
    digits = (match["digits"] or "1").replace("_", " ") + (match["tail"] or "")
    if grouped := _GROUPED_DECIMALS.fullmatch(digits):
        digits = grouped[1] + grouped[2].replace(" ", "")
    parts = _separate(digits, decimal_mark, scientific=bool(exponent))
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
