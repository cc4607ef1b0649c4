"""Answers as forms and LMSs deliver them, and files far too large, through `grade`."""

import io
import shutil

import openpyxl
import pytest

import problemgen
from problemgen.exchange.files.zips import zipped
from tests.lms_course import ASSIGNMENT, answer_file, read_rows
from tests.paths import DATA

JANE, IVAN = "20481937", "20481938"
ROSTER = (
    "Student,ID,SIS User ID,SIS Login ID,Section\n"
    f'"Doe, Jane",41,{JANE},jdoe,A\n"Петров, Иван",4102,{IVAN},ivan,A\n'
)
POLICY = 'due = 2026-09-14T17:00:00\n{}\n[grading]\nlate_penalty = "10%"\n{}'


def issued(home, zone):
    (home / "r.csv").write_text(ROSTER, "utf-8")
    (home / "hw.toml").write_text(POLICY.format(ASSIGNMENT, zone))
    problemgen.generate(home / "hw.toml", home / "hw", roster=home / "r.csv", solutions=False)
    return home / "hw"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return issued(tmp_path_factory.mktemp("issued"), 'timezone = "America/New_York"')


@pytest.fixture
def course(original, tmp_path):
    return shutil.copytree(original, tmp_path / "hw")


def grade(course, name, data):
    (course.parent / name).write_bytes(data)
    graded = problemgen.grade(course, course.parent / name, feedback=False)
    return graded.results[0], graded.attention


def form(course, header, start, extra=""):
    key = [row for row in read_rows(course / "instructor/key.csv") if row["student_id"] == JANE]
    headings = (row["part"] + (extra and f",{row['part']} [{extra}]") for row in key)
    answers = (row["answer"] + (extra and ",-- / 0") for row in key)
    return f"{header},Student ID,{','.join(headings)}\n{start},{JANE},{','.join(answers)}".encode()


@pytest.mark.parametrize(
    ("header", "start", "extra", "score"),
    [
        ("ID,Startzeit,Fertigstellungszeit", "1,2026-09-14 15:00:00,2026-09-16 15:05:30", "", 16),
        ("Timestamp", "2026/09/16 3:05:30 PM AST", "", 16),
        ("Marca temporal", "2026/09/13 3:05:30 p. m. GMT-4", "Puntuación", 20),
        ("Timestamp", "2026-09-14T20:59:00Z", "", 20),
        ("Timestamp", "2026-09-15T06:30:00+09:00", "", 18),
    ],
)
def test_a_forms_time_sets_the_penalty(course, header, start, extra, score):
    result, _ = grade(course, "form.csv", form(course, header, start, extra))
    assert (result.score, result.status) == (pytest.approx(score), "graded")


def test_an_offset_without_a_timezone_costs_nothing_and_asks_for_one(tmp_path):
    course = issued(tmp_path, "")
    result, attention = grade(course, "form.csv", form(course, "Timestamp", "2026-09-14T20:59:00Z"))
    assert (result.score, result.status) == (20, "attention")
    assert any("timezone" in notice.message for notice in attention)


def test_brightspaces_time_is_read_without_a_space_after_the_name(course):
    name = "123456-78901 - Jane Doe- Sep 16, 2026 305 PM - answers.csv"
    result, _ = grade(course, "download.zip", zipped([(name, answer_file(course, JANE).encode())]))
    assert result.score == pytest.approx(16)


@pytest.mark.parametrize(("late", "status"), [("LATE_", "attention"), ("", "graded")])
def test_canvas_names_with_an_underscore_and_a_short_id(course, late, status):
    entry = f"doe_jane_{late}41_9001_answers.csv", answer_file(course, JANE).encode()
    assert grade(course, "submissions.zip", zipped([entry]))[0].status == status


def test_a_zips_unicode_name_says_whose_file_it_is(course):
    graded = problemgen.grade(course, DATA / "downloads" / "unicode-path.zip", feedback=False)
    assert graded.results[1].file == "unicode-path.zip/Иван Петров.csv"


def junk_workbook():
    book, output = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in [["part", "answer"], *[["x", 1]] * 2_100]:
        sheet.append(row)
    book.save(output)
    return output.getvalue()


def unknown_ids(count):
    return ("student_id,part,answer\n" + "".join(f"x{n},1a,1\n" for n in range(count))).encode()


def many_files():
    return zipped((f"{number}.csv", b"") for number in range(600))


@pytest.mark.parametrize(
    ("name", "make", "limit"),
    [
        ("junk.xlsx", junk_workbook, "2,060 rows"),
        ("ids.csv", lambda: unknown_ids(3_000), "2,060 rows"),
        ("doejane_4101_9001_a.csv", lambda: unknown_ids(2_001), "2,000 rows"),
        ("all.zip", many_files, "540 files"),
        ("all.zip", lambda: zipped([("doejane_4101_9001_a.zip", many_files())]), "500 files"),
    ],
)
def test_limits_are_sized_for_the_class_and_for_one_student(course, name, make, limit):
    _, (notice,) = grade(course, name, make())
    assert f"the limit of {limit}" in notice.message


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", ' "a.b" '])
def test_a_key_of_thirty_thousand_parts_is_refused(tmp_path, line, part):
    (tmp_path / "hw.toml").write_text('title = "T"\n' + line.format(".".join([part] * 30_000)))
    with pytest.raises(problemgen.ProblemgenError, match=r"hw\.toml: line 2: a key has more than"):
        problemgen.generate(tmp_path / "hw.toml", tmp_path / "hw", count=1)
