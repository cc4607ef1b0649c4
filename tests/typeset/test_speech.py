import pytest

from problemgen.typeset.maths.speech import spoken


@pytest.mark.parametrize(
    ("tex", "words"),
    [
        (r"H = h_0 - a Q^2", "H equals h sub 0 minus a Q squared"),
        (r"\Delta p_\mathrm{line} \le 12.5", "capital delta p sub line is at most 12.5"),
        (r"\dot m \bar x", "m dot x bar"),
        (r"\frac{a + b}{2 g} c", "the fraction a plus b, over 2 g, end fraction, c"),
        (r"\frac12", "the fraction 1, over 2, end fraction"),
        (r"\sqrt{2 g H} + 1", "the square root of 2 g H, end root, plus 1"),
        (
            r"x^{(k-1)/k} y",
            "x to the power open bracket k minus 1 close bracket over k, end power, y",
        ),
        (
            r"1.5\times 10^{-6}~\mathrm{m^{2}/s}",
            "1.5 times 10 to the power minus 6 m squared per s",
        ),
        (r"x^{23} + x^23", "x to the power 23 plus x squared 3"),
        (r"C f \sqrt{x}", "C f times the square root of x, end root"),
        (r"353\,700", "353700"),
        (r"30^\circ", "30 degrees"),
        (r"\left|a - b\right|", "the absolute value of a minus b, end absolute value"),
        (r"\int_0^L 25 x", "the integral from 0 to L of 25 x"),
        (r"\oint_S D", "the closed integral over S of D"),
        (r"\sum x", "the sum of x"),
        (r"\lim_0^L 25 x", "lim sub 0 super L 25 x"),
    ],
)
def test_a_formula_is_said_so_that_it_can_be_written_down(tex, words):
    assert spoken(tex) == words


def test_formulas_that_share_a_reading_keep_their_own_numbers():
    assert [spoken(f"{a}/{b}") for a, b in ((12, 3.4), (98, 7.6))] == ["12 over 3.4", "98 over 7.6"]
