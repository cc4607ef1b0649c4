"""IEC 60534 sizing against the `fluids` package, on both sides of choking."""

import fluids
import pytest
from scipy.constants import R, atm, zero_Celsius

from problemgen import solver

KV = 3600 * 1e5**0.5
WATER = 999.1


@pytest.mark.parametrize("fl", [0.6, 0.9])
@pytest.mark.parametrize("p2", [650e3, 470e3, 440e3, 220e3, 100e3])
def test_a_liquid_valve(fl, p2):
    p1, vapour, critical, density = 680e3, 70.1e3, 22.12e6, 965.4
    expected = fluids.size_control_valve_l(
        density, vapour, critical, 3e-4, p1, p2, 0.1, FL=fl, full_output=True
    )
    choked = solver.choked_drop(fl, p1, solver.liquid_critical_ratio(vapour, critical), vapour)
    found = solver.liquid_valve_coefficient(0.1, p1 - p2, choked, density / WATER)
    assert (p1 - p2 >= choked) == expected["choked"]
    assert found * KV == pytest.approx(expected["Kv"], rel=1e-5)


@pytest.mark.parametrize(("molar_mass", "k"), [(44.01, 1.3), (28.96, 1.4), (16.04, 1.31)])
@pytest.mark.parametrize("p2", [650e3, 400e3, 290e3, 100e3])
def test_a_gas_valve(molar_mass, k, p2):
    p1, temperature, xt, normal_flow, r = 680e3, 433, 0.6, 1.05, 1000 * R / molar_mass
    expected = fluids.size_control_valve_g(
        temperature, molar_mass, 1.5e-5, k, 1, p1, p2, normal_flow, xT=xt, full_output=True
    )
    x = solver.drop_ratio(p1, p2)
    choked = solver.choked_drop_ratio(solver.specific_heat_factor(k), xt)
    y = solver.expansion_factor(x, choked)
    mass_flow = normal_flow * solver.gas_density(atm, r, zero_Celsius)
    density = solver.gas_density(p1, r, temperature)
    found = solver.gas_valve_coefficient(mass_flow, y, x, choked, p1, density, WATER)
    assert (x >= choked) == expected["choked"]
    assert y == pytest.approx(expected["Y"])
    # The standard rounds its constant to 24.6.
    assert found * KV == pytest.approx(expected["Kv"], rel=2e-3)
