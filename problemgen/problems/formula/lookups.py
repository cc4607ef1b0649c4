"""Tables that a student looks values up in: by interpolation, or as the next standard size."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_argument
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.units import Dimension, Unit

# A value that is a table's entry but for a float's error counts as that entry.
_SLACK = 1e-11


@dataclass(frozen=True, eq=False)
class TableColumn(ex.Axis):
    """`values` are in the column's own unit. In a column of `names`, they count the rows."""

    values: tuple[float, ...]
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class LookupTable:
    title: str
    columns: Mapping[str, TableColumn]
    printed: bool


@dataclass(frozen=True, eq=False)
class TableRoutine(ex.Routine):
    """It finds its one argument in the column `key`, and reads `result`. NaN off the table."""

    key: TableColumn
    result: TableColumn

    def __post_init__(self) -> None:
        gaps = np.diff(self.key.values)
        if not ((gaps > 0).all() or (gaps < 0).all()):
            raise ProblemError(
                f"the column {self.key.name} must rise or fall all the way, to be searched",
                remedy="Put the rows in order, with no value twice.",
            )

    @cached_property
    def rows(self) -> tuple[Array, Array]:
        """Both columns in SI, with the keys rising."""
        keys, results = (c.unit.to_si(np.array(c.values)) for c in (self.key, self.result))
        order = np.argsort(keys)
        return keys[order], results[order]

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        what = f"the value looked up in the column {self.key.name}"
        expect_argument(arguments[0], self.key.unit.dimension, what)
        return self.result.unit.dimension

    def unit(self, arguments: Sequence[Unit]) -> Unit:
        return self.result.unit


class Interpolation(TableRoutine):
    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        x, (keys, results) = compute(arguments[0], values), self.rows
        slack = _SLACK * np.abs(x)
        inside = (x >= keys[0] - slack) & (x <= keys[-1] + slack)
        return np.where(inside, np.interp(x, keys, results), np.nan)

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        """The straight line between the two rows, as it is worked by hand."""
        x0, x1, y0, y1 = (
            ex.Procedure(Neighbour(self.key, column, side), tuple(arguments))
            for column in (self.key, self.result)
            for side in ("lo", "hi")
        )
        share = ex.Binary(ex.Binary(arguments[0], x0, "-"), ex.Binary(x1, x0, "-"), "/")
        return ex.Binary(y0, ex.Binary(share, ex.Binary(y1, y0, "-"), "*"), "+")


@dataclass(frozen=True, eq=False)
class Neighbour(TableRoutine):
    """One of the two rows that an interpolation is between."""

    side: Literal["lo", "hi"]

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        keys, results = self.rows
        above = np.clip(np.searchsorted(keys, compute(arguments[0], values)), 1, len(keys) - 1)
        return results[above - (self.side == "lo")]

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        return ex.Symbol(ex.subscripted(self.result.symbol, rf"\mathrm{{{self.side}}}"))


@dataclass(frozen=True, eq=False)
class StandardSize(TableRoutine):
    """The first row at or above the value or, if not `upwards`, the last at or below it."""

    upwards: bool

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        x, (keys, results) = compute(arguments[0], values), self.rows
        slack = _SLACK * np.abs(x) * (-1 if self.upwards else 1)
        row = np.searchsorted(keys, x + slack, side="left" if self.upwards else "right")
        padded = np.append(results, np.nan) if self.upwards else np.append(np.nan, results)
        return np.where(np.isfinite(x), padded[row], np.nan)

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        words = "next size above" if self.upwards else "next size below"
        if self.result is not self.key:
            words = "in the row " + words.split()[-1]
            return ex.Applied(rf"{self.result.symbol}\text{{ {words} }}", tuple(arguments))
        return ex.Applied(rf"\text{{{words} }}", tuple(arguments))


def names_read(tree: ex.Expression) -> tuple[str, ...]:
    """Empty unless the tree is a look-up in a column of names."""
    match tree:
        case ex.Procedure(StandardSize(result=column)):
            return column.names
    return ()


def name_is_no_number() -> ProblemError:
    return ProblemError(
        "a column of names stands where a number is needed",
        remedy="Read it in a step of its own, as in next_size(d, bars.d, bars.name).",
    )
