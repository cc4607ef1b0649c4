"""The table of unit names in units.toml, with every prefix spelled out."""

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from problemgen.units.dimension import DIMENSIONLESS, Dimension, base_dimension
from problemgen.units.grammar import read_powers

# From femto to tera. Beyond them, "PS" and "am" are likelier to be something else.
EVERYDAY_DECADES = range(-15, 13)


@dataclass(frozen=True, slots=True)
class Name:
    """What one word of a unit means."""

    spelling: str
    symbol: str
    dimension: Dimension
    factor: Fraction
    offset: float
    turns: float
    radians: float
    coherent: tuple[tuple[str, float], ...]
    words: tuple[str, ...]
    stem: str
    # The SI prefix in it, as a power of ten.
    decade: int = 0


@cache
def _definitions() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("units.toml").read_text(encoding="utf-8"))


@cache
def plain_names() -> dict[str, Name]:
    """Every spelling that has no prefix."""
    names: dict[str, Name] = {}
    for spelling, entry in _definitions()["units"].items():
        name = _define(spelling, entry, names)
        names |= dict.fromkeys([spelling, *entry.get("also", [])], name)
    return names


@cache
def prefixed_spellings() -> dict[str, tuple[str, Name]]:
    """Every spelling that has a prefix: that prefix, and the unit after it."""
    units, prefixes = _definitions()["units"], _definitions()["prefixes"]
    spellings: dict[str, tuple[str, Name]] = {}
    for spelling, name in plain_names().items():
        allowed = units[name.stem].get("prefixes", [])
        for prefix in prefixes if allowed is True else allowed:
            for written in [prefix, *prefixes[prefix].get("also", [])]:
                spellings.setdefault(written + spelling, (prefix, name))
    return spellings


def look_up(spelling: str) -> Name | None:
    """The meaning of an exact spelling. A plain name beats a prefixed one."""
    if name := plain_names().get(spelling):
        return name
    found = prefixed_spellings().get(spelling)
    return with_prefix(*found) if found else None


@cache
def caseless_spellings() -> dict[str, list[tuple[str, Name]]]:
    """Symbols and words in lower case, each with the prefixes and units that it might mean."""
    prefixes = _definitions()["prefixes"]
    index: dict[str, list[tuple[str, Name]]] = {}

    def add(texts: Iterable[str], prefix: str, name: Name) -> None:
        for text in texts:
            index.setdefault(text.casefold(), []).append((prefix, name))

    for spelling, name in plain_names().items():
        add([spelling, *_with_plurals(name.words)], "", name)
    for spelling, (prefix, name) in prefixed_spellings().items():
        if prefixes[prefix]["power"] in EVERYDAY_DECADES:
            starts = (prefix, prefixes[prefix]["word"])
            words = [start + word for start in starts for word in _with_plurals(name.words)]
            add([spelling, *words], prefix, name)
    return index


def _with_plurals(words: Sequence[str]) -> list[str]:
    return [*words, *(word + "s" for word in words if len(word) > 1)]


def with_prefix(prefix: str, name: Name) -> Name:
    """A unit under one of the SI prefixes, or under none."""
    if not prefix:
        return name
    entry = _definitions()["prefixes"][prefix]
    return replace(
        name,
        spelling=prefix + name.spelling,
        symbol=entry.get("symbol", prefix) + name.symbol,
        factor=name.factor * Fraction(10) ** entry["power"],
        words=tuple(entry["word"] + word for word in name.words),
        decade=entry["power"],
    )


def _define(spelling: str, entry: dict[str, Any], earlier: dict[str, Name]) -> Name:
    parts = [(power.word, power.exponent) for power in read_powers(entry.get("is", ""))]
    dimension = DIMENSIONLESS if "is" in entry else base_dimension(spelling)
    turns, radians = float(entry.get("angle") == "turn"), float(entry.get("angle") == "radian")
    for word, exponent in parts:
        part = earlier[word]
        dimension *= part.dimension if exponent == 1 else part.dimension**exponent
        turns += part.turns * exponent
        radians += part.radians * exponent
    return Name(
        spelling=spelling,
        symbol=entry.get("symbol", spelling),
        dimension=dimension,
        factor=Fraction(str(entry.get("factor", 1))),
        offset=entry.get("offset", 0.0),
        turns=turns,
        radians=radians,
        coherent=tuple(parts) if "factor" in entry else ((spelling, 1.0),),
        words=tuple(entry.get("words", [])),
        stem=spelling,
    )
