import csv
import io
from datetime import UTC, datetime

import pytest

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.lms import blackboard, brightspace, canvas, moodle, moodle_worksheet
from problemgen.exchange.lms.grades import Grade, Request
from problemgen.exchange.rosters.gradebooks import match_students, newest_download
from problemgen.exchange.rosters.roster import read_roster
from tests.paths import DATA

SAMPLES = DATA / "rosters"
TOBIAS = Student("00073105", "Tobias Quillfeather", "", {"student_number": "00073105"})
WRITERS = [
    (canvas.grade_file, "canvas.csv"),
    (moodle_worksheet.grade_file, "moodle-worksheet.csv"),
    (blackboard.grade_file, "blackboard.csv"),
    (brightspace.grade_file, "brightspace.csv"),
]


@pytest.fixture
def download(tmp_path):
    """A sample download, with some of its text replaced."""

    def download(name, *changes):
        text = (SAMPLES / name).read_text(encoding="utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_roster(tmp_path / name)

    return download


def request(download=None, title="Problem Set 1", score=7.5, max_score=10, **options):
    if download is None:
        return Request(title, [Grade(TOBIAS, score, max_score)], **options)
    student, row = match_students([TOBIAS], download)["00073105"]
    grade = Grade(student, score, max_score, download.table, row)
    return Request(title, [grade], download.table, **options)


def lines(file):
    return file.data.decode("utf-8-sig").splitlines()


def cells(file):
    return list(csv.reader(io.StringIO(file.data.decode("utf-8-sig"))))


def test_canvas(download):
    assert lines(canvas.grade_file(request(download("canvas.csv")))) == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Problem Set 1 (731204)",
        '"Quillfeather, Tobias",49902,00073105,tquill,PHYS 101 Section B,7.50',
    ]


def test_canvas_from_a_plain_roster_leaves_its_own_id_empty():
    assert lines(canvas.grade_file(request(title="Final Grade Quiz (2026)"))) == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Final-Grade Quiz [2026]",
        "    Points Possible,,,,,10.00",
        "Tobias Quillfeather,,00073105,,,7.50",
    ]


def test_moodle_gradebook_has_only_keys_that_everyone_has():
    ada = Student("ada", "Ada", "ada@example.edu", {"username": "ada"})
    bo = Student("2", "Bo", "bo@example.edu", {"student_number": "2"})
    file = moodle.grade_file(Request("HW", [Grade(ada, 1, 3), Grade(bo, 3, 3)], out_of=100))
    assert lines(file) == ["Email address,HW", "ada@example.edu,33.33", "bo@example.edu,100.00"]


def test_moodle_worksheet_is_dated_now_and_cannot_erase_comments(download):
    before = datetime.now(UTC).replace(microsecond=0)
    header, row = cells(moodle_worksheet.grade_file(request(download("moodle-worksheet.csv"))))
    filled = dict(zip(header, row, strict=True))
    assert filled["Identifier"] == "Participant 88203"
    assert filled["Grade"] == "7.50"
    stamp = datetime.fromisoformat(filled["Last modified (grade)"])
    assert before <= stamp <= datetime.now(UTC)
    assert "Feedback comments" not in filled


def test_a_translated_worksheet_is_filled_by_its_shape(download):
    english = (SAMPLES / "moodle-worksheet.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    german = (
        "ID,Vollständiger Name,ID-Nummer,E-Mail-Adresse,Status,Bewertung,Bestwertung,Änderbar,"
        "Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar"
    )
    changes = (english, german), ("Participant ", "Teilnehmer/in"), (",,10.00", ',"1,00","20,00"')
    header, row = cells(
        moodle_worksheet.grade_file(request(download("moodle-worksheet.csv", *changes)))
    )
    assert header == german.split(",")[:-1]
    assert (row[0], row[5], row[6]) == ("Teilnehmer/in88203", "15.00", "20,00")


def test_what_moodle_would_skip_silently_has_a_notice(download):
    bonus = moodle_worksheet.grade_file(request(download("moodle-worksheet.csv"), score=11))
    assert cells(bonus)[1][5] == "10.00"
    assert "given the maximum" in bonus.notices[0]
    locked = moodle_worksheet.grade_file(
        request(download("moodle-worksheet.csv", (",Yes,", ",No,")))
    )
    assert locked.grades == []
    assert "locked" in locked.notices[0]


def test_a_worksheet_with_a_scale_is_refused(download):
    scale = download("moodle-worksheet.csv", ("Maximum grade", "Scale"), ("10.00", "Fail Pass"))
    with pytest.raises(TableError, match="no maximum grade"):
        moodle_worksheet.grade_file(request(scale))


def test_blackboard():
    assert lines(blackboard.grade_file(request(read_roster(SAMPLES / "blackboard.xls")))) == [
        '"Last Name","First Name","Username","Student ID",'
        '"Problem Set 1 [Total Pts: 10 Score] |4410372"',
        '"Quillfeather","Tobias","tquill","00073105","7.50"',
    ]


def test_brightspace(download):
    assert lines(brightspace.grade_file(request(download("brightspace.csv")))) == [
        "OrgDefinedId,Username,Problem Set 1 Points Grade,End-of-Line Indicator",
        "00073105,tquill,7.50,#",
    ]


@pytest.mark.parametrize(("write", "sample"), WRITERS)
def test_scores_are_scaled_to_the_columns_maximum(download, write, sample):
    file = write(request(download(sample), score=2, max_score=3))
    assert "6.67" in cells(file)[-1]
    assert "scaled from 3 points to 10" in file.notices[0]


@pytest.mark.parametrize(("write", "sample"), [WRITERS[0], WRITERS[3]])
def test_another_assignments_column_is_filled_only_when_named(download, write, sample):
    file = write(request(download(sample), title="Homework 3"))
    assert "Problem Set 1" not in lines(file)[0]
    assert "To fill one of 'Problem Set 1' instead, give --column" in file.notices[0]
    named = write(request(download(sample), title="Homework 3", column="problem set 1"))
    assert (named.column, named.notices) == ("Problem Set 1", [])


def test_blackboard_needs_a_column_of_its_own(download):
    with pytest.raises(TableError, match="Give --column one of 'Problem Set 1'"):
        blackboard.grade_file(request(download("blackboard.csv"), title="Homework 3"))
    with pytest.raises(TableError, match="worth no points"):
        blackboard.grade_file(request(download("blackboard.csv", ("10 Score", "0 Text"))))
    with pytest.raises(TableError, match="--gradebook"):
        blackboard.grade_file(request())


def test_two_columns_with_one_title_are_told_apart_by_their_headers(download):
    twins = download("canvas.csv", ("Assignments Current Points", "Problem Set 1 (9)"))
    with pytest.raises(TableError, match="several columns"):
        canvas.grade_file(request(twins))
    assert cells(canvas.grade_file(request(twins, column="Problem Set 1 (9)")))[0][5].endswith(
        "(9)"
    )


def test_no_name_is_a_live_formula(download):
    file = canvas.grade_file(request(download("canvas.csv", ("Quillfeather, Tobias", "=1+1"))))
    assert cells(file)[1][0] == "'=1+1"


def test_a_download_that_lost_leading_zeros_does_not_spread_the_damage(download):
    damaged = download("moodle-participants.csv", ("00073105", "73105"))
    assert lines(moodle.grade_file(request(damaged)))[1] == "00073105,tquill@example.edu,7.50"


def test_a_row_that_fits_two_students_is_refused(download):
    other = Student("x", "Ada", "", {"canvas_id": "49902"})
    with pytest.raises(TableError, match="line 6: the row fits several students"):
        match_students([TOBIAS, other], download("canvas.csv"))


def test_the_newest_download_of_the_right_system_is_found(tmp_path):
    for name, sample in [("999-a", "canvas"), ("1000-b", "canvas"), ("1001-c", "gradescope")]:
        (tmp_path / name).write_bytes((SAMPLES / f"{sample}.csv").read_bytes())
    (tmp_path / "1002-d").write_text("Code,Who\n1,Ada")
    assert newest_download(tmp_path, ["canvas"]).table.name.endswith("1000-b")
    assert newest_download(tmp_path, ["blackboard"]) is None


@pytest.mark.parametrize("points", ["1 000,00", "1\u202f000,00", "1'000.00", "1.000,00"])
@pytest.mark.parametrize(
    ("write", "name", "old", "new"),
    [
        (*WRITERS[0], ",10.00,", ',"{}",'),
        (*WRITERS[1], ",10.00,", ',"{}",'),
        (*WRITERS[2], "Pts: 10 ", "Pts: {} "),
        (
            *WRITERS[3],
            "Problem Set 1 Points Grade <Numeric MaxPoints:10>",
            '"Problem Set 1 Points Grade <Numeric MaxPoints:{} Weight:5>"',
        ),
    ],
)
def test_a_maximum_with_its_thousands_set_apart(download, write, name, old, new, points):
    assert "750.00" in cells(write(request(download(name, (old, new.format(points))))))[-1]


def test_a_maximum_that_a_spreadsheet_wrote_with_an_exponent(download):
    gradebook = download("canvas.csv", (",10.00,", ",1.000E+03,"))
    assert cells(canvas.grade_file(request(gradebook)))[-1][-1] == "750.00"
