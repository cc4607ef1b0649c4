"""The LMS's gradebook comes to hold what `grade` would give, whatever goes wrong on the way."""

import time
from types import SimpleNamespace

import problemgen
from problemgen.exchange.lti import grade_queue
from problemgen.workflow.lti import grades
from tests.course_files import run
from tests.lti_platform import TEACHER
from tests.lti_site import ANA, BEN, text_of

ENDPOINT = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"


def test_a_grade_is_sent_once_and_again_when_it_changes(linked):
    linked.launch(BEN)
    linked.submit(ANA, "1001", right=1)
    assert (linked.send(), linked.send()) == (1, 0)
    linked.submit(ANA, "1001")
    linked.send()
    sent = [(s["userId"], s["scoreGiven"], s["scoreMaximum"]) for s in linked.lms.scores]
    assert sent == [("u1", 1, 2), ("u1", 2, 2)]
    assert linked.lms.scores[0]["gradingProgress"] == "FullyGraded"
    assert linked.lms.requests.count("/mod/lti/token.php") == 1


def test_a_regrade_sends_only_the_change(linked):
    linked.submit(ANA, "1001", right=1)
    linked.submit(BEN, "1002")
    linked.send()
    linked.override("1001,total,1.5,Regrade")
    assert run("grade", linked.root / "hw1", "--no-feedback").exit_code == 0
    assert linked.send() == 1
    assert linked.lms.gradebook() == {"u1": 1.5, "u2": 2}


def test_an_excused_grade_is_cleared_and_a_dropped_students_is_left(linked):
    linked.submit(ANA, "1001")
    linked.submit(BEN, "1002")
    linked.send()
    linked.override("1001,total,EX,Ill")
    linked.write("amendments.toml", '[students]\ndropped = ["1002"]')
    linked.send()
    assert linked.lms.gradebook() == {"u1": None, "u2": 2}
    assert "having left" in linked.launch(BEN).text


def test_a_failing_service_is_shown_and_retried_after_a_restart(linked, monkeypatch):
    linked.lms.outage = 503
    linked.submit(ANA, "1001", right=1)
    linked.send()
    monkeypatch.setattr(grade_queue, "PAUSES", (60,))
    linked.submit(ANA, "1001")
    linked.send()
    page = text_of(linked.launch(TEACHER))
    assert "status 503" in page and "Ana Sample 2 of 2" in page
    assert "Not taken for Ana Sample" in run("lti", "status", linked.root).output
    linked.lms.outage = None
    linked.start()
    assert linked.send() == 0
    monkeypatch.setattr(grade_queue, "time", SimpleNamespace(time=lambda: time.time() + 60))
    linked.send()
    assert [score["scoreGiven"] for score in linked.lms.scores] == [2]
    assert "Grades sent 1 Grades waiting 0" in text_of(linked.launch(TEACHER))


def test_one_refusal_holds_up_nobody_else_and_can_be_sent_again(linked):
    linked.lms.refused_users = {"u1"}
    linked.submit(ANA, "1001")
    linked.submit(BEN, "1002")
    linked.send()
    assert linked.lms.gradebook() == {"u2": 2}
    linked.lms.refused_users = set()
    linked.act(linked.launch(TEACHER), "retry")
    linked.send()
    assert linked.lms.gradebook() == {"u1": 2, "u2": 2}


def test_an_attempt_just_before_a_crash_is_sent_unasked(linked, monkeypatch):
    linked.submit(ANA, "1001")
    linked.start()
    monkeypatch.setattr(grades, "_SECONDS_BETWEEN_ROUNDS", 0.01)
    with linked.sender.running():
        assert linked.lms.has_a_score.wait(30)
    assert linked.lms.gradebook() == {"u1": 2}


def test_sync_sends_the_grade_of_a_file_from_one_who_never_launched(linked, tmp_path):
    linked.lms.members, file = [BEN], tmp_path / "1002.csv"
    file.write_text(f"student_id,part,answer\n1002,1a,{linked.key('1002')['1a']}\n")
    problemgen.grade(linked.root / "hw1", file, feedback=False)
    links = (linked.root / "hw1/instructor/links.csv").read_bytes()
    linked.lms.outage = 500
    assert run("lti", "sync", linked.root).exit_code == 1
    linked.lms.outage = None
    assert run("lti", "sync", linked.root).exit_code == 0
    assert linked.lms.gradebook() == {"u2": 1}
    assert (linked.root / "hw1/instructor/links.csv").read_bytes() == links


def test_nothing_is_sent_while_the_corrections_cannot_be_read(linked):
    linked.submit(ANA, "1001")
    linked.write("amendments.toml", "[[amend")
    assert linked.send() == 0
    assert "until this is mended" in linked.launch(TEACHER).text


def test_a_score_that_is_hidden_on_the_site_is_held_back(linked):
    folder = linked.root / "hw1"
    with (folder / "instructor/assignment.toml").open("a") as file:
        file.write('\n[online]\nshow = "nothing"\n[grading]\ndeadline = 2999-01-01T12:00:00\n')
    problemgen.generate(folder, folder, reword=True, solutions=False)
    linked.submit(ANA, "1001")
    assert linked.send() == 0
    assert "held back" in linked.launch(TEACHER).text
    linked.write("amendments.toml", "[grading]\ndeadline = 2001-01-01T12:00:00\n")
    linked.override("1001,total,2,On time")
    linked.send()
    assert linked.lms.gradebook() == {"u1": 2}


def test_a_grade_goes_to_no_other_host(linked):
    other_name = linked.lms.url.replace("127.0.0.1", "localhost")
    linked.submit(ANA, "1001")
    linked.launch(ANA, {ENDPOINT: {"lineitem": f"{other_name}/columns/elsewhere"}})
    linked.send()
    (status,) = problemgen.lti_status(linked.root).links
    assert linked.lms.scores == [] and "not a registered address" in status.unsent[0].fault


def test_each_activity_gets_the_grade_until_it_is_forgotten_or_given_other_work(linked):
    for activity in ("a2", "a3"):
        linked.launch(TEACHER, assignment="hw1", activity=activity)
    linked.submit(ANA, "1001", right=1)
    assert linked.send() == 3
    linked.act(linked.launch(TEACHER), "forget", activity="a2")
    linked.link("hw2", activity="a3", assignment="hw2")
    linked.submit(ANA, "1001")
    linked.send()
    assert [linked.lms.gradebook(f"fluids-a{n}")["u1"] for n in (1, 2, 3)] == [2, 1, 1]


def test_a_waiting_grade_is_not_lost_by_forgetting_an_activity_that_is_still_there(linked):
    linked.lms.outage = 503
    linked.submit(ANA, "1001")
    linked.send()
    linked.lms.outage = None
    linked.act(linked.launch(TEACHER), "forget", activity="a1")
    linked.launch(ANA, assignment="hw1")
    assert linked.send() == 1


def test_an_activity_with_no_column_says_so(linked):
    assert "no column in the gradebook" in linked.launch(TEACHER, {ENDPOINT: {}}).text


def test_a_score_in_doubt_is_sent_and_named(linked):
    linked.submit(ANA, "1001")
    linked.submit(BEN, "1002")
    assert "in doubt" not in text_of(linked.launch(TEACHER))
    linked.override("1001,1a,a lot,Mistyped")
    linked.send()
    assert linked.lms.gradebook() == {"u1": 2, "u2": 2}
    for shown in (text_of(linked.launch(TEACHER)), run("lti", "status", linked.root).output):
        assert "are sent as they stand: 1001." in shown
