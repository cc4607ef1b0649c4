import subprocess
import sys

import pytest

from problemgen.errors import ProblemError
from problemgen.typeset.box import stack
from problemgen.typeset.fonts import metrics
from problemgen.typeset.maths import amount_tex, math_box, math_lines
from problemgen.typeset.maths.symbols import CHARACTERS
from problemgen.units import parse_unit
from tests.render.reading import document_of, ink_bounds, text_of

COMMON = {
    r"\dot m": "m˙",
    r"\Delta p_\mathrm{line}": "Δpline",
    r"C_{v,\mathrm{lin}}": "Cv,lin",
    r"\rho g H \le Q^2": "ρgH≤Q2",
    r"\frac12 \sqrt[3]{x_4^5}": "123√x45",
    r"\left(\frac{p_2}{p_1}\right)^{0.286}": "(p2p1)0.286",
    r"30^\circ + 5\% \text{ of 7}": "30°+5%of7",
    r"\text{débit 12}": "débit12",
}


def squeezed(box):
    return "".join(text_of(box).split())


@pytest.mark.parametrize(("tex", "expected"), [*COMMON.items(), (r"a \oplus b", "a⊕b")])
def test_a_formula_shows_its_characters_inside_its_box(tex, expected):
    box = math_box(tex, 12, True)
    assert squeezed(box) == expected
    left, bottom, right, top = ink_bounds(box)
    assert left > -1 and right < box.width + 1
    assert bottom > -box.depth - 1 and top < box.height + 1


def test_common_tex_does_not_import_matplotlib():
    script = (
        "import sys; from problemgen.typeset.maths import math_box\n"
        f"for tex in {list(COMMON)!r}: math_box(tex, 10)\n"
        "sys.exit('matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_formulas_that_share_a_layout_keep_their_own_digits():
    assert squeezed(math_box(r"\frac{12}{3.4}^5", 10)) == "123.45"
    assert squeezed(math_box(r"\frac{98}{7.6}^0", 10)) == "987.60"


@pytest.mark.parametrize("tex", [r"\frac{a}", "a^", "{a", "a}", r"\nosuch", "x_1_2", "{" * 3000])
def test_faulty_tex_is_a_problem_error(tex):
    with pytest.raises(ProblemError, match="cannot be typeset"):
        math_box(tex, 10)


@pytest.mark.parametrize("shape", ["@", r"\left(@\right)^2", r"\sqrt{\frac{@}{g}}"])
def test_a_long_formula_is_broken_to_fit(shape):
    terms = [str(number) for number in range(1001, 1031)]
    lines = math_lines("x = " + shape.replace("@", "+".join(terms)), 10, 200, True)
    assert len(lines) >= 4
    assert all(each.width <= 200.01 for each in lines)
    assert "+".join(terms) in squeezed(stack(lines, 4))


@pytest.mark.parametrize("tex", ["x_\U0001f9ea", "x \\oplus \U0001f9ea"])
def test_a_character_that_no_font_has_gives_a_warning(tex):
    assert "U+1F9EA" in document_of(math_box(tex, 10)).warnings[0]


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (-73, "kPa", "−73 kPa"),
        (20, "degC", "20 °C"),
        (6.36, "deg", "6.36°"),
        (85, "%", "85%"),
        (287, "J/(kg*K)", "287 J/(kg·K)"),
        (45, "um", "45 μm"),
        (0.255, "", "0.255"),
    ],
)
def test_amounts_read_as_an_engineer_writes_them(value, unit, expected):
    assert text_of(math_box(amount_tex(value, parse_unit(unit)), 10)) == expected


@pytest.mark.parametrize("sign", [r"\int", r"\iint", r"\oint"])
def test_an_integral_sign_leaves_room_for_its_ink(sign):
    _, _, _, right, _ = metrics("STIXGeneral", CHARACTERS[sign])
    assert math_box(sign, 10).width >= 10 * right
    assert math_box(sign, 10, display=True).span > 1.5 * math_box(sign, 10).span
