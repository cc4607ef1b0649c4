import re
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import problemgen
from problemgen.documents.feedback import feedback_document
from problemgen.documents.sheet import sheet_document
from problemgen.problems.text import Words
from problemgen.render.html.mathml import mathml
from problemgen.render.html.setter import html_environment, set_html
from tests.browser import accessibility_faults, opened, overflows
from tests.classroom import SIX_PROBLEMS
from tests.render.papers import TANK, every_verdict, paper

SLASH = '<mo stretchy="false" lspace="0" rspace="0">/</mo>'


@pytest.fixture(scope="module")
def preview(tmp_path_factory):
    path = tmp_path_factory.mktemp("preview") / "preview.html"
    return problemgen.preview([TANK, "axial-pump-system"], path, variants=1).path


# 640 is a laptop's width at 200% zoom.
@pytest.mark.parametrize("width", [375, 640])
def test_the_preview_fits_and_passes_axe_and_loads_nothing(preview, width):
    with opened(preview.as_uri(), width) as page:
        assert accessibility_faults(page) == []
        assert not overflows(page)
        assert page.evaluate("performance.getEntriesByType('resource').length") == 0
        page.get_by_text("Show its points as a table").click()
        assert page.get_by_role("columnheader", name="Head coefficient").is_visible()


def test_feedback_passes_axe_on_a_phone(tmp_path):
    sample, path = paper(), tmp_path / "feedback.html"
    path.write_text(
        set_html(feedback_document(sample, every_verdict(sample), withhold=False)), "utf-8"
    )
    with opened(path.as_uri(), 375) as page:
        assert accessibility_faults(page) == []
        assert not overflows(page)


def test_each_part_has_a_field_named_by_its_label():
    sample = paper(SIX_PROBLEMS)
    names = re.findall(
        r'<input type="(?:text|radio)"[^>]* name="(\w+)"', set_html(sheet_document(sample))
    )
    assert list(dict.fromkeys(names)) == [part.label for q in sample.questions for part in q.parts]


def test_a_form_fills_the_inputs_in():
    sections = sheet_document(paper(SIX_PROBLEMS)).sections
    blocks = html_environment().get_template("blocks.html").module
    blank = "".join(blocks.section(each, 1) for each in sections)
    choice = re.search(r'type="radio" name="(\w+)"', blank)[1]
    typed = {"1a": '"4', choice: "B"}
    form = SimpleNamespace(typed=typed, invalid={"1a"}, read_only=True, note="On {}".format)
    page = "".join(blocks.section(each, 1, form) for each in sections)
    assert 'value="&#34;4" aria-invalid="true" readonly' in page
    assert re.findall(r'name="(\w+)" value="(\w)" checked disabled', page) == [(choice, "B")]
    assert 'id="part-1-1a-note">On 1a<' in page
    assert "style=" not in page


def test_bold_and_emphasis_are_marked_up():
    inline = html_environment().filters["inline"]
    text = (Words("a", bold=True), Words("<", emphasis=True))
    assert inline(text) == "<strong>a</strong><em>&lt;</em>"


def test_typed_text_stays_text():
    typed = '<script>"&{{7*7}}'
    fields = dict.fromkeys(("student_name", "title", "course", "due", "instructions"), typed)
    page = set_html(sheet_document(paper(**fields)))
    assert "<script" not in page
    assert page.count("&lt;script&gt;&#34;&amp;{{7*7}}") == len(fields) + 1


def test_a_page_replaces_an_earlier_preview_but_no_other_file(preview, tmp_path):
    path = tmp_path / "notes.html"
    path.write_text("<!doctype html><p>Mine")
    with pytest.raises(problemgen.FolderError, match="not a page that problemgen made"):
        problemgen.preview([TANK], path)
    path.write_bytes(preview.read_bytes())
    assert problemgen.preview([TANK], path).path.read_bytes() != preview.read_bytes()


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        ("x_1^2", "<msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup>"),
        ("x^2_1", "<msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup>"),
        (r"\frac{a}{2b}", "<mfrac><mi>a</mi><mrow><mn>2</mn><mi>b</mi></mrow></mfrac>"),
        ("P/n", f'<mrow><mi>P</mi><mspace width="0.1em"/>{SLASH}<mi>n</mi></mrow>'),
        (r"\sqrt[3]{V}", "<mroot><mi>V</mi><mn>3</mn></mroot>"),
        (r"a < \text{<b>}", "<mrow><mi>a</mi><mo>&lt;</mo><mtext>&lt;b&gt;</mtext></mrow>"),
    ],
)
def test_a_formula_becomes_mathml(tex, expected):
    assert mathml(tex) == f"<math>{expected}</math>"


def test_an_equation_breaks_between_its_sides_and_never_after_a_sign():
    equation = ElementTree.fromstring(mathml("a + b = -c - (d + e)", display=True))
    runs = [["".join(run.itertext()) for run in side] for side in equation]
    assert runs == [["a", "+b"], ["=−c", "−(d+e)"]]
    assert [sign.get("form") for sign in equation.iter("mo") if sign.text == "−"] == [
        "prefix",
        "infix",
    ]


def test_rarer_tex_becomes_a_picture_with_its_words():
    picture = ElementTree.fromstring(mathml(r"a \oplus b"))
    assert picture.get("aria-label") == "a oplus b"
    assert [len(path.get("d")) > 50 for path in picture.iter("path")] == [True] * 3
