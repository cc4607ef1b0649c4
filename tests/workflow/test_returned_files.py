"""Feedback through Canvas's and Brightspace's uploads, and who is in an export."""

import csv
import io
import zipfile

import openpyxl
import pytest
from click.testing import CliRunner
from odf import opendocument, table

import problemgen
from problemgen import MailError, export, send
from problemgen.cli import cli
from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.exchange.files.zips import zipped
from problemgen.exchange.tables.formats import FORMATS
from problemgen.exchange.tables.table_file import read_table
from problemgen.workflow.export import export_totals
from tests.lms_course import (
    ASSIGNMENT,
    INES,
    ROSTERS,
    SIOBHAN,
    TOBIAS,
    YUTONG,
    ZOE,
    answer_file,
    issue,
    read_rows,
)

TOBIAS_UPLOAD = "quillfeathertobias_49902_771203_answers"


def grade(course, entries):
    (course.parent / "download.zip").write_bytes(zipped(entries.items()))
    problemgen.grade(course, course.parent / "download.zip")


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def cells(data):
    found = read_table(data, "feedback", is_header=lambda keys: "verdict" in keys)
    return [dict(zip(found.header, row.cells, strict=True)) for row in found.rows]


def test_canvas_gets_feedback_in_the_format_that_was_handed_in(tmp_path):
    course = issue(tmp_path, "canvas.csv")
    formats = {TOBIAS: "csv", INES: "xlsx", ZOE: "ods"}
    names = {
        who: f"{plain(row['Student'])}_{row['ID']}_771203_a.{formats[who]}"
        for row in read_rows(ROSTERS / "canvas.csv")
        if (who := row["SIS User ID"]) in formats
    }
    entries = {
        names[who]: FORMATS[end](list(csv.reader(io.StringIO(answer_file(course, who)))))
        for who, end in formats.items()
    }
    archive = "林雨桐_50398_771299_work.zip"
    entries[archive] = zipped([("a.csv", answer_file(course, YUTONG).encode())])
    grade(course, {**entries, "loose.csv": answer_file(course, SIOBHAN).encode()})

    result = export(course, "canvas-feedback")
    files = unzipped(result.path.read_bytes())
    assert (result.path.name, files.keys()) == ("canvas-feedback.zip", entries.keys())
    assert "did not come in a download from Canvas" in result.notices[0]
    key = read_rows(course / "instructor" / "key.csv")
    for who, name in names.items():
        *parts, total = cells(files[name])
        assert [p["submitted"] for p in parts] == [
            r["answer"] for r in key if r["student_id"] == who
        ]
        assert {part["verdict"] for part in parts} == {"correct"}
        assert (total["points"], total["max_points"]) == ("20", "20")
    assert openpyxl.load_workbook(io.BytesIO(files[names[INES]])).active["A1"].value == "part"
    assert opendocument.load(io.BytesIO(files[names[ZOE]])).getElementsByType(table.TableRow)
    pdf = (course / "grades" / "feedback" / f"{YUTONG}.pdf").read_bytes()
    assert unzipped(files[archive]) == {"feedback.pdf": pdf}


def plain(name):
    return "".join(filter(str.isalpha, name.lower()))


def test_an_upload_of_several_students_work_gets_no_feedback(tmp_path):
    course = issue(tmp_path, "gradescope.csv")
    both = answer_file(course, TOBIAS) + answer_file(course, YUTONG)
    entries = {"team1_49902_771203_a.csv": both, "zoe_50001_771204_a.csv": answer_file(course, ZOE)}
    grade(course, {name: text.encode() for name, text in entries.items()})
    result = export(course, "canvas-feedback")
    assert list(unzipped(result.path.read_bytes())) == ["zoe_50001_771204_a.csv"]
    assert "one upload holds several students' work" in result.notices[0]


def test_withheld_answers_stay_out_of_canvas_feedback(tmp_path):
    (tmp_path / "hw.toml").write_text(f"{ASSIGNMENT}\n[grading]\nwithhold = true")
    course = tmp_path / "hw"
    problemgen.generate(
        tmp_path / "hw.toml", course, roster=ROSTERS / "canvas.csv", solutions=False
    )
    grade(course, {f"{TOBIAS_UPLOAD}.csv": answer_file(course, TOBIAS, right=False).encode()})
    (data,) = unzipped(export(course, "canvas-feedback").path.read_bytes()).values()
    expected = [row["expected"] for row in read_rows(course / "grades" / "parts.csv")]
    assert expected and not any(answer.encode() in data for answer in expected)


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_answer_stays_text_in_every_format(suffix):
    data = FORMATS[suffix]([["verdict", "submitted"], ["wrong", "=1<2&é"]])
    assert cells(data) == [{"verdict": "wrong", "submitted": "=1<2&é"}]
    if suffix == "xlsx":
        assert openpyxl.load_workbook(io.BytesIO(data)).active["B2"].data_type == "s"


def test_brightspace_gets_feedback_in_the_folders_of_its_download(tmp_path):
    course = issue(tmp_path, "brightspace.csv")
    folders = {
        TOBIAS: "81234-5507 - Tobias Quillfeather - Sep 14, 2026 305 PM",
        YUTONG: "81299-5507 - 雨桐 林 - Sep 14, 2026 605 PM",
    }
    names = {TOBIAS: f"{folders[TOBIAS]}/a.csv", YUTONG: f"{folders[YUTONG]} - a.csv"}
    grade(course, {name: answer_file(course, who).encode() for who, name in names.items()})
    run = CliRunner().invoke(cli, ["export", str(course), "--to", "brightspace-feedback"])
    assert "feedback for 2 of 6 students" in run.stdout
    assert unzipped((course / "grades" / "brightspace-feedback.zip").read_bytes()) == {
        f"{folder}/feedback.pdf": (course / "grades" / "feedback" / f"{who}.pdf").read_bytes()
        for who, folder in folders.items()
    }


def test_the_dropped_are_nowhere_and_the_excused_get_no_zero(tmp_path):
    course = issue(tmp_path, "gradescope.csv")
    (course / "instructor" / "amendments.toml").write_text(f'[students]\ndropped = ["{ZOE}"]')
    (course / "instructor" / "overrides.csv").write_text(
        f"student_id,part,points,reason\n{INES},total,EX,Ill"
    )
    assert ZOE not in {delivery.student_id for delivery in send(course, "sheets").deliveries}
    with pytest.raises(MailError, match="has been dropped"):
        send(course, "sheets", only=ZOE)
    grade(course, {f"{who}.csv": answer_file(course, who).encode() for who in (TOBIAS, ZOE)})

    canvas = export(course, "canvas", zeros=True, gradebook=ROSTERS / "canvas.csv")
    grades = {row["SIS User ID"]: row["Problem Set 1 (731204)"] for row in read_rows(canvas.path)}
    assert (grades[INES], grades[TOBIAS], grades[YUTONG]) == ("EX", "10.00", "0.00")
    assert ZOE not in grades and ZOE not in " ".join(canvas.notices)
    moodle = export(course, "moodle", zeros=True)
    assert {INES, ZOE}.isdisjoint(row["ID number"] for row in read_rows(moodle.path))
    assert f"({INES}) is left out, being excused" in moodle.notices[0]
    worksheet = ROSTERS / "moodle-worksheet.csv"
    assert export(course, "moodle-feedback", files="sheets", gradebook=worksheet).students == 5


@pytest.mark.parametrize(
    ("to", "roster", "column", "cell"),
    [
        ("canvas", "canvas.csv", None, "87.50"),
        ("moodle", "moodle-participants.csv", None, "87.50"),
        ("brightspace", "brightspace.csv", None, "87.50"),
        ("blackboard", "blackboard.csv", "Problem Set 1", "8.75"),
    ],
)
def test_totals_go_to_each_lms(tmp_path, to, roster, column, cell):
    folder = CourseFolder(issue(tmp_path, roster))
    students = list(load_record(folder).students.values())
    result = export_totals(
        {TOBIAS: 87.5}, students, [folder], to, tmp_path / "t.csv", column=column
    )
    assert (result.students, result.left_out, result.column) == (1, 5, column or "Total")
    assert {TOBIAS, cell} <= set(read_rows(result.path)[-1].values())


@pytest.mark.parametrize(
    ("grading", "is_early"),
    [
        ("deadline = 2999-01-01", True),
        (f'deadline = 2001-01-01\nextensions = {{ "{TOBIAS}" = 2999-01-01 }}', True),
        (f'deadline = 2001-01-01\nextensions = {{ "{INES}" = 2999-01-01 }}', False),
        ("deadline = 2999-01-01\nwithhold = true", False),
    ],
)
def test_feedback_that_would_show_the_key_in_time_to_use_it_is_named(tmp_path, grading, is_early):
    roster = tmp_path / "roster.csv"
    roster.write_text(f"student_id,email\n{TOBIAS},t@example.edu\n{INES},i@example.edu\n")
    course = issue(tmp_path, roster)
    (course / "instructor/amendments.toml").write_text(f"[grading]\n{grading}")
    grade(course, {f"{TOBIAS_UPLOAD}.csv": answer_file(course, TOBIAS)})
    for result in (export(course, "canvas-feedback"), send(course, "feedback")):
        assert (f"has not passed for {TOBIAS}." in " ".join(result.notices)) == is_early
