"""Only a sound launch, by someone in the linked course, opens a sheet."""

import time
from types import SimpleNamespace

import jwt
import pytest

import problemgen
from problemgen.course.folder import CourseFolder
from problemgen.course.transaction import locked
from problemgen.exchange.lti import launch
from tests.course_files import pdf_text, rows_of
from tests.lti_platform import CLIENT_ID, LTI, TEACHER, key_pair, person
from tests.lti_site import ANA, BEN, text_of

NEWCOMER = person("u9", "Nia Newcomer", "1009", "nia@example.edu")


def test_a_student_reaches_their_own_sheet_with_no_cookie(linked):
    page = linked.launch(ANA)
    assert "Ana Sample" in text_of(page) and "Homework 1" in text_of(page)
    for response in (*page.history, page):
        assert "Set-Cookie" not in response.headers
        assert "frame-ancestors" not in response.headers["Content-Security-Policy"]


def test_each_claim_is_checked(linked):
    teacher_elsewhere = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"
    faults = [
        {"lifetime": -120},
        {"lifetime": 0},
        {"nbf": time.time() + 600},
        {"iss": "https://other.example.edu"},
        {"aud": "another-tool"},
        {"aud": []},
        {"azp": "another-tool"},
        {"aud": [CLIENT_ID, "another-tool"], "azp": None},
        {"sub": ""},
        {LTI + "deployment_id": "2"},
        {LTI + "version": "1.1"},
        {LTI + "message_type": "LtiSubmissionReviewRequest"},
        {LTI + "resource_link": None},
        {LTI + "context": None},
        {LTI + "context": {"id": "another-course"}},
        {LTI + "roles": []},
        {LTI + "roles": [teacher_elsewhere]},
    ]
    passed = [f for f in faults if linked.launch(ANA, f, assignment="hw1").status_code != 403]
    assert passed == []
    assert linked.launch(ANA, {"aud": [CLIENT_ID]}, assignment="hw1").status_code == 200


def test_only_the_lms_can_sign_a_launch(linked):
    form = linked.form_for(ANA)
    claims = jwt.decode(form["id_token"], options={"verify_signature": False})
    header = {"kid": jwt.get_unverified_header(form["id_token"])["kid"]}
    signings = [(key_pair("tool")[0], "RS256"), (None, "none"), ("x" * 32, "HS256")]
    for token in ["", "a.b.c", *(jwt.encode(claims, *each, header) for each in signings)]:
        assert linked.post_launch(form | {"id_token": token}).status_code == 403
    assert linked.post_launch(form).status_code == 200


def test_a_launch_works_once_even_across_a_restart(linked):
    form = linked.form_for(ANA)
    assert linked.post_launch(form).status_code == 200
    linked.start()
    assert "used already" in text_of(linked.post_launch(form))


def test_a_launch_needs_the_state_and_nonce_of_its_own_recent_login(linked, monkeypatch):
    form = linked.form_for(ANA)
    for state in ("", linked.form_for(BEN)["state"]):
        assert linked.post_launch(form | {"state": state}).status_code == 403
    asked = linked.client.get(linked.lms.login_url(ANA)).location
    assert (
        linked.post_launch(linked.lms.answer(asked.replace("nonce=", "nonce=x"))).status_code == 403
    )
    monkeypatch.setattr(launch, "LOGIN_SECONDS", -1)
    assert linked.launch(ANA).status_code == 403


def test_a_new_key_is_fetched_but_not_at_every_asking(lti, monkeypatch):
    lti.launch(TEACHER)
    lti.lms.use_key("tool")
    assert lti.launch(TEACHER).status_code == 403
    assert lti.lms.requests.count("/mod/lti/certs.php") == 1
    monkeypatch.setattr(launch, "time", SimpleNamespace(time=lambda: time.time() + 11))
    assert lti.launch(TEACHER).status_code == 200


def test_an_lms_that_is_not_registered_is_turned_away(linked):
    page, form = linked.launch(TEACHER), linked.form_for(ANA)
    problemgen.lti_unregister(linked.root, CLIENT_ID)
    assert linked.client.get(linked.lms.login_url(ANA)).status_code == 403
    assert linked.post_launch(form).status_code == 403
    assert linked.client.get(page.request.path).status_code == 404


def test_an_unknown_student_is_issued_one_sheet(linked):
    folder = linked.root / "hw1"
    before = rows_of(folder / "instructor/key.csv")
    for _ in range(2):
        assert "Nia Newcomer" in text_of(linked.launch(NEWCOMER))
    after = rows_of(folder / "instructor/key.csv")
    assert after[:6] == before and [row["student_id"] for row in after[6:]] == ["1009"] * 2
    assert "Nia Newcomer" in pdf_text(folder / "students/1009/sheet.pdf")
    linked.submit(NEWCOMER, "1009")
    assert problemgen.grade(folder, feedback=False).results[-1].score == 2
    assert "Nia Newcomer" in pdf_text(folder / "instructor/print.pdf")


def test_while_a_command_has_the_folder_only_a_newcomer_must_try_again(linked):
    with locked(CourseFolder(linked.root / "hw1")):
        assert linked.launch(ANA).status_code == 200
        assert linked.launch(NEWCOMER).status_code == 503
    assert linked.launch(NEWCOMER).status_code == 200


@pytest.mark.parametrize("choice, sheet", [({"student": "1003"}, "1003"), ({"new": ""}, "lms-u3")])
def test_a_doubtful_user_waits_for_the_instructor(linked, choice, sheet):
    user = person("u3", "Cy Specimen")
    refusal = linked.launch(user)
    assert refusal.status_code == 403 and "1003" not in refusal.text
    page = linked.launch(TEACHER)
    assert "This is Cy Specimen (1003)" in text_of(page)
    assert "Who is this" not in linked.act(page, "match", user="u3", **choice).text
    assert f"Student ID {sheet}" in text_of(linked.launch(user))


def test_what_was_settled_holds_for_the_next_assignment(linked):
    user = person("u3", "Cy Specimen")
    linked.launch(user)
    problemgen.lti_match(linked.root, "hw1", "u3", "1003")
    linked.link("hw2", activity="a2")
    page = text_of(linked.launch(user, activity="a2"))
    assert "Homework 2" in page and "Student ID 1003" in page


def test_a_wrong_match_can_be_undone(linked):
    borrower = ANA | {"user_id": "u7"}
    borrowed = linked.submit(borrower, "1001")
    linked.send()
    assert linked.launch(ANA).status_code == 403
    page = linked.launch(TEACHER)
    assert "(1001): take the sheet from" in text_of(page)
    linked.act(page, "match", user="u1", student="1001")
    assert linked.client.get(borrowed.request.path).status_code == 404
    assert (linked.launch(borrower).status_code, linked.launch(ANA).status_code) == (403, 200)
    linked.send()
    assert linked.lms.gradebook() == {"u7": None, "u1": 2}
