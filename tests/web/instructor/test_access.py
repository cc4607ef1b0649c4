"""Every instructor's route, for those who must not reach it. A new route is tested unnamed.

tests/web/test_access.py walks them too, as a stranger and with a student's link.
"""

import io
import logging
import re

import pytest

import problemgen
from problemgen.web import instructor
from tests.course_files import snapshot
from tests.lti_platform import TEACHER
from tests.lti_site import ANA, field, issue_two, joined
from tests.web.hosting import URL, links_of
from tests.web.instructor.teaching import Teacher

FORM = {"title": "New", "problem": "pump-affinity", "text": "x", "action": "save", "earlier": "hw1"}


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    return issue_two(tmp_path_factory.mktemp("access"))


@pytest.fixture
def lti(issued, tmp_path, monkeypatch):
    """The course fluids has hw1, and heat has hw2. The site's owner has a draft."""
    with joined(issued, tmp_path / "site", monkeypatch) as each:
        each.link("hw1")
        each.link("hw2", course="heat")
        each.owner = Teacher(each.app, instructor.link(each.app, URL))
        each.owner.draft()
        yield each


def token_in(page):
    return page.request.path.split("/")[3]


def teacher_of(lti, course):
    return Teacher(lti.app, f"{URL}/teach/{token_in(lti.launch(TEACHER, course=course))}/")


def every_response(app, token, key, needing="token", methods=("GET", "POST"), **arguments):
    """Of each route that has the argument `needing`."""
    values = {"token": token, "name": "hw1", "problem": "box", "file": "print.pdf"} | arguments
    routes, client = app.url_map.bind("localhost"), app.test_client()
    for rule in app.url_map.iter_rules():
        if rule.endpoint.startswith("instructor.") and needing in rule.arguments:
            for method in rule.methods.intersection(methods):
                url = routes.build(rule.endpoint, {n: values.get(n, "1") for n in rule.arguments})
                file = io.BytesIO(b"student_id\n9\n"), "roster.csv"
                data = FORM | {"csrf_token": key, "file": file} if method == "POST" else None
                with client.open(url, method=method, data=data) as response:
                    yield response


def statuses(*arguments, **options):
    return {response.status_code for response in every_response(*arguments, **options)}


def files_of(root):
    return {name: data for name, data in snapshot(root).items() if ".sqlite" not in name}


def test_a_stranger_a_student_and_an_unlinked_course_are_turned_away(lti):
    own, student, unlinked = (
        lti.owner.url.split("/")[-2],
        lti.launch(ANA),
        lti.launch(TEACHER, course="art"),
    )
    key, before = field(lti.owner.get(), "csrf_token"), files_of(lti.root)
    for token in (own[:-1], "é", key, links_of(lti.root / "hw1")["1001"].split("/")[-2]):
        assert statuses(lti.app, token, key) == {404}
    for page in (student, unlinked):
        assert statuses(lti.app, token_in(page), field(page, "csrf_token")) == {404}
    assert "/teach/" not in student.text + unlinked.text
    assert statuses(lti.app, own, field(unlinked, "csrf_token"), methods=["POST"]) == {403}
    assert files_of(lti.root) == before


def test_an_instructor_of_another_course_reaches_nothing_of_this_one(lti):
    fluids, heat = teacher_of(lti, "fluids"), teacher_of(lti, "heat")
    draft = fluids.post("", title="Secret quiz").request.path.split("/")[4]
    fluids.send(fluids.get(), "write/", problem="")
    token, key = heat.url.split("/")[-2], field(heat.get(), "csrf_token")
    before = files_of(lti.root)
    for name in ("hw1", "hw", draft, ".."):
        assert statuses(lti.app, token, key, "name", name=name) == {404}
    for problem in ("box", "box.toml", "my-own", "my-own.toml"):
        assert statuses(lti.app, token, key, "problem", name="hw1", problem=problem) == {404}
    assert heat.send(heat.get(), "a/hw2/issue/roster", earlier="hw1").status_code == 400
    assert files_of(lti.root) == before
    for response in every_response(lti.app, token, key, methods=["GET"], name="hw2"):
        assert not re.search(b"Homework 1|Secret quiz|my-own|box.toml", response.data)
        assert str(lti.root).encode() not in response.data
        assert response.headers["Cache-Control"] == "no-store"
    assert "Homework 2" in heat.get().text and "Secret quiz" in fluids.get().text


def test_what_an_instructor_makes_belongs_to_their_course(lti):
    assert "/teach/" in lti.launch(TEACHER, choosing=True).text
    page = lti.launch(TEACHER, course="main")
    lti.act(page, "code", code=problemgen.lti_code(lti.root, every=True))
    fluids = teacher_of(lti, "fluids")
    page = fluids.post("", title="Quiz")
    name = page.request.path.split("/")[4]
    fluids.send(page, f"a/{name}/choose/problems", problem="pump-affinity")
    lti.lms.members = [ANA, TEACHER]
    page = fluids.send(page, f"a/{name}/issue/roster", lms="1")
    assert "Issued 1 sheet." in fluids.send(page, f"a/{name}/issue/").text
    assert "Quiz" in lti.launch(ANA, assignment=name).text
    assert list(links_of(lti.root / name)) == ["1001"] and "Quiz" in lti.owner.get().text
    for course in ("heat", "main"):
        assert "Quiz" not in teacher_of(lti, course).get().text


def test_the_secret_is_in_no_log_and_no_frame(teacher, caplog, monkeypatch):
    assert "frame-ancestors 'none'" in teacher.get().headers["Content-Security-Policy"]
    assert teacher.get().headers["Referrer-Policy"] == "no-referrer"
    monkeypatch.setattr("problemgen.web.instructor.home.draft_titles", lambda workspace: 1 / 0)
    with caplog.at_level(logging.DEBUG):
        assert teacher.get().status_code == 500
    assert "ZeroDivisionError" in caplog.text and teacher.url.split("/")[-2] not in caplog.text
