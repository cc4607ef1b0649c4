import errno
import os
import zipfile

import pytest
from click.testing import CliRunner

import problemgen
from problemgen import FolderError, ProblemgenError, TableError, export
from problemgen.cli import cli
from problemgen.course.folder import CourseFolder
from problemgen.course.transaction import locked
from tests.lms_course import (
    INES,
    NOA,
    ROSTERS,
    SIOBHAN,
    TOBIAS,
    YUTONG,
    ZOE,
    answer_file,
    issue,
    read_rows,
    run_until_killed,
)

CANVAS_ZIP = {
    TOBIAS: "quillfeathertobias_49902_771203_answers-1.csv",
    YUTONG: "林雨桐_LATE_50398_771299_answers.csv",
}
MOODLE_ZIP = {
    TOBIAS: "Tobias Quillfeather_88203_assignsubmission_file/answers.csv",
    YUTONG: "雨桐 林_88206_assignsubmission_file/answers.csv",
}
BLACKBOARD_ZIP = {
    "receipt": "Problem Set 1_tquill_attempt_2026-09-14-15-05-30.txt",
    TOBIAS: "Problem Set 1_tquill_attempt_2026-09-14-15-05-30_answers.csv",
    YUTONG: "Problem Set 1_ylin_attempt_2026-09-14-18-05-30_answers.csv",
}
BRIGHTSPACE_ZIP = {
    "index": "index.html",
    TOBIAS: "81234-5507 - Tobias Quillfeather - Sep 14, 2026 305 PM/answers.csv",
    YUTONG: "81299-5507 - 雨桐 林 - Sep 14, 2026 605 PM/answers.csv",
}
BLACKBOARD_COLUMN = "Problem Set 1 [Total Pts: 10 Score] |4410372"


def graded(home, roster, entries, *, feedback=False):
    """Tobias is right and Yutong is wrong throughout; the others hand nothing in."""
    course = issue(home, roster)
    with zipfile.ZipFile(home / "download.zip", "w") as archive:
        for owner, name in entries.items():
            is_student = owner in (TOBIAS, YUTONG)
            text = answer_file(course, owner, right=owner == TOBIAS) if is_student else "Name: x"
            archive.writestr(name, text)
    problemgen.grade(course, [home / "download.zip"], feedback=feedback)
    return course


@pytest.fixture
def course(tmp_path):
    """A Canvas course with a student of each status, and Siobhán not yet in its scores."""
    course = issue(tmp_path, "canvas.csv")
    (course / "grades").mkdir(exist_ok=True)
    (course / "grades" / "scores.csv").write_text(
        "student_id,name,score,max_score,percent,status\n"
        f"{INES},,15,20,75,graded\n{TOBIAS},,5,20,25,attention\n{ZOE},,,20,,missing\n"
        f"{NOA},,,20,,attention\n{YUTONG},,0,20,0,graded\n"
    )
    return course


def canvas_grades(result):
    return {row["SIS User ID"]: row["Problem Set 1 (731204)"] for row in read_rows(result.path)}


@pytest.mark.parametrize(
    ("to", "roster", "entries", "key", "column", "expected"),
    [
        (
            *("canvas", "canvas.csv", CANVAS_ZIP, "ID", "Problem Set 1 (731204)"),
            {"49902": "10.00", "50398": "0.00"},
        ),
        (
            *("moodle", "moodle-participants.csv", MOODLE_ZIP, "ID number", "Problem Set 1"),
            {TOBIAS: "20.00", YUTONG: "0.00"},
        ),
        (
            *("moodle-worksheet", "moodle-worksheet.csv", MOODLE_ZIP, "Identifier", "Grade"),
            {"Participant 88203": "10.00", "Participant 88206": "0.00"},
        ),
        (
            *("blackboard", "blackboard.xls", BLACKBOARD_ZIP, "Username", BLACKBOARD_COLUMN),
            {"tquill": "10.00", "ylin": "0.00"},
        ),
        (
            *("brightspace", "brightspace.csv", BRIGHTSPACE_ZIP, "OrgDefinedId"),
            "Problem Set 1 Points Grade",
            {TOBIAS: "10.00", YUTONG: "0.00"},
        ),
    ],
)
def test_from_roster_through_zip_to_grade_file(
    tmp_path, to, roster, entries, key, column, expected
):
    course = graded(tmp_path, roster, entries)
    statuses = {row["status"] for row in read_rows(course / "grades" / "scores.csv")}
    assert statuses == {"graded", "missing"}
    result = export(course, to)
    assert result.path == course / "grades" / f"{to}.csv"
    assert {row[key]: row[column] for row in read_rows(result.path)} == expected
    assert (result.students, result.left_out, result.zeros) == (2, 4, 0)


def test_nobody_gets_a_silent_zero(course):
    result = export(course, "canvas")
    assert canvas_grades(result) == {INES: "7.50", TOBIAS: "2.50", YUTONG: "0.00"}
    notices = "\n".join(result.notices)
    assert f"({SIOBHAN}) is left out, having joined since" in notices
    assert f"({NOA}) is left out, with no score yet" in notices
    assert f"(--zeros gives them 0): Zoë van der Meulen ({ZOE})." in notices
    assert f"status attention (see attention.csv): {TOBIAS}." in notices


def test_zeros_go_only_to_the_missing(course):
    attention = f"kind,student_id,file,message\na,,who.csv,x\nb,{NOA},photo.jpg,x\nc,,,x"
    (course / "grades" / "attention.csv").write_text(attention)
    result = export(course, "canvas", zeros=True, out_of=100)
    assert "Files with no known owner may be theirs: who.csv." in result.notices
    assert canvas_grades(result) == {INES: "75.00", TOBIAS: "25.00", ZOE: "0.00", YUTONG: "0.00"}
    assert result.zeros == 1


def test_a_fresh_gradebook_of_another_system_says_who_has_left_and_joined(course, tmp_path):
    text = (ROSTERS / "blackboard.csv").read_text(encoding="utf-8")
    fresh = tmp_path / "fresh.csv"
    fresh.write_text(text.replace('"imunoz","20481937"', '"new","1"'), encoding="utf-8")
    result = export(course, "blackboard", gradebook=fresh, out=tmp_path / "up" / "load.csv")
    assert [row["Username"] for row in read_rows(tmp_path / "up" / "load.csv")] == [
        "tquill",
        "ylin",
    ]
    assert f"({INES}) is left out: the gradebook has no such student" in result.notices[0]
    assert "never issued a sheet: Inés Muñoz-Ferrán (1)" in result.notices[1]


def test_moodle_zips_give_each_student_their_own_files(tmp_path):
    course = graded(tmp_path, "moodle-worksheet.csv", MOODLE_ZIP, feedback=True)
    with zipfile.ZipFile(export(course, "moodle-feedback", files="sheets").path) as sheets:
        assert len(sheets.namelist()) == 12
        sheet = sheets.read("Siobhán O Tierney_88202_assignsubmission_file_sheet.pdf")
    assert sheet == (course / "students" / SIOBHAN / "sheet.pdf").read_bytes()
    with zipfile.ZipFile(export(course, "moodle-feedback").path) as archive:
        feedback = archive.read("雨桐 林_88206_assignsubmission_file_feedback.pdf")
    assert feedback == (course / "grades" / "feedback" / f"{YUTONG}.pdf").read_bytes()


def test_refusals(course, tmp_path):
    worksheet = ROSTERS / "moodle-worksheet.csv"
    before = (course / "grades" / "scores.csv").read_bytes()
    for to, options, message in [
        ("canvass", {}, "Did you mean 'canvas'"),
        ("canvas", {"out_of": float("nan")}, "cannot be out of"),
        ("canvas", {"files": "sheets"}, "takes only grades"),
        ("canvas", {"out": course / "grades" / "scores.csv"}, "course's own files"),
        ("canvas", {"gradebook": worksheet}, "reads as a moodle-worksheet roster"),
        ("moodle-worksheet", {}, "--gradebook"),
        ("moodle-feedback", {}, "--gradebook"),
        ("moodle-feedback", {"gradebook": worksheet}, "no feedback to export"),
    ]:
        with pytest.raises(ProblemgenError, match=message):
            export(course, to, **options)
    with locked(CourseFolder(course)), pytest.raises(FolderError, match="another run"):
        export(course, "canvas")
    with pytest.raises(FolderError, match="no sheets were issued"):
        export(tmp_path / "typo", "canvas")
    assert not (tmp_path / "typo").exists()
    assert [path.read_bytes() for path in (course / "grades").iterdir()] == [before]


def test_another_class_and_damaged_scores_are_refused(course, tmp_path):
    (tmp_path / "other.csv").write_text("OrgDefinedId,Username\n#1,#ada")
    with pytest.raises(
        FolderError, match=r"^no file was made, because every student would be left"
    ):
        export(course, "brightspace", gradebook=tmp_path / "other.csv")
    with pytest.raises(TableError, match="Check the path"):
        export(course, "brightspace", gradebook=tmp_path / "absent.csv")
    scores = course / "grades" / "scores.csv"
    scores.write_text(scores.read_text().replace(TOBIAS, "73105"))
    with pytest.raises(FolderError, match="line 3: the id '73105' is unknown"):
        export(course, "canvas")


def test_a_kill_or_a_full_disk_leaves_the_earlier_file_whole(course, monkeypatch):
    path = export(course, "canvas").path
    earlier = path.read_bytes()
    run_until_killed("os.fsync", 1, "export", course, "--to", "canvas", "--zeros")
    assert path.read_bytes() == earlier

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(FolderError, match="disk space"):
        patch.setattr(os, "fsync", full)
        export(course, "canvas", zeros=True)
    assert path.read_bytes() == earlier

    run = CliRunner().invoke(cli, ["export", str(course), "--to", "canvas", "--zeros"])
    assert "in the column 'Problem Set 1', for 4 of 6 students" in run.stdout
    assert len(read_rows(path)) == 4
    assert sorted(each.name for each in path.parent.iterdir()) == ["canvas.csv", "scores.csv"]
