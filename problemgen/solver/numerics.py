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

    Each array has a column for each separate system, and a row for each unknown or equation.
    `sizes` are any values that are typical of the unknowns.

    >>> linear_root(lambda x: np.array([x[0] + x[1] - 5, x[0] - 3]), np.ones((2, 1))).tolist()
    [[3.0], [2.0]]
    """
    with np.errstate(all="ignore"):
        x = _newton_step(function, 0 * sizes, sizes)
        # The second step removes the rounding error of sizes that were far off.
        x = x + _newton_step(function, x, np.maximum(np.abs(x), sizes))
        return np.where(np.abs(x) < 1e-12 * sizes, 0.0, x)


def root_in_box(
    function: Callable[..., Values], low: Values, high: Values, known: Values
) -> Values:
    """Where the n values of `function(x, known)` are all zero, with each unknown between its ends.

    Each array has a column for each separate system, and a row for each unknown or known value.
    Newton's method is run from several points, on all systems at once, which scipy cannot do. The
    result is NaN where it finds no root, or more than one.

    >>> circle = lambda x, r: np.array([x[0] ** 2 + x[1] ** 2 - r[0] ** 2, x[0] - x[1] - 1])
    >>> root_in_box(circle, np.zeros((2, 1)), np.full((2, 1), 9), np.array([[5]])).round(9).tolist()
    [[4.0], [3.0]]
    """
    count, systems = low.shape
    shares = np.array([np.resize(start, count) for start in _STARTS]).T.repeat(systems, axis=1)
    lows, highs, knowns = (np.tile(each, len(_STARTS)) for each in (low, high, known))
    with np.errstate(all="ignore"):
        roots = _newton(function, lows + (highs - lows) * shares, lows, highs, knowns)
        roots = roots.reshape(count, len(_STARTS), systems)
        least, most = np.fmin.reduce(roots, axis=1), np.fmax.reduce(roots, axis=1)
        is_one = most - least <= 1e-5 * np.abs(most) + 1e-12 * (high - low)
    return np.where(is_one.all(axis=0), most, np.nan)


def _newton(
    function: Callable[..., Values], x: Values, low: Values, high: Values, known: Values
) -> Values:
    """Each column is dropped as soon as it has settled, or is stuck against the box."""
    roots, columns = np.full(x.shape, np.nan), np.arange(x.shape[1])
    for attempt in range(_MOST_NEWTON_STEPS):
        # The floor keeps the probe of an unknown that is zero from being lost in rounding.
        scale = np.abs(x) + 1e-5 * (high - low)
        step = _newton_step(lambda trial, known=known: function(trial, known), x, 1e-7 * scale)
        # Shorter steps end the cycles that a square root can cause, and none leaves the box.
        aim = x + step * (1 if attempt < 12 else 0.6)
        moved = np.clip(aim, low + 0.02 * (x - low), high - 0.02 * (high - x))
        settled = (np.abs(step) <= 1e-8 * scale).all(axis=0)
        roots[:, columns[settled]] = (x + step)[:, settled]
        going = ~settled & (np.abs(moved - x) > 1e-9 * scale).any(axis=0)
        if not going.any():
            break
        x, low, high, known, columns = (a[..., going] for a in (moved, low, high, known, columns))
    return roots


def _newton_step(function: Callable[..., Values], x: Values, probes: Values) -> Values:
    """In units of the `probes`, and with each equation scaled, so that units do not matter."""
    identity, here = np.eye(len(x)), function(x)
    slopes = np.array([function(x + nudge[:, None] * probes) - here for nudge in identity])
    by_equation = np.abs(slopes).max(axis=0)
    slopes /= by_equation
    by_unknown = np.abs(slopes).max(axis=1)
    matrices = (slopes / by_unknown[:, None]).T
    is_regular = np.abs(np.linalg.det(matrices)) > 1e-11
    matrices[~is_regular] = identity
    steps = np.linalg.solve(matrices, (-here / by_equation).T[..., None])[..., 0].T
    return np.where(is_regular, steps / by_unknown * probes, np.nan)


def monotone_curve(x_points: Sequence[float], y_points: Sequence[float], x: Values) -> Values:
    """The smooth curve through the points that never overshoots them (PCHIP); NaN beyond them.

    Each piece is a cubic, and the result has the unit of `y_points`. It needs two points or more,
    with `x_points` rising.

    >>> float(monotone_curve([0, 1, 2], [0, 10, 20], 0.5))
    5.0
    """
    from scipy.interpolate import PchipInterpolator

    return PchipInterpolator(x_points, y_points, extrapolate=False)(x)
