"""Pumps, fans, propellers and turbines. A rotational speed `n` is in rev/s.

Similar machines have one shape, and share their coefficients as long as viscosity, cavitation
and compressibility matter little.
"""

import numpy as np

from problemgen.solver.marks import Values


def flow_coefficient(flow: Values, n: Values, diameter: Values) -> Values:
    """A machine's flow coefficient.

        CQ = Q / (n D^3)

    A pure number, from m^3/s, rev/s and m. Needs n > 0 and D > 0.

    >>> flow_coefficient(1, 20, 0.5)
    0.4
    """
    return flow / (n * diameter**3)


def head_coefficient(head: Values, n: Values, diameter: Values, g: Values) -> Values:
    """A machine's head coefficient.

        CH = g H / (n^2 D^2)

    A pure number, from m, rev/s, m and m/s^2. Needs n > 0 and D > 0.

    >>> head_coefficient(15, 20, 0.5, g=10)
    1.5
    """
    return g * head / (n**2 * diameter**2)


def advance_ratio(velocity: Values, n: Values, diameter: Values) -> Values:
    """The distance that a propeller advances in one turn, in diameters.

        J = V / (n D)

    A pure number, from m/s, rev/s and m. Needs n > 0 and D > 0.

    >>> advance_ratio(12, 20, 2)
    0.3
    """
    return velocity / (n * diameter)


def machine_flow(cq: Values, n: Values, diameter: Values) -> Values:
    """A machine's flow, from its coefficient.

        Q = CQ n D^3

    In m^3/s, from rev/s and m. Holds between similar machines.

    >>> machine_flow(0.4, 20, 0.5)
    1.0
    """
    return cq * n * diameter**3


def machine_head(ch: Values, n: Values, diameter: Values, g: Values) -> Values:
    """A machine's head, from its coefficient.

        H = CH n^2 D^2 / g

    In m, from rev/s, m and m/s^2. Holds between similar machines at one CQ.

    >>> machine_head(1.5, 20, 0.5, g=10)
    15.0
    """
    return ch * n**2 * diameter**2 / g


def machine_power(cp: Values, density: Values, n: Values, diameter: Values) -> Values:
    """A machine's shaft power, from its coefficient.

        P = CP rho n^3 D^5

    In W, from kg/m^3, rev/s and m. Holds between similar machines at one CQ or J.

    >>> machine_power(0.5, 1000, 20, 0.5)
    125000.0
    """
    return cp * density * n**3 * diameter**5


def machine_thrust(ct: Values, density: Values, n: Values, diameter: Values) -> Values:
    """A propeller's thrust, from its coefficient.

        F = CT rho n^2 D^4

    In N, from kg/m^3, rev/s and m. Holds between similar propellers at one J, with subsonic
    tips.

    >>> machine_thrust(0.025, 1, 20, 2)
    160.0
    """
    return ct * density * n**2 * diameter**4


def machine_diameter(flow: Values, cq: Values, n: Values) -> Values:
    """The diameter that delivers a flow at a flow coefficient.

        D = (Q / (CQ n))^(1/3)

    In m, from m^3/s and rev/s. Needs all three to be positive.

    >>> round(machine_diameter(1, 0.4, 20), 9)
    0.5
    """
    return (flow / (cq * n)) ** (1 / 3)


def specific_speed(n: Values, flow: Values, head: Values, g: Values) -> Values:
    """The dimensionless specific speed, which tells what type of pump suits a duty.

        ns = n sqrt(Q) / (g H)^(3/4)

    From rev/s, m^3/s, m and m/s^2; with rad/s it would be 2 pi times as large. Meant for one
    stage at its best efficiency, with Q >= 0 and H > 0.

    >>> round(float(specific_speed(25, 0.3, 9, g=9.81)), 4)
    0.4754
    """
    return n * np.sqrt(flow) / (g * head) ** 0.75


def hydraulic_power(density: Values, g: Values, flow: Values, head: Values) -> Values:
    """The power that a flow gains or gives up over a head.

        P = rho g Q H

    In W, from kg/m^3, m/s^2, m^3/s and m. Holds at constant density.

    >>> hydraulic_power(1000, 10, 0.5, 20)
    100000.0
    """
    return density * g * flow * head


def curve_crossing(shutoff: Values, droop: Values, static: Values, system: Values) -> Values:
    """The flow at which a pump's `shutoff - droop Q^2` meets a system's `static + system Q^2`.

        Q = sqrt((shutoff - static) / (droop + system))

    In m^3/s, from heads in m and constants in s^2/m^5. NaN where the static head is above the
    shut-off head.

    >>> float(curve_crossing(150, 25, 50, 375))
    0.5
    """
    return np.sqrt((shutoff - static) / (droop + system))


def betz_power(density: Values, area: Values, velocity: Values) -> Values:
    """The most power that a rotor can take from the wind.

        P = (16 / 27) rho A V^3 / 2

    In W, from kg/m^3, m^2 and m/s. Holds for a rotor with no duct, in a steady, uniform wind.

    >>> round(betz_power(1.2, 27, 10))
    9600
    """
    return 16 / 27 * (density * area * velocity**3 / 2)
