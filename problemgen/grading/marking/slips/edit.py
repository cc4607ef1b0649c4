"""One place in a formula, written wrongly."""

from typing import NamedTuple

from problemgen.problems.formula.tree import Expression

# How often each kind is made: see `Change.prior`.
OFTEN, SOMETIMES, SELDOM = 0.03, 0.008, 0.001


class Edit(NamedTuple):
    """`words` follow "It looks as though". So does `habit`, for doing it to every such quantity."""

    words: str
    prior: float
    node: Expression
    replacement: Expression
    habit: str = ""
