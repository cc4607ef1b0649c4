"""Which options a typed selection names, by letters or in words, and what they earn."""

import re
from collections.abc import Callable

import numpy as np

from problemgen.problems.formula.evaluate import Array
from problemgen.units.tidying import tidy

_LONGEST = 300
_BETWEEN = re.compile(r"\s*(?:[,;&+|]|\band\b)[\s,]*(?:and\b\s*)?", re.IGNORECASE)
_LETTERS = re.compile(r"(?:[(\[{]?[a-z]\b[)\]}.]*\s*)+", re.IGNORECASE)
_ALL_OR_NONE = re.compile(r"(all|none)(?: of (?:them|these|the above))?(?: apply)?", re.IGNORECASE)


def read_selection(text: str, count: int, read_one: Callable[[str], int | None]) -> set[int] | None:
    """The places of the options. `read_one` gives the place of the one that some words name.

    >>> read_selection("a, C and d", 4, lambda words: None)
    {0, 2, 3}
    """
    if len(text) > _LONGEST:
        return None
    text = re.sub(r"(?i)^(?:answers?|options?)\b:?\s*|\s+only$", "", tidy(text))
    pieces = [piece for piece in _BETWEEN.split(text) if piece]
    found = [_places(piece, count, read_one) for piece in pieces]
    if found and None not in found:
        return {place for places in found for place in places or ()}
    if whole := _ALL_OR_NONE.fullmatch(text):
        return set(range(count) if whole[1].lower() == "all" else ())
    return None


def _places(piece: str, count: int, read_one: Callable[[str], int | None]) -> list[int] | None:
    is_spaced = _LETTERS.fullmatch(piece)
    if not is_spaced and (place := read_one(piece)) is not None:
        return [place]
    places = [ord(letter) - ord("A") for letter in re.findall(r"[A-Z]", piece.upper())]
    # Run together, they must be capitals or in order: "acd" is three letters, but "bad" a word.
    is_run = piece.isascii() and piece.isalpha() and len(set(places)) == len(places)
    is_list = is_spaced or (is_run and (piece.isupper() or places == sorted(places)))
    return places if is_list and all(place < count for place in places) else None


def partial_credit(selected: Array, right: Array, count: int) -> Array:
    """The share of the right options that are selected, less that of the wrong ones; at least 0.

    >>> partial_credit(np.array([0b0001, 0b0111, 0b1111, 0]), np.full(4, 0b0011), 4).tolist()
    [0.5, 0.5, 0.0, 0.0]
    """
    ticks, applies = (
        np.nan_to_num(bits).astype(int)[:, None] >> np.arange(count) & 1
        for bits in (selected, right)
    )
    hits, misses = (
        (ticks * group).sum(axis=1) / np.maximum(group.sum(axis=1), 1)
        for group in (applies, 1 - applies)
    )
    return np.asarray(np.maximum(hits - misses, 0))
