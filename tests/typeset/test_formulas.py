import pytest

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.tree import rewrite
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.problems.text import Amount
from problemgen.typeset.maths import math_box
from problemgen.typeset.maths.formulas import formula_tex
from problemgen.units import parse_unit
from tests.render.reading import text_of

AMOUNTS = {
    "a": Amount(2, parse_unit("")),
    "b": Amount(-3, parse_unit("")),
    "c": Amount(4, parse_unit("m")),
    "d": Amount(5e-9, parse_unit("")),
}


def written(formula, leaf):
    tree = parse_formula(formula, Vocabulary(AMOUNTS))
    tree = rewrite(tree, lambda node: leaf(node.name) if isinstance(node, ex.Name) else None)
    tex = formula_tex(tree, list(AMOUNTS.values()))
    return "".join(text_of(math_box(tex, 10, True)).split())


@pytest.mark.parametrize(
    ("formula", "symbols", "numbers"),
    [
        ("a * b", "ab", "2×(−3)"),
        ("a * 7", "a×7", "2×7"),
        ("7 * pi * a", "7πa", "7π×2"),
        ("b + a - b", "b+a−b", "−3+2−(−3)"),
        ("a - (b + a)", "a−(b+a)", "2−(−3+2)"),
        ("a + (b + a)", "a+(b+a)", "2+(−3+2)"),
        ("-(a + b) * c", "−(a+b)c", "−[2+(−3)]×4m"),
        ("-b", "−b", "−(−3)"),
        ("a**6 + b**6", "a6+b6", "26+(−3)6"),
        ("c**6 + d**6", "c6+d6", "(4m)6+(5×10−9)6"),
        ("(a**6)**7", "(a6)7", "(26)7"),
        ("(a / c)**6", "(ac)6", "(24m)6"),
        ("a**((a - 1) / (7 * a))", "a(a−1)/(7a)", "2(2−1)/(7×2)"),
        ("cos(a) * c", "cosa×c", "cos2×4m"),
        ("cos(b)**6", "(cosb)6", "[cos(−3)]6"),
        ("max(a, b, a)", "max(a,b,a)", "max(2,−3,2)"),
        ("abs(b) + max(a, d)", "|b|+max(a,d)", "|−3|+max(2,5×10−9)"),
    ],
)
def test_brackets_and_signs_keep_the_meaning(formula, symbols, numbers):
    assert written(formula, ex.Symbol) == symbols
    assert written(formula, lambda name: ex.Slot(list(AMOUNTS).index(name))) == numbers


@pytest.mark.parametrize(
    ("symbol", "expected"), [("L/D", "(L/D)6"), ("V^a", "(Va)6"), ("V_1", "V16")]
)
def test_a_compound_symbol_is_bracketed_under_a_power(symbol, expected):
    assert written("a**6", lambda _: ex.Symbol(symbol)) == expected
