"""The site beside the commands: one score for both, and changes taken up while it runs."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest

import problemgen
from problemgen import FolderError
from problemgen.course.folder import CourseFolder
from problemgen.course.transaction import locked
from problemgen.exchange.site.schema import FORMAT_VERSION
from problemgen.workflow.site.site import Site
from tests.course_files import rows_of, run
from tests.web.hosting import URL, Hosting, hours_from_now, links_of

FORMATS = Path(__file__).parents[1] / "data/formats"


def agreed(hosting, student_id="s1"):
    """The score and the status, which the page, the site's own results and `grade` must share."""
    on_page, hosted = hosting.student(student_id).score(), hosting.site.get("issued")
    alone, whole = hosted.result(student_id), hosted.results()
    results = hosting.course.grade().results
    assert [(r.score, r.status) for r in whole] == [(r.score, r.status) for r in results]
    score, status = hosting.course.scores()[student_id]
    assert (on_page or "", alone.status) == (score, status)
    return score, status


@pytest.mark.parametrize(
    ("amendment", "override", "score"),
    [
        ("", "", "2"),
        ('[grading]\nsubmissions = "best"', "", "3"),
        ('[grading]\nsubmissions = "first"', "", "1"),
        (f'[grading]\ndeadline = {hours_from_now(-30)}\nlate_penalty = "10%"', "", "1.6"),
        ('[[amend]]\npart = "1b"\ntolerance = "20%"', "", "3"),
        ('[[amend]]\npart = "1a"\ndrop = true', "", "1"),
        ("", "s1,1b,0.5,Nearly", "2.5"),
        ("", "s1,total,-50%,", "1"),
    ],
)
def test_policy_amendments_and_overrides_apply_as_in_grade(hosting, s1, amendment, override, score):
    for changes in ({"_1b": "", "_1c": ""}, {}, {"_1b": 1.137}):
        s1.submit(**changes)
    hosting.course.amend(amendment)
    hosting.course.override(override)
    assert agreed(hosting) == (score, "graded")
    assert {kind for kind, _ in hosting.course.notices()} <= {"late"}


def test_the_deadline_goes_by_the_courses_time_zone(hosting, s1):
    s1.submit()
    rule = f'[grading]\ndeadline = {hours_from_now(0)}\nlate_penalty = "50%"\ntimezone = '
    hosting.course.amend(rule + '"Etc/GMT+12"')
    assert agreed(hosting) == ("3", "graded")
    hosting.course.amend(rule + '"Etc/GMT-14"')
    assert agreed(hosting) == ("1.5", "graded")


def test_files_and_attempts_compete_in_their_order(hosting, s1):
    hosting.course.grade(hosting.course.answer("s1"))
    assert agreed(hosting) == ("3", "graded")
    s1.submit(_1c="")
    assert agreed(hosting) == ("2", "graded")
    hosting.course.grade(hosting.course.answer("s1", "again.csv", _1b="", _1c=""))
    # The file has no time, and may have been handed in before the attempt or after it.
    assert agreed(hosting) == ("2", "attention")


def test_a_withdrawn_attempt_is_given_back(hosting, s1):
    s1.submit()
    s1.submit(_1c="")
    hosting.course.grade()
    assert hosting.course.table("scores")[0]["file"] == "site/s1/attempt-2"
    problemgen.withdraw(hosting.course.out, "site/s1/attempt-2")
    assert agreed(hosting) == ("3", "graded") and "2 of 3" in s1.text()
    problemgen.withdraw(hosting.course.out, student="s1")
    assert agreed(hosting) == ("", "missing")
    problemgen.withdraw(hosting.course.out, student="s1", undo=True)
    assert agreed(hosting) == ("2", "graded") and "1 of 3" in s1.text()


def test_a_reissue_has_new_attempts_and_refuses_the_old_form(hosting, s1):
    s1.submit(_1c="")
    hosting.course.generate(reissue="s1")
    assert s1.submit() == "reissued"
    again = hosting.student("s1")
    assert again.url == s1.url and "3 of 3" in again.text()
    assert (again.submit(), agreed(hosting)) == ("submitted", ("3", "graded"))


def test_new_wording_keeps_the_attempts(hosting, s1):
    s1.submit()
    hosting.course.edit("box.toml", "The area", "The lid’s area")
    hosting.course.generate(reword=True)
    assert "The lid’s area" in s1.text() and agreed(hosting) == ("3", "graded")


def test_an_attempt_after_an_override_is_listed(hosting, s1):
    s1.submit(_1b="")
    hosting.course.grade()
    hosting.course.override("s1,1b,0.5,Seen on paper")
    s1.submit()
    assert agreed(hosting) == ("2.5", "attention")


def test_an_attempt_after_the_key_is_listed(hosting, s1):
    hosting.course.amend(f"[grading]\ndeadline = {hours_from_now(-1)}")
    s1.get("solution")
    hosting.course.amend("")
    assert (s1.submit(), agreed(hosting)) == ("submitted", ("3", "attention"))
    assert hosting.course.notices() == [("saw-key", "s1")]


@pytest.mark.parametrize(("hours", "status"), [(-3, "graded"), (1, "attention")])
def test_a_file_after_the_key_is_listed(hosting, s1, hours, status):
    course = hosting.course
    course.amend(f"[grading]\ndeadline = {hours_from_now(-1)}")
    s1.get("solution")
    stamp = f"{datetime.fromisoformat(hours_from_now(hours)):%Y-%m-%d-%H-%M-%S}"
    upload = course.answer("s1").rename(course.root / f"HW_s1_attempt_{stamp}_answers.csv")
    assert course.grade(upload).results[0].status == status
    assert (("saw-key", "s1") in course.notices()) == (status == "attention")


def test_a_file_with_no_time_is_listed_if_it_replaces_an_attempt_after_the_key(hosting, s1):
    s1.submit(_1b="")
    hosting.course.amend(f"[grading]\ndeadline = {hours_from_now(-1)}")
    s1.get("solution")
    assert hosting.course.grade(hosting.course.answer("s1")).results[0].status == "attention"
    assert ("saw-key", "s1") in hosting.course.notices()


def test_an_extension_makes_no_deadline_after_which_the_key_opens(hosting, s1):
    hosting.course.amend(f"[grading]\nextensions = {{ s1 = {hours_from_now(-1)} }}")
    assert s1.get("solution").status_code == 403
    assert s1.submit() == "submitted"


def test_answers_that_were_never_submitted_are_listed(hosting, s1):
    s1.post("save", **s1.answers())
    assert agreed(hosting) == ("", "missing")
    assert hosting.course.notices() == [("not-submitted", "s1")]


def test_grades_that_lack_an_attempt_do_not_leave_the_folder(hosting, s1):
    s1.submit(_1c="")
    hosting.course.grade()
    s1.submit()
    with pytest.raises(FolderError, match="submitted on the site since"):
        problemgen.totals([hosting.course.out], out=hosting.course.root / "totals.csv")


def test_students_work_while_a_command_holds_the_folder(hosting, s1):
    with locked(CourseFolder(hosting.course.out)):
        assert (s1.submit(), s1.score()) == ("submitted", "3")


def test_while_an_amendment_is_faulty_attempts_are_taken_and_not_scored(hosting, s1):
    hosting.course.amend("[online]\nattempts = 0")
    assert (s1.submit(), s1.score()) == ("submitted", None)
    assert hosting.site.get("issued").fault.place == "online.attempts"
    hosting.course.amend("")
    assert s1.score() == "3"


def test_new_students_and_assignments_get_links(homework):
    homework.generate()
    hosting = Hosting(homework, homework.root)
    before = links_of(homework.out)
    homework.enrol("s1", "s2", "s3", "s4")
    homework.generate()
    second = homework.root / "week 2 ü"
    problemgen.generate(homework.assignment, second, count=1, solutions=False)
    hosting.site.tick()
    assert links_of(homework.out).items() > before.items()
    assert hosting.student("s4").submit() == "submitted"
    assert hosting.app.test_client().get(links_of(second)["S001"]).status_code == 200


def test_a_revoked_link_is_replaced_and_the_work_kept(hosting, s1):
    s1.submit()
    before = links_of(hosting.course.out)
    output = run("links", hosting.course.out, "--revoke", "s1").output
    after = links_of(hosting.course.out)
    assert [each for each in after if after[each] != before[each]] == ["s1"]
    assert after["s1"] in output and hosting.student("s1").score() == "3"
    assert "Did you mean" in run("links", hosting.course.out, "--revoke", "s11").output


def test_a_lost_store_stops_grade_and_the_site(hosting, s1):
    s1.submit()
    (hosting.course.out / "instructor/site.sqlite").unlink()
    assert s1.post(**s1.answers(_1c="")).status_code == 503
    with pytest.raises(FolderError, match="sqlite: it is missing"):
        hosting.course.grade()
    assert list(Site(hosting.course.out, URL).faults) == ["issued"]


def test_a_damaged_or_newer_store_is_refused(hosting):
    path = hosting.course.out / "instructor/site.sqlite"
    with closing(sqlite3.connect(path)) as sql:
        sql.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    with pytest.raises(FolderError, match="Upgrade problemgen"):
        hosting.course.grade()
    path.write_bytes(b"not a database" * 100)
    with pytest.raises(FolderError, match="not a database"):
        hosting.course.grade()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_store_of_each_format_opens_and_grades_the_same(tmp_path, version):
    folder = shutil.copytree(FORMATS / f"site-{version}", tmp_path / "issued")
    links = links_of(folder)
    results = problemgen.grade(folder, feedback=False).results
    assert [(r.score, r.file) for r in results] == [
        (3, "site/s1/attempt-2"),
        (pytest.approx(1.8), "site/s2/attempt-1"),
        (None, ""),
    ]
    assert rows_of(folder / "grades/attention.csv")[0]["kind"] == "not-submitted"
    assert problemgen.links(folder).urls == links


def test_a_released_folder_is_served(tmp_path):
    folder = shutil.copytree(FORMATS / "1/issued", tmp_path / "issued")
    scores = [row["score"] for row in rows_of(folder / "grades/scores.csv")]
    hosted = Site(folder, URL).get("issued")
    results = map(hosted.result, hosted.record.students)
    assert [r.score for r in results] == pytest.approx(
        [(s and float(s)) or None for s in scores], abs=0.01
    )


def test_students_who_are_marked_together_each_get_their_own_score(hosting):
    visitors = [hosting.student(each) for each in ("s1", "s2", "s3")]
    for visitor, changes in zip(visitors, [{}, {"_1c": ""}, {"_1b": "", "_1c": ""}], strict=True):
        visitor.submit(**changes)
    hosting.course.override("s2,1c,0.5,")
    tabs = [hosting.student(visitor.student_id) for visitor in visitors * 4]
    with ThreadPoolExecutor(len(tabs)) as threads:
        assert list(threads.map(lambda tab: tab.score(), tabs)) == ["3", "2.5", "1"] * 4
