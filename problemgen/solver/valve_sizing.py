"""Sizing a control valve as in IEC 60534-2-1: turbulent flow, and no reducers at the valve.

Pressures are absolute. Kv and Cv are one coefficient in two units, m^3/h/bar^0.5 and gpm/psi^0.5,
so the standard's constants N are only conversions, and none appears here. In SI, the coefficient
is in m^3/s/Pa^0.5: multiply it by 3600 sqrt(1e5) for Kv, and Kv by 1.156 for Cv.
"""

import numpy as np

from problemgen.solver.marks import Values


def liquid_critical_ratio(vapour_pressure: Values, critical_pressure: Values) -> Values:
    """FF: the pressure in a choked valve's throat, over the liquid's vapour pressure.

        FF = 0.96 - 0.28 sqrt(pv / pc)

    A pure number, from Pa. Holds for a pure liquid, with 0 <= pv <= pc.

    >>> round(float(liquid_critical_ratio(70.1e3, 22.12e6)), 3)
    0.944
    """
    return 0.96 - 0.28 * np.sqrt(vapour_pressure / critical_pressure)


def choked_drop(fl: Values, p1: Values, ff: Values, vapour_pressure: Values) -> Values:
    """The pressure drop beyond which a valve passes no more liquid.

        dp_choked = FL^2 (p1 - FF pv)

    In Pa, from Pa. `fl` is the valve's pressure recovery factor, from about 0.5 to 1. Holds for
    p1 > pv.

    >>> round(choked_drop(0.6, 680e3, 0.944, 70.1e3))
    220977
    """
    return fl**2 * (p1 - ff * vapour_pressure)


def liquid_valve_coefficient(flow: Values, drop: Values, choked: Values, gs: Values) -> Values:
    """The coefficient that passes a flow of liquid, choked or not.

        C = Q sqrt(gs / min(dp, dp_choked))

    In m^3/s/Pa^0.5, from m^3/s and Pa. `choked` is `choked_drop`, and `gs` is the density over
    that of water at 15 °C. Holds for dp > 0.

    >>> round(float(liquid_valve_coefficient(0.1, 460e3, 221e3, 0.966)) * 3600 * 1e5**0.5)
    238
    """
    return flow * np.sqrt(gs / np.minimum(drop, choked))


def drop_ratio(p1: Values, p2: Values) -> Values:
    """x: the share of a gas's inlet pressure that a valve takes.

        x = (p1 - p2) / p1

    A pure number, from Pa. Holds for p1 >= p2 > 0.

    >>> drop_ratio(800e3, 600e3)
    0.25
    """
    return (p1 - p2) / p1


def specific_heat_factor(k: Values) -> Values:
    """F_gamma: a gas's ratio of specific heats over that of air, with which valves are tested.

        F_gamma = k / 1.4

    Both are pure numbers. Holds for k from about 1.08 to 1.65.

    >>> round(specific_heat_factor(1.3), 3)
    0.929
    """
    return k / 1.4


def choked_drop_ratio(f_gamma: Values, xt: Values) -> Values:
    """The `drop_ratio` beyond which a valve passes no more gas.

        x_choked = F_gamma xT

    All are pure numbers. `xt` is the ratio at which the valve chokes on air, up to about 0.84.

    >>> round(choked_drop_ratio(0.929, 0.6), 3)
    0.557
    """
    return f_gamma * xt


def expansion_factor(x: Values, choked: Values) -> Values:
    """Y: the allowance for a gas's expansion in a valve, from 1 at no drop to 2/3 when choked.

        Y = 1 - min(x, x_choked) / (3 x_choked)

    All are pure numbers. `choked` is `choked_drop_ratio`. Holds for x from 0 to 1.

    >>> round(float(expansion_factor(0.3, 0.5)), 3)
    0.8
    """
    return 1 - np.minimum(x, choked) / (3 * choked)


def gas_valve_coefficient(
    mass_flow: Values,
    y: Values,
    x: Values,
    choked: Values,
    p1: Values,
    density: Values,
    water_density: Values,
) -> Values:
    """The coefficient that passes a flow of gas or vapour, choked or not.

        C = mdot / (Y sqrt(min(x, x_choked) p1 rho1 rho_water))

    In m^3/s/Pa^0.5, from kg/s, Pa and kg/m^3. `density` is the gas's at the inlet, and
    `water_density` is 999.1 kg/m^3, at 15 °C, by which the coefficient is defined. Holds for x
    > 0, where nothing condenses.

    >>> c = gas_valve_coefficient(2, 0.8, 0.3, 0.5, 680e3, 8, 999.1)
    >>> round(float(c) * 3600 * 1e5**0.5, 1)
    70.5
    """
    return mass_flow / (y * np.sqrt(np.minimum(x, choked) * p1 * density * water_density))
