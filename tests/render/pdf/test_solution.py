import pytest

from problemgen.documents.solution import solution_document
from tests.classroom import SIX_PROBLEMS
from tests.render.papers import TANK, on_paper, paper
from tests.render.reading import assert_inside_margins, flat_text

solution_pdf = on_paper(solution_document)


@pytest.mark.parametrize(
    "expected",
    [
        "1a The pressure at the lower level Pressure rises with depth.",
        "Convert units: p = −20 kPa = −20 000 Pa.",
        "plow = p + ρg(z1 − z2)",
        "= −20 000 Pa + 1000 kg/m3 × 9.81 m/s2 × (10 m − 2 m)",
        "= 58 480 Pa = 58.48 kPa (1a)",
        "which gives V =",
        "A. It is faster than a brisk walk",
    ],
)
def test_the_solution_shows(expected):
    assert expected.replace(" ", "") in flat_text(solution_pdf(paper())).replace(" ", "")


@pytest.mark.parametrize("size", ["A4", "Letter"])
def test_every_part_has_its_result_within_the_margins(size):
    whole = paper((TANK, *SIX_PROBLEMS), paper_size=size)
    document = solution_pdf(whole)
    text = flat_text(document)
    assert all(f"({part.label})" in text for each in whole.questions for part in each.parts)
    assert document.warnings == ()
    assert_inside_margins(document)
