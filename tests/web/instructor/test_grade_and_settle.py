"""The pages Grade and Settle, with real jobs."""

import re
from io import BytesIO
from urllib.parse import urlencode
from zipfile import ZipFile

import pytest

from problemgen import Change, attention, settle
from problemgen.web.instructor import link
from tests.browser import accessibility_faults, opened, overflows
from tests.course_files import snapshot
from tests.render.reading import flat_text
from tests.web.hosting import URL, WORKING, running, text_of
from tests.web.instructor.teaching import Teacher

MARKUP = "<b>3</b> or 4"


class Pages(Teacher):
    def look(self, path, **query):
        return self.get(f"{path}?{urlencode(query)}")

    def confirm(self, preview):
        return text_of(self.send(preview, "settle/confirm"))


@pytest.fixture
def pages(hosting):
    return Pages(hosting.app, f"{link(hosting.app, URL)}a/issued/")


def test_uploads_keep_their_names_but_not_their_folders(pages, course):
    one, two = (course.answer(each).read_bytes() for each in ("s1", "s2"))
    outside = snapshot(course.root).keys()
    names = {"../../answers.csv": one, "/tmp/answers.csv": two, "../junk": b"x"}
    page = pages.post("grade/", files=[(BytesIO(data), name) for name, data in names.items()])
    assert "3 new files taken in" in text_of(page)
    assert [row["file"] for row in course.table("scores")] == [
        "upload-a/answers.csv",
        "upload-b/answers.csv",
        "",
    ]
    assert all(name.startswith("issued/") for name in snapshot(course.root).keys() - outside)


def test_an_override_of_a_live_attempt_is_for_that_attempt(pages, course, s1):
    s1.submit(_1a=2, _1b=5)
    change = {"action": "override", "student": "s1", "part": "1a", "value": "0.5", "who": "s1"}
    stale = pages.look("settle/preview", **change)
    s1.submit(_1a=3, _1b=5)
    assert "changed in the meantime" in pages.confirm(stale)
    assert "Done: Set part 1a to 0.5" in pages.confirm(pages.look("settle/preview", **change))
    assert s1.score() == "1.5"
    assert course.scores()["s1"] == ("1.5", "graded")


def test_a_refused_change_keeps_what_was_typed(pages):
    page = pages.look(
        "settle/preview", action="points", part="box.area", value=MARKUP, step="box.area"
    )
    assert page.status_code == 400
    assert 'value="&lt;b&gt;3&lt;/b&gt; or 4"' in page.text
    assert MARKUP not in page.text


def test_an_export_takes_a_gradebook_and_speaks_of_the_pages_fields(pages, s1):
    s1.submit()
    gradebook = b"Student,ID,SIS User ID,SIS Login ID,Section\nPoints Possible,,,,\n"
    gradebook += b'"S1, Sample",11,s1,s1,A\n"S2, Sample",12,s2,s2,A\n'
    assert "Check “Out of”" in text_of(pages.post("grade/export", to="canvas", out_of="0"))
    options = {"to": "canvas", "column": "HW", "out_of": "10"}
    page = pages.post("grade/export", gradebook=(BytesIO(gradebook), "../g.csv"), **options)
    assert "“Give 0 for missing work” gives them 0" in text_of(page)
    file = pages.look("grade/download", job=page.request.args["job"])
    assert file.text.splitlines()[-1] == '"S1, Sample",11,s1,s1,A,10.00'


def test_feedback_is_exported_for_a_plain_roster_with_a_warning_before_the_deadline(pages, s1):
    s1.submit()
    page = pages.post("grade/export", to="zip")
    assert "the deadline has not passed for s1" in text_of(page)
    file = pages.look("grade/download", job=page.request.args["job"])
    assert ZipFile(BytesIO(file.data)).namelist() == ["s1/feedback.pdf"]


def test_a_students_pdfs_are_up_to_date_and_for_the_instructor_only(pages, course, s1):
    s1.submit()
    course.grade(feedback=True)
    course.override("s1,1a,0.5,Changed since grading")
    assert "deadline has not passed" in text_of(pages.look("settle/look", who="s1"))
    sheet, solution, feedback = (
        pages.look("grade/pdf", who="s1", what=what) for what in ("sheet", "solution", "feedback")
    )
    assert sheet.data == (course.out / "students/s1/sheet.pdf").read_bytes()
    assert WORKING in flat_text(solution.data)
    assert "Changed since grading" in flat_text(feedback.data)
    for who, what in (("s2", "feedback"), ("../s1", "sheet"), ("s1", "record")):
        assert pages.look("grade/pdf", who=who, what=what).status_code == 404
    as_student = Pages(pages.app, f"{URL}/teach/{s1.url.split('/')[-2]}/a/issued/")
    assert as_student.look("grade/pdf", who="s1", what="solution").status_code == 404


def test_parts_are_named_by_their_questions_and_feedback_is_marked_as_such(pages, course):
    course.grade(course.answer("s1", _1a="3 or 4"))
    told = "For part 1a, the student is told: “There is more than one number here"
    settle_page, report = text_of(pages.get("settle/")), pages.get("grade/report")
    assert "1c: What is it made of?" in settle_page and told in settle_page
    assert "1c What is it made of?" in text_of(report) and "the student is told" in report.text


def test_the_key_has_the_letter_that_each_sheet_prints(hosting, course):
    for student_id in ("s1", "s2", "s3"):
        key, sheet = course.key(student_id), course.out / f"students/{student_id}/sheet.pdf"
        assert (key["1a"]["letter"], key["1c"]["answer"]) == ("", "tin")
        assert re.search(rf"\b{key['1c']['letter']}\W+Tin", flat_text(sheet.read_bytes()))


def test_work_is_missing_only_after_the_deadline(pages, course):
    course.grade(course.answer("s2"))
    assert re.findall(r"Sample (s\d) s\d (\w+)", text_of(pages.get("grade/")))[1:] == [
        ("s1", "Not"),
        ("s3", "Not"),
    ]
    course.assignment.write_text(
        re.sub(r"due = \d{4}", "due = 2001", course.assignment.read_text())
    )
    course.generate()
    assert "Sample s1 s1 Missing" in text_of(pages.get("grade/"))


def test_only_the_known_files_can_be_fetched(pages, course):
    assert "s1,Sample s1" in pages.look("grade/table", file="scores.csv").text
    key = (course.out / "instructor/key.csv").read_bytes()
    assert pages.look("grade/table", file="key.csv").data == key
    assert pages.look("grade/table", file="../instructor/record.json").status_code == 404
    assert pages.look("grade/download", job="1").status_code == 404


def test_files_can_be_given_again_when_their_stored_copy_is_lost(pages, course):
    path = course.answer("s1")
    course.grade(path)
    (course.out / "instructor/submissions/001.zip").unlink()
    assert "s1.csv" in text_of(pages.look("grade/"))
    page = pages.post("grade/", files=(BytesIO(path.read_bytes()), "s1.csv"))
    assert "Have a score 1 of 3" in text_of(page)


def test_every_page_is_accessible_and_the_report_runs_under_the_sites_policy(homework):
    homework.generate()
    homework.grade(homework.answer("s1", _1a=MARKUP), homework.answer("s2"))
    settle(homework.out, Change("excuse", "s3"))
    (item,) = attention(homework.out)
    paths = [
        *("issue/", "grade/", "grade/export", "settle/", f"settle/look?item={item.id}"),
        *("settle/look?step=box.stuff", "settle/preview?action=drop&part=1a", "grade/report"),
    ]
    with running(homework.out) as server, opened("about:blank", width=375) as page:
        refusals = []
        page.on("console", lambda message: refusals.append(message.text))
        for path in paths:
            assert page.goto(f"{server.instructor_url}a/issued/{path}").ok
            assert (path, refusals, overflows(page)) == (path, [], False)
            assert accessibility_faults(page) == []
            refusals.clear()
        assert "excused" in page.inner_text("#students").lower()
