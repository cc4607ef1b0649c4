"""Ideal gases. Pressures and temperatures are absolute; `r` is in J/(kg K)."""

import numpy as np

from problemgen.solver.marks import Values


def gas_density(pressure: Values, r: Values, temperature: Values) -> Values:
    """The density of an ideal gas.

        rho = p / (R T)

    In kg/m^3, from Pa, J/(kg K) and K. Holds well below the critical pressure, away from
    condensation.

    >>> round(gas_density(101_325, 287, 288.15), 3)
    1.225
    """
    return pressure / (r * temperature)


def isentropic_power(inlet_work: Values, p1: Values, p2: Values, k: Values) -> Values:
    """The least power to compress an ideal gas without cooling.

        P = k / (k - 1) p1 Q1 [(p2 / p1)^((k - 1) / k) - 1]

    In W. `inlet_work` is p1 Q1, or mdot R T1, in W; the pressures are in Pa. Holds for a
    constant ratio of specific heats k > 1, and p2 >= p1 > 0.

    >>> round(isentropic_power(518 * 300.15, 100e3, 165e3, 1.31), -1)
    82660.0
    """
    return k / (k - 1) * inlet_work * ((p2 / p1) ** ((k - 1) / k) - 1)


def isothermal_power(inlet_work: Values, p1: Values, p2: Values) -> Values:
    """The least power to compress an ideal gas at one temperature.

        P = p1 Q1 ln(p2 / p1)

    In W. `inlet_work` is p1 Q1, or mdot R T1, in W; the pressures are in Pa. Holds for p2 >= p1
    > 0.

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
    """The mass flux in a level gas line at one temperature, with the kinetic term kept.

        G^2 = (p1^2 - p2^2) / (R T [f L / D + 2 ln(p1 / p2)])

    In kg/(m^2 s), from Pa, J/(kg K), K and m. `f` is Darcy's factor, four times Fanning's.
    Holds for p1 > p2 and below choking, which is at p2 = G sqrt(R T).

    >>> round(float(isothermal_mass_flux(1e6, 440_005, 296.93, 303, 0.02, 80e3, 0.25)), 2)
    37.42
    """
    resistance = f * length / diameter + 2 * np.log(p1 / p2)
    return np.sqrt((p1**2 - p2**2) / (r * temperature * resistance))
