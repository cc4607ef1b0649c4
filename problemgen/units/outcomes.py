"""What comes of reading a typed quantity."""

from typing import Literal, NamedTuple

Measure = Literal["gauge", "absolute", "difference"]
DecimalMark = Literal[".", ","]


class Parsed(NamedTuple):
    """A quantity that can be compared with the key."""

    # In the expected unit.
    value: float
    # As typed.
    number: float
    # As typed, or from the unit cell; empty where there is neither.
    unit: str
    # Half a unit of the last typed digit, in the expected unit; 0 for a fraction.
    half_digit: float
    # To show if the answer is wrong.
    note: str = ""


class Mismatch(NamedTuple):
    """A quantity that is wrong whatever its number."""

    cause: str


class Unreadable(NamedTuple):
    """Text with no reading or, where `ambiguous`, with more than one."""

    cause: str
    ambiguous: bool = False
