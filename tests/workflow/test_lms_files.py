"""Rosters and gradebooks as systems really write them, from `generate` to `export`."""

from datetime import datetime

import pytest

import problemgen
from problemgen import export
from problemgen.exchange.files.zips import zipped
from problemgen.exchange.rosters.roster import read_roster
from tests.lms_course import ASSIGNMENT, ROSTERS, answer_file, issue, read_rows

MOODLE = ROSTERS / "moodle"
JOSE, XIAOMING, SIOBHAN = (f"s{number}@example.edu" for number in (1, 2, 3))


def generate(home, roster, **options):
    (home / "hw.toml").write_text(ASSIGNMENT)
    made = problemgen.generate(
        home / "hw.toml", home / "hw", roster=ROSTERS / roster, solutions=False, **options
    )
    return made.issued, " ".join(made.notices)


def all_right(home, roster, students, *, feedback=False, **options):
    course = issue(home, roster, **options)
    for number, student_id in enumerate(students):
        (home / f"answers{number}.csv").write_text(answer_file(course, student_id), "utf-8")
    problemgen.grade(course, sorted(home.glob("answers*.csv")), feedback=feedback)
    return course


@pytest.mark.parametrize(
    ("roster", "options", "ids", "notice"),
    [
        ("two-sections.csv", {}, ("1001", "1002"), "Ann Oak is on lines 2 and 3"),
        ("one-login.csv", {}, ("6", "4"), "the username 'same' is on several rows"),
        ("one-login.csv", {"id_column": "ID"}, ("6", "4"), "and is not used"),
        ("id-with-point.csv", {}, ("20480001",), "20480001.0 as 20480001"),
        ("gbk.csv", {}, ("1001", "1002", "1003"), "guess: gb18030, which gives '王伟', '李娜'"),
    ],
)
def test_awkward_rosters_are_issued_with_a_notice(tmp_path, roster, options, ids, notice):
    issued, notices = generate(tmp_path, roster, **options)
    assert issued == ids
    assert notice in notices


@pytest.mark.parametrize(
    ("names", "encoding"),
    [(["김민준", "이서연"], "cp949"), (["陳志明", "林雅婷"], "cp950"), (["Dvořák"], "cp1250")],
)
def test_a_guessed_code_page_shows_the_right_names_among_its_choices(tmp_path, names, encoding):
    text = "id,name\n" + "".join(f"{number},{name}\n" for number, name in enumerate(names))
    (tmp_path / "r.csv").write_bytes(text.encode(encoding))
    assert f"{encoding}, which gives {names[0]!r}" in read_roster(tmp_path / "r.csv").notices[0]


def test_export_keeps_the_code_page_that_the_roster_was_read_in(tmp_path):
    text = 'Student,ID,SIS User ID,SIS Login ID,Section\n"Dvořák, Jiří",501,1001,jd,Třída A\n'
    (tmp_path / "r.csv").write_bytes(text.encode("cp1250"))
    course = all_right(tmp_path, tmp_path / "r.csv", ["1001"], encoding="cp1250")
    for gradebook in (None, tmp_path / "r.csv"):
        row = read_rows(export(course, "canvas", gradebook=gradebook).path)[-1]
        assert (row["Student"], row["Section"]) == ("Dvořák, Jiří", "Třída A")


def test_a_spanish_blackboard_is_a_roster_and_a_gradebook(tmp_path):
    course = all_right(tmp_path, "bb-spanish.csv", ["20481937"])
    assert read_rows(course / "grades" / "scores.csv")[0]["name"] == "Jane Doe"
    assert read_rows(export(course, "blackboard", column="Homework 1").path) == [
        {
            **{"Apellidos": "Doe", "Nombre": "Jane", "Nombre de usuario": "jdoe"},
            "ID de estudiante": "20481937",
            "Homework 1 [Puntos totales: 10 Puntuación] |123": "10.00",
        }
    ]


def test_a_translated_canvas_gradebook(tmp_path):
    (tmp_path / "r.csv").write_text(
        "Estudiante,ID,ID de usuario de SIS,ID de inicio de sesión de SIS,Sección,Tarea (501)\n"
        '    Puntos posibles,,,,,"10,00"\n"Doe, Jane",4101,20481937,jdoe,A,\n',
        "utf-8",
    )
    course = all_right(tmp_path, tmp_path / "r.csv", ["20481937"])
    (row,) = read_rows(export(course, "canvas", column="Tarea").path)
    assert (row["ID"], row["SIS Login ID"], row["Tarea (501)"]) == ("4101", "jdoe", "10.00")


def test_a_title_that_canvas_would_drop_is_changed(tmp_path):
    course = all_right(tmp_path, "canvas-override-title.csv", ["20481937"])
    (row,) = read_rows(export(course, "canvas", column="Override Score drill").path)
    assert row["Override-Score drill (501)"] == "10.00"


@pytest.mark.parametrize("language", ["de", "ja"])
@pytest.mark.parametrize(("kind", "jose"), [("participants", JOSE), ("gradebook", "00073105")])
def test_moodles_lists_in_other_languages(language, kind, jose):
    student = read_roster(MOODLE / f"{kind}-{language}.csv").students[2]
    assert (student.student_id, student.name, student.email) == (jose, "José Núñez-García", JOSE)


@pytest.fixture(scope="module")
def moodle_course(tmp_path_factory):
    home = tmp_path_factory.mktemp("moodle")
    return all_right(home, "moodle/gradebook-ja.csv", ["00073105", "20481002", "20481003"])


def worksheet(course, name):
    result = export(course, "moodle-worksheet", gradebook=MOODLE / f"worksheet-{name}.csv")
    return [list(row.values()) for row in read_rows(result.path)], " ".join(result.notices)


@pytest.mark.parametrize(
    ("name", "grade"), [("en-after-sheets", "100.00"), ("de", "20.00"), ("ja", "20.00")]
)
def test_a_worksheet_goes_back_with_a_date_that_moodle_can_read(moodle_course, name, grade):
    rows, _ = worksheet(moodle_course, name)
    assert [row[4] for row in rows] == [grade] * 3
    assert all(datetime.fromisoformat(row[-1]).tzinfo for row in rows)


def test_what_moodle_would_skip_or_replace_is_named(moodle_course):
    rows, notices = worksheet(moodle_course, "de-overridden")
    assert [row[2] for row in rows] == [SIOBHAN]
    assert "(00073105) is left out: the grade is locked" in notices
    assert "(20481002), 66.67 by 100.00" in worksheet(moodle_course, "en-teacher-in-chicago")[1]
    assert "A group that is selected" in worksheet(moodle_course, "group-lab-a")[1]


def test_feedback_under_anonymous_marking_has_a_warning(tmp_path):
    text = (MOODLE / "worksheet-anonymous.csv").read_text("utf-8-sig").splitlines()[1:3]
    header = "ID,Status,Bewertung,Bestwertung,Änderbar,Geändert (Abgabe),Geändert (Bewertung),Text"
    (tmp_path / "r.csv").write_text("\n".join([header, *text]), "utf-8")
    course = all_right(tmp_path, tmp_path / "r.csv", ["15"], feedback=True)
    assert read_rows(course / "grades" / "scores.csv")[0]["name"] == ""
    assert "Marking is anonymous" in " ".join(export(course, "moodle-feedback").notices)


def test_a_participants_second_file_is_theirs_too(tmp_path):
    course = issue(tmp_path, "moodle/gradebook-de.csv")
    twins = [row for row in read_rows(MOODLE / "gradebook-de.csv") if row["Nachname"] == "Smith"]
    student_id, folder = twins[0]["ID-Nummer"], "Alex Smith_7_assignsubmission_file"
    files = {"answers.csv": answer_file(course, student_id).encode(), "working.pdf": b"%PDF-1.7"}
    (tmp_path / "all.zip").write_bytes(zipped((f"{folder}/{n}", files[n]) for n in files))
    (notice,) = problemgen.grade(course, tmp_path / "all.zip", feedback=False).attention
    assert (len(twins), notice.kind, notice.student_id) == (2, "attachment", student_id)
