"""Formulas as students type them. Each is compared with the same thing in plain Python."""

import math
import random

import pytest

from problemgen.grading.marking.formulas.reading import Symbols, read_formula
from problemgen.grading.marking.formulas.tokens import UnreadableFormula
from problemgen.problems.formula.evaluate import compute
from problemgen.units import parse_unit

UNITS = {"rho": "kg/m^3", "g": "m/s^2", "h": "m", "V": "m/s", "D_1": "m", "theta": ""}
UNITS |= {"m_dot": "kg/s", "Delta_p": "Pa", "k": "", "p_atm": "Pa"}
VALUES = {name: 0.31 + 0.17 * place for place, name in enumerate(UNITS)}


def read(text, unit=None):
    dimensions = {name: parse_unit(own).dimension for name, own in UNITS.items()}
    wanted = parse_unit(unit or "").dimension
    return read_formula(text, Symbols({name: name for name in UNITS}, dimensions, wanted))


@pytest.mark.parametrize(
    ("meant", "unit", "typings"),
    [
        ("rho*g*h", "Pa", ["ρgh", "rhogh", "rho g h", "ρ·g×h", r"$\rho g h$", "p = rho*g*h"]),
        ("rho*g*h", "Pa", ["=rho*g*h", "(rho)(g)[h]", "Rho G H", "p(h) = ρgh.", "𝜌𝑔ℎ"]),
        ("rho*V**2/2", "Pa", ["½ρV²", "1/2 rho V^2", "1/2rhoV^2", "0,5 rho v**2", ".5ρV^{2}"]),
        ("V**2/(2*g)", "m", ["V^2/2g", "V²/2 g", r"\frac{V^2}{2g}", "V^2/(2g)", "V^2/2/g"]),
        ("V**2/2*g", "m", ["V^2/2*g"]),
        ("Delta_p/(rho*g)", "m", ["Δp/ρg", r"\Delta p/(\rho g)", "deltaP/(rho g)", "∆p ρ⁻¹ g^-1"]),
        ("sqrt(2*g*h)", "m/s", ["√(2gh)", "√2gh", r"\sqrt{2gh}", "(2gh)^(1/2)", "SQRT(2*g*h)"]),
        ("pi*D_1**2/4", "m^2", ["πD₁²/4", "pi D1^2/4", r"\pi D_{1}^2/4", "(pi/4)D_1^2"]),
        ("pi*D_1**2/4", "m^2", ["pi/4 D_1^2", r"\left(\frac{\pi}{4}\right) \cdot D_1^2"]),
        ("m_dot*V*(1-cos(theta))", "N", ["ṁV(1−cosθ)", r"\dot{m}V(1-\cos\theta)"]),
        ("m_dot*V*cos(theta)", "N", ["mdot V cos theta", "ṁ cosθ*V"]),
        ("sin(2*theta)", "", ["sin2θ", "sin 2θ", "sin(2 theta)"]),
        ("sin(theta)*cos(theta)", "", ["sinθcosθ", "sin theta cos theta"]),
        ("sin(theta)**2", "", ["sin²θ", "sin^2(theta)", "sin(θ)^2"]),
        ("atan(k)", "", ["arctan k", "tan^-1(k)", "tan⁻¹k"]),
        ("cos(theta)", "", ["sin(90° - θ)"]),
        ("exp(-k)", "", ["e^-k", "e^(-k)", "exp(-k)"]),
        ("-k**2", "", ["-k^2"]),
        ("k**k**2", "", ["k^k^2"]),
        ("log10(k)", "", ["log10(k)", r"\log_{10}(k)"]),
        ("p_atm+1e3*Delta_p", "Pa", [r"p_\mathrm{atm} + 1e3 Δp", "patm+10^3Δp"]),
    ],
)
def test_a_formula_is_read_as_it_is_meant(meant, unit, typings):
    expected = eval(meant, vars(math) | VALUES)
    for text in typings:
        formula = read(text, unit)
        assert compute(formula.tree, VALUES) == pytest.approx(expected), text
        assert compute(read(formula.text, unit).tree, VALUES) == pytest.approx(expected), text


@pytest.mark.parametrize(
    "text",
    [
        *(
            "rho*g*z",
            "rho_g",
            "V2",
            "rho g h Pa",
            "k or theta",
            "k, theta",
            "ρgh = 1234",
            "k = k = k",
        ),
        *("(k", "k)", "k+", "*k", "", "2 3", "1,000k", "log(k)", "sin", "sin(90-theta)", "#NAME?"),
        *("theta/2pi", "e^-k theta", "sin theta/2", "k^1/2", "__import__('os')", "k.real"),
        *("(" * 99 + "k" + ")" * 99, "k+" * 200 + "k", "√" * 150 + "k"),
    ],
)
def test_what_is_unclear_is_not_guessed(text):
    with pytest.raises(UnreadableFormula):
        read(text)


def test_no_text_breaks_the_reader():
    pieces = [*"()+-*/^°√_{}\\,.=² 0129", *UNITS, "sin", "frac", "e", "pi", "1e999", "9^9^9^9"]
    rng, readable = random.Random(1), 0
    for _ in range(5000):
        try:
            read("".join(rng.choices(pieces, k=rng.randint(1, 7))))
        except UnreadableFormula:
            continue
        readable += 1
    assert 100 < readable < 2500


@pytest.mark.parametrize(("name", "symbol"), [("e", "e"), ("E", "E"), ("ecc", "e")])
def test_an_exponent_that_may_be_a_symbol_is_not_guessed(name, symbol):
    symbols = Symbols({name: symbol})
    assert compute(read_formula(f"2{symbol} - 1", symbols).tree, {name: 4}) == 7
    with pytest.raises(UnreadableFormula, match="two ways"):
        read_formula(f"2{symbol}-1", symbols)
