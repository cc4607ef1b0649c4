"""A student's pages, without JavaScript: saving, submitting, uploading and practising."""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.course_files import rows_of
from tests.render.reading import flat_text
from tests.web.hosting import REASON, WORKING, Hosting, hours_from_now, outcome, text_of

PAST = f"[grading]\ndeadline = {hours_from_now(-1)}\n"


def value_of(page, part):
    return re.search(rf'name="{part}"[^>]*value="([^"]*)"', page.text)[1]


def test_answers_are_saved_and_their_reading_costs_nothing(s1):
    assert outcome(s1.post("save", **{"1a": "4590 cm2", "1b": "lots"}).location) == "saved"
    assert value_of(s1.get(), "1a") == "4590 cm2"
    assert "Read as 0.459 m²" in s1.text() and "Attempts left 3 of 3" in s1.text()
    lines = s1.post("autosave", **{"1a": "1/2", "1b": "5 kg"}).json
    assert lines["1a"] == {"text": "Read as 0.5 m²", "invalid": False}
    assert lines["1b"]["invalid"] and value_of(s1.get(), "1b") == "5 kg"


def test_submit_gives_verdicts_follow_through_and_diagnoses(s1):
    assert s1.submit(_1a=1000, _1b=1000, _1c="") == "submitted"
    text = s1.text()
    assert "Score 1 / 3 Attempts left 2 of 3" in text
    assert "1a : Wrong 1b : Carried 1c : Blank" in text
    assert "times too large" in text or "It looks as though" in text
    assert (s1.submit(), s1.score()) == ("submitted", "3")


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"_1a": "lots"}, "unreadable"),
        ({"_1a": "5 kg"}, "unreadable"),
        ({"_1a": "1" * 5000}, "unreadable"),
        ({"_1c": "Z"}, "unreadable"),
        ({"_1a": " ", "_1b": "", "_1c": ""}, "empty"),
    ],
)
def test_what_cannot_be_marked_costs_no_attempt_and_shows_no_verdict(s1, changes, refusal):
    assert s1.submit(**changes) == refusal
    text = s1.text(f"?did={refusal}")
    assert "Not submitted" in text and "3 of 3" in text and "Correct 1" not in text


def test_a_form_that_is_sent_twice_is_one_attempt(s1):
    assert [s1.submit(), s1.submit()] == ["submitted", "unchanged"]
    assert "2 of 3" in s1.text()


def test_the_attempts_run_out_and_an_amendment_adds_one(hosting, s1):
    assert [s1.submit(_1a=n) for n in (2, 3, 4, 1)] == ["submitted"] * 3 + ["closed"]
    assert "readonly" in s1.get().text and s1.post("autosave").status_code == 409
    hosting.course.amend("[online]\nattempts = 4")
    assert s1.submit() == "submitted"


def test_generate_takes_a_changed_online_table(hosting, s1):
    course = hosting.course
    course.write("assignment.toml", course.assignment.read_text() + "\n[online]\nattempts = 7")
    course.generate()
    assert "7 of 7" in s1.text()


@pytest.mark.parametrize(
    ("show", "seen"),
    [
        ("diagnoses", [True, True, True]),
        ("verdicts", [True, True, False]),
        ("score", [True, False, False]),
        ("nothing", [False, False, False]),
    ],
)
def test_the_instructor_sets_what_is_shown(hosting, s1, show, seen):
    hosting.course.amend(f'[online]\nshow = "{show}"')
    s1.submit(_1a=1, _1b=-1)
    text = s1.text()
    assert [each in text for each in ("Score 2", "Wrong", "the sign")] == seen
    hosting.course.amend(f'{PAST}[online]\nshow = "{show}"\nsolutions = "never"')
    assert s1.score() == "2"


def test_the_deadline_closes_the_sheet_and_opens_the_solutions(hosting, s1):
    s1.submit(_1c=s1.wrong_letter())
    hosting.course.amend(PAST + f"extensions = {{ s2 = {hours_from_now(5)} }}")
    assert s1.submit() == "closed"
    assert REASON in s1.text("solution") and WORKING in s1.text("solution")
    assert hosting.student("s2").submit() == "submitted"


def test_late_work_is_taken_until_the_student_looks_at_the_solutions(hosting, s1):
    hosting.course.amend(PAST + 'late_penalty = "10%"')
    assert "with 10% of the points taken off" in s1.text()
    assert s1.get("solution").status_code == 403
    assert (s1.submit(_1c=""), s1.score()) == ("submitted", "1.8")
    s1.post("solution")
    assert WORKING in s1.text("solution") and s1.submit() == "closed"
    hosting.course.amend(PAST + 'late_penalty = "10%"\nwithhold = true')
    assert s1.submit() == "closed"


def test_solutions_may_follow_the_last_attempt(hosting, s1):
    hosting.course.amend('[online]\nattempts = 1\nsolutions = "after-attempts"')
    s1.submit()
    assert WORKING in s1.text("solution")


def test_the_pdf_is_the_issued_one_even_if_the_folder_lost_it(hosting, s1):
    path = hosting.course.out / "students/s1/sheet.pdf"
    issued = path.read_bytes()
    assert s1.get("sheet.pdf").data == issued
    path.unlink()
    assert flat_text(s1.get("sheet.pdf").data) == flat_text(issued)


def upload(visitor, data, name="answers.csv"):
    return visitor.post("upload", file=(io.BytesIO(data), name))


def test_an_upload_fills_the_inputs_and_costs_nothing(hosting, s1):
    path = hosting.course.answer("s1", _1a="4590", _1b="2027-01-02", _1c="tin")
    page = upload(s1, path.read_bytes().replace(b"4590,m^2", b"4590,cm^2"))
    assert (value_of(page, "1a"), value_of(page, "1b")) == ("4590 cm^2", "2027-01-02")
    assert f'value="{s1.answers()["1c"]}" checked' in page.text
    assert "cannot be read: 1b" in text_of(page) and "3 of 3" in text_of(page)


def test_an_upload_never_changes_what_a_number_means(hosting, s1):
    hosting.course.amend('[grading]\ndecimal_mark = ","')
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["student_id", "part", "answer"], ["s1", "1a", 1.234], ["s1", "1b", 7]):
        book.active.append(row)
    book.save(data)
    text = text_of(upload(s1, data.getvalue(), "answers.xlsx"))
    assert "Read as 7 m³" in text
    assert "Read as 1.234 m²" in text or "Type 1a yourself. It has 1.234 m²" in text


def test_a_wrong_upload_is_refused_and_loses_nothing(hosting, s1):
    s1.post("save", **{"1a": "42"})
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 60_000_000)
    blank = (hosting.course.out / "students/s1/answers.csv").read_bytes()
    classmates = hosting.course.answer("s2").read_bytes()
    for data in (b"", b"%PDF-1.4\0\1", packed.getvalue(), blank, classmates):
        page = upload(s1, data)
        assert (page.status_code, value_of(page, "1a")) == (400, "42")
        assert "Your file was not used" in page.text
    too_large = upload(s1, b"1" * 1_000_001)
    assert too_large.status_code == 413 and "1 MB" in too_large.text


def test_practice_has_numbers_of_its_own_and_is_not_graded(hosting, s1):
    s1.submit(_1c="")
    hosting.course.amend(PAST)
    assert s1.get("practice/1").status_code == 403
    hosting.course.amend(PAST + "[online]\npractice = true")

    def sides(path):
        return tuple(
            map(float, re.search(r"= ([\d.]+)\sm by .*?= (\d+)\scm", s1.text(path)).groups())
        )

    assert len({sides(""), sides("practice/1"), sides("practice/2")}) == 3
    a, b = sides("practice/1")
    assert sides("practice/1/solution") == (a, b)
    page = s1.post("practice/1", **{"1a": f"{a * b / 100 * 1.0371:.5g}", "1b": "-3"})
    assert "1a : Correct 1b : Wrong" in text_of(page)
    assert s1.score() == "2" and len(hosting.site.get("issued").attempts.all()) == 1


def test_practice_never_shows_the_key_to_a_classmates_numbers(homework):
    homework.edit("box.toml", "range = [1, 9], step = 0.1", "values = [2, 3, 4, 5, 6]")
    homework.edit("box.toml", "range = [50, 400], step = 5", "values = [150]")
    homework.edit("box.toml", "values = [2, 3, 4]", "values = [4]")
    homework.edit("box.toml", "{{ b.eq }}.", "{{ b.eq }}, by {{ h.eq }}.")
    homework.generate()
    homework.amend(PAST + "[online]\npractice = true")
    givens = rows_of(homework.out / "instructor/givens.csv")
    own, *classmates = (row["value"] for row in givens if row["name"] == "a")
    s1 = Hosting(homework).student("s1")
    seen = {re.search(r"= (\d)\sm by", s1.text(f"practice/{n}"))[1] for n in range(1, 9)}
    assert {*classmates} - {own} and seen - {own} and (seen - {own}).isdisjoint(classmates)
