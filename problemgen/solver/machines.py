"""Pumps, fans, propellers and turbines. A rotational speed `n` is in rev/s."""

import numpy as np

from problemgen.solver.marks import Values


def flow_coefficient(flow: Values, n: Values, diameter: Values) -> Values:
    """CQ = Q / (n D^3).

    >>> flow_coefficient(1, 20, 0.5)
    0.4
    """
    return flow / (n * diameter**3)


def head_coefficient(head: Values, n: Values, diameter: Values, g: Values) -> Values:
    """CH = g H / (n D)^2.

    >>> head_coefficient(15, 20, 0.5, g=10)
    1.5
    """
    return g * head / (n**2 * diameter**2)


def advance_ratio(velocity: Values, n: Values, diameter: Values) -> Values:
    """J = V / (n D).

    >>> advance_ratio(12, 20, 2)
    0.3
    """
    return velocity / (n * diameter)


def machine_flow(cq: Values, n: Values, diameter: Values) -> Values:
    """Flow in m^3/s from its coefficient.

    >>> machine_flow(0.4, 20, 0.5)
    1.0
    """
    return cq * n * diameter**3


def machine_head(ch: Values, n: Values, diameter: Values, g: Values) -> Values:
    """Head in m from its coefficient.

    >>> machine_head(1.5, 20, 0.5, g=10)
    15.0
    """
    return ch * n**2 * diameter**2 / g


def machine_power(cp: Values, density: Values, n: Values, diameter: Values) -> Values:
    """Shaft power in W from CP = P / (rho n^3 D^5).

    >>> machine_power(0.5, 1000, 20, 0.5)
    125000.0
    """
    return cp * density * n**3 * diameter**5


def machine_thrust(ct: Values, density: Values, n: Values, diameter: Values) -> Values:
    """Thrust in N from CT = F / (rho n^2 D^4).

    >>> machine_thrust(0.025, 1, 20, 2)
    160.0
    """
    return ct * density * n**2 * diameter**4


def machine_diameter(flow: Values, cq: Values, n: Values) -> Values:
    """The diameter in m that delivers a flow at a flow coefficient.

    >>> round(machine_diameter(1, 0.4, 20), 9)
    0.5
    """
    return (flow / (cq * n)) ** (1 / 3)


def specific_speed(n: Values, flow: Values, head: Values, g: Values) -> Values:
    """The dimensionless specific speed, with `n` in rev/s.

    >>> round(float(specific_speed(25, 0.3, 9, g=9.81)), 4)
    0.4754
    """
    return n * np.sqrt(flow) / (g * head) ** 0.75


def hydraulic_power(density: Values, g: Values, flow: Values, head: Values) -> Values:
    """The power in W that a flow gains or gives up over a head.

    >>> hydraulic_power(1000, 10, 0.5, 20)
    100000.0
    """
    return density * g * flow * head


def curve_crossing(shutoff: Values, droop: Values, static: Values, system: Values) -> Values:
    """The flow at which a pump's `shutoff - droop Q^2` meets a system's `static + system Q^2`.

    >>> float(curve_crossing(150, 25, 50, 375))
    0.5
    """
    return np.sqrt((shutoff - static) / (droop + system))


def betz_power(density: Values, area: Values, velocity: Values) -> Values:
    """The most power in W that a rotor can take from the wind: 16/27 of what crosses its area.

    >>> round(betz_power(1.2, 27, 10))
    9600
    """
    return 16 / 27 * (density * area * velocity**3 / 2)
