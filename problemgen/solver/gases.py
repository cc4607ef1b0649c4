"""Ideal gases. Pressures and temperatures are absolute; `r` is in J/(kg K)."""

import numpy as np

from problemgen.solver.marks import Values


def gas_density(pressure: Values, r: Values, temperature: Values) -> Values:
    """Density in kg/m^3.

    >>> round(gas_density(101_325, 287, 288.15), 3)
    1.225
    """
    return pressure / (r * temperature)


def isentropic_power(inlet_work: Values, p1: Values, p2: Values, k: Values) -> Values:
    """The least power in W to compress without cooling. `inlet_work` is p1 Q1, or mdot R T1.

    >>> round(isentropic_power(518 * 300.15, 100e3, 165e3, 1.31), -1)
    82660.0
    """
    return k / (k - 1) * inlet_work * ((p2 / p1) ** ((k - 1) / k) - 1)


def isothermal_power(inlet_work: Values, p1: Values, p2: Values) -> Values:
    """The least power in W to compress at one temperature. `inlet_work` is p1 Q1, or mdot R T1.

    >>> round(isothermal_power(2 * 287 * 288.15, 100e3, 600e3))
    296354
    """
    return inlet_work * np.log(p2 / p1)


def isothermal_mass_flux(
    p1: Values,
    p2: Values,
    r: Values,
    temperature: Values,
    f: Values,
    length: Values,
    diameter: Values,
) -> Values:
    """Mass flux in kg/(m^2 s) in a level line below choking, with the kinetic term kept.

    `f` is Darcy's factor, four times Fanning's.

    >>> round(float(isothermal_mass_flux(1e6, 440_005, 296.93, 303, 0.02, 80e3, 0.25)), 2)
    37.42
    """
    resistance = f * length / diameter + 2 * np.log(p1 / p2)
    return np.sqrt((p1**2 - p2**2) / (r * temperature * resistance))
