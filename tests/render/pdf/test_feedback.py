import math

from problemgen.course.students import Student
from problemgen.documents.feedback import feedback_document
from problemgen.grading.results import PartResult, StudentResult
from tests.render.papers import on_paper, paper
from tests.render.reading import assert_inside_margins, flat_text

feedback_pdf = on_paper(feedback_document)


def marked(label, name, typed, key, verdict, points, **more):
    return PartResult(
        label, "tank", name, typed, key, math.nan, str(key), "", verdict, points, 2.5, **more
    )


PARTS = (
    marked("1a", "p_low", "<b>78.5 kPa", 58.48, "wrong", 0, diagnosis="Add the gas's pressure."),
    marked("1b", "V", "8.2", 7.037123, "carried", 2.5),
    marked("1c", "long", "", 2.345678, "blank", 1, overridden=True),
    marked("1d", "pace", "a", 0, "correct", 2.5),
)


def feedback(parts=PARTS, score=5.4, withhold=False, **changes):
    notes = ("One day late.",)
    result = StudentResult(Student("S001"), "ABCD-EFGHJK", "graded", score, 10, parts, notes=notes)
    return feedback_pdf(paper(**changes), result, withhold=withhold)


def test_feedback_gives_the_score_each_part_and_then_the_solution():
    text = flat_text(feedback())
    expected = [
        "Score 5.4 / 10 (54%)",
        "One day late.",
        "A tank that drains 6 / 10",
        "<b>78.5 kPa 58.48 kPa Wrong 0 / 2.5 Add the gas's pressure.",
        "8.2 7.037 m/s Carried 2.5 / 2.5",
        "Blank 1 / 2.5 Your instructor set the points",
        "a A Correct 2.5 / 2.5",
        "Worked solution",
        "Pressure rises with depth.",
    ]
    places = [text.index(each) for each in expected]
    assert places == sorted(places)


def test_a_tight_tolerance_shows_more_figures():
    assert "7.0371 m/s" in flat_text(feedback(figures=4))


def test_withheld_feedback_has_no_expected_value():
    text = flat_text(feedback(withhold=True))
    assert "<b>78.5 kPa Wrong 0 / 2.5 Add the gas's pressure." in text
    assert "not yet released" in text
    for secret in ("58.48", "7.037", "2.346", "faster", "Expected", "Pressure rises"):
        assert secret not in text


def test_an_ungraded_sheet_has_no_score():
    assert "Score Not graded" in flat_text(feedback(parts=(), score=None, withhold=True))


def test_endless_answers_stay_within_the_margins():
    parts = tuple(part._replace(submitted="9" * 100_000, diagnosis="8" * 900) for part in PARTS)
    document = feedback(parts, withhold=True)
    assert len(document.pages) <= 4
    assert_inside_margins(document)
