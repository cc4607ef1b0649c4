"""Balances and similarity laws that must hold for any inputs."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problemgen import solver

approx = pytest.approx
size = st.floats(0.1, 10)
quick = settings(derandomize=True, database=None, deadline=None, max_examples=50)


@quick
@given(size, size, size)
def test_mass_is_conserved_along_a_pipe(velocity, first, second):
    flow = velocity * solver.circle_area(first)
    assert solver.mean_velocity(flow, second) == approx(velocity * (first / second) ** 2)


@quick
@given(size, size, size, size)
def test_energy_closes_at_the_operating_point(static, surplus, droop, diameter):
    system = solver.system_constant(0.02, 100, diameter, 2, 9.81)
    flow = solver.curve_crossing(static + surplus, droop, static, system)
    loss = solver.pipe_loss(0.02, 100, diameter, 2, solver.mean_velocity(flow, diameter), 9.81)
    assert static + surplus - droop * flow**2 == approx(static + loss)


@quick
@given(size, size, size, size, size)
def test_the_valve_and_the_line_share_the_whole_drop(cv, opening, total, line, gs):
    flow = solver.installed_flow(cv, opening, total, line, gs)
    across_valve = total - line * flow**2
    assert solver.valve_flow(cv, opening, across_valve, gs) == approx(flow)
    assert solver.valve_opening(flow, cv, across_valve, gs) == approx(opening)


@quick
@given(size, size)
def test_similar_machines_share_their_coefficients_efficiency_and_specific_speed(n, diameter):
    flow, head = solver.machine_flow(0.5, n, diameter), solver.machine_head(1.2, n, diameter, 9.81)
    power = solver.machine_power(0.75, 1000, n, diameter)
    assert solver.flow_coefficient(flow, n, diameter) == approx(0.5)
    assert solver.head_coefficient(head, n, diameter, 9.81) == approx(1.2)
    assert solver.machine_diameter(flow, 0.5, n) == approx(diameter)
    assert solver.hydraulic_power(1000, 9.81, flow, head) / power == approx(0.5 * 1.2 / 0.75)
    assert solver.specific_speed(n, flow, head, 9.81) == approx(0.5**0.5 / 1.2**0.75)


@quick
@given(size, size, size)
def test_a_propellers_efficiency_follows_from_its_coefficients(velocity, n, diameter):
    useful = solver.machine_thrust(0.02, 1.2, n, diameter) * velocity
    efficiency = useful / solver.machine_power(0.011, 1.2, n, diameter)
    assert efficiency == approx(solver.advance_ratio(velocity, n, diameter) * 0.02 / 0.011)


@quick
@given(st.floats(1.01, 20), st.floats(1.05, 1.67))
def test_cooling_saves_work(ratio, k):
    assert solver.isothermal_power(1, 1, ratio) < solver.isentropic_power(1, 1, ratio, k)


@quick
@given(st.floats(0, 0.5))
def test_no_rotor_beats_the_betz_limit(induction):
    by_momentum = 2 * 1.2 * 3 * 10**3 * induction * (1 - induction) ** 2
    assert by_momentum <= solver.betz_power(1.2, 3, 10) * (1 + 1e-12)
