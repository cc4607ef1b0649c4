"""Numbers and units as TeX."""

from functools import lru_cache

from problemgen.units import Unit, format_number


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
    number = number_tex(value, figures)
    symbols = unit_tex(unit) if unit else ""
    space = "" if symbols in ("", r"\mathrm{°}", r"\mathrm{\%}") else "~"
    return f"{{{number}{space}{symbols}}}"


def bold_tex(amount: str) -> str:
    """The TeX of an amount, in bold."""
    return r"\mathbf" + amount.replace(r"\mathrm", r"\mathbf")
