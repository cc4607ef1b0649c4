"""The physics that problems share: pure functions in SI, on floats or arrays.

Every function listed here can be called from a problem's formulas. Issued problems call them
again when they are graded, so a name never changes its meaning.
"""

from problemgen.solver.gases import (
    gas_density,
    isentropic_power,
    isothermal_mass_flux,
    isothermal_power,
)
from problemgen.solver.machines import (
    advance_ratio,
    betz_power,
    curve_crossing,
    flow_coefficient,
    head_coefficient,
    hydraulic_power,
    machine_diameter,
    machine_flow,
    machine_head,
    machine_power,
    machine_thrust,
    specific_speed,
)
from problemgen.solver.pipes import (
    circle_area,
    colebrook,
    colebrook_roughness,
    darcy_loss,
    hazen_williams_loss,
    mean_velocity,
    pipe_loss,
    pressure_head,
    reynolds,
    system_constant,
    velocity_head,
)
from problemgen.solver.valves import (
    equal_percentage,
    installed_flow,
    valve_coefficient,
    valve_flow,
    valve_opening,
)

__all__ = [
    "advance_ratio",
    "betz_power",
    "circle_area",
    "colebrook",
    "colebrook_roughness",
    "curve_crossing",
    "darcy_loss",
    "equal_percentage",
    "flow_coefficient",
    "gas_density",
    "hazen_williams_loss",
    "head_coefficient",
    "hydraulic_power",
    "installed_flow",
    "isentropic_power",
    "isothermal_mass_flux",
    "isothermal_power",
    "machine_diameter",
    "machine_flow",
    "machine_head",
    "machine_power",
    "machine_thrust",
    "mean_velocity",
    "pipe_loss",
    "pressure_head",
    "reynolds",
    "specific_speed",
    "system_constant",
    "valve_coefficient",
    "valve_flow",
    "valve_opening",
    "velocity_head",
]
