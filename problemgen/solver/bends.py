"""The force of a steady flow on a bend, without the weight of the bend or of what it holds.

The flow enters along x, and turns anticlockwise through `angle`, towards y. The force is the
fluid's on the bend; the anchor's is its opposite.
"""

import numpy as np

from problemgen.solver.marks import Values


def section_force(pressure: Values, area: Values, mass_flow: Values, velocity: Values) -> Values:
    """The push of pressure and momentum on a bend at one end, along the pipe and into the bend.

        F = p A + mdot V

    In N, from Pa, m^2, kg/s and m/s. The pressure is gauge, since the atmosphere acts on the
    outside. Holds for a flat velocity profile.

    >>> section_force(200e3, 0.05, 150, 3)
    10450.0
    """
    return pressure * area + mass_flow * velocity


def bend_force_x(inlet: Values, outlet: Values, angle: Values) -> Values:
    """The force on a bend along the entering flow.

        Fx = F1 - F2 cos(angle)

    In N, from the `section_force` of each end in N, and any angle in radians.

    >>> round(float(bend_force_x(1000, 800, np.pi / 3)))
    600
    """
    return inlet - outlet * np.cos(angle)


def bend_force_y(outlet: Values, angle: Values) -> Values:
    """The force on a bend across the entering flow: negative is away from the turn's side.

        Fy = -F2 sin(angle)

    In N, from the outlet's `section_force` in N, and any angle in radians.

    >>> round(float(bend_force_y(800, np.pi / 6)))
    -400
    """
    return -outlet * np.sin(angle)
