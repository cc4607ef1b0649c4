"""The solver core against an independent library."""

import fluids
import numpy as np
import pytest
from fluids.compressible import isentropic_work_compression, isothermal_work_compression
from scipy.constants import R, g

from problemgen import solver

approx = pytest.approx


def test_colebrook_over_the_whole_moody_chart():
    re, roughness = map(
        np.ravel, np.meshgrid(np.geomspace(4e3, 1e8, 15), [0, *np.geomspace(1e-6, 0.05, 12)])
    )
    expected = np.array(
        [
            fluids.friction.Colebrook(*pair)
            for pair in zip(re.tolist(), roughness.tolist(), strict=True)
        ]
    )
    assert solver.colebrook(re, roughness) == approx(expected, rel=1e-10)
    assert solver.colebrook_roughness(expected, re) == approx(roughness, abs=1e-10)


def test_pipe_losses():
    k = fluids.K_from_f(fd=0.02, L=120, D=0.15)
    assert solver.darcy_loss(0.02, 120, 0.15, 2.2, g) == approx(fluids.head_from_K(k, 2.2))
    assert solver.pipe_loss(0.02, 120, 0.15, 3, 2.2, g) == approx(fluids.head_from_K(k + 3, 2.2))
    assert solver.reynolds(2.2, 0.15, 1e-6) == approx(fluids.Reynolds(V=2.2, D=0.15, nu=1e-6))


def test_isothermal_gas_flow():
    r, temperature, diameter = 296.9, 303, 0.25
    flux = solver.isothermal_mass_flux(1e6, 4.4e5, r, temperature, 0.02, 8e3, diameter)
    density = solver.gas_density(1e6, r, temperature)
    expected = fluids.isothermal_gas(density, 0.02, P1=1e6, P2=4.4e5, L=8e3, D=diameter)
    assert flux * solver.circle_area(diameter) == approx(expected)


def test_compression_work():
    adiabatic = isentropic_work_compression(T1=300, k=1.31, P1=1e5, P2=4e5, eta=1)
    assert solver.isentropic_power(R * 300, 1e5, 4e5, 1.31) == approx(adiabatic)
    assert solver.isothermal_power(R * 300, 1e5, 4e5) == approx(
        isothermal_work_compression(1e5, 4e5, 300)
    )


def test_valve_coefficient():
    gpm, psi = 6.30901964e-5, 6894.757
    kv = fluids.size_control_valve_l(
        rho=0.8 * 999.1, Psat=1e3, Pc=2e7, mu=1e-3, P1=1e6, P2=1e6 - 20 * psi, Q=300 * gpm
    )
    assert solver.valve_coefficient(300, 1, 20, 0.8) == approx(fluids.Kv_to_Cv(kv), rel=1e-3)


def test_specific_speed():
    expected = fluids.specific_speed(Q=0.3, H=9, n=1500) / 60 / g**0.75
    assert solver.specific_speed(25, 0.3, 9, g) == approx(expected)
