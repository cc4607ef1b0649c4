"""The order on the page of text that mixes left-to-right and right-to-left scripts.

This is the implicit part of Unicode's bidirectional algorithm, without explicit embeddings. It
serves for the characters of a word and for the words of a line alike.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import Literal
from unicodedata import bidirectional

Direction = Literal["left", "right", "number", "neutral"]  # the side from which it is read

_DIRECTIONS: dict[str, Direction] = {
    "L": "left",
    "R": "right",
    "AL": "right",
    "EN": "number",
    "AN": "number",
}


def direction_of(text: str) -> Direction:
    """The direction of the first letter; failing that, whether there is a digit."""
    found: Direction = "neutral"
    for character in text:
        direction = _DIRECTIONS.get(bidirectional(character))
        if direction == "number":
            found = direction
        elif direction:
            return direction
    return found


def starts_from_right(directions: Sequence[Direction]) -> bool:
    return next((each for each in directions if each in ("left", "right")), "left") == "right"


def levels(directions: Sequence[Direction], from_right: bool) -> list[int]:
    """Each item's embedding level: odd where it reads from the right.

    >>> levels(["left", "neutral", "right", "neutral", "number", "neutral"], from_right=False)
    [0, 0, 1, 1, 2, 0]
    """
    base = int(from_right)
    found = [base] * len(directions)
    after_right, neutrals = from_right, 0
    for index, direction in enumerate([*directions, "right" if from_right else "left"]):
        if direction == "neutral":
            neutrals += 1
            continue
        is_right = direction == "right" or (direction == "number" and after_right)
        level = 1 if is_right else 2 * base
        if is_right == after_right:
            found[index - neutrals : index] = [level] * neutrals
        if index < len(found):
            found[index] = 2 if direction == "number" and is_right else level
        after_right, neutrals = is_right, 0
    return found


def visual_order(item_levels: Sequence[int]) -> list[int]:
    """The items' indices from left to right.

    >>> visual_order([0, 1, 1, 2, 2, 0])
    [0, 3, 4, 2, 1, 5]
    """
    order = list(range(len(item_levels)))
    for level in (2, 1):
        runs = groupby(order, key=[each >= level for each in item_levels].__getitem__)
        order = [index for flip, run in runs for index in list(run)[:: -1 if flip else 1]]
    return order
