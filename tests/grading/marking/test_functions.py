"""A function with the student's own numbers in it, and hints. The values are worked by hand."""

import math
import random

import pytest

import problemgen
from problemgen.errors import ProblemError
from problemgen.problems.checks.self_test import check_problem
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula_keys.functions import key_function
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.source import Source
from tests.course_files import pdf_text, rows_of
from tests.grading.marking.test_follow_through import marker_for

# tau is 7.05 ms, so v = 12 exp(-t/7.05) V and i = 8 exp(-t/7.05) mA, with t in ms.
DISCHARGE = """
title = "Discharge"
statement = "A capacitor discharges through a resistor."
[given]
C = { value = 4.7, unit = "uF" }
R = { value = 1.5, unit = "kohm" }
V0 = { value = 12, unit = "V" }
t = { range = [0, "5 * R * C"], figures = 2, unit = "ms", hidden = true }
[step.tau]
formula = "R * C"
unit = "ms"
ask = "The time constant"
hint = "Check the prefixes."
[step.v]
formula = "V0 * exp(-t / tau)"
unit = "V"
function_of = ["t"]
ask = "The voltage"
mistakes = [{ formula = "V0 * (1 - exp(-t / tau))", says = "That is for charging." }]
[step.i]
formula = "v / R"
unit = "mA"
function_of = ["t"]
ask = "The current"
"""
DRAWN = DISCHARGE.replace("value = 4.7,", "range = [1, 9], step = 0.1,")


def function(formula, unit, givens, variables='"t"'):
    step = f'formula = "{formula}"\nunit = "{unit}"\nfunction_of = [{variables}]\nask = "y"'
    return f'title = "T"\nstatement = "S"\n[given]\n{givens}\n[step.y]\n{step}'


def variable(name, high, unit):
    return f'{name} = {{ range = [0, {high}], step = 0.1, unit = "{unit}", hidden = true }}\n'


def constants(**values):
    pairs = ((name, *text.partition(" ")[::2]) for name, text in values.items())
    return "".join(f'{n} = {{ value = {value}, unit = "{unit}" }}\n' for n, value, unit in pairs)


@pytest.fixture(scope="module")
def mark():
    return marker_for(DISCHARGE)


@pytest.mark.parametrize(
    ("verdict", "texts"),
    [
        ("correct", ["12e^(-t/7.05)", "v(t) = 12*exp(-0.142t)", "12/e^(t/7.05)", "12*0.868^t"]),
        ("wrong", ["12e^(-t/7.3)", "12.3e^(-t/7.05)", "12e^(-141.8t)", "12", "1/0", "12-1.7t"]),
        ("wrong", ["12e^(-t/7.05)+0.1", "1000t-1000t", "sqrt(-t)"]),
        ("unreadable", ["V0*exp(-t/tau)", "12e^-0.142t", "12e^(-t/7.05) V"]),
    ],
)
def test_a_function_is_marked(mark, verdict, texts):
    assert {t: mark(["7.05", t])[1].verdict for t in texts} == dict.fromkeys(texts, verdict)


@pytest.mark.parametrize(
    ("answers", "points"),
    [
        (["7.05", "12e^(-t/7.05)", "8e^(-t/7.05)"], [1, 1, 1]),
        (["3.13", "12e^(-t/3.13)", "8e^(-t/3.13)"], [0, 0.5, 0.5]),
        (["7.05", "6e^(-t/7.05)", "4e^(-t/7.05)"], [1, 0, 0.5]),
        (["7.05", "6e^(-t/7.05)", "5e^(-t/7.05)"], [1, 0, 0]),
        (["7.05", "12e^(-t/3.13)", ""], [1, 0, 0]),
        (["", "12e^(-t/7.05)", "8e^(-t/7.05)"], [0, 1, 1]),
    ],
)
def test_it_follows_from_wrong_numbers_and_wrong_functions(mark, answers, points):
    assert [part.points for part in mark(answers)] == points


def test_a_named_mistake_is_told(mark):
    assert "for charging" in mark(["7.05", "12-12e^(-t/7.05)"])[1].diagnosis


def test_only_a_wrong_answer_gets_the_hint(mark):
    hinted = [t for t in ("7.05", "3", "", "7 or 8") if "prefixes" in mark([t])[0].diagnosis]
    assert hinted == ["3"]


@pytest.mark.parametrize(
    ("problem", "expected", "right", "wrong"),
    [
        (
            ("A * sin(2*pi*t/P)", "rad", constants(A="42 deg", P="3.5 s") + variable("t", 7, "s")),
            "0.733*sin(1.795*t)",
            ["0.733sin(1.80t)", "0.733 cos(1.795t - 90°)"],
            ["42sin(1.795t)", "0.733sin(1.85t)", "-0.733sin(1.795t)"],
        ),
        (
            (
                "Ta + (T0 - Ta) * exp(-t / tau)",
                "degC",
                constants(Ta="20 degC", T0="90 degC", tau="600 s") + variable("t", 40, "min"),
            ),
            "20 + 70*exp(-0.1*t)",
            ["70e^(-t/10)+20"],
            ["293+70e^(-t/10)", "21+70e^(-t/10)"],
        ),
        (
            (
                "w * t * (L - t) / 2",
                "kN*m",
                constants(w="3 kN/m", L="4.25 m") + variable("t", 4.25, "m"),
            ),
            "1.5*t*(4.25 - t)",
            ["6.38t - 1.5t^2"],
            ["6.6t - 1.5t^2"],
        ),
        (
            (
                "A * cos(t - x)",
                "mm",
                constants(A="2 cm") + variable("t", 6, "rad") + variable("x", 6, "rad"),
                '"t", "x"',
            ),
            "20*cos(t - x)",
            ["20cos(x-t)"],
            ["20", "20cos(t+x)"],
        ),
    ],
)
def test_the_key_is_in_the_units_of_the_sheet(problem, expected, right, wrong):
    mark = marker_for(function(*problem))
    assert mark([""])[0].expected == expected
    assert [text for text in (expected, *right, *wrong) if mark([text])[0].points] == [
        expected,
        *right,
    ]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        (", hidden = true", "", "not a hidden given with a range"),
        ('function_of = ["t"]', 'in_terms_of = ["t"]', "`function_of` instead"),
        ('unit = "V"\nf', 'unit = "V"\ntolerance = 0.1\nf', "for each number"),
        ('"V0 * exp(-t / tau)"', '"V0"', "does not depend on t"),
        ('"V0 * exp(-t / tau)"', '"V0 * min(1, t / tau)"', "cannot type"),
        ('figures = 2, unit = "ms"', 'figures = 2, unit = "deg"', 'in "rad"'),
        ('ask = "The time constant"', "", "never show its hint"),
    ],
)
def test_what_cannot_be_asked_is_refused(old, new, says):
    with pytest.raises(ProblemError, match=says):
        build_problem(Source("own", DISCHARGE.replace(old, new)))


def test_gathering_the_numbers_never_changes_a_function():
    """Plain Python works the same formula, with a in per cent."""
    rng = random.Random(1)

    def formula(depth):
        if not depth or rng.random() < 0.2:
            return rng.choice(["t", "t", "a", "b", "1", "2.5", "pi"])
        shape = rng.choice(["({}+{})", "({}-{})", "({}*{})", "({}/(9+{}**2))", "(-{})", "sin({})"])
        return shape.format(formula(depth - 1), formula(depth - 1))

    givens = constants(a="37 %", b="-1.9") + variable("t", 2, "")
    si = {"a": 0.37, "b": -1.9, "t": 0.83}
    for _ in range(150):
        text = f"{formula(3)} - t * {formula(2)}"
        problem = build_problem(Source("own", function(text, "%", givens)))
        key = key_function(problem.steps["y"], problem.variables)
        assert compute(key, si) == pytest.approx(100 * eval(text, vars(math) | si), abs=1e-9), text


def test_check_counts_a_classmates_function_by_its_numbers():
    check = check_problem(build_problem(Source("own", DRAWN)), 2000)
    assert check.ok and not check.warnings and check.distinct == 81
    assert all(part.classmate_passes < 0.03 for part in check.parts)


def test_each_student_has_their_own_key(tmp_path):
    (tmp_path / "own.toml").write_text(DRAWN)
    (tmp_path / "a.toml").write_text('title = "T"\nseed = "s"\n[[problems]]\npath = "own.toml"')
    out = tmp_path / "out"
    problemgen.generate(tmp_path / "a.toml", out, count=3)
    givens = rows_of(out / "instructor/givens.csv")
    taus = [1.5 * float(row["value"]) for row in givens if row["name"] == "C"]
    keys = [row["answer"] for row in rows_of(out / "instructor/key.csv") if row["part"] == "1b"]
    for tau, key in zip(taus, keys, strict=True):
        assert eval(key, {"exp": math.exp, "t": tau}) == pytest.approx(12 / math.e, rel=1e-3)
    assert "Put in your own numbers" in " ".join(pdf_text(out / "students/S001/sheet.pdf").split())
    question = rows_of(out / "students/S001/answers.csv")[2]["question"]
    assert question == "The current [i in mA, t in ms] (a formula in t)"


def test_a_power_in_brackets_ends_before_a_function_or_a_bracket():
    givens = constants(k="10 1/s") + variable("t", 1, "s")
    mark = marker_for(function("exp(-k * t) * cos(k * t)", "", givens))
    typed = ["e^(-10t)cos(10t)", "e^(-10t)(cos(10t))", "e^(-10)t cos(10t)"]
    assert [mark([text])[0].verdict for text in typed] == ["correct", "correct", "unreadable"]


def test_a_key_has_no_factor_of_one_and_no_doubled_sign():
    givens = constants(a="2", b="-9", k="1 1/s") + variable("t", 3, "s")
    mark = marker_for(function("a - b * exp(-k * t)", "", givens))
    assert mark([""])[0].expected == "2 + 9*exp(-t)"
