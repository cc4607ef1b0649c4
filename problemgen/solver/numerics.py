"""Roots and interpolation. scipy is imported late, since it takes longer than most commands."""

from collections.abc import Callable, Sequence

import numpy as np

from problemgen.solver.marks import Values


def bracketed_root(
    function: Callable[..., Values], low: Values, high: Values, *arguments: Values
) -> Values:
    """The x between `low` and `high` at which `function(x, *arguments)` is zero, elementwise.

    NaN where the function does not pass through zero there.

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

    It equals scipy's, whose import alone would be a large part of issuing a class's sheets.

    >>> float(monotone_curve([0, 1, 2], [0, 10, 20], 0.5))
    5.0
    """
    knots, values = np.array(x_points, dtype=float), np.array(y_points, dtype=float)
    widths = np.diff(knots)
    chords = np.diff(values) / widths
    slopes = _monotone_slopes(widths, chords)
    piece = np.clip(np.searchsorted(knots, x, side="right") - 1, 0, len(widths) - 1)
    t = (x - knots[piece]) / widths[piece]
    chord, start, end = chords[piece], slopes[piece], slopes[piece + 1]
    rise = t * (chord + (1 - t) * ((start - chord) * (1 - t) - (end - chord) * t))
    return np.where((t >= 0) & (t <= 1), values[piece] + widths[piece] * rise, np.nan)


def _monotone_slopes(widths: Values, chords: Values) -> Values:
    """Fritsch and Butland's slope at each point: a weighted harmonic mean, or 0 at a turn."""
    if len(chords) == 1:
        return np.repeat(chords, 2)
    before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    with np.errstate(all="ignore"):
        mean = (before + after) / (before / chords[:-1] + after / chords[1:])
    inner = np.where(chords[:-1] * chords[1:] > 0, mean, 0)
    return np.array([_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])])


def _end_slope(widths: Values, chords: Values) -> Values:
    """That of the parabola through the three end points, held back from overshooting."""
    slope = chords[0] + (chords[0] - chords[1]) * widths[0] / (widths[0] + widths[1])
    return np.clip(slope, min(0, 3 * chords[0]), max(0, 3 * chords[0]))
