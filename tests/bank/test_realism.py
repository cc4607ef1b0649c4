"""The bank's stories hold up before an engineer, and its questions stand alone."""

from collections import Counter

import numpy as np
import pytest

from problemgen.problems.evaluation import in_si
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.source import bank_files
from problemgen.problems.toml_files import parse_toml
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.variant import stack_values


def drawn(problem_id):
    problem = load_problem(problem_id)
    return in_si(problem, stack_values(draw_variants(problem, range(1000)).variants))


def test_an_airboat_has_an_engine_of_an_airboats_size():
    power = drawn("propeller-best-efficiency")["P"]
    assert 25e3 < power.min() < power.max() < 250e3


@pytest.mark.parametrize("problem_id", ["propeller-best-efficiency", "propeller-coefficients"])
def test_no_propeller_beats_an_ideal_actuator_disc(problem_id):
    v = drawn(problem_id)
    ideal = 2 / (1 + np.sqrt(1 + 8 * v["CT"] / (np.pi * v["J"] ** 2)))
    assert np.all(v["J"] * v["CT"] / v["CP"] < 0.95 * ideal)


@pytest.mark.parametrize(
    "problem_id", ["pump-cavitation-speed-limit", "pump-suction-specific-speed"]
)
def test_an_intake_is_too_deep_to_draw_air(problem_id):
    v = drawn(problem_id)
    # Hecker's least submergence, D (1 + 2.3 Fr), for a bell that takes the water at 1.7 m/s.
    bell = np.sqrt(4 * v["Q"] / (np.pi * 1.7))
    assert np.all(v["z_s"] > bell * (1 + 2.3 * 1.7 / np.sqrt(9.81 * bell)))


@pytest.mark.parametrize("problem_id", [name for name in bank_files() if "concepts" in name])
def test_no_right_answer_of_a_pool_is_an_option_of_another_question(problem_id):
    questions = parse_toml(load_problem(problem_id).source.text)["step"].values()
    offered = Counter(option["text"] for q in questions for option in q["options"])
    right = [o["text"] for q in questions for o in q["options"] if o["name"] == q["answer"]]
    assert [text for text in right if offered[text] > 1] == []


def test_gas_leaves_the_chosen_valve_well_below_the_speed_of_sound():
    v = drawn("valve-gas-sizing")
    speed = v["m_dot"] * v["R"] * v["T1"] / (v["p2"] * np.pi * v["DN"] ** 2 / 4)
    assert np.all(speed < 0.65 * np.sqrt(v["k"] * v["R"] * v["T1"]))


def test_a_fitted_curve_is_used_only_among_its_test_points():
    v = drawn("pump-curve-fit")
    assert np.all((v["Q_3"] < v["Q_op"]) & (v["Q_op"] < v["Q_6"]))


def test_capacitors_leave_a_motors_power_factor_lagging():
    v = drawn("pump-motor-current")
    assert np.all(v["Q_c"] < 0.7 * v["Q_m"])
