"""A unit as a student types it. The expected unit settles a doubt; the key's value never does."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from problemgen.errors import UnitError
from problemgen.units.dimension import DIMENSIONLESS, Dimension
from problemgen.units.grammar import read_powers, write_powers
from problemgen.units.meanings import ASKED_FOR, EXACT, LOOSE, Meaning, meanings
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
    r"[ ,_-]*[(\[]?(?:(?P<gauge>gauge|gage|guage)|(?P<absolute>abs(?:olute|\.)?))[)\]]?$",
    re.IGNORECASE,
)
_DATUM_LETTER = re.compile(r"[ _-]?[(\[]?(?:(?P<gauge>g)|(?P<absolute>a)|d)[)\]]?$", re.IGNORECASE)
_BEFORE_REMARK = re.compile(r"(?: |(?=\())(?=\(?[a-z]+(?: [a-z]+)?\)?$)", re.IGNORECASE)


class Conversion(NamedTuple):
    """From a typed unit to the expected one: times `scale`, plus `shift`."""

    scale: float = 1.0
    shift: float = 0.0
    note: str = ""


class _Reading(NamedTuple):
    powers: tuple[tuple[Name, float], ...]
    # Lowest for the reading that is closest to what was typed.
    cost: int
    # Whether it is sure enough to mark an answer wrong on its dimension.
    sure: bool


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
    readings = _readings(text, expected)
    unit = _choose(text, readings, expected)
    if not isinstance(unit, _Reading) and (letter := _DATUM_LETTER.search(text)):
        bare = _readings(text[: letter.start()], expected)
        if isinstance(_choose(text, bare, parse_unit("Pa")), _Reading):
            datum, unit = letter.lastgroup, _choose(text, bare, expected)
    if not isinstance(unit, _Reading):
        return _remark(text, expected) or unit
    return _check_datum(datum, measure) or _conversion(text, unit, expected, measure)


def _remark(text: str, expected: Unit) -> Unreadable | None:
    """The words in "kN (T)" or "m up" happen to spell units, but do not make the answer wrong."""
    for gap in _BEFORE_REMARK.finditer(text):
        unit = text[: gap.start()]
        if isinstance(_choose(unit, _readings(unit, expected), expected), _Reading):
            return Unreadable(
                f'It is not clear what "{text[gap.start() :].strip()}" means after the unit. '
                "Give just the number and its unit."
            )
    return None


def _check_datum(datum: str | None, measure: Measure | None) -> Mismatch | None:
    if datum == "absolute" and measure == "gauge":
        return Mismatch("This is given as an absolute pressure, but a gauge pressure is needed.")
    if datum == "gauge" and measure == "absolute":
        return Mismatch("This is given as a gauge pressure, but an absolute pressure is needed.")
    return None


def _readings(text: str, expected: Unit) -> list[_Reading]:
    if _NO_UNIT.fullmatch(text):
        # Where a unit is due, a dash says no more than an empty cell does.
        due = expected.dimension != DIMENSIONLESS or _is_angle(expected)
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
        costs = [meaning.cost for meaning in chosen]
        sure = not repeats and max(costs) <= (EXACT if parted else LOOSE)
        cost = _cost(chosen, capitals=capitals) + parted
        for signed in exponents:
            yield _Reading(tuple(zip(names, signed, strict=True)), cost, sure)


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
            f'The unit "{text}" could be {first} or {second}. Write it with its proper capitals.',
            ambiguous=True,
        )
    if text in ("k", "K", "M") and expected.dimension == DIMENSIONLESS:
        return Unreadable(f'Write the number in full, without "{text}" for thousands or millions.')
    if readings and (plainest := min(readings, key=lambda reading: reading.cost)).sure:
        return _mismatch(text, _dimension(plainest).describe(), expected)
    advice = f"Give the value in {expected.text}." if expected.text else "Give the number alone."
    return Unreadable(f'The unit "{text}" is not known. {advice}')


def _conversion(
    text: str, reading: _Reading, expected: Unit, measure: Measure | None
) -> Conversion | Mismatch | Unreadable:
    try:
        unit = compose(text, reading.powers)
    except UnitError:
        return Unreadable(f'The unit "{text}" is too large or too small to compute with.')
    if _is_angle(expected) and not _is_angle(unit):
        return _mismatch(text, DIMENSIONLESS.describe(), expected)
    if _in_decibels(unit) != _in_decibels(expected):
        wanted = "in decibels" if _in_decibels(expected) else "without decibels"
        return Unreadable(f"Decibels are not converted. Give the value {wanted}.")
    return Conversion(
        scale=convert(1.0, unit, expected, difference=True),
        shift=convert(0.0, unit, expected, difference=measure == "difference"),
        note=_prefix_note(reading, expected),
    )


def _mismatch(text: str, found: str, expected: Unit) -> Mismatch:
    wanted = "an angle" if _is_angle(expected) else expected.dimension.describe()
    return Mismatch(f'The unit "{text}" makes this {found}, but {wanted} is needed.')


def _prefix_note(reading: _Reading, expected: Unit) -> str:
    for (typed, _), (asked, _) in product(reading.powers, named_powers(expected.text)):
        alike = typed.stem == asked.stem and typed.spelling.lower() == asked.spelling.lower()
        if alike and typed.decade != asked.decade:
            return f"{typed.symbol} is {_plural(typed)}; {_plural(asked)} are {asked.symbol}."
    return ""


def _plural(name: Name) -> str:
    word = name.words[0]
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


def _is_angle(unit: Unit) -> bool:
    return unit.dimension == DIMENSIONLESS and unit.turns + unit.radians == 1


def _in_decibels(unit: Unit) -> bool:
    return any(symbol == "dB" for symbol, _ in unit.terms)
