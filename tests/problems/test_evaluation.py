import math

import pytest

from problemgen.documents.steps import written
from problemgen.problems.examples import read_inputs, solve_inputs
from problemgen.problems.solution.steps import worked_steps
from problemgen.problems.text import plain_text
from tests.problems.samples import box, problem_of

CHART = """
[given.s]
range = [1, 2]
step = 0.1
hidden = true
[chart.c]
axis = { name = "x", unit = "m", values = [0, 5, 10] }
curve.y = { unit = "kPa", values = [100, 50, 0] }
curve.work = { formula = "x * y", unit = "kN/m" }
stretch = { x = "s" }
"""


def solved(extra, **inputs):
    problem = problem_of(box(extra=extra))
    return solve_inputs(problem, {**problem.examples[0].inputs, **read_inputs(problem, inputs)})


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ('solve = "x**3 == volume"\nbetween = [0, 100]\nunit = "m"', 12 ** (1 / 3)),
        ('solve = "x - sin(x) == pi"\nbetween = [1, 359]\nunit = "deg"', 180),
        ('solve = "x**2 == area"\nbetween = ["h", "2 * h"]\nunit = "m"', math.nan),
        ('solve = "1 / (x - 0.3) == 0"\nbetween = [0, 1]', math.nan),
        (
            "solve = \"x == quantity(9, 'K')\"\nbetween = [0, 50]\n"
            'unit = "degC"\nmeasure = "difference"',
            9,
        ),
        ('formula = "a if a > h else b"\nunit = "mm"', 1500),
        ("formula = \"number(a, 'ft')\"", 2 / 0.3048),
        ('formula = "quantity(300, \'K\')"\nunit = "degC"', 26.85),
        ('formula = "quantity(10, \'K\')"\nunit = "degF"\nmeasure = "difference"', 18),
        (
            'formula = "hazen_williams_loss(a, quantity(1, \'m^3/s\'), 1, a / 2)"\nunit = "m"',
            21.34,
        ),
    ],
)
def test_a_step_gives_its_value(step, expected):
    assert solved(f"[step.x]\n{step}").values["x"] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("formula", "unit", "stretch", "expected"),
    [
        ("c.y(a)", "kPa", 1, 80),
        ("c.y(a)", "kPa", 2, 90),
        ("c.y(6 * a)", "kPa", 1, math.nan),
        ("where(c.y, quantity(30, 'kPa'))", "m", 2, 14),
        ("peak(c.work)", "m", 2, 10),
        ("c.work(a)", "kN/m", 2, 180),
    ],
)
def test_a_stretched_chart_is_read(formula, unit, stretch, expected):
    variant = solved(f'{CHART}[step.r]\nformula = "{formula}"\nunit = "{unit}"', s=stretch)
    assert variant.values["r"] == pytest.approx(expected, nan_ok=True)


def test_a_stated_step_feeds_those_after_it():
    assert solved("", area="1000 cm^2").values["volume"] == pytest.approx(0.4)


def amounts(equation):
    return [plain_text((amount,)) for amount in equation.amounts]


def test_the_working_converts_only_where_the_formula_needs_it():
    steps = '[step.x]\nformula = "3 * b"\nunit = "cm"\nask = "x"'
    area, volume, x = worked_steps(solved(steps))
    assert [amounts(conversion) for conversion in area.conversions] == [["150 cm", "1.5 m"]]
    assert amounts(area.equations[0]) == ["2 m", "1.5 m", "3 m^2"]
    assert amounts(volume.equations[0]) == ["3 m^2", "4 m", "12 m^3"]
    assert (x.conversions, amounts(x.equations[0])) == ((), ["150 cm", "450 cm"])


def test_an_iterative_function_shows_the_equation_that_it_solves():
    working = worked_steps(solved('[step.f]\nformula = "colebrook(1e5, b / a / 100)"\nask = "f"'))[
        -1
    ]
    assert working.solved
    assert "2.51" in written(working.equations[0]).tex
