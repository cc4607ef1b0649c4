"""Units as a problem file spells them, and conversions between them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar, cast

from problemgen.errors import UnitError
from problemgen.units.dimension import DIMENSIONLESS, Dimension
from problemgen.units.grammar import read_powers, write_powers
from problemgen.units.names import Name, look_up, plain_names, prefixed_spellings

if TYPE_CHECKING:
    from numpy.typing import NDArray

Values = TypeVar("Values", bound="float | NDArray[Any]")

OFTEN_MEANT = {"C": "degC", "F": "degF", "lb": "lbf"}


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit. `factor` gives the number that enters a formula: rpm goes to rev/s, deg to rad."""

    text: str
    dimension: Dimension
    factor: float
    offset: float
    # Each printed symbol with its exponent, in written order.
    terms: tuple[tuple[str, float], ...]
    # The powers of a revolution (rpm, rev/s, Hz) and of an angle (deg, rad) in it.
    turns: float
    radians: float

    def __hash__(self) -> int:
        # Units are cache keys in the grader's inner loop, and fractions are slow to hash.
        return hash(self.text)

    def __str__(self) -> str:
        return self.text

    @property
    def is_angle(self) -> bool:
        return self.dimension == DIMENSIONLESS and self.turns + self.radians == 1

    def to_si(self, values: Values, *, difference: bool = False) -> Values:
        """Values in this unit, as they enter a formula.

        >>> parse_unit("rpm").to_si(1500)
        25.0
        """
        return cast(Values, values * self.factor + (0.0 if difference else self.offset))

    def from_si(self, values: Values, *, difference: bool = False) -> Values:
        """The reverse of `to_si`."""
        return cast(Values, (values - (0.0 if difference else self.offset)) / self.factor)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A unit spelled exactly, case included. The empty text is a pure number.

    >>> parse_unit("kN*m").terms
    (('kN', 1.0), ('m', 1.0))
    """
    return compose(text, named_powers(text))


def compose(text: str, powers: Sequence[tuple[Name, float]]) -> Unit:
    """The product of named units, each raised to its power."""
    dimension = DIMENSIONLESS
    factor = Fraction(1)
    for name, exponent in powers:
        dimension *= name.dimension**exponent
        whole = math.trunc(exponent)
        # Whole powers stay exact, so that cm^3 is 1e-06 and not 1.0000000000000002e-06.
        factor *= name.factor**whole * Fraction(float(name.factor) ** (exponent - whole))
    if not 1e-100 < factor < 1e100:
        raise UnitError(f"the unit {text!r} is too large or too small to compute with")
    alone = len(powers) == 1 and powers[0][1] == 1
    return Unit(
        text=text,
        dimension=dimension,
        factor=float(factor),
        offset=powers[0][0].offset if alone else 0.0,
        terms=tuple((name.symbol, exponent) for name, exponent in powers),
        turns=math.fsum(name.turns * exponent for name, exponent in powers),
        radians=math.fsum(name.radians * exponent for name, exponent in powers),
    )


def convert(value: Values, source: Unit, target: Unit, *, difference: bool = False) -> Values:
    """The same quantity in another unit, with the 2π between turns and radians.

    A unit that names neither, such as 1/s, is taken at face value.

    >>> round(convert(157.08, parse_unit("rad/s"), parse_unit("rpm")))
    1500
    """
    if source.dimension != target.dimension:
        raise UnitError(
            f"cannot convert {source.text!r} to {target.text!r}: one is "
            f"{source.dimension.describe()} and the other {target.dimension.describe()}"
        )
    scale = source.factor / target.factor
    if source.turns + source.radians == target.turns + target.radians:
        scale *= math.tau ** (source.turns - target.turns)
    shift = 0.0 if difference else (source.offset - target.offset) / target.factor
    return cast(Values, value * scale + shift)


@lru_cache(maxsize=4096)
def si_unit(unit: Unit) -> Unit:
    """The unit of `unit.to_si(...)`, as an engineer would write it.

    >>> si_unit(parse_unit("Btu/(h*ft^2*degF)")).text
    'W/(m^2*K)'
    """
    named = named_powers(unit.text)
    if all(name.coherent == ((name.spelling, 1),) for name, _ in named):
        return unit
    powers: dict[str, float] = {}
    for name, exponent in named:
        for word, inner in name.coherent:
            powers[word] = powers.get(word, 0) + inner * exponent
    for old, seconds, new in (("J", -1, "W"), ("W", 1, "J")):
        if powers.get(old) and powers.get("s") == seconds * powers[old] and new not in powers:
            powers = {new if word == old else word: powers[word] for word in powers if word != "s"}
    # A moment is N*m even where it came from ft*lbf: m*N looks like millinewtons.
    return parse_unit(write_powers(sorted(powers.items(), key=lambda power: power[0] != "N")))


def mistakable_words(unit: Unit) -> dict[str, str]:
    """The words of a unit that are often written for another, each with that other.

    >>> mistakable_words(parse_unit("lb/ft^3")), mistakable_words(parse_unit("lbm/degC"))
    ({'lb': 'lbf'}, {})
    """
    return {symbol: OFTEN_MEANT[symbol] for symbol, _ in unit.terms if symbol in OFTEN_MEANT}


def plain_symbols(unit: Unit) -> str:
    """A unit as plain text shows it.

    >>> plain_symbols(parse_unit("W/(m^2*degC)")), plain_symbols(parse_unit("gpm/psi^0.5"))
    ('W/(m²·°C)', 'gpm/psi^0.5')
    """
    text = write_powers(unit.terms).replace("*", "·")
    return re.sub(r"\^(\d)(?![.\d])", lambda match: "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(match[1])], text)


def named_powers(text: str) -> list[tuple[Name, float]]:
    """What each word of an exactly spelled unit means, with its exponent."""
    powers = read_powers(text)
    if any(power.doubtful for power in powers):
        bracketed = write_powers((power.word, power.exponent) for power in powers)
        raise UnitError(
            f"the unit {text!r} does not show where its divisor ends",
            remedy=f"Use brackets, as in {bracketed!r}, or put the divisor last.",
        )
    named = []
    for word, exponent, _ in powers:
        name = look_up(word)
        if name is None:
            where = "" if word == text else f" in {text!r}"
            raise UnitError(f"unknown unit {word!r}{where}", remedy=_remedy(word))
        named.append((name, exponent))
    return named


def _remedy(word: str) -> str:
    if (power := re.fullmatch(r"(\D+)([0-9])", word)) and look_up(power[1]):
        return f"Did you mean '{power[1]}^{power[2]}'?"
    for spelling, name in plain_names().items():
        if word.lower().removesuffix("s") in name.words:
            return f"Did you mean {spelling!r}?"
    if word[-1] in "ga" and (bare := look_up(word[:-1])) and bare.coherent == (("Pa", 1),):
        return f"Write {word[:-1]!r}, and say apart from the unit that it is gauge or absolute."
    for cut in range(1, len(word)):
        if word[:cut].endswith(("N", "Pa")) and look_up(word[:cut]) and look_up(word[cut:]):
            return f"Did you mean '{word[:cut]}*{word[cut:]}'?"
    common = [
        *plain_names(),
        *(text for text, (prefix, _) in prefixed_spellings().items() if prefix in "GMkcmu"),
    ]
    if alike := [repr(text) for text in common if text.lower() == word.lower()]:
        return f"Did you mean {' or '.join(alike)}?"
    # Short symbols are all alike, and a near one is seldom of the same kind.
    if nearest := get_close_matches(word, common, n=1, cutoff=0.8):
        return f"Did you mean {nearest[0]!r}?"
    return "The manual's page on units lists those that are known."
