"""Three-phase motors on a balanced, sinusoidal supply, in star or in delta.

`voltage` is between two lines and `current` is in one line, both as RMS values. `power` is what
the motor draws: its shaft power over its efficiency.
"""

import math

import numpy as np

from problemgen.solver.marks import Values


def three_phase_apparent_power(voltage: Values, current: Values) -> Values:
    """The apparent power.

        S = sqrt(3) V I

    In VA, from V and A, at any power factor.

    >>> round(three_phase_apparent_power(400, 50))
    34641
    """
    return math.sqrt(3) * voltage * current


def three_phase_current(power: Values, voltage: Values, power_factor: Values) -> Values:
    """The current in each line.

        I = P / (sqrt(3) V cos(phi))

    In A, from W and V. Holds for 0 < cos(phi) <= 1.

    >>> round(three_phase_current(30e3, 400, 0.85), 2)
    50.94
    """
    return power / (math.sqrt(3) * voltage * power_factor)


def three_phase_power_factor(power: Values, voltage: Values, current: Values) -> Values:
    """The power factor: real power over apparent power.

        cos(phi) = P / (sqrt(3) V I)

    A pure number, from W, V and A. Above 1, the three cannot belong together.

    >>> round(three_phase_power_factor(30e3, 400, 50), 3)
    0.866
    """
    return power / three_phase_apparent_power(voltage, current)


def reactive_power(power: Values, power_factor: Values) -> Values:
    """The reactive power that a lagging load, such as an induction motor, draws.

        Q = P tan(phi) = P sqrt(1 - cos(phi)^2) / cos(phi)

    In var, from W. Holds for 0 < cos(phi) <= 1.

    >>> round(float(reactive_power(40e3, 0.8)))
    30000
    """
    return power * np.sqrt(1 - power_factor**2) / power_factor
