"""The force on a bend against the load on its wall, summed along its length."""

import numpy as np
import pytest

from problemgen import solver


@pytest.mark.parametrize("degrees", [0, 30, 90, 135, 180, -60])
def test_a_reducing_bend_without_loss(degrees):
    angle, density, flow = np.radians(degrees), 1000, 0.2
    heading, area = np.linspace(0, angle, 2001), np.linspace(0.07, 0.03, 2001)
    velocity = flow / area
    pressure = 150e3 + density * (velocity[0] ** 2 - velocity**2) / 2
    along = np.exp(1j * heading)
    # The pressure pushes on the wall where it narrows, and the flow swings outwards where it turns.
    narrowing = np.trapezoid(-pressure * along, area)
    turning = np.trapezoid(-1j * along * (pressure + density * velocity**2) * area, heading)
    inlet, outlet = solver.section_force(pressure, area, density * flow, velocity)[[0, -1]]
    found = complex(solver.bend_force_x(inlet, outlet, angle), solver.bend_force_y(outlet, angle))
    assert found == pytest.approx(narrowing + turning, rel=1e-5)
