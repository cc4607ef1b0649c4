"""What the class page's file holds, and when it is made."""

import json
import re
import zlib
from base64 import b64decode
from datetime import datetime, timedelta
from hashlib import pbkdf2_hmac
from zoneinfo import ZoneInfo

import pytest

import problemgen
from tests.course_files import run

PAST, FUTURE = "2020-03-01T17:00:00", "2999-03-01T17:00:00"


def exported(course, **options):
    return problemgen.export(course.out, "page", **options)


def vault_of(result):
    return json.loads(re.search(r'id="vault">(.*?)</script>', result.path.read_text("utf-8"))[1])


def unsealed(text, key):
    nonce, hidden = b64decode(text)[:12], b64decode(text)[12:]
    stream = pbkdf2_hmac("sha256", key, nonce, 1, len(hidden))
    return json.loads(zlib.decompress(bytes(a ^ b for a, b in zip(hidden, stream, strict=True))))


def opened_by(student_id, result):
    """All that one id can decrypt: the student's own text, and the class's common pieces."""
    vault = vault_of(result)
    password = f"folded {student_id.upper()}".encode()
    derived = pbkdf2_hmac("sha256", password, vault["salt"].encode(), vault["rounds"])
    common_key, pieces = unsealed(vault["pages"][derived[:8].hex()], derived[8:])
    common = unsealed(vault["common"], common_key.encode())
    return "".join(p if isinstance(p, str) else common[p] for p in pieces), "".join(common)


def code_of(course, student_id):
    return course.key(student_id)["1a"]["sheet"]


def test_it_holds_no_key_no_name_and_nobody_elses_id(course):
    ids = ["20481001", "20481002", "20481003"]
    course.enrol(*ids)
    course.generate()
    result = exported(course)
    page, codes = result.path.read_text("utf-8"), [code_of(course, each) for each in ids]
    assert [text for text in (*ids, *codes, "Sample", "centrifugal") if text in page] == []
    own, common = opened_by(ids[0], result)
    assert "choose “Save answers”" in own
    assert ids[0] in own
    assert codes[0] in own
    keys = [row["answer"][:7] for row in course.table("key") if len(row["answer"]) > 7]
    assert keys
    hidden = (*ids[1:], *codes[1:], "Sample", "<strong>", *keys)
    assert [text for text in hidden if text in own + common] == []


def test_the_same_class_gives_the_same_bytes(boxes):
    assert run("export", boxes.out, "--to", "page").exit_code == 0
    again = exported(boxes, out=boxes.root / "again.html").path
    assert (boxes.out / "grades/sheets.html").read_bytes() == again.read_bytes()


def test_a_further_student_adds_little(course):
    course.enrol(*range(10))
    course.generate()
    result = exported(course)
    own, _ = opened_by("9", result)
    sizes = [len(b64decode(page)) for page in vault_of(result)["pages"].values()]
    assert max(sizes) < len(zlib.compress(own.encode())) * 0.6


def test_a_dropped_student_is_left_out_and_a_reissued_one_gets_the_new_sheet(boxes):
    old = code_of(boxes, "s1")
    boxes.generate(reissue=["s1"])
    boxes.amend('[students]\ndropped = ["s2"]')
    result = exported(boxes)
    assert (result.students, result.left_out, len(vault_of(result)["pages"])) == (2, 0, 2)
    assert old != code_of(boxes, "s1")
    assert code_of(boxes, "s1") in opened_by("s1", result)[0]
    with pytest.raises(KeyError):
        opened_by("s2", result)


def test_a_versions_numbers_are_not_common_to_the_class(course):
    course.enrol("s1", "s2", "s3", "s4")
    course.generate(versions=2)
    result = exported(course)
    (first, common), (second, _), (third, _) = (opened_by(f"s{n}", result) for n in (1, 2, 3))

    def amounts(text):
        return set(re.findall(r'<span class="whole">\d[^<]*', text))

    assert amounts(first) == amounts(third) != amounts(second)
    assert amounts(common) == amounts(first) & amounts(second)
    assert code_of(course, "s3") in third


@pytest.mark.parametrize(
    ("due", "grading", "reason"),
    [
        (FUTURE, "", "the deadline is 1 March 2999, 17:00"),
        (PAST, f"extensions = {{ s2 = {FUTURE} }}", "the extension of s2 is 1 March 2999"),
        (PAST, "withhold = true", "withhold = true"),
    ],
)
def test_early_solutions_come_with_a_warning(small, due, grading, reason):
    small.set(f"due = {due}", grading)
    small.generate()
    made = run("export", small.out, "--to", "page", "--files", "solutions")
    assert reason in " ".join(made.output.split())
    assert "Do not post this page yet" in made.output
    assert "Wrote solutions for 3 of 3 students" in made.output
    assert (small.out / "grades/solutions.html").exists()


def test_the_deadline_is_on_the_courses_clock(small):
    now = datetime.now(ZoneInfo("Pacific/Kiritimati")).replace(tzinfo=None, microsecond=0)
    small.set(f"due = {(now - timedelta(hours=1)).isoformat()}", 'timezone = "Pacific/Kiritimati"')
    small.generate()
    result = exported(small, files="solutions")
    assert result.notices == ()
    assert "Worked solution" in opened_by("s1", result)[0]
    small.amend('[grading]\ntimezone = "Pacific/Honolulu"')
    assert "Do not post" in exported(small, files="solutions").notices[0]


def test_a_dropped_students_extension_holds_nothing_up(small):
    small.set(f"due = {PAST}", f'late_penalty = "10%"\nextensions = {{ s2 = {FUTURE} }}')
    small.generate()
    small.amend('[students]\ndropped = ["s2"]')
    (notice,) = exported(small, files="solutions").notices
    assert notice.startswith("Late work still earns points")


def test_the_page_says_which_id_it_wants(small):
    small.write("roster.csv", "name,email\nSample A,a@example.edu\nSample B,b@example.edu")
    small.generate()
    assert "your email address." in exported(small).path.read_text("utf-8")


@pytest.mark.parametrize(
    ("to", "options", "message"),
    [
        ("page", {"files": "feedback"}, "only sheets or solutions"),
        ("page", {"gradebook": "book.csv"}, "needs no gradebook"),
        ("moodle-feedback", {"files": "solutions"}, "only feedback or sheets"),
    ],
)
def test_options_that_do_not_fit_are_refused(tmp_path, to, options, message):
    with pytest.raises(problemgen.ProblemgenError, match=message):
        problemgen.export(tmp_path, to, **options)
