"""What one typed word might mean, and how far each meaning strays from its exact spelling."""

from functools import lru_cache
from typing import NamedTuple

from problemgen.units.names import (
    EVERYDAY_DECADES,
    Name,
    caseless_spellings,
    look_up,
    plain_names,
    with_prefix,
)
from problemgen.units.unit import OFTEN_MEANT

# What a word also stands for, where the dimension calls for it.
_STANDS_FOR = OFTEN_MEANT | {
    "mH2O": "m",
    "cmH2O": "cm",
    "mmH2O": "mm",
    "ftH2O": "ft",
    "inH2O": "in",
    "mmHg": "mm",
    "cmHg": "cm",
    "inHg": "in",
}
# Real units that are as often typed for another of the same kind.
ALSO_MEANS = {"Cal": "kcal", "MA": "mA", "Mm": "mm", "mil": "mm", "mils": "mm", "ml": "ML"}
# Prefixed units that people know on sight, whatever their case. So is any with a k.
_WELL_KNOWN = {
    *("mm", "cm", "dm", "um", "mL", "ms", "mg", "mA", "mV", "mW", "MW", "GW", "MN", "MJ"),
    *("MPa", "GPa", "hPa", "mbar", "cSt", "MWh", "MHz"),
}
# Alone, these are as often initials (tension, compression, force, head), or of several kinds.
_VAGUE = {"T", "C", "F", "H", "S", "P", "M", "U", "R", "D", "Y", "TONS"}

EXACT, ASKED_FOR, LOOSE, STRETCHED = range(4)


class Meaning(NamedTuple):
    """One reading of a word. The lower its cost, the closer it is to what was typed."""

    name: Name
    cost: int
    # Whether a person who typed the word plainly meant this, even if it is of the wrong kind.
    plain: bool


@lru_cache(maxsize=4096)
def meanings(word: str, asked: tuple[Name, ...]) -> tuple[Meaning, ...]:
    """Every reading of a word, the closest first. `asked` are the words of the expected unit."""
    found = _spelled(word, asked)
    rival = look_up(ALSO_MEANS.get(word, ""))
    if rival and rival in asked and look_up(word) not in asked:
        return (Meaning(rival, EXACT, plain=True),)
    for name in list(found):
        for other in _stands_for(name, word, asked):
            found.setdefault(other, STRETCHED)
    if len(word) > 2 and word[-1] in "sS":
        # Symbols get a plural too: kms, kgs, kWs.
        for name in _spelled(word[:-1], asked):
            found.setdefault(name, STRETCHED)
    ranked = sorted(found.items(), key=lambda item: item[1])
    return tuple(Meaning(name, cost, _is_plain(word, name, cost)) for name, cost in ranked)


def _spelled(word: str, asked: tuple[Name, ...]) -> dict[Name, int]:
    """The units that a word spells, exactly or in another case."""
    found: dict[Name, int] = {}
    exact = look_up(word)
    if exact and (exact.decade in EVERYDAY_DECADES or exact in asked):
        found[exact] = EXACT
    # Whoever types "Pa" or "mW" is minding the case.
    one_case = word in (word.lower(), word.upper())
    any_case = one_case or not found
    for prefix, stem in caseless_spellings().get(word.casefold(), []):
        name = with_prefix(prefix, stem)
        if name in asked:
            found.setdefault(name, ASKED_FOR)
        elif any_case and _prefix_fits(prefix, stem, word, one_case=one_case):
            found.setdefault(name, LOOSE)
    return found


def _is_plain(word: str, name: Name, cost: int) -> bool:
    if cost == STRETCHED or (word.upper() in _VAGUE and word not in ("s", "h", "m")):
        return False
    if cost == EXACT and not (word.isupper() or word.istitle()):
        return True
    is_abbreviation = len(word) <= 3 and word.casefold() != name.spelling.casefold()
    return not is_abbreviation and (name.decade in (0, 3) or name.spelling in _WELL_KNOWN)


def _prefix_fits(prefix: str, stem: Name, word: str, *, one_case: bool) -> bool:
    spelled_out = word.casefold().startswith(("milli", "mega", "micro", "nano", "pico", "tera"))
    if not prefix or spelled_out:
        return True
    if prefix == "M" and stem.stem in ("m", "s", "g"):
        return False
    if prefix in ("m", "M"):
        return one_case or word[0] == prefix or stem.stem in ("m", "s", "g")
    return prefix in "Gkhdcu" or word[0] == prefix


def _stands_for(name: Name, word: str, asked: tuple[Name, ...]) -> list[Name]:
    if name.spelling == "deg":
        # "20 degrees" is on the scale that the question names.
        return [other for other in asked if other.coherent == (("K", 1),)]
    if word == "R":
        return [plain_names()["degR"]]
    other = _STANDS_FOR.get(name.spelling)
    return [found] if other and (found := look_up(other)) else []
