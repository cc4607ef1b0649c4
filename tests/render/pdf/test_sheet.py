import hashlib
import os
import subprocess
import sys
from string import ascii_uppercase

import pypdfium2
import pytest

from problemgen.documents import model
from problemgen.documents.sheet import sheet_document
from problemgen.documents.solution import solution_document
from problemgen.problems.text import Words
from problemgen.render.pdf.parts import parts_blocks
from problemgen.typeset.box import stack
from tests.classroom import SIX_PROBLEMS
from tests.paths import ROOT
from tests.render.papers import TANK, on_paper, paper
from tests.render.reading import assert_inside_margins, flat_text, page_texts, text_of

sheet_pdf = on_paper(sheet_document)
solution_pdf = on_paper(solution_document)


@pytest.mark.parametrize(
    "expected",
    [
        "ME 340 Due 12 March Homework 3 Name Sample Student Student ID S001 Sheet ABCD-EFGHJK",
        "Points 10",
        "within 1%",
        "Keep 4 significant figures in your working, and report at least 3.",
        "Work alone.",
        "1 A tank that drains 10 points",
        "A tank at T = 20 °C drains through a pipe of diameter D = 50 mm.",
        "The gas’s pressure is p = −20 kPa gauge.",
        "Upper 10 m Lower 2 m",
        "1a The pressure at the lower level [tolerance ±0.5 kPa] kPa gauge 2.5 points",
        "1b The speed in the pipe [tolerance ±3%] m/s 2.5 points",
        "1c A number that takes several lines to write 2.5 points",
        "B. It is slower",
    ],
)
def test_the_sheet_says(expected):
    assert expected in flat_text(sheet_pdf(paper()))


def test_the_sheet_gives_no_answer():
    assert "58.48" not in flat_text(sheet_pdf(paper()))


@pytest.mark.parametrize("name", ["<b>&{{7*7}}", "O'Sample $x$ *y*", "李明", "אברהם"])
def test_text_prints_as_typed(name):
    document = sheet_pdf(paper(student_name=name, title=name, instructions=name, due=name))
    assert flat_text(document).count(name) == 4
    assert document.warnings == ()


def test_a_glyph_that_no_font_has_gives_one_warning():
    (warning,) = sheet_pdf(paper(SIX_PROBLEMS, student_name="A \U0001f9ea")).warnings
    assert "U+1F9EA" in warning


def test_an_anonymous_sheet_has_a_line_for_the_name():
    def rules(name):
        page = pypdfium2.PdfDocument(sheet_pdf(paper(student_name=name)).to_bytes())[0]
        return sum(each.type == pypdfium2.raw.FPDF_PAGEOBJ_PATH for each in page.get_objects())

    assert rules("") == rules("Sample") + 1


@pytest.mark.parametrize(("size", "points"), [("A4", (595.28, 841.89)), ("Letter", (612, 792))])
def test_every_page_is_numbered_and_within_its_margins(size, points):
    document = sheet_pdf(paper(SIX_PROBLEMS, paper_size=size))
    texts = page_texts(document)
    for number, text in enumerate(texts, start=1):
        assert text.endswith(f"Sheet ABCD-EFGHJK Page {number} of {len(texts)}")
    assert pypdfium2.PdfDocument(document.to_bytes())[0].get_size() == pytest.approx(
        points, abs=0.01
    )
    assert_inside_margins(document)
    assert len(document.to_bytes()) < 150_000


def test_very_long_text_stays_within_the_margins():
    long = "Sample " * 30 + "x" * 150
    fields = ("student_name", "student_id", "title", "course", "due", "instructions")
    document = sheet_pdf(paper((TANK, TANK), **dict.fromkeys(fields, long)))
    assert_inside_margins(document)
    assert flat_text(document).count("x") >= 150 * len(fields)


def test_a_heading_is_never_alone_at_the_foot_of_a_page():
    pages_of_heading = set()
    for notes in range(10, 40):
        texts = page_texts(sheet_pdf(paper(instructions="Note.\n\n" * notes)))
        (page,) = (text for text in texts if "A tank that drains 10 points" in text)
        assert "A tank at" in page
        pages_of_heading.add(texts.index(page))
    assert pages_of_heading == {0, 1}


def digests(names):
    papers = (paper((TANK, SIX_PROBLEMS[3]), student_name=name) for name in names)
    return {
        each.student_name: hashlib.sha256(
            sheet_pdf(each).to_bytes() + solution_pdf(each).to_bytes()
        ).hexdigest()
        for each in papers
    }


def test_the_bytes_do_not_depend_on_the_process_or_on_what_came_before():
    script = (
        "from tests.render.pdf.test_sheet import digests; "
        "print(*digests(['\\u674e \\xe9']).values())"
    )
    fresh = subprocess.run(
        [sys.executable, "-c", script],
        cwd=ROOT,
        env={**os.environ, "PYTHONHASHSEED": "7"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert digests(["明 ü", "محمد", "李 é"])["李 é"] == fresh.stdout.strip()


def test_many_short_options_stand_in_columns_and_are_read_in_order():
    options = [model.Option(letter, (Words(f"Size {letter}"),)) for letter in ascii_uppercase]
    part = model.Part("1a", (Words("Which?"),), "1 point", options=tuple(options), kind="choice")
    box = stack(block.box for block in parts_blocks(model.Parts((part,))))
    assert " ".join(f"{letter}. Size {letter}" for letter in ascii_uppercase) in " ".join(
        text_of(box).split()
    )
    assert box.width <= 470 and box.span < 130
