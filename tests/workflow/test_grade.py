"""Grading a folder: statuses, several submissions, lateness and feedback."""

import zipfile

import pytest

from tests.course_files import snapshot


def test_every_student_has_a_row_and_one_bad_file_stops_nothing(issued):
    junk = issued.root / "junk.csv"
    junk.write_bytes(bytes(range(256)))
    issued.grade(issued.answer("s1"), junk, issued.answer("s2", _1b="7 or 8"))
    assert issued.scores() == {
        "s1": ("9", "graded"),
        "s2": ("8", "attention"),
        "s3": ("", "missing"),
    }
    assert {row["file"] for row in issued.table("attention")} == {"junk.csv", "s2.csv"}


def test_a_blank_file_is_listed(issued):
    blank = issued.write("s1.csv", (issued.out / "students/s1/answers.csv").read_text("utf-8"))
    issued.grade(blank)
    assert issued.scores()["s1"] == ("0", "attention")


def test_a_late_file_graded_alone_leaves_the_rest_in_place(issued):
    first = issued.answer("s1", _2g=1.5)
    issued.grade(first, feedback=True)
    first.unlink()
    feedback = issued.out / "grades/feedback/s1.pdf"
    written = feedback.stat().st_ino, feedback.stat().st_mtime_ns
    result = issued.grade(issued.answer("s2"), feedback=True)
    assert issued.scores() == {"s1": ("8", "graded"), "s2": ("9", "graded"), "s3": ("", "missing")}
    assert result.changes == ()
    assert (feedback.stat().st_ino, feedback.stat().st_mtime_ns) == written
    before = snapshot(issued.out)
    issued.grade(feedback=True)
    assert snapshot(issued.out) == before


def test_feedback_that_is_out_of_date_is_never_left_to_be_sent(issued):
    issued.grade(issued.answer("s1", _2g=1.5), issued.answer("s2"), feedback=True)
    issued.grade(issued.answer("s1"), feedback=False)
    assert [path.name for path in (issued.out / "grades/feedback").iterdir()] == ["s2.pdf"]


@pytest.mark.parametrize(("policy", "score"), [("latest", "8"), ("first", "7"), ("best", "9")])
def test_the_policy_chooses_among_submissions(issued, policy, score):
    issued.amend(f'[grading]\nsubmissions = "{policy}"')
    issued.grade(issued.answer("s1", "z.csv", _1b="", _2g=""))
    issued.grade(issued.answer("s1", "m.csv"))
    issued.grade(issued.answer("s1", "a.csv", _2g=""))
    assert issued.scores()["s1"] == (score, "graded")
    assert issued.notices() == [("several-submissions", "s1")]


@pytest.mark.parametrize("names", [("a.csv", "b.csv"), ("b.csv", "a.csv")])
def test_a_files_name_never_decides_which_is_the_latest(issued, names):
    issued.grade(issued.answer("s1", names[0]), issued.answer("s1", names[1], _2g=""))
    assert issued.scores()["s1"] == ("9", "attention")


def test_lateness_costs_a_share_a_day_unless_extended(course):
    settings = 'due = 2027-02-01T12:00:00\n[grading]\nlate_penalty = "10%"\n'
    course.edit(
        "assignment.toml", '"secret"\n', f'"secret"\n{settings}extensions.s3 = 2027-02-02\n'
    )
    course.generate()
    times = {"s1": "01-12-00-40", "s2": "02-12-30-00", "s3": "02-23-00-00"}
    with zipfile.ZipFile(course.root / "download.zip", "w") as archive:
        for name, time in times.items():
            archive.write(course.answer(name), f"HW1_{name}_attempt_2027-02-{time}_answers.csv")
    result = course.grade(course.root / "download.zip")
    assert [score for score, _ in course.scores().values()] == ["9", "7.2", "9"]
    assert "20%" in result.results[1].notes[0]
    assert course.notices() == [("late", "s2")]
    course.amend("[grading]\nextensions.s2 = 2027-02-03\nextensions.s1 = 2027-01-01")
    assert [result.score for result in course.grade().results] == [9, 9, 9]
