"""The Issue page shows who was read and what is doubtful, and issues only what it showed."""

from io import BytesIO
from zipfile import ZipFile

from tests.course_files import pdf_text, rows_of
from tests.problems.samples import box
from tests.web.hosting import links_of, text_of
from tests.web.instructor.teaching import ROSTER, Teacher

PAGE = "a/hw/issue/"


def test_the_roster_and_the_warnings_are_shown_before_anything_is_issued(teacher):
    teacher.draft(box("[[example]]", "[step.t]\nformula = 'sin(30)'\nask = 'T'\n[[example]]"))
    roster = "student_id,name,role\ns1,<b>One</b>,Student\nt1,Sample Tutor,Teacher\n"
    page = teacher.drop(roster, "../../../list.csv")
    shown = text_of(page)
    assert "1 student read from list.csv" in shown and "Line 3 is left out" in shown
    assert "<b>One" not in page.text and "problems/box.toml: step.t.formula" in shown
    files = {p.relative_to(teacher.root).as_posix() for p in teacher.root.parent.rglob("*.*")}
    assert files == {"hw.toml", "problems/box.toml", "rosters/hw/list.csv"}


def test_columns_can_be_named(teacher):
    teacher.draft()
    refused = teacher.drop("Kod,Osoba\n17,Sample One\n").text
    assert "“Column of ids”" in refused and "Issue 1 sheet" not in refused
    page = teacher.get(PAGE + "?id_column=Kod&name_column=Osoba")
    assert "Issued 1 sheet." in teacher.send(page, PAGE).text
    assert "Sample One" in pdf_text(teacher.root / "hw/students/17/sheet.pdf")


def test_what_changed_since_the_page_was_seen_is_not_issued(teacher):
    path = teacher.draft()
    page = teacher.drop()
    teacher.drop(ROSTER + "s3,Sample Three\n")
    assert "was changed" in teacher.send(page, PAGE).text
    page = teacher.get(PAGE)
    path.write_text(path.read_text() + "points = 9\n")
    assert "was changed" in teacher.send(page, PAGE).text
    assert not (teacher.root / "hw").exists()


def test_handing_out_a_late_student_and_a_new_due_date(teacher):
    path, out = teacher.draft(), teacher.root / "hw"
    page = teacher.issue()
    assert teacher.get(PAGE + "files/print.pdf").data == (out / "instructor/print.pdf").read_bytes()
    assert links_of(out)["s2"] + ",Sample Two" in teacher.get(PAGE + "files/links.csv").text
    assert "Download sheets.html" in teacher.send(page, PAGE + "files/sheets.html").text
    assert teacher.get(PAGE + "files/sheets.html").data == (out / "grades/sheets.html").read_bytes()
    assert teacher.get(PAGE + "files/record.json").status_code == 404
    key = rows_of(out / "instructor/key.csv")

    assert "Issued 1 sheet." in teacher.issue(ROSTER + "s3,Sample Three\n").text
    assert "Saved." in teacher.post("a/hw/choose/", due_day="2031-03-04").text
    assert "4 March 2031" in pdf_text(out / "students/s1/sheet.pdf")
    assert rows_of(out / "instructor/key.csv")[: len(key)] == key

    before = path.read_text()
    assert "not a time zone" in teacher.post("a/hw/choose/", {"grading.timezone": "Moon"}).text
    assert path.read_text() == before

    assert "has changed since" not in teacher.get("a/hw/choose/").text
    path.write_text(before.replace("2031", "2032"))
    assert "has changed since" in teacher.get("a/hw/choose/").text

    teacher.write("next.toml", before)
    page = teacher.send(teacher.get("a/next/issue/"), "a/next/issue/roster", earlier="hw")
    assert "3 students read from roster.csv" in text_of(page)


def test_a_roster_keeps_its_name(teacher):
    teacher.write("next.toml", teacher.draft().read_text())
    page = teacher.drop(file_name="Class list (A).csv")
    assert "read from Class list (A).csv" in text_of(page)
    teacher.send(page, PAGE)
    page = teacher.send(teacher.get("a/next/issue/"), "a/next/issue/roster", earlier="hw")
    assert "read from Class list (A).csv" in text_of(page)


def test_the_students_files_are_blank_and_nothing_else_is_in_their_zip(teacher):
    teacher.draft()
    page = teacher.issue()
    blank = (teacher.root / "hw/students/s1/answers.csv").read_bytes()
    teacher.write("hw/students/s1/answers.csv", "filled in from the key")
    teacher.write("hw/students/s1/solution.pdf", "left here by mistake")
    assert "Download sheets.zip" in teacher.send(page, PAGE + "files/sheets.zip").text
    archive = ZipFile(BytesIO(teacher.get(PAGE + "files/sheets.zip").data))
    assert archive.namelist() == [
        "s1/sheet.pdf",
        "s1/answers.csv",
        "s2/sheet.pdf",
        "s2/answers.csv",
    ]
    assert archive.read("s1/answers.csv") == blank


def test_a_file_that_was_issued_under_another_name_is_no_draft(boxes):
    boxes.set(top="due = 2031-03-04")
    boxes.write("other.toml", 'title = "T"\n[[problems]]\nid = "pump-affinity"')
    teacher = Teacher.of(boxes.root)
    shown = text_of(teacher.get())
    assert "Folder issued, from assignment.toml" in shown
    assert shown.count("Draft") == 1 and "File other.toml" in shown
    assert "Saved." in teacher.post("a/issued/choose/", title="Renamed").text
    assert "Renamed" in boxes.assignment.read_text()
    assert text_of(teacher.get()).count("Draft") == 1
