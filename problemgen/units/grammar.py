"""The shape of a unit, `J/(kg*K)` or `gpm/psi^0.5`, apart from what its words mean."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from problemgen.errors import UnitError

MAX_LENGTH = 80
MAX_EXPONENT = 24

CURRENCY_SIGNS = "$€£¥₹₩¢"
LETTER = rf"(?:[^\W\d_]|[°{CURRENCY_SIGNS}])"
WORD = rf"{LETTER}(?:{LETTER}|\d)*"

_SUPERSCRIPTS = re.compile(r"\^?([⁺⁻]?[⁰¹²³⁴-⁹]+(?:[.·˙][⁰¹²³⁴-⁹]+)?)")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹·˙", "+-0123456789..")
_TYPESET = str.maketrans(
    dict.fromkeys("·⋅∙×", "*")
    | {"−": "-", "₂": "2", "\N{OHM SIGN}": "Ω", "º": "°", "℃": "°C", "℉": "°F"}
)
_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<word> % | {WORD} )
      | (?:\^|\*\*) \s* (?: (?P<plain>{_DECIMAL})
                          | \( (?P<top>{_DECIMAL}) (?:/(?P<bottom>[1-9][0-9]*))? \) )
      | (?P<sign> [*/()] | 1(?![0-9.]) )
    )""",
    re.VERBOSE,
)


class Power(NamedTuple):
    """One word of a unit, with its exponent."""

    word: str
    exponent: float
    # True for the K of J/kg*K, which is taken to be below the line but might not be.
    doubtful: bool = False


def read_powers(text: str) -> list[Power]:
    """The words of a unit, in written order.

    >>> [(power.word, power.exponent) for power in read_powers("W/(m^2*K)")]
    [('W', 1.0), ('m', -2.0), ('K', -1.0)]
    """
    if len(text) > MAX_LENGTH:
        raise UnitError(f"a unit can have {MAX_LENGTH} characters at the most")
    pending = _tokens(text)[::-1]
    powers = _product(pending, text) if pending else []
    if pending:
        raise _malformed(text)
    if any(not 0 < abs(power.exponent) <= MAX_EXPONENT for power in powers):
        raise UnitError(
            f"the unit {text!r} has an exponent that is zero or too large",
            remedy=f"Keep exponents between -{MAX_EXPONENT} and {MAX_EXPONENT}.",
        )
    return powers


def write_powers(powers: Iterable[tuple[str, float]]) -> str:
    """The text that `read_powers` reads back.

    >>> write_powers([("W", 1), ("m", -2), ("K", -1)])
    'W/(m^2*K)'
    """
    above: list[str] = []
    below: list[str] = []
    for word, exponent in powers:
        if exponent:
            size = f"{abs(exponent):.12f}".rstrip("0").rstrip(".")
            (above if exponent > 0 else below).append(word if size == "1" else f"{word}^{size}")
    if not below:
        return "*".join(above)
    divisor = below[0] if len(below) == 1 else f"({'*'.join(below)})"
    return f"{'*'.join(above) or 1}/{divisor}"


def lower_superscripts(text: str) -> str:
    """The same text with `^` in place of raised digits.

    >>> lower_superscripts("m³ s⁻¹")
    'm^3 s^-1'
    """
    return _SUPERSCRIPTS.sub(lambda match: "^" + match[1].translate(_LOWERED), text)


def _malformed(text: str) -> UnitError:
    return UnitError(
        f"cannot read the unit {text!r}",
        remedy="Write it with *, / and ^, as in kN*m, m^3/s or J/(kg*K).",
    )


def _tokens(text: str) -> list[str | float]:
    """Words and signs as text, exponents as numbers."""
    tokens: list[str | float] = []
    plain = text if text.isascii() else lower_superscripts(text).translate(_TYPESET)
    position, end = 0, len(plain.rstrip())
    while position < end:
        match = _TOKEN.match(plain, position)
        if match is None:
            raise _malformed(text)
        tokens.append(
            match["word"]
            or match["sign"]
            or float(match["plain"] or match["top"]) / float(match["bottom"] or 1)
        )
        position = match.end()
    return tokens


def _product(pending: list[str | float], text: str) -> list[Power]:
    powers = _factor(pending, text)
    below = False
    while pending and pending[-1] != ")":
        sign = pending.pop() if pending[-1] in ("*", "/") else "*"
        doubtful = below and sign == "*"
        below = below or sign == "/"
        powers += [
            Power(word, -exponent if below else exponent, inner != doubtful)
            for word, exponent, inner in _factor(pending, text)
        ]
    return powers


def _factor(pending: list[str | float], text: str) -> list[Power]:
    token = pending.pop() if pending else ")"
    if not isinstance(token, str) or token in ("*", "/", ")"):
        raise _malformed(text)
    if token == "(":
        powers = _product(pending, text)
        if not pending:
            raise _malformed(text)
        pending.pop()
    elif token == "1":
        if pending[-1:] != ["/"]:
            raise _malformed(text)
        powers = []
    else:
        powers = [Power(token, 1.0)]
    if pending and isinstance(exponent := pending[-1], float):
        pending.pop()
        return [power._replace(exponent=power.exponent * exponent) for power in powers]
    return powers
