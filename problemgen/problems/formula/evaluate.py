"""Evaluating a formula's tree on numbers or arrays, in SI."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import ELEMENTARY, RELATIONS

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

_UFUNCS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.float_power,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
    "and": np.logical_and,
    "or": np.logical_or,
}


def compute(tree: ex.Expression, values: Mapping[str, Any]) -> Any:
    """The tree's value, shaped by broadcasting. What has no value is NaN, never an exception."""
    match tree:
        case ex.Name():
            return values[tree.name]
        case ex.Number():
            return tree.value
        case (
            ex.Binary(left, right, sign)
            | ex.Compare(left, right, sign)
            | ex.Logic(left, right, sign)
        ):
            return _UFUNCS[sign](compute(left, values), compute(right, values))
        case ex.Pi():
            return np.pi
        case ex.Negative():
            return -compute(tree.operand, values)
        case ex.Call():
            function = ELEMENTARY.get(tree.function) or RELATIONS[tree.function]
            return function(*(compute(argument, values) for argument in tree.arguments))
        case ex.InUnit():
            return tree.unit.from_si(compute(tree.operand, values))
        case ex.WithUnit():
            return tree.unit.to_si(compute(tree.operand, values))
        case ex.Conditional():
            return np.where(*(compute(child, values) for child in tree.children()))
        case ex.Lookup():
            stretch = {axis: compute(by, values) for axis, by in tree.chart.stretch.items()}
            arguments = [compute(argument, values) for argument in tree.arguments]
            return getattr(tree.chart, tree.mode)(tree.curve, *arguments, stretch)
        case ex.Procedure():
            return tree.routine.value(tree.arguments, values)
        case ex.Unknown():
            return values[tree.name]
        case ex.Named():
            return compute(tree.operand, values)
        case ex.Imaginary():
            return 1j
    raise TypeError(f"{type(tree).__name__} has no value")


def imbalance_of(equation: ex.Expression, values: Mapping[str, Any]) -> Any:
    """An equation's left side less its right."""
    left, right = equation.children()
    return compute(left, values) - compute(right, values)


def round_figures(values: Array, figures: int) -> Array:
    """Round to significant figures, to the floats that those decimals would be read as.

    >>> round_figures(np.array([0.0123456, -98765.0, 0.0]), 3).tolist()
    [0.0123, -98800.0, 0.0]
    """
    with np.errstate(all="ignore"):
        places = figures - 1 - np.floor(np.log10(np.abs(values)))
        places = np.where(np.isfinite(places), places, 0)
        scale = 10.0 ** np.abs(places)
        rounded: Array = np.where(
            places >= 0, np.rint(values * scale) / scale, np.rint(values / scale) * scale
        )
    return rounded


def half_third_figure(values: Array) -> Array:
    """The most that rounding to three significant figures can move each value.

    >>> half_third_figure(np.array([123.4, -98765.0])).tolist()
    [0.5, 50.0]
    """
    return np.asarray(0.5 * 10.0 ** (np.floor(np.log10(np.abs(values))) - 2))
