"""A folder of each released format version, which must open and grade the same for ever."""

import pickle
import re
import shutil
from pathlib import Path

import pytest

import problemgen
from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import FORMAT_VERSION, load_record
from problemgen.exchange.files import limits
from problemgen.exchange.submissions.student_index import StudentIndex
from tests.course_files import pdf_text, rows_of

FORMATS = Path(__file__).parent / "data/formats"
GRADED = {
    "grades/scores.csv": ("student_id", "score", "max_score", "status"),
    "grades/parts.csv": ("student_id", "part", "submitted", "expected", "verdict", "points"),
}


def marks(folder):
    return [
        [row[c] for c in columns] for n, columns in GRADED.items() for row in rows_of(folder / n)
    ]


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def stored(request):
    return FORMATS / str(request.param)


@pytest.fixture
def copy(stored, tmp_path):
    return shutil.copytree(stored, tmp_path / "copy")


def test_it_grades_the_same(stored, copy):
    shutil.rmtree(copy / "issued/grades")
    problemgen.grade(copy / "issued")
    assert marks(copy / "issued") == marks(stored / "issued")
    assert "Worked solution" in pdf_text(copy / "issued/grades/feedback/S001.pdf")


def test_its_assignment_still_adds_a_student_and_keeps_the_others(stored, copy):
    assert problemgen.generate(copy / "assignment.toml", copy / "issued", count=5).issued == (
        "S005",
    )
    givens = (stored / "issued/instructor/givens.csv").read_bytes()
    assert (copy / "issued/instructor/givens.csv").read_bytes().startswith(givens)
    for path in stored.glob("issued/students/*/answers.csv"):
        assert (copy / path.relative_to(stored)).read_bytes() == path.read_bytes()


def test_an_untouched_record_is_not_taken_for_an_edited_one(copy):
    assert {notice.kind for notice in problemgen.grade(copy / "issued").attention}.isdisjoint(
        {"key", "record"}
    )


def test_the_folder_alone_adds_a_student_and_withdraws_a_file(stored, copy):
    issued = copy / "issued"
    problemgen.withdraw(issued, student="S002")
    problemgen.withdraw(issued, student="S002", undo=True)
    assert marks(issued) == marks(stored / "issued")
    assert problemgen.generate(issued, issued, count=5, solutions=False).issued == ("S005",)


@pytest.fixture
def oldest(tmp_path):
    return shutil.copytree(FORMATS / "1", tmp_path / "oldest")


@pytest.mark.parametrize("file", ["assignment.toml", "issued/instructor/amendments.toml"])
def test_a_late_penalty_of_1_that_format_1_took_still_opens(oldest, file):
    text = (oldest / file).read_text().partition("\n[grading]")[0]
    (oldest / file).write_text(f"{text}\n[grading]\nlate_penalty = 1\n")
    issued = oldest / "issued"
    for assignment in (oldest / "assignment.toml", issued):
        problemgen.generate(assignment, issued, count=4, solutions=False)
    assert len(problemgen.grade(issued, feedback=False).results) == 4


def test_files_that_format_1_took_in_are_not_held_to_narrower_limits(oldest, monkeypatch):
    narrow = limits.Limits(rows=2, cells=2, text_bytes=2, archive_entries=2)
    monkeypatch.setattr(StudentIndex, "limits", narrow)
    for _ in ("as stored", "as rewritten"):
        problemgen.grade(oldest / "issued", feedback=False)
        assert marks(oldest / "issued") == marks(FORMATS / "1/issued")


@pytest.mark.parametrize("source", ["assignment.toml", "issued"])
def test_text_that_format_1_printed_as_typed_still_does(tmp_path, source):
    """Its problem has TeX that cannot be set, between delimiters that were then plain text."""
    copy = shutil.copytree(FORMATS / "1-markup", tmp_path / "copy")
    issued, answers = copy / "issued", copy / "issued/students/S001/answers.csv"
    a = float(rows_of(issued / "instructor/givens.csv")[0]["value"])
    handed_in = tmp_path / "answers.csv"
    handed_in.write_text(answers.read_text("utf-8").replace(",,", f",{2 * a},", 1), "utf-8")
    # The first late student rewrites the record in today's format, and the second reads that.
    for count in (2, 3):
        assert problemgen.grade(issued, [handed_in]).results[0].score == 1
        assert r"Double \(\it_\)." in pdf_text(issued / "grades/feedback/S001.pdf")
        assert problemgen.generate(copy / source, issued, count=count).issued == (f"S00{count}",)
        sheet = pdf_text(issued / f"students/S00{count}/sheet.pdf")
        assert r"Take \(\rate{x}\) and \(50% & #1\) as" in sheet and r"\(\room\)" in sheet


def test_an_old_problem_that_is_sent_to_a_worker_keeps_its_markup():
    (task,) = load_record(CourseFolder(FORMATS / "1-markup/issued")).tasks.values()
    assert pickle.loads(pickle.dumps(task.problem)).source.first_markup


def test_new_wording_of_an_old_problem_takes_todays_markup(tmp_path):
    copy = shutil.copytree(FORMATS / "1-markup", tmp_path / "copy")
    text = re.sub(r"\\[(\[].*?\\[)\]]", r"\\(z\\)", (copy / "rent.toml").read_text())
    (copy / "rent.toml").write_text(text)
    problemgen.generate(copy / "assignment.toml", copy / "issued", reword=True)
    sheet = pdf_text(copy / "issued/students/S001/sheet.pdf")
    assert "$5 plus $2" in sheet and "\\(" not in sheet
