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

# What a word also stands for, where the dimension calls for it.
_STANDS_FOR = {
    "C": "degC",
    "F": "degF",
    "lb": "lbf",
    "mH2O": "m",
    "cmH2O": "cm",
    "mmH2O": "mm",
    "ftH2O": "ft",
    "inH2O": "in",
    "mmHg": "mm",
    "cmHg": "cm",
    "inHg": "in",
}

EXACT, ASKED_FOR, LOOSE, STRETCHED = range(4)


class Meaning(NamedTuple):
    """One reading of a word. The lower its cost, the closer it is to what was typed."""

    name: Name
    cost: int


@lru_cache(maxsize=4096)
def meanings(word: str, asked: tuple[Name, ...]) -> tuple[Meaning, ...]:
    """Every reading of a word, the closest first. `asked` are the words of the expected unit."""
    found: dict[Name, int] = {}
    exact = look_up(word)
    if exact and (exact.decade in EVERYDAY_DECADES or exact in asked):
        found[exact] = EXACT
    # Whoever types "Pa" or "mW" is minding the case.
    one_case = word.islower() or word.isupper()
    if one_case or not found:
        for prefix, stem in caseless_spellings().get(word.casefold(), []):
            if _prefix_fits(prefix, stem, word, one_case=one_case):
                name = with_prefix(prefix, stem)
                found.setdefault(name, ASKED_FOR if name in asked else LOOSE)
    for name in list(found):
        for other in _stands_for(name, word, asked):
            found.setdefault(other, STRETCHED)
    return tuple(sorted(map(Meaning._make, found.items()), key=lambda meaning: meaning.cost))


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
