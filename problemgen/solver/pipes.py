"""Steady flow of a liquid in full round pipes."""

import numpy as np

from problemgen.solver.marks import Values, empirical, implicit


def circle_area(diameter: Values) -> Values:
    """The area of a circle.

        A = pi D^2 / 4

    In m^2, from m, for any D >= 0.

    >>> round(circle_area(2), 4)
    3.1416
    """
    return np.pi * diameter**2 / 4


def mean_velocity(flow: Values, diameter: Values) -> Values:
    """The mean velocity in a pipe.

        V = 4 Q / (pi D^2)

    In m/s, from m^3/s and m. Holds for a round pipe that runs full.

    >>> round(mean_velocity(0.0785398, 0.2), 3)
    2.5
    """
    return 4 * flow / (np.pi * diameter**2)


def velocity_head(velocity: Values, g: Values) -> Values:
    """A flow's kinetic energy per unit weight.

        h = V^2 / (2 g)

    In m, from m/s and m/s^2. Holds for a flat velocity profile, as turbulent flow nearly has;
    laminar flow in a pipe carries twice as much.

    >>> velocity_head(4, g=10)
    0.8
    """
    return velocity**2 / (2 * g)


def pressure_head(pressure: Values, density: Values, g: Values) -> Values:
    """The height of the column that exerts a pressure.

        h = p / (rho g)

    In m, from Pa, kg/m^3 and m/s^2. It is gauge or absolute as p is. Holds at constant density.

    >>> pressure_head(100_000, 1000, g=10)
    10.0
    """
    return pressure / (density * g)


def reynolds(velocity: Values, diameter: Values, kinematic_viscosity: Values) -> Values:
    """The Reynolds number.

        Re = V D / nu

    A pure number, from m/s, m and m^2/s, for a Newtonian fluid. Pipe flow is laminar below
    about 2300, and turbulent above about 4000.

    >>> round(reynolds(2.5, 0.2, 1e-6))
    500000
    """
    return velocity * diameter / kinematic_viscosity


def darcy_loss(f: Values, length: Values, diameter: Values, velocity: Values, g: Values) -> Values:
    """The head lost to friction in a pipe.

        h = f (L / D) V^2 / (2 g)

    In m, from m, m/s and m/s^2. `f` is Darcy's factor, four times Fanning's. Holds for fully
    developed flow, laminar or turbulent.

    >>> round(darcy_loss(0.024, 100, 0.2, 2.5, g=10), 2)
    3.75
    """
    return f * (length / diameter) * velocity_head(velocity, g)


def pipe_loss(
    f: Values, length: Values, diameter: Values, k: Values, velocity: Values, g: Values
) -> Values:
    """The head lost to friction and fittings together.

        h = (f L / D + K) V^2 / (2 g)

    In m, from m, m/s and m/s^2. `f` is Darcy's factor, and `k` sums the minor-loss
    coefficients. Holds where they all refer to the velocity in this one diameter.

    >>> round(pipe_loss(0.024, 100, 0.2, 3, 2.5, g=10), 4)
    4.6875
    """
    return (f * length / diameter + k) * velocity_head(velocity, g)


def system_constant(f: Values, length: Values, diameter: Values, k: Values, g: Values) -> Values:
    """`pipe_loss` over the flow squared.

        h / Q^2 = 8 (f L / D + K) / (g pi^2 D^4)

    In s^2/m^5, from m and m/s^2. It is a constant only as far as `f` and `k` are, as in fully
    rough flow.

    >>> round(system_constant(0.014, 64, 0.356, 1.45, g=9.81), 2)
    20.41
    """
    return (f * length / diameter + k) * (8 / (g * (np.pi * diameter**2) ** 2))


@implicit("1 / sqrt(x) == -2 * log10(relative_roughness / 3.7 + 2.51 / (re * sqrt(x)))")
def colebrook(re: Values, relative_roughness: Values) -> Values:
    """Darcy's friction factor, by Colebrook's equation.

        1 / sqrt(f) = -2 log10((e / D) / 3.7 + 2.51 / (Re sqrt(f)))

    All are pure numbers. Holds in turbulent flow, for Re from about 4000 to 1e8 and e / D from
    0 to 0.05.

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
    """The relative roughness behind a Darcy factor, by Colebrook's equation.

        e / D = 3.7 (10^(-1 / (2 sqrt(f))) - 2.51 / (Re sqrt(f)))

    All are pure numbers. Holds where `colebrook` does. Negative where `f` is below a smooth
    pipe's.

    >>> round(float(colebrook_roughness(0.024, 500_000)), 5)
    0.00207
    """
    return 3.7 * (10 ** (-1 / (2 * np.sqrt(f))) - 2.51 / (re * np.sqrt(f)))


@empirical("m", "m^3/s", "", "m", result="m")
def hazen_williams_loss(length: Values, flow: Values, c: Values, diameter: Values) -> Values:
    """The head lost to friction, by Hazen and Williams's fit.

        h = 10.67 L Q^1.852 / (C^1.852 D^4.87)

    In m, from m and m^3/s and no other units. Holds for water near room temperature in
    turbulent flow, up to about 3 m/s in pipes of 50 mm or more.

    >>> round(hazen_williams_loss(50, 15.04 / 3600, 85, 0.05), 2)
    12.13
    """
    return 10.67 * length * flow**1.852 / (c**1.852 * diameter**4.87)
