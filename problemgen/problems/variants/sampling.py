"""Drawing givens on their printable grids, before any constraint is tried."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from problemgen.problems.formula.evaluate import Array, compute, round_figures
from problemgen.problems.formula.tree import Expression
from problemgen.problems.model import Column, Derived, Given, Grid, Listed, Problem
from problemgen.problems.variants.randomness import Streams, uniform


def sample_givens(problem: Problem, streams: Streams) -> dict[str, Array]:
    """A value of each given, and a row of each table, for each stream. NaN: an empty range."""
    values = {
        name: np.floor(uniform(streams, name) * len(rows)) for name, rows in problem.tables.items()
    }
    si: dict[str, Array] = {}
    with np.errstate(all="ignore"):
        for name, given in problem.givens.items():
            match given.draw:
                case Listed(options):
                    picked = (uniform(streams, name) * len(options)).astype(int)
                    values[name] = np.array(options)[picked]
                case Column(table, cells):
                    values[name] = np.array(cells)[values[table].astype(int)]
                case Grid() as grid:
                    values[name] = _on_grid(given, grid, uniform(streams, name), si)
                case Derived() as derived:
                    values[name] = derive(given, derived, uniform(streams, name), si)
            si[name] = given.to_si(values[name])
    # A problem of fixed questions has no givens, but its steps still need the class's size.
    return values or {"": np.zeros(len(streams))}


def derive(given: Given, draw: Derived, fraction: Array, si: Mapping[str, Array]) -> Array:
    """A derived given, as it is printed. A `fraction` of a half adds no noise."""
    with np.errstate(all="ignore"):
        exact = given.from_si(compute(draw.formula, si))
        value = exact + (2 * fraction - 1) * (draw.noise.width(exact) if draw.noise else 0.0)
        if draw.step:
            value = np.round(np.rint(value / draw.step) * draw.step, decimal_places(draw.step))
        elif draw.figures:
            value = round_figures(value, draw.figures)
    return np.where(np.isfinite(value), value + 0.0, np.nan)


def _on_grid(given: Given, grid: Grid, fraction: Array, si: dict[str, Array]) -> Array:
    def end(value: float | Expression) -> Any:
        return given.from_si(compute(value, si)) if isinstance(value, Expression) else value

    low, high = end(grid.low), end(grid.high)
    if grid.step is None:
        drawn = round_figures(low + fraction * (high - low), grid.figures or 3)
        return np.where(low <= high, drawn, np.nan)
    origin = 0.0 if isinstance(grid.low, Expression) else grid.low
    first = np.ceil((low - origin) / grid.step - 1e-9)
    count = np.floor((high - origin) / grid.step + 1e-9) - first + 1
    drawn = origin + (first + np.floor(fraction * count)) * grid.step
    # 0.1 * 3 is not the 0.3 that the sheet prints, and the key must use what is printed.
    places = max(decimal_places(origin), decimal_places(grid.step))
    return np.where(count >= 1, np.round(drawn, places) + 0.0, np.nan)


def decimal_places(value: float) -> int:
    return max(0, -int(Decimal(repr(value)).normalize().as_tuple().exponent))
