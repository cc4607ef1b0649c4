import pytest

from problemgen.problems.text import Amount, Break, Math, Words
from problemgen.typeset.box import stack
from problemgen.typeset.text.lines import line, paragraphs
from problemgen.units import parse_unit
from tests.render.reading import document_of, ink_bounds, text_of

NAMES = [
    "<b>&{{7*7}}",
    r"a\b (c) 100% $x$",
    "Łukasz Żółć",
    "Nguyễn Văn An",
    "Γιώργος Παπάς",
    "Әлия Иванова",
    "דוד כהן",
    "محمد عبد الله السلام",
    "李明",
    "山田さくら",
    "김민준",
    "प्रिया शर्मा",
    "สมชาย ใจดี",
    "முருகன்",
]


def lines_of(text, width, **options):
    return [text_of(each) for each in paragraphs(text, 10, width, **options)]


@pytest.mark.parametrize("style", ["regular", "italic", "bold", "bold-italic"])
@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_read_back_as_typed(name, style):
    box = line(name, 12, style)
    assert text_of(box) == name
    assert document_of(box).warnings == ()


def test_the_first_hebrew_word_stands_on_the_right():
    right_edge = line("ו שששש", 20).width
    tall_letter_first = ink_bounds(line("ל שששש", 20), above=13)
    assert tall_letter_first[0] > right_edge / 2


def test_arabic_letters_are_joined():
    assert line("ببب", 20).width < 0.75 * 3 * line("ب", 20).width


@pytest.mark.parametrize(("character", "code"), [("\U0001f9ea", "1F9EA"), ("\0", "0000")])
def test_a_character_that_no_font_has_gives_a_warning(character, code):
    box = line(f"A{character}B", 10)
    (warning,) = document_of(box).warnings
    assert f"U+{code}" in warning
    assert text_of(box) == "A\ufffdB"


def test_a_decomposed_accent_prints_like_a_composed_one():
    assert document_of(line("Jose\u0301", 10)).pages == document_of(line("José", 10)).pages


@pytest.mark.parametrize("width", range(60, 130, 7))
def test_a_number_stays_with_its_unit(width):
    text = (Words("The flow is "), Amount(2.5, parse_unit("kg/s")), Words(" at 20 °C in the pipe."))
    lines = lines_of(text, width)
    assert any("2.5 kg/s" in each for each in lines)
    assert any("20 °C" in each for each in lines)
    assert " ".join(lines) == "The flow is 2.5 kg/s at 20 °C in the pipe."


@pytest.mark.parametrize("text", ["9" * 400, "水泵在管路中工作，" * 30, "1 " * 200, "שלום " * 60])
def test_long_text_wraps_and_loses_nothing(text):
    lines = paragraphs(text, 10, 150)
    assert all(each.width <= 150.01 for each in lines)
    assert "".join(text_of(stack(lines)).split()) == "".join(text.split())


def test_justified_lines_reach_the_margin_but_for_the_last():
    *full, last = paragraphs("It is a pump of the usual kind. " * 12, 10, 300, justify=True)
    assert [ink_bounds(each)[2] for each in full] == pytest.approx([300] * len(full), abs=1.5)
    assert last.width < 295


def test_a_formula_alone_in_its_paragraph_is_centred():
    _, formula = paragraphs((Words("Use"), Break(), Math("a = b")), 10, 300)
    left, _, right, _ = ink_bounds(formula)
    assert (left + right) / 2 == pytest.approx(150, abs=1)
