"""Sums, means, deviations and fitted lines, over lists of givens."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.units import Dimension, Unit, parse_unit, si_unit


@dataclass(frozen=True, eq=False)
class DataList(ex.Axis):
    """A list that is drawn. Each of its `members` is an ordinary given."""

    members: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Series:
    """A formula for each member of its lists; and as it is written, with an index and without."""

    terms: tuple[ex.Expression, ...]
    indexed: ex.Expression
    bare: ex.Expression

    @cached_property
    def mean(self) -> ex.Expression:
        """As one symbol with a bar, within a larger formula."""
        return ex.Procedure(Statistic("mean", ex.OverList(self.bare, "mean")), self.terms)


@dataclass(frozen=True, eq=False)
class Statistic(ex.Routine):
    """Its arguments are the terms. It has their dimension."""

    kind: Literal["sum", "mean", "median", "min", "max"]
    form: ex.Expression

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        return getattr(np, self.kind)(_stacked(arguments, values), axis=0)

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        return arguments[0]

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        return self.form

    def unit(self, arguments: Sequence[Unit]) -> Unit:
        return _without_offset(arguments[0]) if self.kind == "sum" else arguments[0]


@dataclass(frozen=True, eq=False)
class Scatter(ex.Routine):
    """The sum of the products of deviations. Its arguments are every x, then every y."""

    form: ex.Expression
    # Of x and of y, for a worked solution to state first.
    means: tuple[ex.Expression, ...]

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        x, y = np.split(_stacked(arguments, values), 2)
        return np.sum((x - x.mean(axis=0)) * (y - y.mean(axis=0)), axis=0)

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        return arguments[0] * arguments[-1]

    def written(self, arguments: Sequence[ex.Expression]) -> ex.Expression:
        return self.form

    def unit(self, arguments: Sequence[Unit]) -> Unit:
        return unit_product((arguments[0], 1), (arguments[-1], 1))


def unit_product(*factors: tuple[Unit, float]) -> Unit:
    """Of units, each with its power."""
    powers: dict[str, float] = {}
    for unit, power in factors:
        for symbol, own in _without_offset(unit).terms:
            powers[symbol] = powers.get(symbol, 0) + own * power
    return parse_unit("*".join(f"{symbol}^{power:g}" for symbol, power in powers.items() if power))


def _without_offset(unit: Unit) -> Unit:
    return si_unit(unit) if unit.offset else unit


def _stacked(terms: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
    return np.stack(np.broadcast_arrays(*(compute(term, values) for term in terms)))


def _count(x: Series) -> ex.Expression:
    return ex.Named(ex.Number(len(x.terms)), "n")


def _sum(x: Series) -> ex.Expression:
    return ex.Procedure(Statistic("sum", ex.OverList(x.indexed, "sum")), x.terms)


def _ranked(kind: Literal["median", "min", "max"]) -> Callable[[Series], ex.Expression]:
    name = rf"\operatorname{{{kind}}}"
    return lambda x: ex.Procedure(Statistic(kind, ex.Applied(name, (x.indexed,))), x.terms)


def _scatter(x: Series, y: Series) -> ex.Expression:
    dx, dy = (ex.Binary(each.indexed, ex.OverList(each.bare, "mean"), "-") for each in (x, y))
    form = ex.Binary(dx, ex.Number(2), "**") if x is y else ex.Binary(dx, dy, "*")
    return ex.Procedure(Scatter(ex.OverList(form, "sum"), (x.mean, y.mean)), x.terms + y.terms)


def _variance(x: Series) -> ex.Expression:
    return ex.Binary(_scatter(x, x), ex.Binary(_count(x), ex.Number(1), "-"), "/")


def _pvariance(x: Series) -> ex.Expression:
    return ex.Binary(_scatter(x, x), _count(x), "/")


def _slope(x: Series, y: Series) -> ex.Expression:
    return ex.Binary(_scatter(x, y), _scatter(x, x), "/")


def _intercept(x: Series, y: Series) -> ex.Expression:
    return ex.Binary(y.mean, ex.Binary(_slope(x, y), x.mean, "*"), "-")


def _correlation(x: Series, y: Series) -> ex.Expression:
    spread = ex.Call("sqrt", (ex.Binary(_scatter(x, x), _scatter(y, y), "*"),))
    return ex.Binary(_scatter(x, y), spread, "/")


OF_ONE_LIST: dict[str, Callable[[Series], ex.Expression]] = {
    "sum": _sum,
    "count": _count,
    "mean": lambda x: ex.Binary(_sum(x), _count(x), "/"),
    "median": _ranked("median"),
    "min": _ranked("min"),
    "max": _ranked("max"),
    "variance": _variance,
    "pvariance": _pvariance,
    "stdev": lambda x: ex.Call("sqrt", (_variance(x),)),
    "pstdev": lambda x: ex.Call("sqrt", (_pvariance(x),)),
}
OF_TWO_LISTS: dict[str, Callable[[Series, Series], ex.Expression]] = {
    "slope": _slope,
    "intercept": _intercept,
    "correlation": _correlation,
}
