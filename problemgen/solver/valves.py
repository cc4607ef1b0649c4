"""Control valves on a liquid that neither flashes nor cavitates: q = Cv f sqrt(dp / gs).

`opening` is f, the fraction of the full Cv; `gs` is the specific gravity. Any consistent units
serve, such as gpm and psi with Cv in gpm/psi^0.5.
"""

import numpy as np

from problemgen.solver.marks import Values


def valve_flow(cv: Values, opening: Values, drop: Values, gs: Values) -> Values:
    """The flow under a pressure drop.

    >>> float(valve_flow(100, 0.5, 16, 1))
    200.0
    """
    return cv * opening * np.sqrt(drop / gs)


def valve_coefficient(flow: Values, opening: Values, drop: Values, gs: Values) -> Values:
    """The Cv that passes a flow.

    >>> float(valve_coefficient(200, 0.5, 16, 1))
    100.0
    """
    return flow / (opening * np.sqrt(drop / gs))


def valve_opening(flow: Values, cv: Values, drop: Values, gs: Values) -> Values:
    """The opening that passes a flow.

    >>> float(valve_opening(200, 100, 16, 1))
    0.5
    """
    return flow / (cv * np.sqrt(drop / gs))


def equal_percentage(rangeability: Values, lift: Values) -> Values:
    """The opening of an equal-percentage valve at a lift between 0 and 1.

    >>> equal_percentage(25, 0.5)
    0.2
    """
    return rangeability ** (lift - 1)


def installed_flow(
    cv: Values, opening: Values, total_drop: Values, line_constant: Values, gs: Values
) -> Values:
    """The flow where the valve shares a fixed drop with a line that takes `line_constant` q^2.

    >>> round(float(installed_flow(100, 0.5, 56, 0.001, 1)), 6)
    200.0
    """
    return np.sqrt(total_drop / (line_constant + gs / (cv * opening) ** 2))
