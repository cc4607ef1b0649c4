import numpy as np
import pytest

from problemgen.solver.numerics import monotone_curve, root_in_box


def test_the_monotone_curve_has_fritsch_and_butlands_slopes_and_ends_with_its_points():
    # Chords of 1 and 3 give slopes of 0, 1.5 and 4; Hermite's cubic then gives these midpoints.
    found = monotone_curve([0, 1, 2], [0, 1, 4], np.array([-0.1, 0.5, 1, 1.5, 2.1]))
    assert found == pytest.approx([np.nan, 0.3125, 1, 2.1875, np.nan], nan_ok=True)


def test_the_monotone_curve_never_overshoots_a_step():
    found = monotone_curve([0, 1, 2, 3], [0, 0, 1, 1], np.linspace(0, 3, 61))
    assert (found.min(), found.max()) == pytest.approx((0, 1))
    assert (np.diff(found) >= -1e-12).all()


def test_a_root_in_a_box_may_have_an_unknown_that_is_zero():
    def junction(x, z):
        head, inflow, side = x
        return np.array(
            [
                z[0] - head - 310 * inflow**2,
                head - z[1] - 2000 * side * np.abs(side),
                head - 690 * (inflow - side) ** 2,
            ]
        )

    # The middle reservoir is level with the head at the junction, so its pipe carries nothing.
    top = np.arange(20.0, 60)
    low, high = (np.tile(np.c_[ends], len(top)) for ends in ([0, 0, -0.2], [60, 0.4, 0.3]))
    roots = root_in_box(junction, low, high, np.array([top, 0.69 * top]))
    assert roots == pytest.approx(np.array([0.69 * top, np.sqrt(top / 1000), 0 * top]), abs=1e-8)
