"""Roots and interpolation. scipy is imported late, since it takes longer than most commands."""

from collections.abc import Callable, Sequence

import numpy as np

from problemgen.solver.marks import Values

_MOST_NEWTON_STEPS = 60
# Shares of the way across a box, repeated over its unknowns.
_STARTS = ([0.47, 0.53], [0.1, 0.13], [0.9, 0.87], [0.15, 0.85], [0.85, 0.15])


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


def linear_root(function: Callable[[Values], Values], sizes: Values) -> Values:
    """Where n linear functions of n unknowns are all zero; NaN unless that is one point.

    The first axis of `sizes`, of the argument and of the result is the unknowns', and that of
    `function`'s value is the equations'. Further axes are separate systems. `sizes` are any
    values that are typical of the unknowns.

    >>> linear_root(lambda x: np.array([x[0] + x[1] - 5, x[0] - x[1] - 1]), np.ones(2)).tolist()
    [3.0, 2.0]
    """
    with np.errstate(all="ignore"):
        x = _newton_step(function, 0 * sizes, sizes)
        # The second step removes the rounding error of sizes that were far off.
        x = x + _newton_step(function, x, np.maximum(np.abs(x), sizes))
        return np.where(np.abs(x) < 1e-12 * sizes, 0.0, x)


def root_in_box(function: Callable[[Values], Values], low: Values, high: Values) -> Values:
    """Where n functions of n unknowns are all zero, with each unknown between its two ends.

    Axes are as for `linear_root`. Newton's method is run from several points, on all systems at
    once, which scipy cannot do. The result is NaN where it finds no root, or more than one.

    >>> circle = lambda x: np.array([x[0] ** 2 + x[1] ** 2 - 25, x[0] - x[1] - 1])
    >>> root_in_box(circle, np.zeros(2), np.full(2, 9.0)).round(9).tolist()
    [4.0, 3.0]
    """
    count = len(low)
    low, high = low[:, None], high[:, None]
    shares = np.array([np.resize(start, count) for start in _STARTS]).T
    x = low + (high - low) * shares.reshape(shares.shape + (1,) * (low.ndim - 2))
    with np.errstate(all="ignore"):
        for attempt in range(_MOST_NEWTON_STEPS):
            scale = np.abs(x) + 1e-9 * (high - low)
            step = _newton_step(function, x, 1e-7 * scale)
            if not (np.abs(step) > 1e-11 * scale).any():
                break
            # Shorter steps end the cycles that a square root can cause, and none leaves the box.
            moved = x + step * (1 if attempt < 12 else 0.6)
            x = np.clip(moved, low + 0.02 * (x - low), high - 0.02 * (high - x))
        roots = np.where((np.abs(step) <= 1e-7 * scale).all(axis=0), x, np.nan)
        least, most = np.fmin.reduce(roots, axis=1), np.fmax.reduce(roots, axis=1)
        is_one = most - least <= 1e-5 * np.abs(most) + 1e-12 * (high - low)[:, 0]
        return np.where(is_one.all(axis=0), most, np.nan)


def _newton_step(function: Callable[[Values], Values], x: Values, probes: Values) -> Values:
    """In units of the `probes`, and with each equation scaled, so that units do not matter."""
    count = len(x)
    here = function(x)
    nudges = np.eye(count).reshape((count, count) + (1,) * (x.ndim - 1)) * probes
    slopes = np.moveaxis(np.stack([function(x + each) - here for each in nudges], -1), 0, -2)
    largest = np.abs(slopes).max(axis=-1, keepdims=True)
    slopes = np.nan_to_num(slopes / largest)
    columns = np.abs(slopes).max(axis=-2, keepdims=True)
    slopes = np.nan_to_num(slopes / columns)
    is_regular = (np.abs(np.linalg.det(slopes)) > 1e-11)[..., None, None]
    wanted = -np.moveaxis(here, 0, -1)[..., None] / largest
    steps = np.linalg.solve(np.where(is_regular, slopes, np.eye(count)), wanted)
    return (
        np.moveaxis(np.where(is_regular, steps, np.nan)[..., 0] / columns[..., 0, :], -1, 0)
        * probes
    )


def monotone_curve(x_points: Sequence[float], y_points: Sequence[float], x: Values) -> Values:
    """The smooth curve through the points that never overshoots them (PCHIP); NaN beyond them.

    Each piece is a cubic, and the result has the unit of `y_points`. It needs two points or more,
    with `x_points` rising.

    >>> float(monotone_curve([0, 1, 2], [0, 10, 20], 0.5))
    5.0
    """
    from scipy.interpolate import PchipInterpolator

    return PchipInterpolator(x_points, y_points, extrapolate=False)(x)
