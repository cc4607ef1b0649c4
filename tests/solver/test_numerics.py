import numpy as np
import pytest

from problemgen.solver.numerics import monotone_curve


def test_the_monotone_curve_has_fritsch_and_butlands_slopes_and_ends_with_its_points():
    # Chords of 1 and 3 give slopes of 0, 1.5 and 4; Hermite's cubic then gives these midpoints.
    found = monotone_curve([0, 1, 2], [0, 1, 4], np.array([-0.1, 0.5, 1, 1.5, 2.1]))
    assert found == pytest.approx([np.nan, 0.3125, 1, 2.1875, np.nan], nan_ok=True)


def test_the_monotone_curve_never_overshoots_a_step():
    found = monotone_curve([0, 1, 2, 3], [0, 0, 1, 1], np.linspace(0, 3, 61))
    assert (found.min(), found.max()) == pytest.approx((0, 1))
    assert (np.diff(found) >= -1e-12).all()
