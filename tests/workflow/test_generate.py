"""The output folder, and what an issued sheet guarantees."""

import codecs
import json
import math
import re
import shutil
import subprocess
import sys

import pypdfium2
import pytest

from problemgen import AssignmentError, FolderError, ProblemError, TableError
from problemgen.course.folder import CourseFolder
from problemgen.course.issuing import issue
from problemgen.course.record import Record
from problemgen.course.record_file import load_record, record_bytes
from problemgen.course.students import Student
from problemgen.problems import source
from tests.course_files import Course, pdf_text, rows_of, snapshot
from tests.problems.samples import box


def givens(course):
    return {(r["student_id"], r["problem"], r["name"]): r["value"] for r in course.table("givens")}


def test_the_folder_has_its_files_and_students_get_no_answer(course):
    course.generate(solutions=True)
    files = snapshot(course.out)
    assert {name for name in files if name.startswith("students/s1")} == {
        "students/s1/sheet.pdf",
        "students/s1/answers.csv",
    }
    for name in ("key.csv", "givens.csv", "print.pdf", "overrides.csv", "solutions/s1.pdf"):
        assert f"instructor/{name}" in files
    for name in ("students/s1/answers.csv", "instructor/key.csv", "instructor/givens.csv"):
        assert files[name].startswith(codecs.BOM_UTF8)
    rows = rows_of(course.out / "students/s1/answers.csv")
    assert [row["part"] for row in rows] == ["1a", "1b", *(f"2{c}" for c in "abcdefg")]
    assert {row["answer"] for row in rows} == {""}
    assert re.fullmatch("[A-Z]{4}-[A-Z]{6}", rows[0]["sheet"])
    assert rows[0]["sheet"] in pdf_text(course.out / "students/s1/sheet.pdf")
    assert len(pypdfium2.PdfDocument(course.out / "instructor/print.pdf")) % 6 == 0


def test_the_key_is_computed_from_the_numbers_as_printed(issued):
    for student_id in ("s1", "s2", "s3"):
        text = pdf_text(issued.out / "students" / student_id / "sheet.pdf")
        a, b = re.search(r"a = ([\d.]+) m by b = (\d+) cm", text).groups()
        h = re.search(r"Take h = (\d) m", text)[1]
        key = issued.key(student_id)["1b"]
        assert float(key["answer"]) == pytest.approx(float(a) * float(b) / 100 * float(h), 1e-12)
        assert float(key["high"]) == pytest.approx(1.01 * float(key["answer"]))
        assert "within 1%" in text
        for (owner, _, _), value in givens(issued).items():
            assert owner != student_id or f"= {value}" in text


def test_numbers_depend_on_the_seed_the_id_and_the_problem_alone(issued, tmp_path):
    other = Course(tmp_path / "other")
    other.enrol("s9", "s3", "s1")
    entries = 'id = "francis-turbine"', 'id = "pump-operating-point"', 'path = "box.toml"'
    problems = "".join(f"[[problems]]\n{entry}\n" for entry in entries)
    other.write("assignment.toml", f'title = "Another title"\nseed = "secret"\n{problems}')
    other.generate()
    kept = {key: value for key, value in givens(issued).items() if key[0] != "s2"}
    assert kept.items() <= givens(other).items()

    reseeded = Course(tmp_path / "reseeded")
    reseeded.edit("assignment.toml", "secret", "other secret")
    reseeded.generate()
    assert givens(reseeded) != givens(issued)


def test_identical_sheets_are_drawn_again_until_variants_run_out(course):
    course.write("box.toml", box("[1, 9]", "[1, 1.3]", "[50, 400]", "[50, 50]"))
    course.write("assignment.toml", 'title = "T"\nseed = "s"\n[[problems]]\npath = "box.toml"')
    assert course.generate(roster=None, count=9).notices == ()
    sheets = {
        tuple(v for k, v in givens(course).items() if k[0] == s) for s, _, _ in givens(course)
    }
    assert len(sheets) == 9
    assert "too few variants" in course.generate(roster=None, count=15).notices[0]


def test_grading_reads_the_record_not_the_problem_files(issued, monkeypatch):
    assert json.loads((issued.out / "instructor/record.json").read_text())["format_version"] == 2
    (issued.root / "box.toml").unlink()
    monkeypatch.setattr(source, "bank_files", dict)
    monkeypatch.setattr(source, "_bank_attachments", dict)
    issued.grade(issued.answer("s1"), feedback=True)
    assert issued.scores()["s1"] == ("9", "graded")


def test_a_second_run_adds_new_students_and_leaves_the_rest(course):
    course.edit("assignment.toml", 'seed = "secret"', "")
    course.generate(solutions=True)
    before = snapshot(course.out)
    assert course.generate(solutions=True).issued == ()
    assert snapshot(course.out) == before
    course.enrol("s4", "s3", "s2")
    result = course.generate(solutions=True)
    assert result.issued == ("s4",)
    assert "s1" in result.notices[0]
    after = snapshot(course.out)
    class_wide = {"record.json", "key.csv", "givens.csv", "print.pdf", ".stamps.json"}
    assert {name.split("/")[-1] for name in before if before[name] != after[name]} == class_wide
    assert after["instructor/key.csv"].startswith(before["instructor/key.csv"])


def test_a_file_that_has_gone_is_made_again_as_it_was(issued):
    before = snapshot(issued.out)
    for name in ("students/s2/sheet.pdf", "instructor/key.csv", "instructor/print.pdf"):
        (issued.out / name).unlink()
        issued.generate()
        assert snapshot(issued.out) == before


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("assignment.toml", "secret", "other"),
        ("assignment.toml", "Homework 1", "Homework 2"),
        ("assignment.toml", 'seed = "secret"', 'tolerance = "2%"'),
        ("assignment.toml", "pump-operating-point", "francis-turbine"),
        ("assignment.toml", '"box.toml"', '"box.toml"\npoints = 7'),
        ("box.toml", "[1, 9]", "[1, 8]"),
    ],
)
def test_a_change_that_would_alter_a_sheet_is_refused(issued, name, old, new):
    before = snapshot(issued.out)
    issued.edit(name, old, new)
    with pytest.raises(AssignmentError, match=r"would alter .* another --out .*amendments\.toml"):
        issued.generate()
    assert snapshot(issued.out) == before


@pytest.fixture(scope="module")
def by_one_job(tmp_path_factory):
    """The smallest class that is worth two workers."""
    course = Course(tmp_path_factory.mktemp("jobs") / "course")
    course.enrol(*(f"s{number}" for number in range(24)))
    course.generate(solutions=True, jobs=1)
    (course.root / "answers").mkdir()
    for number in range(24):
        course.answer(f"s{number}", f"answers/s{number}.csv", _1a=1 + number / 100)
    course.grade(course.root / "answers", feedback=True)
    assert len(list(course.out.glob("grades/feedback/*.pdf"))) == 24
    return course


@pytest.mark.parametrize("start_method", ["spawn", "fork"][: 1 + (sys.platform == "linux")])
def test_files_are_the_same_whatever_the_number_of_jobs(by_one_job, tmp_path, start_method):
    root = shutil.copytree(by_one_job.root, tmp_path / "copy")
    script = (
        f"import multiprocessing, problemgen; multiprocessing.set_start_method({start_method!r});"
        "problemgen.generate('assignment.toml', 'again', roster='roster.csv', jobs=2);"
        "problemgen.grade('again', 'answers', jobs=2)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=root, check=True)
    assert snapshot(root / "again") == snapshot(by_one_job.out)


def test_unsafe_ids_and_names_stay_text(course):
    roster = "student_id,name\nab,<b>&{{7*7}}\nAB,=1+1\n../up,Sample\nCON,Sample \U000f0000\n"
    course.write("roster.csv", roster)
    result = course.generate()
    folders = sorted(path.name for path in (course.out / "students").iterdir())
    assert folders == ["%2E.%2Fup", "%43ON", "AB~2", "ab"]
    assert "<b>&{{7*7}}" in pdf_text(course.out / "students/ab/sheet.pdf")
    assert any("CON: No font has" in notice for notice in result.notices)
    course.grade()
    assert [row["name"] for row in course.table("scores")][:2] == ["<b>&{{7*7}}", "'=1+1"]


def test_each_student_gets_one_of_a_pick_for_equal_points(course):
    course.edit(
        "assignment.toml",
        'id = "pump-operating-point"',
        'pick = ["francis-turbine", "impulse-turbine-power"]',
    )
    course.generate(roster=None, count=12)
    picked = {row["problem"] for row in course.table("key") if row["part"] == "2a"}
    assert picked == {"francis-turbine", "impulse-turbine-power"}
    assert all(math.isclose(result.max_score, 7) for result in course.grade().results)


def test_a_newer_record_and_a_strange_folder_are_refused(issued):
    issued.edit("issued/instructor/record.json", '"format_version":2', '"format_version":99')
    for job in (issued.generate, issued.grade):
        with pytest.raises(FolderError, match=r"record\.json: .*format version 99"):
            job()
    (issued.out / "instructor/record.json").unlink()
    with pytest.raises(FolderError, match="no instructor/record"):
        issued.generate()


def test_a_faulty_assignment_leaves_no_folder(course):
    course.edit("box.toml", "area = 3,", "area = 4,")
    with pytest.raises(ProblemError, match=r"example\[1\].expect.area"):
        course.generate()
    assert not course.out.exists()


def test_a_solution_that_cannot_be_typeset_is_found_before_anything_is_issued(course):
    course.edit("box.toml", "[step.area]", "[step.area]\nwhy = '$\\nonsense$'")
    with pytest.raises(ProblemError, match=r"box\.toml: .*nonsense"):
        course.generate(solutions=False)
    assert not course.out.exists()


def test_a_tight_tolerance_shows_more_figures_in_the_solution(course):
    course.edit("assignment.toml", 'seed = "secret"', 'seed = "secret"\ntolerance = "0.1%"')
    course.generate(solutions=True)
    assert "report at least 4" in pdf_text(course.out / "students/s1/sheet.pdf")
    head = float(course.key("s1")["2d"]["answer"])
    assert f"{head:#.5g} m" in pdf_text(course.out / "instructor/solutions/s1.pdf")


def test_an_id_that_lost_its_zeros_gets_no_second_sheet(course):
    course.enrol("00073105")
    course.generate()
    course.enrol("73105", "20481937")
    with pytest.raises(TableError, match=r"roster\.csv: 73105 looks like 00073105"):
        course.generate()
    course.enrol("73105", "00073105")
    assert course.generate().issued == ("73105",)


@pytest.mark.parametrize("form", ["100{}.0", "sample{}@example.edu"])
def test_a_roster_that_now_reads_otherwise_keeps_the_ids_as_issued(boxes, form):
    issued = [Student(form.format(n), email=f"sample{n}@example.edu") for n in range(3)]
    record = Record(load_record(CourseFolder(boxes.out)).assignment, "s")
    (boxes.out / "instructor/record.json").write_bytes(record_bytes(issue(record, issued).record))
    rows = "".join(f"100{n}.0,sample{n}@example.edu\n" for n in range(4))
    boxes.write("roster.csv", f"student_id,email\n{rows}")
    result = boxes.generate()
    assert (result.issued, result.students) == (("1003",), 4)


def test_a_problem_that_lacks_coolprop_is_named_and_the_roster_is_not(course, monkeypatch):
    monkeypatch.setattr("problemgen.problems.formula.properties.find_spec", lambda name: None)
    course.write("assignment.toml", 'title = "T"\n[[problems]]\nid = "steam-turbine-power"')
    with pytest.raises(ProblemError) as refusal:
        course.generate()
    assert str(refusal.value) == (
        "the problem “Power of a steam turbine” (steam-turbine-power) needs CoolProp, which is not "
        "installed. Install it with: pip install CoolProp"
    )
    assert not course.out.exists()
