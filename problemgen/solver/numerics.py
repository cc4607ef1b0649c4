"""Roots and interpolation. scipy is imported late, since it takes longer than most commands."""

from collections.abc import Callable, Sequence

import numpy as np

from problemgen.solver.marks import Values


def bracketed_root(
    function: Callable[..., Values], low: Values, high: Values, *arguments: Values
) -> Values:
    """The x between `low` and `high` at which `function(x, *arguments)` is zero, elementwise.

    It has the unit of `low` and `high`. The function must be continuous and differ in sign at
    the two ends; otherwise the result is NaN. Of several roots, any one may be found.

    >>> round(float(bracketed_root(lambda x, a: x**3 - a, 0, 5, 27.0)), 9)
    3.0
    """
    from scipy.optimize.elementwise import find_root

    with np.errstate(all="ignore"):
        found = find_root(function, (low, high), args=arguments)
        # A pole changes sign too, but there the function grows as the bracket closes in.
        ends = np.maximum(np.abs(function(low, *arguments)), np.abs(function(high, *arguments)))
        return np.where(found.success & (np.abs(found.f_x) <= 1e-6 * ends), found.x, np.nan)


def monotone_curve(x_points: Sequence[float], y_points: Sequence[float], x: Values) -> Values:
    """The smooth curve through the points that never overshoots them (PCHIP); NaN beyond them.

    Each piece is a cubic, and the result has the unit of `y_points`. It needs two points or more,
    with `x_points` rising.

    >>> float(monotone_curve([0, 1, 2], [0, 10, 20], 0.5))
    5.0
    """
    from scipy.interpolate import PchipInterpolator

    return PchipInterpolator(x_points, y_points, extrapolate=False)(x)
