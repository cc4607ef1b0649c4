"""Three-phase power against the waveforms themselves."""

import numpy as np
import pytest

from problemgen import solver


@pytest.mark.parametrize("lag", [0, 0.3, 0.6, 1.2])
def test_the_powers_are_means_over_a_cycle_of_three_phases(lag):
    phases = np.linspace(0, 2 * np.pi, 360, endpoint=False) + np.c_[[0, 2, 4]] * np.pi / 3
    volts, amperes = 325 * np.sin(phases), 70 * np.sin(phases - lag)
    voltage, current = np.std(volts[0] - volts[1]), np.std(amperes[0])
    power = np.mean(np.sum(volts * amperes, axis=0))
    reactive = np.mean(np.sum(np.roll(volts, 90, axis=1) * amperes, axis=0))
    apparent = solver.three_phase_apparent_power(voltage, current)
    assert apparent == pytest.approx(np.hypot(power, reactive))
    assert solver.three_phase_power_factor(power, voltage, current) == pytest.approx(np.cos(lag))
    assert solver.three_phase_current(power, voltage, np.cos(lag)) == pytest.approx(current)
    assert solver.reactive_power(power, np.cos(lag)) == pytest.approx(reactive, abs=1e-6)
