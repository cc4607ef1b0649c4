"""The physics that problems share: pure functions in SI, on floats or arrays.

Every function listed here can be called from a problem's formulas. Issued problems call them
again when they are graded, so a name never changes its meaning.
"""

from problemgen.solver.bends import bend_force_x, bend_force_y, section_force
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
from problemgen.solver.motors import (
    reactive_power,
    three_phase_apparent_power,
    three_phase_current,
    three_phase_power_factor,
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
from problemgen.solver.valve_sizing import (
    choked_drop,
    choked_drop_ratio,
    drop_ratio,
    expansion_factor,
    gas_valve_coefficient,
    liquid_critical_ratio,
    liquid_valve_coefficient,
    specific_heat_factor,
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
    "bend_force_x",
    "bend_force_y",
    "betz_power",
    "choked_drop",
    "choked_drop_ratio",
    "circle_area",
    "colebrook",
    "colebrook_roughness",
    "curve_crossing",
    "darcy_loss",
    "drop_ratio",
    "equal_percentage",
    "expansion_factor",
    "flow_coefficient",
    "gas_density",
    "gas_valve_coefficient",
    "hazen_williams_loss",
    "head_coefficient",
    "hydraulic_power",
    "installed_flow",
    "isentropic_power",
    "isothermal_mass_flux",
    "isothermal_power",
    "liquid_critical_ratio",
    "liquid_valve_coefficient",
    "machine_diameter",
    "machine_flow",
    "machine_head",
    "machine_power",
    "machine_thrust",
    "mean_velocity",
    "pipe_loss",
    "pressure_head",
    "reactive_power",
    "reynolds",
    "section_force",
    "specific_heat_factor",
    "specific_speed",
    "system_constant",
    "three_phase_apparent_power",
    "three_phase_current",
    "three_phase_power_factor",
    "valve_coefficient",
    "valve_flow",
    "valve_opening",
    "velocity_head",
]
