"""One figure as one student sees it, on the sheet or in the solution."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from problemgen.documents.model import Description
from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import Show, Where
from problemgen.problems.figures.model import Figure, Value
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.tree import Expression
from problemgen.problems.variants.variant import Variant
from problemgen.typeset.box import Box
from problemgen.units import Unit

_LARGEST = 1e100


class Drawn(NamedTuple):
    """`faults` looks for them only when it is called. Each begins with its key.

    The `description` is what can be derived, and follows the author's own, if there is one.
    """

    box: Box
    faults: Callable[[], Iterable[str]]
    description: Description


@dataclass
class View:
    figure: Figure
    variant: Variant
    where: Where

    def shows(self, show: Show) -> bool:
        return show in (self.where, "both")

    @cached_property
    def values(self) -> dict[str, Any]:
        """What the figure's formulas see, in SI."""
        values = self.variant.si_values()
        for name, formula in self.figure.values.items():
            values[name] = compute(formula, values)
        return values

    def number(self, value: Value, unit: Unit, values: Mapping[str, Any] | None = None) -> float:
        """A number or a formula, in an axis's unit."""
        if isinstance(value, Expression):
            value = unit.from_si(float(compute(value, values or self.values)))
        if not math.isfinite(value) or abs(value) > _LARGEST:
            raise ProblemError("a formula has no value for this variant", remedy="Check it.")
        return value
