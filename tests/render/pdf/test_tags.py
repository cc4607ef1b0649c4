import io
import subprocess
import sys

import pikepdf
import pytest

from problemgen.documents.feedback import feedback_document
from problemgen.documents.sheet import sheet_document
from problemgen.documents.solution import solution_document
from problemgen.render.pdf.setter import set_pdf
from tests.classroom import SIX_PROBLEMS
from tests.render.papers import TANK, every_verdict, paper
from tests.render.tagged import elements, texts_of

KINDS = {
    "sheet": sheet_document,
    "solution": solution_document,
    "feedback": lambda each: feedback_document(each, every_verdict(each), withhold=False),
}


def pdf_of(kind, *problems, **changes):
    return set_pdf(KINDS[kind](paper(problems or (TANK,), **changes))).to_bytes()


@pytest.mark.parametrize("kind", KINDS)
def test_a_students_document_passes_a_pdf_ua_checker(kind, tmp_path):
    path = tmp_path / "sample.pdf"
    path.write_bytes(pdf_of(kind, TANK, *SIX_PROBLEMS, student_name="प्रिया محمد 李"))
    command = [sys.executable, "-m", "pdfua", "check", path]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout + checked.stderr


@pytest.mark.parametrize("kind", KINDS)
def test_reportlab_writes_the_file_and_embeds_every_font(kind):
    data = pdf_of(kind, student_name="Łukasz 李")
    assert b"ReportLab Generated PDF" in data[:80]
    pdf = pikepdf.open(io.BytesIO(data))
    assert (pdf.Root.Lang, pdf.Root.MarkInfo.Marked) == ("en", True)
    fonts = [
        each for each in pdf.objects if isinstance(each, pikepdf.Dictionary) and "/BaseFont" in each
    ]
    assert len(fonts) >= 5
    assert all("/FontFile2" in font.FontDescriptor for font in fonts)


def test_a_sheet_is_read_in_order_with_its_formulas_in_words():
    (text,) = texts_of(pdf_of("sheet"), "Document")
    expected = [
        "Homework 3\nName Sample Student\nStudent ID S001",
        "1 A tank that drains\n10 points",
        "A tank at T = 20 °C drains through a pipe of diameter D = 50 mm.",
        "Upper 10 m\nLower 2 m",
        "1a The pressure at the lower level [tolerance ±0.5 kPa] Answer in kPa gauge. 2.5 points.",
        "1b The speed in the pipe [tolerance ±3%] Answer in m per s. 2.5 points.",
        "B. It is slower",
    ]
    places = [text.index(each) for each in expected]
    assert places == sorted(places)


def test_page_furniture_is_not_read():
    (text,) = texts_of(pdf_of("solution", *SIX_PROBLEMS), "Document")
    assert "Page " not in text
    assert "continued" not in text
    assert text.count("Sample Student") == 1


def test_an_equation_is_one_formula_however_many_lines_it_takes():
    formulas = texts_of(pdf_of("solution"), "Formula")
    (equation,) = (each for each in formulas if each.startswith("p sub low equals p plus rho g"))
    assert equation.endswith("equals 58480 Pa equals 58.48 kPa.")


def test_a_figure_is_read_before_its_parts_even_if_it_floats_overleaf():
    kinds = [kind for kind, _ in elements(pdf_of("sheet", "axial-pump-system"))]
    after_heading = [kind for kind in kinds[kinds.index("H2") :] if kind in ("Figure", "LI")]
    assert after_heading == ["Figure"] * 3 + ["LI"] * 5


def test_feedback_is_a_table_in_which_a_blank_answer_keeps_its_cell():
    data = pdf_of("feedback", *SIX_PROBLEMS[:1])
    assert texts_of(data, "TH")[:5] == ["Part", "Your answer", "Expected", "Verdict", "Points"]
    cells = texts_of(data, "TD")
    assert cells[cells.index("Blank") - 2] == ""
