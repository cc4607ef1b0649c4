"""Numbers and units as TeX."""

from functools import lru_cache

from problemgen.units import Unit, format_number

_MONEY_SIGNS = {(sign, 1) for sign in "$€£¥₹₩"}


def number_tex(value: float, figures: int | None = None) -> str:
    r"""A number, exact or to so many significant figures.

    >>> print(number_tex(1.5e-6), number_tex(1e-6), number_tex(353678, 4))
    1.5\times 10^{-6} 1\times 10^{-6} 353\,700
    """
    text = format_number(value, figures)
    digits, _, exponent = text.partition("e")
    if exponent:
        return rf"{digits}\times 10^{{{int(exponent)}}}"
    whole, point, decimals = text.partition(".")
    if len(whole.lstrip("-")) > 4:
        return f"{int(whole):,}".replace(",", r"\,") + point + decimals
    return text


@lru_cache(maxsize=1024)
def unit_tex(unit: Unit) -> str:
    r"""A unit with one stroke at most.

    >>> from problemgen.units import parse_unit
    >>> print(unit_tex(parse_unit("J/(kg*K)")), unit_tex(parse_unit("1/s")))
    \mathrm{J/(kg{\cdot}K)} \mathrm{s^{-1}}
    """
    above = [(symbol, power) for symbol, power in unit.terms if power > 0]
    below = [(symbol, -power) for symbol, power in unit.terms if power < 0]
    if not above or not below:
        tex = _product(list(unit.terms))
    elif len(below) == 1:
        tex = f"{_product(above)}/{_product(below)}"
    else:
        tex = f"{_product(above)}/({_product(below)})"
    return tex and rf"\mathrm{{{tex}}}"


def _product(terms: list[tuple[str, float]]) -> str:
    tex = r"{\cdot}".join(
        symbol if power == 1 else f"{symbol}^{{{power:.4g}}}" for symbol, power in terms
    )
    return tex.replace("%", r"\%").replace("$", r"\$").replace("\N{MICRO SIGN}", "μ")


@lru_cache(maxsize=16384)
def amount_tex(value: float, unit: Unit | None, figures: int | None = None) -> str:
    """A number and its unit, which no line break can part."""
    if unit and len(unit.terms) == 1 and unit.terms[0] in _MONEY_SIGNS:
        return _money_tex(value, unit, figures)
    number = number_tex(value, figures)
    symbols = unit_tex(unit) if unit else ""
    space = "" if symbols in ("", r"\mathrm{°}", r"\mathrm{\%}") else "~"
    return f"{{{number}{space}{symbols}}}"


def _money_tex(value: float, unit: Unit, figures: int | None) -> str:
    r"""The sign comes first, and cents have both their digits.

    >>> from problemgen.units import parse_unit
    >>> print(amount_tex(-23.6, parse_unit("$")), amount_tex(142.13, parse_unit("$"), 4))
    {-\mathrm{\$}23.60} {\mathrm{\$}142.13}
    """
    number = number_tex(abs(value), figures)
    if number[-2:-1] == ".":
        number = number_tex(abs(value), len(f"{abs(value):.2f}".replace(".", "").lstrip("0")))
    return f"{{{'-' * (value < 0)}{unit_tex(unit)}{number}}}"


def bold_tex(amount: str) -> str:
    """The TeX of an amount, in bold."""
    return r"\mathbf" + amount.replace(r"\mathrm", r"\mathbf")
