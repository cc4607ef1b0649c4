import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from problemgen.solver.numerics import monotone_curve


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_the_monotone_curve_is_scipys(count):
    rng = np.random.default_rng(count)
    for _ in range(50):
        x, y = np.cumsum(rng.uniform(0.1, 3, count)), rng.integers(-4, 5, count)
        at = np.union1d(np.linspace(x[0] - 1, x[-1] + 1, 60), x)
        expected = PchipInterpolator(x, y, extrapolate=False)(at)
        assert monotone_curve(x, y, at) == pytest.approx(expected, abs=1e-12, nan_ok=True)
