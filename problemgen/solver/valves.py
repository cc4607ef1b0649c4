"""Control valves on a liquid that neither flashes nor cavitates: q = Cv f sqrt(dp / gs).

`opening` is f, the fraction of the full Cv; `gs` is the specific gravity. Any consistent units
serve, such as gpm and psi with Cv in gpm/psi^0.5.
"""

import numpy as np

from problemgen.solver.marks import Values


def valve_flow(cv: Values, opening: Values, drop: Values, gs: Values) -> Values:
    """The flow through a valve under a pressure drop.

        q = Cv f sqrt(dp / gs)

    In m^3/s, from m^3/s/Pa^0.5 and Pa. Holds for 0 <= f <= 1, and dp from 0 to `choked_drop`.

    >>> float(valve_flow(100, 0.5, 16, 1))
    200.0
    """
    return cv * opening * np.sqrt(drop / gs)


def valve_coefficient(flow: Values, opening: Values, drop: Values, gs: Values) -> Values:
    """The Cv that passes a flow.

        Cv = q / (f sqrt(dp / gs))

    In m^3/s/Pa^0.5, from m^3/s and Pa. Holds for 0 < f <= 1, and a positive dp up to
    `choked_drop`.

    >>> float(valve_coefficient(200, 0.5, 16, 1))
    100.0
    """
    return flow / (opening * np.sqrt(drop / gs))


def valve_opening(flow: Values, cv: Values, drop: Values, gs: Values) -> Values:
    """The opening that passes a flow.

        f = q / (Cv sqrt(dp / gs))

    A pure number, from m^3/s, m^3/s/Pa^0.5 and Pa. Holds for a positive dp up to `choked_drop`.
    Above 1, the valve is too small.

    >>> float(valve_opening(200, 100, 16, 1))
    0.5
    """
    return flow / (cv * np.sqrt(drop / gs))


def equal_percentage(rangeability: Values, lift: Values) -> Values:
    """The opening of an equal-percentage valve.

        f = R^(lift - 1)

    All are pure numbers. Holds for a lift from 0 to 1, though a real valve shuts at 0. R is
    usually 20 to 50.

    >>> equal_percentage(25, 0.5)
    0.2
    """
    return rangeability ** (lift - 1)


def installed_flow(
    cv: Values, opening: Values, total_drop: Values, line_constant: Values, gs: Values
) -> Values:
    """The flow where a valve shares a fixed drop with a line that takes k q^2.

        q = sqrt(dp / (k + gs / (Cv f)^2))

    In m^3/s, from m^3/s/Pa^0.5, Pa and Pa s^2/m^6. Holds for 0 < f <= 1, while the valve is not
    choked.

    >>> round(float(installed_flow(100, 0.5, 56, 0.001, 1)), 6)
    200.0
    """
    return np.sqrt(total_drop / (line_constant + gs / (cv * opening) ** 2))
