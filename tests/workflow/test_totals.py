"""A term's totals. The expected percentages are worked by hand."""

import pytest

import problemgen
from problemgen import FolderError, ProblemgenError
from tests.course_files import Course, rows_of, run


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    """Out of 10, 10 and 30. s1 has 10, 5, 30; s2 has 5, EX, 15; s3 has 10, nothing, 30."""
    root = tmp_path_factory.mktemp("term")
    scores = {"HW1": (10, [10, 5, 10, 1]), "HW2": (10, [5, "EX"]), "Exam": (30, [30, 15, 30])}
    courses = []
    for title, (points, totals) in scores.items():
        course = Course(root / title)
        entry = f'[[problems]]\npath = "box.toml"\npoints = {points}'
        course.write("assignment.toml", f'title = "{title}"\n{entry}')
        rows = "".join(f"s{n},Sample s{n},s{n}@example.edu\n" for n in range(1, 5))
        course.write("roster.csv", f"student_id,name,email\n{rows}")
        course.generate()
        course.override(*(f"s{n},total,{total}," for n, total in enumerate(totals, start=1)))
        course.amend('[students]\ndropped = ["s4"]' * (title == "Exam"))
        course.grade()
        courses.append(course.out)
    return courses


@pytest.mark.parametrize(("name", "cause"), [("roster.csv", "the roster"), ("t.xlsx", "workbook")])
def test_it_is_not_written_over_a_roster_or_as_a_false_workbook(term, name, cause):
    with pytest.raises(FolderError, match=cause):
        problemgen.totals(term, term[0].parent / name)


def test_the_table(term, tmp_path):
    result = run("totals", *term, "--out", tmp_path / "totals.csv")
    assert "Missing work counts as 0" in result.output
    assert (tmp_path / "totals.csv").read_text("utf-8-sig").splitlines() == [
        "student_id,name,HW1,HW2,Exam,percent,status",
        "s1,Sample s1,10,5,30,90,graded",
        "s2,Sample s2,5,EX,15,50,graded",
        "s3,Sample s3,10,,30,80,graded",
    ]


@pytest.mark.parametrize(
    ("options", "percents"),
    [
        ({"weigh": "equal"}, [250 / 3, 50, 200 / 3]),
        ({"missing": "skip"}, [90, 50, 100]),
        ({"drop_lowest": 1}, [100, 50, 100]),
        ({"drop_lowest": 2}, [100, 50, 100]),
    ],
)
def test_the_ways_to_total(term, tmp_path, options, percents):
    result = problemgen.totals(term, tmp_path / "totals.csv", **options)
    assert [total.percent for total in result.students] == pytest.approx(percents)


@pytest.mark.parametrize("system", ["canvas", "moodle", "blackboard", "brightspace"])
def test_totals_go_to_each_lms(term, tmp_path, system):
    options = ["--to", system, "--out", tmp_path / "import.csv"]
    if system == "blackboard":
        header = "Last Name,First Name,Username,Student ID,Total [Total Pts: 100 Score] |77\n"
        download = tmp_path / "download.csv"
        download.write_text(header + "".join(f"Sample,s{n},u{n},s{n},\n" for n in (1, 2, 3)))
        options += ["--gradebook", download]
    result = run("totals", *term, *options)
    assert result.exit_code == 0, result.output
    rows = [list(row.values()) for row in rows_of(tmp_path / "import.csv")][-3:]
    for row, percent in zip(rows, ["90.00", "50.00", "80.00"], strict=True):
        assert percent in row


def test_a_student_without_a_sheet_or_in_doubt_has_status_attention(term, small, tmp_path):
    small.enrol("S1", "s2")
    small.generate()
    small.grade(small.answer("S1"), small.answer("s2", _1b="7 or 8"))
    result = problemgen.totals([term[0], small.out], tmp_path / "totals.csv")
    found = [(total.percent, total.status) for total in result.students[:3]]
    assert found == [(100, "graded"), (50, "attention"), (100, "attention")]


def test_stale_grades_and_slips_in_the_command_are_refused(boxes, tmp_path):
    out = tmp_path / "totals.csv"
    boxes.grade()
    for folders, path, words in [
        ([boxes.out, boxes.out], out, "named twice"),
        ([boxes.out], boxes.out / "grades/scores.csv", "own files"),
    ]:
        with pytest.raises(FolderError, match=words):
            problemgen.totals(folders, path)
    with pytest.raises(ProblemgenError, match="cannot be dropped"):
        problemgen.totals(boxes.out, out, drop_lowest=1)
    boxes.override("s1,total,EX,")
    with pytest.raises(FolderError, match="Run problemgen grade first"):
        problemgen.totals(boxes.out, out)
    assert not out.exists()
