"""A unit as a student types it. The expected unit settles a doubt; the key's value never does."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from problemgen.errors import UnitError
from problemgen.units.dimension import DIMENSIONLESS, Dimension, base_dimension
from problemgen.units.grammar import read_powers, write_powers
from problemgen.units.meanings import ASKED_FOR, EXACT, Meaning, meanings
from problemgen.units.names import Name
from problemgen.units.outcomes import Measure, Mismatch, Unreadable
from problemgen.units.respelling import partings, respell
from problemgen.units.unit import Unit, compose, convert, named_powers, parse_unit

# Far beyond any real unit, so that no text takes long.
_MOST_WORDS = 8
_MOST_PARTINGS = 32
_MOST_READINGS = 500
# Below the cost of any reading that changes a letter.
_ALL_EXACT = -100

_NO_UNIT = re.compile(r"[(\[]?(?:-+|none|n/?a|no units?)[)\]]?", re.IGNORECASE)
_PURE_NUMBER = re.compile(r"[(\[]?(?:dimensionless|unitless|non-?dimensional)[)\]]?", re.IGNORECASE)
_DATUM_WORD = re.compile(
    r"[ ,_-]*[(\[]?(?:(?P<gauge>gauge|gage|guage|manom[eé]tric[oa]?|relati(?:ve?|f))"
    r"|(?P<absolute>abs(?:olut[eoa]?|olue?|\.)?))[)\]]?$",
    re.IGNORECASE,
)
_DATUM_LETTER = re.compile(r"[ _-]?[(\[]?(?:(?P<gauge>g)|(?P<absolute>a)|d)[)\]]?$", re.IGNORECASE)
_GAP = re.compile(r" |(?<!\d)\.|\.(?!\d)|(?<=\b[kKM])-")


class Conversion(NamedTuple):
    """From a typed unit to the expected one: times `scale`, plus `shift`."""

    scale: float = 1.0
    shift: float = 0.0
    note: str = ""


class _Reading(NamedTuple):
    powers: tuple[tuple[Name, float], ...]
    # Lowest for the reading that is closest to what was typed.
    cost: int
    # Whether each of its words is plainly a unit.
    sure: bool
    # Whether a word was cut up to get it: kNm.
    parted: bool = False


def split_datum(text: str) -> tuple[str, str | None]:
    """A unit without its closing "(gauge)" or "abs", and which of the two it had."""
    match = _DATUM_WORD.search(text)
    return (text[: match.start()], match.lastgroup) if match else (text, None)


@lru_cache(maxsize=4096)
def read_unit(
    text: str, expected: Unit, measure: Measure | None
) -> Conversion | Mismatch | Unreadable:
    """How to bring a number in a tidy typed unit to the expected one."""
    text, datum = split_datum(text)
    if text in ("", expected.text):
        return _check_datum(datum, measure) or Conversion()
    unit, letter = _with_datum_letter(text, expected)
    if not isinstance(unit, _Reading) and (joined := _GAP.sub("", text)) != text:
        # "k N" and "h.p" are one word each, and not products of kelvins, hours and poises.
        whole, whole_letter = _with_datum_letter(joined, expected)
        if isinstance(whole, _Reading) or (isinstance(whole, Unreadable) and whole.ambiguous):
            unit, letter = whole, whole_letter
    if isinstance(unit, Mismatch) and unit.unit and (currency := expected.dimension.currency):
        if (
            unit.unit.dimension == base_dimension(currency)
            and "/" in expected.text
            and "/" not in text
        ):
            # "$8400" for a cost in $/yr leaves the rest of the unit as it was asked for.
            return read_unit(text + expected.text[expected.text.index("/") :], expected, measure)
        if unit.unit.dimension.currency == currency:
            return Unreadable(f'The unit "{text}" does not fit. Give the value in {expected.text}.')
    if not isinstance(unit, _Reading):
        return unit
    return _check_datum(letter or datum, measure) or _conversion(text, unit, expected, measure)


def _with_datum_letter(
    text: str, expected: Unit
) -> tuple[_Reading | Mismatch | Unreadable, str | None]:
    """The unit, and what the last letter of a "barg" or "psia" says."""
    unit = _choose(text, _readings(text, expected), expected)
    if not isinstance(unit, _Reading) and (letter := _DATUM_LETTER.search(text)):
        bare = _readings(text[: letter.start()], expected)
        if isinstance(_choose(text, bare, parse_unit("Pa")), _Reading):
            return _choose(text, bare, expected), letter.lastgroup
    return unit, None


def _check_datum(datum: str | None, measure: Measure | None) -> Mismatch | None:
    if datum == "absolute" and measure == "gauge":
        return Mismatch("This is given as an absolute pressure, but a gauge pressure is needed.")
    if datum == "gauge" and measure == "absolute":
        return Mismatch("This is given as a gauge pressure, but an absolute pressure is needed.")
    return None


def _readings(text: str, expected: Unit) -> list[_Reading]:
    if _NO_UNIT.fullmatch(text):
        # Where a unit is due, a dash says no more than an empty cell does.
        due = expected.dimension != DIMENSIONLESS or expected.is_angle
        return [_Reading(tuple(named_powers(expected.text)) if due else (), EXACT, sure=True)]
    if _PURE_NUMBER.fullmatch(text):
        return [_Reading((), EXACT, sure=True)]
    readings: list[_Reading] = []
    asked = tuple(name for name, _ in named_powers(expected.text))
    for number, parted in enumerate(islice(partings(respell(text)), _MOST_PARTINGS)):
        with suppress(UnitError):
            found = _readings_of_words(parted, asked, parted=number > 0, capitals=text.isupper())
            readings += islice(found, _MOST_READINGS - len(readings))
    return readings


def _readings_of_words(
    text: str, asked: tuple[Name, ...], *, parted: bool, capitals: bool
) -> Iterator[_Reading]:
    powers = read_powers(text)
    if not 0 < len(powers) <= _MOST_WORDS:
        return
    exponents = {
        tuple(power.exponent for power in powers): None,
        tuple(-power.exponent if power.doubtful else power.exponent for power in powers): None,
    }
    for chosen in product(*(meanings(power.word, asked) for power in powers)):
        names = [meaning.name for meaning in chosen]
        # "mm" is not m*m, and "5ft6in" or "5m-6m" is not a number with a strange unit.
        repeats = len({name.dimension for name in names}) < len(names)
        if parted and repeats:
            continue
        sure = not repeats and all(m.plain and not (parted and m.cost) for m in chosen)
        cost = _cost(chosen, capitals=capitals) + parted
        for signed in exponents:
            yield _Reading(tuple(zip(names, signed, strict=True)), cost, sure, parted)


def _cost(chosen: tuple[Meaning, ...], *, capitals: bool) -> int:
    costs = [meaning.cost for meaning in chosen]
    if not any(costs):
        return _ALL_EXACT
    # In MA/PSI the capital M says nothing, so the prefix that was asked for comes first.
    return sum(-1 if capitals and cost == ASKED_FOR else cost for cost in costs)


def _choose(
    text: str, readings: list[_Reading], expected: Unit
) -> _Reading | Mismatch | Unreadable:
    fitting = [reading for reading in readings if _dimension(reading) == expected.dimension]
    if fitting:
        least = min(reading.cost for reading in fitting)
        closest = [reading for reading in fitting if reading.cost == least]
        sizes = {_size(reading): reading for reading in closest}
        if len(sizes) == 1:
            return closest[0]
        first, second, *_ = (_spell(reading) for reading in sizes.values())
        return Unreadable(
            f'The unit "{text}" could be {first} or {second}. Write the one that you mean.',
            ambiguous=True,
        )
    plainest = min(readings, key=lambda r: (r.parted, r.cost, not r.sure), default=None)
    lost_its_stroke = "/" in expected.text and text == expected.text.replace("/", "")
    if plainest and _is_meant(plainest) and not lost_its_stroke:
        return _mismatch(text, plainest, expected)
    advice = f"Give the value in {expected.text}." if expected.text else "Give the number alone."
    return Unreadable(f'The unit "{text}" is not known. {advice}')


def _is_meant(reading: _Reading) -> bool:
    """A product that measures nothing familiar is likelier to be fragments of something else."""
    is_product = sum(exponent > 0 for _, exponent in reading.powers) > 1
    return reading.sure and (not is_product or _dimension(reading).is_familiar)


def _conversion(
    text: str, reading: _Reading, expected: Unit, measure: Measure | None
) -> Conversion | Mismatch | Unreadable:
    try:
        unit = compose(text, reading.powers)
    except UnitError:
        return Unreadable(f'The unit "{text}" is too large or too small to compute with.')
    if expected.is_angle and not unit.is_angle:
        return _mismatch(text, reading, expected)
    if len(unit.terms) > 1 and ("°", 1) in unit.terms and not (expected.turns or expected.radians):
        return Unreadable(f'It is not clear what the degrees in "{text}" are degrees of.')
    if _in_decibels(unit) != _in_decibels(expected):
        wanted = "in decibels" if _in_decibels(expected) else "without decibels"
        return Unreadable(f"Decibels are not converted. Give the value {wanted}.")
    return Conversion(
        scale=convert(1.0, unit, expected, difference=True),
        shift=convert(0.0, unit, expected, difference=measure == "difference"),
        note=_prefix_note(reading, expected),
    )


def _mismatch(text: str, reading: _Reading, expected: Unit) -> Mismatch:
    found, unit = _dimension(reading).describe(), None
    with suppress(UnitError):
        unit = parse_unit(write_powers((name.spelling, power) for name, power in reading.powers))
    wanted = "an angle" if expected.is_angle else expected.dimension.describe()
    return Mismatch(f'The unit "{text}" makes this {found}, but {wanted} is needed.', unit)


def _prefix_note(reading: _Reading, expected: Unit) -> str:
    for (typed, _), (asked, _) in product(reading.powers, named_powers(expected.text)):
        alike = typed.stem == asked.stem and typed.spelling.lower() == asked.spelling.lower()
        if alike and typed.decade != asked.decade:
            return f"{typed.symbol} is {_plural(typed)}; {_plural(asked)} are {asked.symbol}."
    return ""


def _plural(name: Name) -> str:
    word = (name.words or (name.symbol,))[0]
    return word if word[-1] in "sxz" else word + "s"


def _dimension(reading: _Reading) -> Dimension:
    dimension = DIMENSIONLESS
    for name, exponent in reading.powers:
        dimension *= _raised(name.dimension, exponent)
    return dimension


@lru_cache(maxsize=1024)
def _raised(dimension: Dimension, exponent: float) -> Dimension:
    return dimension**exponent


def _size(reading: _Reading) -> float:
    return round(sum(math.log(name.factor) * exponent for name, exponent in reading.powers), 9)


def _spell(reading: _Reading) -> str:
    return write_powers((name.symbol, exponent) for name, exponent in reading.powers)


def _in_decibels(unit: Unit) -> bool:
    return any(symbol == "dB" for symbol, _ in unit.terms)
