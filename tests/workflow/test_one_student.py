"""Excusing, deducting, dropping, and overrides that later work has overtaken."""

import pypdfium2
import pytest

from problemgen import AssignmentError
from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.exchange.submissions.inbox import read_store, what_counts
from problemgen.exchange.submissions.store import Store
from problemgen.workflow.scoring import Grading
from tests.course_files import pdf_text, run, snapshot


@pytest.fixture
def graded(boxes):
    """s1 is right, s2 has 1b wrong, and s3 has handed in nothing."""
    boxes.grade(boxes.answer("s1"), boxes.answer("s2", _1b=7))
    return boxes


def test_an_excused_student_has_no_score_until_that_is_undone(graded):
    graded.grade(feedback=True)
    before = snapshot(graded.out / "grades")
    graded.override("s2,total,EX,Ill", "s3,Total,ex,")
    assert "mean of 100.0%; 0 missing, 2 excused" in run("grade", graded.out).output
    assert graded.scores()["s2"] == graded.scores()["s3"] == ("", "excused")
    assert not (graded.out / "grades/feedback/s2.pdf").exists()
    graded.override()
    graded.grade(feedback=True)
    assert snapshot(graded.out / "grades") == before


@pytest.mark.parametrize("share", ["-10%", "−10 %", "-10.00%", "'-10%"])
def test_a_deduction_is_a_share_of_the_score(graded, share):
    graded.override(f"s2,total,{share},No working", "s2,1b,0.5,", f"s3,total,{share},")
    result = graded.grade().results[1]
    assert result.notes == ("Your instructor took 10% off this score. No working",)
    assert list(graded.scores().values())[1:] == [("1.35", "graded"), ("", "missing")]


def test_a_deduction_settles_no_doubt(graded):
    graded.override("s3,total,-50%,")
    graded.grade(graded.answer("s3", _1b="7 or 8"))
    assert graded.scores()["s3"] == ("0.5", "attention")


@pytest.mark.parametrize(
    "rows",
    [["1b,EX"], ["1b,-10%"], ["total,10%"], ["total,-110%"], ["total,-1"], ["total,EX", "total,2"]],
)
def test_an_unclear_override_is_listed(graded, rows):
    graded.override(*(f"s2,{row}," for row in rows))
    graded.grade()
    assert (graded.notices(), graded.scores()["s2"][1]) == ([("override", "s2")], "attention")


@pytest.mark.parametrize("row", ["s2,1b,0.5,", "s2,total,1.5,"])
@pytest.mark.parametrize("graded_between", [True, False])
def test_an_override_of_earlier_work_is_listed_until_it_is_confirmed(graded, row, graded_between):
    graded.override(row)
    if graded_between:
        graded.grade()
    graded.grade(graded.answer("s2"))
    graded.grade()
    assert graded.scores()["s2"] == ("1.5", "attention")
    graded.override(f"{row}Looked at again")
    graded.grade()
    assert graded.scores()["s2"] == ("1.5", "graded")


def test_a_zero_for_missing_work_is_listed_when_the_work_comes(graded):
    graded.override("s3,total,0,Not handed in")
    graded.grade()
    graded.grade(graded.answer("s3"))
    assert graded.scores()["s3"] == ("0", "attention")


def test_an_override_stands_if_its_own_part_is_unchanged(graded):
    graded.override("s2,1a,0.5,No unit")
    graded.grade(graded.answer("s2"))
    assert graded.scores()["s2"] == ("1.5", "graded")


@pytest.mark.parametrize("job", ["grade", "generate"])
def test_a_dropped_student_leaves_the_print_file_and_comes_back(graded, job):
    printed = graded.out / "instructor/print.pdf"
    before = printed.read_bytes()
    graded.amend('[students]\ndropped = ["S2"]')
    getattr(graded, job)()
    assert len(pypdfium2.PdfDocument(printed.read_bytes())) == 4
    assert "Sample s2" not in pdf_text(printed)
    assert "mean of 100.0%; 1 missing, 1 dropped" in run("grade", graded.out).output
    assert graded.scores()["s2"] == ("", "dropped")
    assert {row["student_id"] for row in graded.table("parts")} == {"s1"}
    graded.amend("")
    getattr(graded, job)()
    assert printed.read_bytes() == before


def test_an_override_made_while_a_student_was_dropped_stands_when_they_return(graded):
    graded.amend('[students]\ndropped = ["s2"]')
    graded.override("s2,1b,0.5,")
    graded.grade()
    graded.amend("")
    graded.grade()
    assert graded.scores()["s2"] == ("1.5", "graded")


def test_an_unknown_student_cannot_be_dropped(graded):
    graded.amend("[students]\ndropped = [1003]")
    with pytest.raises(AssignmentError, match=r"students\.dropped: '1003' does not name one"):
        graded.grade()


def test_one_student_is_scored_as_in_the_class_without_writing(graded):
    graded.override("s2,total,-50%,")
    folder, before = CourseFolder(graded.out), snapshot(graded.out)
    grading, store = Grading.read(folder, load_record(folder)), Store(folder)
    collected = what_counts(store, read_store(store, grading.class_index), grading.class_index)
    (result,) = grading.score(collected, ["s2"]).results
    assert (result.score, snapshot(graded.out)) == (0.5, before)
