"""Solver functions as a problem's formulas call them: with units, on operands that record."""

import inspect

import pytest

import problemgen
from problemgen import solver
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.functions import apply_relation
from problemgen.problems.formula.tree import Number
from problemgen.solver.marks import IMPLICIT_EQUATIONS

VALVE = """
title = "A choked valve"
statement = "Size it."
given.Q = { value = 360, unit = "m^3/h" }
given.dp = { value = 4.6, unit = "bar" }
given.dp_max = { value = 225, unit = "kPa" }
step.Kv = { formula = "liquid_valve_coefficient(Q, dp, dp_max, 1)", unit = "m^3/h/bar^0.5" }
step.Cv = { formula = "Kv", unit = "gpm/psi^0.5", ask = "Cv" }
"""


@pytest.mark.parametrize("name", sorted({*solver.__all__} - {*IMPLICIT_EQUATIONS}))
def test_its_recorded_arithmetic_gives_the_same_value(name):
    function = getattr(solver, name)
    arguments = [0.9 - 0.1 * i for i in range(len(inspect.signature(function).parameters))]
    recorded = apply_relation(name, [Number(argument) for argument in arguments])
    assert compute(recorded, {}) == pytest.approx(function(*arguments))


def test_kv_and_cv_are_one_coefficient_in_two_units(tmp_path):
    (tmp_path / "valve.toml").write_text(VALVE)
    steps = problemgen.solve(tmp_path / "valve.toml", {}).steps
    assert steps["Kv"].value == pytest.approx(360 / 1.5)
    assert steps["Cv"].value == pytest.approx(1.156 * 240, rel=1e-3)
