"""Markup, prices and values inside maths."""

import pytest

from problemgen.problems.text import Amount, Break, Math, Words
from problemgen.problems.text.pieces import filled
from problemgen.problems.text.template import TextTemplate
from problemgen.units import parse_unit


def shown(source, value=3.0):
    """Maths in angle brackets, emphasis in slashes, bold in capitals, and ¶ between paragraphs."""

    def each(span):
        match span:
            case Words(text, emphasis, bold):
                text = text.upper() if bold else text
                return f"/{text}/" if emphasis else text
            case Math(tex):
                return f"<{tex}>"
        return "¶" if span == Break() else f"{span.value:g}"

    pieces = TextTemplate(source, ["a_1"], {}).pieces(lambda _: value)
    text = filled(pieces, lambda _: [Amount(value, parse_unit(""))])
    return "".join(map(each, text)).replace("\xa0", " ")


@pytest.mark.parametrize(
    "typed",
    [
        "$5 plus $2",
        "$5-$10",
        "$1,200/yr or $30.",
        "It is $5.",
        "5$ or 2$",
        "N*m and kg*m",
        "x**2 + y**2",
    ],
)
def test_prices_and_products_print_as_typed(typed):
    assert shown(typed) == typed


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("$5 for an area $A$", "$5 for an area <A>"),
        ("$A$ costs ${{ a_1 }} or ${{ a_1 }}", "<A> costs $3 or $3"),
        ("$2 x$ and $3$, 2$r$, $ y $", "<2 x> and <3>, 2<r>, <y>"),
        ("$2x = ${{ a_1 }}", "<2x =>3"),
        (r"$5 plus $7 for \(x\), so $$y$$", "$5 plus $7 for <x>, so¶<y>"),
        ("$5 if a > b, and $x$", "$5 if a > b, and <x>"),
        ("$2 $x", "<2>x"),
        (r"so \(x\) is $$y^2$$. Then \[z\]", "so <x> is¶<y^2.>¶Then¶<z>"),
        ("**b** *i* ***c***", "B /i/ /C/"),
        ("**b *c* d**", "B /C/ D"),
        ("Take:\n- one\n- two", "Take:¶• one¶• two"),
        ("Do\n1. this\n2. that", "Do¶1. this¶2. that"),
        ("it is 4\n- 1, as in Figure\n2. So", "it is 4 - 1, as in Figure 2. So"),
        ("$a\n- b\n- c$", "<a - b - c>"),
        (r"$\frac{{{ a_1 }}}{2} x^{{ a_1 }}$", r"<\frac{ {3}}{2} x^{3}>"),
        ("${{ a_1 }} x^2$", "<{3} x^2>"),
    ],
)
def test_markup_is_set(typed, printed):
    assert shown(typed) == printed


def test_a_negative_value_in_maths_keeps_its_meaning():
    assert (
        shown("$y = {{ a_1 }}^2 - {{ a_1 }}$", -3)
        == r"<y = \left({-3}\right)^2 - \left({-3}\right)>"
    )
    assert shown("$y = {{ a_1 }}$", -3) == "<y = {-3}>"
