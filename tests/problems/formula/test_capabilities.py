"""Look-ups, lists, systems, rounding and complex numbers, against values from elsewhere."""

import cmath
import math
import re
import statistics

import numpy as np
import pytest

from problemgen.documents.steps import written
from problemgen.errors import ProblemError
from problemgen.problems.checks.dimensions import dimension_faults
from problemgen.problems.evaluation import evaluate
from problemgen.problems.formula.properties import has_coolprop
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.solution.steps import worked_steps
from problemgen.problems.text import plain_text
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import streams_for
from problemgen.problems.variants.sampling import sample_givens
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.typeset.maths import math_box
from tests.problems.samples import problem_of

X, Y = [1, 2, 4, 7, 11], [3.1, 4.8, 9.5, 14.2, 23.9]
HEAD = f"""
title = "T"
statement = "S"
[lookup.t]
printed = false
columns.T = {{ unit = "degC", values = [80, 40, 20] }}
columns.d = {{ unit = "mm", values = [10, 12, 16] }}
columns.k = {{ values = [1, 5, 2] }}
[given]
x = {{ list = {X}, unit = "mm" }}
y = {{ list = {Y}, unit = "N" }}
Ts = {{ list = [20, 22, 27], unit = "degC" }}
T = {{ value = 30, unit = "degC" }}
d = {{ value = 12, unit = "mm" }}
"""


def problem(formula, unit="", givens="", rest=""):
    step = f"[step.a]\nask = '?'\nunit = '{unit}'\n" + (formula and f"formula = '{formula}'\n")
    built = problem_of(f"{HEAD}{givens}\n{step}{rest}")
    for fault in dimension_faults(built):
        raise fault
    return built


def solved(built):
    values = evaluate(built, sample_givens(built, streams_for([0])))
    return Variant(built, {name: float(column[0]) for name, column in values.items()}, built.parts)


def lines(variant):
    found = [written(each).tex for step in worked_steps(variant) for each in step.equations]
    assert all(math_box(tex, 10).width for tex in found)
    return found


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("interp(T, t.T, t.d)", "mm", 14),
        ("interp(d, t.d, t.T)", "degC", 40),
        ("2 * interp(T, t.T, t.k)", "", 7),
        ("next_size(d, t.d)", "mm", 12),
        ("next_size(1.01 * d, t.d)", "mm", 16),
        ("previous_size(d, t.d)", "mm", 12),
        ("3 * previous_size(0.99 * d, t.d, t.k)", "", 3),
        ("sum(x * y)", "N*mm", np.dot(X, Y)),
        ("mean(Ts)", "degC", 23),
        ("median(x) + max(x) - min(x) + x_2", "mm", 16),
        ("stdev(y)", "N", statistics.stdev(Y)),
        ("pstdev(y)", "N", statistics.pstdev(Y)),
        ("sum((x - mean(x))**2) / count(x)", "mm^2", statistics.pvariance(X)),
        ("slope(x, y)", "N/mm", statistics.linear_regression(X, Y).slope),
        ("intercept(x**2, y)", "N", np.polyfit(np.square(X), Y, 1)[1]),
        ("correlation(x, y)", "", statistics.correlation(X, Y)),
        ("sum(y / 1.1**i)", "N", sum(v / 1.1**n for n, v in enumerate(Y, start=1))),
        ("round(2.5) + round(-0.5) + round(1.005, 2) + round(1250, -2)", "", 1303.01),
        ("ceil(0.1 * 3 / 0.3) + floor(0.3 / 0.1) + ceil(11, 5)", "", 19),
        ('ceil(d, quantity(5, "mm"))', "mm", 15),
        ("atan2(-d, -d)", "deg", -135),
        ("tanh(0.3) + acosh(2) + max(1, 3, 2)", "", math.tanh(0.3) + math.acosh(2) + 3),
        (
            "arg((3 + 4j) * conj(polar(2, 1)) / j)",
            "",
            cmath.phase((3 + 4j) * cmath.rect(2, -1) / 1j),
        ),
        ("imag(exp(j * pi / 6) * d)", "mm", 6),
        ("factorial(5) + comb(6, 2)", "", 135),
        ("normal_inv(0.975) + normal_cdf(1)", "", 1.959964 + 0.841345),
        ("t_inv(0.975, 10) + t_cdf(1, 1)", "", 2.228139 + 0.75),
        ("chi2_inv(0.95, 4) + chi2_cdf(2, 2)", "", 9.487729 + 1 - math.exp(-1)),
        ("binomial_cdf(1, 4, 0.25) + binomial_cdf(4, 4, 0.3)", "", 189 / 256 + 1),
        ("poisson_cdf(1, 2)", "", 3 * math.exp(-2)),
    ],
)
def test_a_formula_has_its_value_and_can_be_written_out(formula, unit, expected):
    variant = solved(problem(formula, unit))
    assert variant.values["a"] == pytest.approx(expected, rel=1e-6)
    assert lines(variant)


@pytest.mark.parametrize(
    "formula", ["interp(2 * d, t.d, t.k)", "next_size(2 * d, t.d)", "previous_size(d / 2, t.d)"]
)
def test_there_is_no_value_off_a_table(formula):
    assert math.isnan(solved(problem(formula, "" if "t.k" in formula else "mm")).values["a"])


@pytest.mark.skipif(not has_coolprop(), reason="CoolProp is not installed")
@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        # The verification values of IAPWS-IF97, for regions 1, 2 and 4.
        ('water.v(T=quantity(300, "K"), p=quantity(3, "MPa"))', "m^3/kg", 0.100215168e-2),
        ('steam.h(P=quantity(30, "MPa"), T=quantity(700, "K"))', "kJ/kg", 2631.49474),
        ('steam.T(p=quantity(1, "MPa"), x=1)', "K", 453.035632),
        ('steam.T(p=quantity(30, "MPa"), v=quantity(0.00542946619, "m^3/kg"))', "K", 700),
        # Textbook tables.
        ('fluid("R134a", reference="ASHRAE").h(T=quantity(0, "degC"), x=1)', "kJ/kg", 250.45),
        ('air.rho(T=quantity(20, "degC"), p=quantity(1, "atm"))', "kg/m^3", 1.204),
        ('steam.x(p=quantity(1, "bar"), T=quantity(500, "K")) + 0 * T / T', "", math.nan),
    ],
)
def test_fluid_properties(formula, unit, expected):
    built = problem(formula, unit)
    assert solved(built).values["a"] == pytest.approx(expected, rel=1e-3, nan_ok=True)
    assert built.tolerances()["a"].amount == 0.02


@pytest.mark.parametrize(
    ("formula", "unit", "message"),
    [
        ("x", "mm", "x is a list"),
        ("x[0]", "mm", "x_1, x_2"),
        ("mean(d)", "mm", "is not a list"),
        ("sum(x * Ts)", "", "different lengths"),
        ("sum(x * sum(x * sum(x)))", "", "too long"),
        ("stdev(Ts)", "degC", "difference of temperatures"),
        ("intercept(Ts, Ts)", "degC", "absolute zero"),
        ("interp(d, t.T, t.k)", "", "looked up in the column T"),
        ("interp(2, t.k, t.d)", "mm", "must rise or fall"),
        ("interp(d, t.d)", "mm", "as in interp("),
        ("t.k(T)", "", "Write interp("),
        ("ceil(d)", "mm", "needs a step"),
        ('ceil(T, quantity(5, "K"))', "degC", "in kelvin"),
        ("d * j", "mm", "a complex step cannot have this"),
        ("max(j, 1)", "", "where a real one is needed"),
        ("steam.h(T, d)", "kJ/kg", "fixed by two properties"),
        ("steam.h(T=T, p=d)", "kJ/kg", "the fluid's p"),
    ],
)
def test_a_likely_slip_is_refused(formula, unit, message):
    with pytest.raises(ProblemError, match=re.escape(message)):
        problem(formula, unit)


def test_a_deviation_may_be_asked_in_celsius():
    built = problem("stdev(Ts)", "degC", rest="measure = 'difference'")
    assert solved(built).values["a"] == pytest.approx(math.sqrt(13))


def test_new_words_still_serve_as_names():
    names = ["j", "i", "sum", "mean", "round", "steam", "interp", "real"]
    givens = "".join(f"{name} = {{ value = 2 }}\n" for name in names)
    assert solved(problem(" * ".join(names), givens=givens)).values["a"] == 2**8


def test_a_list_does_not_take_over_a_name():
    with pytest.raises(ProblemError, match="needs the name x_2"):
        problem("1", givens="x_2 = { value = 1 }")


@pytest.mark.parametrize(
    ("formula", "unit", "edges"),
    [("ceil(z)", "", np.arange(10, 17)), ("round(z)", "", np.arange(10, 17) + 0.5),
     ('next_size(quantity(z, "mm"), t.d)', "mm", np.array([10, 12, 16]))],
)  # fmt: skip
def test_a_draw_keeps_away_from_a_jump(formula, unit, edges):
    built = problem(formula, unit, "z = { range = [10.001, 15.99], step = 0.01 }")
    drawn = stack_values(draw_variants(built, range(300)).variants)["z"]
    assert 0.149 < np.abs(drawn[:, None] - edges).min() < 0.25


def test_noise_stays_within_its_bounds_and_on_the_grid():
    givens = 'z = { count = 5, formula = "2 * x", noise = 0.5, step = 0.1, unit = "mm" }'
    drawn = sample_givens(problem("mean(z)", "mm", givens), streams_for(range(500)))["z_3"]
    assert set(drawn) == {round(7.5 + n / 10, 1) for n in range(11)}


def test_a_list_in_a_sentence_needs_no_table():
    variant = solved(
        problem_of(HEAD.replace('"S"', '"{{ x.eq }}."') + "[step.a]\nask='?'\nformula='1'")
    )
    assert plain_text(variant.statement()).startswith("x = 1, 2, 4, 7, 11 mm. Take T")
    assert [data.name for data in variant.unprinted_lists()] == ["y", "Ts"]


def system(equations, between=""):
    rest = (
        f"solve = {equations!r}\nunknowns = ['a', 'b']\n{between}\n[step.b]\nask = '?'\n{between}"
    )
    return problem("", rest=rest)


@pytest.mark.parametrize(
    ("equations", "between", "expected"),
    [
        (["a + b == 5", "a - b == 5"], "", (5, 0)),
        (["1e9 * a + 1e-6 * b == 3", "1e9 * a == 1e-6 * b - 1"], "", (1e-9, 2e6)),
        (["a + b == 5", "2 * a + 2 * b == 7"], "", (math.nan, math.nan)),
        (["a**2 + b**2 == 25", "a - b == 1"], "between = [0, 100]", (4, 3)),
        (["sqrt(a) + sqrt(b) == 5", "a == 4 * b - 7"], "between = [0, 1000]", (9, 4)),
        (["a**2 + b**2 == 25", "a - b == 1"], "between = [-9, 9]", (math.nan, math.nan)),
        (["a**2 + b**2 == 25", "a - b == 1"], "between = [5, 9]", (math.nan, math.nan)),
    ],
)
def test_equations_have_one_solution_or_no_value(equations, between, expected):
    values = solved(system(equations, between)).values
    assert (values["a"], values["b"]) == pytest.approx(expected, rel=1e-9, abs=0, nan_ok=True)


def test_equations_that_are_not_linear_need_brackets():
    with pytest.raises(ProblemError, match="not linear"):
        system(["a * b == 6", "a - b == 1"])


def test_a_system_is_written_once_and_one_unknown_can_be_corrected():
    built = system(["a + b == 5", "a - b == 1"])
    assert [line for line in lines(solved(built)) if line.startswith("b")] == ["b  = {2}"]
    values = solved(build_problem(built.source, {"a": "7"})).values
    assert (values["a"], values["b"]) == (7, 2)


def test_a_sum_that_holds_the_unknown_is_written_in_full():
    rest = "solve = 'sum(y / (1 + a)**i) == 9 * y_1'\nbetween = [0, 1]"
    variant = solved(problem("", rest=rest))
    assert sum(v / (1 + variant.values["a"]) ** n for n, v in enumerate(Y, 1)) == pytest.approx(
        27.9
    )
    assert all(str(value) in lines(variant)[1] for value in Y)
