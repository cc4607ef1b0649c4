"""What comes of reading a typed quantity."""

from typing import Literal, NamedTuple

from problemgen.units.unit import Unit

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
    # Half a unit of the last typed digit, in the expected unit; 0 for a fraction or a calculation.
    half_digit: float
    # To show if the answer is wrong.
    note: str = ""
    # Words after the unit that were passed over, such as "downward".
    remark: str = ""


class Mismatch(NamedTuple):
    """A quantity that is wrong whatever its number."""

    cause: str
    # The unit that was typed, where it is of the wrong kind.
    unit: Unit | None = None


class Unreadable(NamedTuple):
    """Text with no reading or, where `ambiguous`, with more than one."""

    cause: str
    ambiguous: bool = False
