"""Steady flow of a liquid in full round pipes."""

import numpy as np

from problemgen.solver.marks import Values, empirical, implicit


def circle_area(diameter: Values) -> Values:
    """Area in m^2.

    >>> round(circle_area(2), 4)
    3.1416
    """
    return np.pi * diameter**2 / 4


def mean_velocity(flow: Values, diameter: Values) -> Values:
    """Mean velocity in m/s of a flow in m^3/s.

    >>> round(mean_velocity(0.0785398, 0.2), 3)
    2.5
    """
    return 4 * flow / (np.pi * diameter**2)


def velocity_head(velocity: Values, g: Values) -> Values:
    """Kinetic energy per unit weight, in m.

    >>> velocity_head(4, g=10)
    0.8
    """
    return velocity**2 / (2 * g)


def pressure_head(pressure: Values, density: Values, g: Values) -> Values:
    """The height in m of the column that exerts this pressure.

    >>> pressure_head(100_000, 1000, g=10)
    10.0
    """
    return pressure / (density * g)


def reynolds(velocity: Values, diameter: Values, kinematic_viscosity: Values) -> Values:
    """Reynolds number, V D / nu.

    >>> round(reynolds(2.5, 0.2, 1e-6))
    500000
    """
    return velocity * diameter / kinematic_viscosity


def darcy_loss(f: Values, length: Values, diameter: Values, velocity: Values, g: Values) -> Values:
    """Friction head loss in m. `f` is Darcy's factor, four times Fanning's.

    >>> round(darcy_loss(0.024, 100, 0.2, 2.5, g=10), 2)
    3.75
    """
    return f * (length / diameter) * velocity_head(velocity, g)


def pipe_loss(
    f: Values, length: Values, diameter: Values, k: Values, velocity: Values, g: Values
) -> Values:
    """Friction and minor losses together, in m. `f` is Darcy's; `k` sums the minor losses.

    >>> round(pipe_loss(0.024, 100, 0.2, 3, 2.5, g=10), 4)
    4.6875
    """
    return (f * length / diameter + k) * velocity_head(velocity, g)


def system_constant(f: Values, length: Values, diameter: Values, k: Values, g: Values) -> Values:
    """`pipe_loss` over the flow squared, in s^2/m^5.

    >>> round(system_constant(0.014, 64, 0.356, 1.45, g=9.81), 2)
    20.41
    """
    return (f * length / diameter + k) * (8 / (g * (np.pi * diameter**2) ** 2))


@implicit("1 / sqrt(x) == -2 * log10(relative_roughness / 3.7 + 2.51 / (re * sqrt(x)))")
def colebrook(re: Values, relative_roughness: Values) -> Values:
    """Darcy's factor in turbulent flow (Re above about 4000), by Colebrook's equation.

    >>> round(float(colebrook(353_678, 0.002)), 5)
    0.02394
    """
    rough, viscous = relative_roughness / 3.7, np.divide(2.51, re)
    # Newton's method on 1/sqrt(f), from Swamee and Jain's estimate, is exact within four turns.
    x = -2 * np.log10(rough + 5.74 / np.float_power(re, 0.9))
    for _ in range(4):
        inner = rough + viscous * x
        x = x - (x + 2 * np.log10(inner)) / (1 + 2 * viscous / (inner * np.log(10)))
    return np.where(x > 0, 1 / x**2, np.nan)[()]


def colebrook_roughness(f: Values, re: Values) -> Values:
    """The relative roughness behind a Darcy factor. Negative where `f` is below a smooth pipe's.

    >>> round(float(colebrook_roughness(0.024, 500_000)), 5)
    0.00207
    """
    return 3.7 * (10 ** (-1 / (2 * np.sqrt(f))) - 2.51 / (re * np.sqrt(f)))


@empirical("m", "m^3/s", "", "m", result="m")
def hazen_williams_loss(length: Values, flow: Values, c: Values, diameter: Values) -> Values:
    """Friction head loss in m, for water near room temperature in turbulent flow.

    >>> round(hazen_williams_loss(50, 15.04 / 3600, 85, 0.05), 2)
    12.13
    """
    return 10.67 * length * flow**1.852 / (c**1.852 * diameter**4.87)
