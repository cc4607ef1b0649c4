"""Signs, unit steps and bars, in a problem's formulas and a student's. Values are by hand."""

import pytest

from problemgen.errors import ProblemError
from problemgen.grading.marking.formulas.reading import Symbols, read_formula
from problemgen.grading.marking.formulas.tokens import UnreadableFormula
from tests.grading.marking.test_follow_through import marker_for
from tests.grading.marking.test_functions import constants, function, variable
from tests.grading.marking.test_kinds import one_problem, zero_problem
from tests.problems.samples import problem_of

BOTH_SIDES = "t = { range = [-1, 1], step = 0.01, hidden = true }\n"
DELAY = constants(A="5 V", t0="0.002004 s") + variable("t", 20, "ms")


def read(text, symbols="tx"):
    return read_formula(text, Symbols({name: name for name in symbols})).text


@pytest.mark.parametrize(
    ("meant", "typings"),
    [
        ("sign(t)", ["sgn(t)", "Sign(t)", "sgn t", r"\operatorname{sgn}(t)"]),
        ("t*step(t - 2)", ["tu(t-2)", "t U(t-2)", "t*step(t-2)", "t heaviside(t-2)"]),
        ("2*abs(t - x)", ["2|t-x|", r"2\left|t-x\right|", r"2\lvert t-x\rvert"]),
        ("abs(t)*abs(x)", ["|t||x|", "|t| |x|"]),
        ("abs(abs(t) - abs(-x))", ["||t|-|-x||"]),
        ("abs(t*(1 + 2*abs(x)))^2", ["|t(1+2|x|)|^2"]),
        ("ln(abs(t))/2", ["ln|t|/2"]),
        ("exp(-abs(t))", ["e^-|t|"]),
    ],
)
def test_each_spelling_is_read(meant, typings):
    assert {text: read(text) for text in typings} == dict.fromkeys(typings, meant)


@pytest.mark.parametrize("text", ["|t", "t|", "||", "(|t)|", "|2|t|-1|", "u*t", "u t", "uu(t)"])
def test_what_is_unclear_is_unreadable(text):
    with pytest.raises(UnreadableFormula):
        read(text)


def test_a_parts_own_symbols_come_first():
    assert read("u(t-1)", "ut") == "u*(t - 1)"
    assert read("u(t-1)", "Ut") == "U*(t - 1)"
    assert read("step", "step") == "s*t*e*p"
    assert read("2 sign", ["sign"]) == "2*sign"


def test_an_unknown_word_is_told_plainly():
    with pytest.raises(UnreadableFormula, match=r'"rect" is not a function .* symbols \(t, x\)'):
        read("rect(t)")


@pytest.mark.parametrize(
    ("problem", "expected", "right", "wrong"),
    [
        (
            ("abs(sin(a * pi * t)) * sign(t)", "", constants(a="10") + BOTH_SIDES),
            "abs(sin(10*pi*t))*sign(t)",
            ["|sin(31.4t)|sgn(t)", "|sin(31.5t)| t/|t|", "|sin(10πt)|(u(t)-u(-t))"],
            ["|sin(10πt)|", "|sin(10πt)|u(t)", "|sin(11πt)|sgn(t)"],
        ),
        (
            ("A * step(t - t0)", "V", DELAY),
            "5*step(t - 2.004)",
            ["5u(t-1.99)", "5u(t-2.02)", "2.5+2.5sgn(t-2)", "5-5u(2-t)"],
            ["5", "5u(t)", "5u(t-2.1)", "5u(t-1.9)", "5u(t-0.002)"],
        ),
        (
            ("sign * step * sign(t)", "", constants(sign="-1", step="3") + BOTH_SIDES),
            "-3*sign(t)",
            ["-3t/|t|"],
            ["3sign(t)"],
        ),
    ],
)
def test_a_function_with_a_jump_is_marked(problem, expected, right, wrong):
    mark = marker_for(function(*problem))
    assert mark([""])[0].expected == expected
    verdicts = dict.fromkeys([expected, *right], "correct") | dict.fromkeys(wrong, "wrong")
    assert {text: mark([text])[0].verdict for text in verdicts} == verdicts


def test_a_jump_follows_from_a_wrong_time():
    earlier = '[step.t1]\nformula = "2 * t0"\nunit = "ms"\nask = "t1"'
    mark = marker_for(function("A * step(t - t1)", "V", DELAY + earlier))
    assert [mark(["7", f"5u(t-{t})"])[1].verdict for t in (7, 9)] == ["carried", "wrong"]


def test_no_number_is_drawn_on_a_jump():
    sheets = one_problem(zero_problem("3 + step(a - b) + sign(c - 1)"), 40).sheets.values()
    for values in (sheet.variants[0].values for sheet in sheets):
        assert values["a"] != values["b"] and values["c"] != 1
        assert values["y"] == 2 + (values["a"] > values["b"]) + values["c"]


def test_an_if_in_a_function_is_sent_to_step():
    with pytest.raises(ProblemError, match=r"step\(t - c\)"):
        problem_of(function("1 if t > 0 else 2", "", BOTH_SIDES))
