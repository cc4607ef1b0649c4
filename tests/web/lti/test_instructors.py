"""An instructor links, chooses and sees the assignments of their own course, and no others."""

import problemgen
from tests.course_files import rows_of
from tests.lti_platform import TEACHER, person
from tests.lti_site import ANA, BEN, field, text_of


def test_deep_linking_adds_an_activity_with_its_points(lti):
    page = lti.launch(TEACHER, choosing=True)
    assert "Homework" not in page.text
    code = problemgen.lti_code(lti.root, every=True)
    page = lti.act(page, "code", code=f" {code.upper()} ")
    assert "Homework 1" in page.text
    answer = {"JWT": field(lti.act(page, "choose", assignment="hw2"), "JWT")}
    (item,) = lti.lms.validate_deeplinking_resp(answer)
    assert (item["title"], item["lineItem"]["scoreMaximum"]) == ("Homework 2", 2)
    claims = lti.lms.tool_validate_and_decode(answer["JWT"])
    assert claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == "sample-data"
    assert "Homework 2" in lti.launch(ANA, **item["custom"]).text
    assert lti.launch(ANA, assignment="hw1").status_code == 403
    assert lti.launch(ANA, choosing=True).status_code == 403


def test_another_courses_instructor_can_neither_see_nor_link(linked):
    linked.launch(ANA)
    for place in ({"choosing": True}, {"assignment": "hw1"}):
        page = linked.launch(TEACHER, course="heat", **place)
        assert "Homework" not in page.text and "Ana" not in page.text
        for action in ("choose", "roster", "match", "retry", "forget"):
            form = {"assignment": "hw1", "user": "u1", "student": "1002", "activity": "a1"}
            assert linked.act(page, action, **form).status_code == 404
    assert linked.launch(BEN, course="heat", assignment="hw1").status_code == 403


def test_a_code_for_the_whole_site_leaves_out_what_another_course_has(linked):
    page = linked.launch(TEACHER, course="heat", choosing=True)
    page = linked.act(page, "code", code=problemgen.lti_code(linked.root, every=True))
    assert "Homework 2" in page.text and "Homework 1" not in page.text
    assert linked.act(page, "choose", assignment="hw1").status_code == 404
    assert "Homework 2" not in linked.launch(TEACHER, choosing=True).text


def test_a_code_works_once(lti):
    code = problemgen.lti_code(lti.root, "hw1")
    courses = ("fluids", "heat")
    tries = [lti.act(lti.launch(TEACHER, course=each), "code", code=code) for each in courses]
    assert [each.status_code for each in tries] == [200, 400]


def test_two_sections_share_an_assignment_and_see_only_their_own_users(linked):
    page = linked.link(course="heat")
    linked.submit(ANA, "1001")
    assert linked.act(page, "match", user="u1", student="1002").status_code == 400
    assert "Ana" not in linked.launch(TEACHER, course="heat").text
    linked.send()
    assert (linked.lms.gradebook(), linked.lms.gradebook("heat-a1")) == ({"u1": 2}, {})


def test_every_page_turns_away_a_stranger_a_student_and_a_form_without_its_key(linked):
    own = linked.launch(TEACHER).request.path.split("/")[3]
    students = linked.launch(ANA).request.path.split("/")[3]
    rules = [r for r in linked.app.url_map.iter_rules() if r.endpoint.startswith("lti.instructors")]
    assert len(rules) == 7
    for rule in rules:
        method = "POST" if "POST" in rule.methods else "GET"
        expected = {"guess": 404, students: 404, own: 403 if method == "POST" else 200}
        for token, status in expected.items():
            path = rule.rule.replace("<token>", token)
            assert linked.client.open(path, method=method).status_code == status


def test_the_roster_matches_issues_and_leaves_out(linked):
    linked.lms.members = [
        ANA,
        TEACHER,
        person("u8", "Sam Suspended", "1008", status="Inactive"),
        person("u3", "Cy Specimen"),
        person("u9", "<b>Nia</b> Newcomer", "1009"),
    ]
    page = linked.act(linked.launch(TEACHER), "roster")
    assert "Students 3 To confirm 1" in text_of(page) and "<b>" not in page.text
    issued = {row["student_id"] for row in rows_of(linked.root / "hw1/instructor/key.csv")}
    assert issued == {"1001", "1002", "1003", "1009"}
    (status,) = problemgen.lti_status(linked.root).links
    assert [student.student_id for student in status.unmatched] == ["1002", "1003"]


def test_an_unlinked_course_loses_its_assignment(linked):
    assert problemgen.lti_unlink(linked.root, "hw1") == 1
    assert linked.launch(ANA, assignment="hw1").status_code == 403
    assert "Homework" not in linked.launch(TEACHER, assignment="hw1").text
