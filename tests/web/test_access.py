"""Every route of the application, as a stranger, as a classmate, and before the key is due.

A new route is tested here without being named, unless it is added to PUBLIC.
"""

import io
import logging
import re
import time

import pytest

import problemgen
from problemgen.web import guards
from tests.render.reading import flat_text
from tests.web.hosting import REASON, WORKING, Hosting, Visitor, hours_from_now, links_of

PUBLIC = {"home", "static", "stylesheet", "lti.arrivals.keys"}
# For a route's arguments, other than those that a test sets.
SAMPLES = {
    "name": "issued",
    "token": "0" * 32,
    "number": 1,
    "filename": "sheet.js",
    "secret": "0" * 32,
    "job": "0" * 16,
}


def token_of(visitor):
    return visitor.url.split("/")[-2]


def every_response(hosting, form=None, *, public=False, **arguments):
    """Of each route and method: the endpoint, the method, and the response."""
    routes, client = hosting.app.url_map.bind("localhost"), hosting.app.test_client()
    for rule in hosting.app.url_map.iter_rules():
        if public or rule.endpoint not in PUBLIC:
            values = {name: (SAMPLES | arguments).get(name, "1") for name in rule.arguments}
            for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
                file = (io.BytesIO(b"part,answer,student_id\n1a,7,\n"), "answers.csv")
                data = {**(form or {}), "file": file} if method == "POST" else None
                url = routes.build(rule.endpoint, values, method)
                with client.open(url, method=method, data=data, follow_redirects=True) as response:
                    response.get_data()
                    yield rule.endpoint, method, response


def content(response):
    return flat_text(response.data) if response.mimetype == "application/pdf" else response.text


def stored_work(hosting, student_id):
    hosted = hosting.site.get("issued")
    return hosted.attempts.history(student_id, hosted.record.current_sheet(student_id).code)


def secrets_of(course, student_id):
    """The key's numbers to four figures or more, and all that only a solution says."""
    key = course.key(student_id)
    numbers = [float(key[part]["answer"]) for part in ("1a", "1b")]
    return [*(f"{n:.{figures}g}" for n in numbers for figures in (4, 5, 6)), REASON, WORKING]


def leaks(hosting, visitor, form):
    secrets = secrets_of(hosting.course, visitor.student_id)
    return {
        endpoint
        for endpoint, _, response in every_response(hosting, form, token=token_of(visitor))
        if any(secret in content(response) for secret in secrets)
    }


def open_everything(course):
    course.amend('[online]\nsolutions = "now"\npractice = true')


def revoked(hosting, s1):
    problemgen.links(hosting.course.out, revoke="s1")
    return {"token": token_of(s1)}


def dropped(hosting, s1):
    hosting.course.amend('[students]\ndropped = ["s1"]')
    return {"token": token_of(s1)}


@pytest.mark.parametrize(
    "stranger",
    [
        lambda hosting, s1: {},
        lambda hosting, s1: {"token": "s1"},
        lambda hosting, s1: {"token": token_of(s1)[:-1]},
        lambda hosting, s1: {"token": "' OR '1'='1"},
        lambda hosting, s1: {"token": s1.fields["csrf_token"]},
        lambda hosting, s1: {"token": token_of(s1), "name": ".."},
        revoked,
        dropped,
    ],
)
def test_a_stranger_is_turned_away(hosting, s1, stranger):
    open_everything(hosting.course)
    form, arguments = s1.fields | s1.answers(), stranger(hosting, s1)
    responses = list(every_response(hosting, form, **arguments))
    assert len(responses) >= 11
    for endpoint, _, response in responses:
        assert 400 <= response.status_code < 500, endpoint
        assert "Sample" not in response.text
    assert stored_work(hosting, "s1") == ([], {}, False)


def test_a_link_opens_only_its_own_assignment(homework):
    homework.generate()
    problemgen.generate(homework.assignment, homework.root / "other", roster=homework.roster)
    hosting = Hosting(homework, homework.root)
    s1 = hosting.student("s1")
    for endpoint, _, response in every_response(
        hosting, s1.fields, name="other", token=token_of(s1)
    ):
        assert 400 <= response.status_code < 500, endpoint
    assert "Sample s1" in s1.client.get(links_of(homework.root / "other")["s1"]).text


def test_a_classmate_sees_and_changes_nothing_of_another(hosting, s1):
    s1.submit(_1a="987.65")
    before, s2 = stored_work(hosting, "s1"), hosting.student("s2")
    open_everything(hosting.course)
    private = ["Sample s1", s1.fields["sheet"], token_of(s1), "987.65"]
    private += secrets_of(hosting.course, "s1")[:-2]
    as_s1 = {"sheet": s1.fields["sheet"], "student_id": "s1", "1a": "5"}
    for form in (s2.fields | as_s1, s1.fields | as_s1, s2.fields | s2.answers()):
        for endpoint, _, response in every_response(hosting, form, token=token_of(s2)):
            assert [each for each in private if each in content(response)] == [], endpoint
    assert stored_work(hosting, "s1") == before


@pytest.mark.parametrize("key", ["", "0" * 32, "é"])
def test_every_form_needs_its_key(hosting, s1, key):
    open_everything(hosting.course)
    form = s1.fields | s1.answers() | {"csrf_token": key}
    for endpoint, method, response in every_response(hosting, form, token=token_of(s1)):
        if method == "POST" and endpoint.startswith("students."):
            assert response.status_code == 403, endpoint
    assert stored_work(hosting, "s1") == ([], {}, False)


PAST, FUTURE = hours_from_now(-1), hours_from_now(1)


@pytest.mark.parametrize(
    ("grading", "online"),
    [
        ("", ""),
        ("", "attempts = 1"),
        ("", 'attempts = 9\nsolutions = "after-attempts"'),
        (f"deadline = {PAST}\nextensions = {{ s1 = {FUTURE} }}", "attempts = 1"),
        (f"deadline = {PAST}\nwithhold = true", 'solutions = "now"'),
        (f"deadline = {PAST}", 'solutions = "never"\nlate = true'),
    ],
)
def test_no_response_holds_a_key_before_it_is_due(hosting, s1, grading, online):
    hosting.course.amend(f"[grading]\n{grading}\n[online]\npractice = true\n{online}")
    for factor in (1000, 1.02, -1):
        wrong = s1.answers(_1a=factor * 1.003, _1b="77", _1c=s1.wrong_letter())
        assert leaks(hosting, s1, s1.fields | wrong) == set()
    assert not stored_work(hosting, "s1").saw_key


def test_that_search_finds_the_key_once_it_is_due(hosting, s1):
    s1.submit(_1a="5", _1b="7", _1c=s1.wrong_letter())
    hosting.course.amend(f"[grading]\ndeadline = {PAST}")
    assert leaks(hosting, s1, s1.fields) == {"students.solution", "students.give_up_attempts"}


def test_a_faulty_amendment_releases_no_key(hosting, s1, caplog):
    hosting.course.amend(f"[grading]\ndeadline = {PAST}")
    s1.get()
    hosting.course.amend(f"[grading]\ndeadline = {PAST}\nextensions = {{ s1 = tomorrow }}")
    assert leaks(hosting, s1, s1.fields) == set()
    assert caplog.text.count("amendments.toml") == 1


def test_a_shared_version_keeps_its_key_until_the_last_extension(homework):
    homework.generate(versions=1)
    homework.amend(f"[grading]\ndeadline = {PAST}\nextensions = {{ s2 = {FUTURE} }}")
    hosting = Hosting(homework)
    s1 = hosting.student("s1")
    assert leaks(hosting, s1, s1.fields) == set()


def test_every_response_is_confined(hosting, s1):
    open_everything(hosting.course)
    for endpoint, _, response in every_response(
        hosting, s1.fields, public=True, token=token_of(s1)
    ):
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy, endpoint
        assert response.headers["Referrer-Policy"] == "no-referrer"
        assert "Set-Cookie" not in response.headers
        if endpoint.startswith(("students.", "instructor.")):
            assert response.headers["Cache-Control"] == "no-store"
        if response.mimetype == "text/html":
            assert not re.search(r'(src|href|action)="(https?:)?//| style=|<style', response.text)


def test_only_a_session_can_be_framed_and_it_expires(hosting, s1, monkeypatch):
    token = hosting.site.get("issued").links.start_session("s1")
    session = Visitor(hosting, "s1", s1.url.replace(token_of(s1), token))
    assert "frame-ancestors 'none'" in s1.get().headers["Content-Security-Policy"]
    assert "frame-ancestors" not in session.get().headers["Content-Security-Policy"]
    assert session.submit() == "submitted"
    tomorrow = time.time() + 13 * 3600
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    assert (session.get().status_code, s1.get().status_code) == (404, 200)


def test_a_failure_is_logged_without_the_link(hosting, s1, caplog, monkeypatch):
    monkeypatch.setattr("problemgen.web.students.sheet_markup", lambda paper: 1 / 0)
    with caplog.at_level(logging.DEBUG):
        assert "Something went wrong" in s1.text()
    assert "ZeroDivisionError" in caplog.text and token_of(s1) not in caplog.text


def test_too_many_requests_stop_their_sender_alone(hosting, s1, monkeypatch):
    monkeypatch.setattr(guards, "REQUESTS_A_MINUTE", 4)
    guesses = [s1.client.get(f"/a/issued/{n}/").status_code for n in range(6)]
    assert guesses == [404] * 4 + [429] * 2
    assert [s1.get().status_code for _ in range(4)] == [200, 200, 200, 429]
    assert 0 < int(s1.get().headers["Retry-After"]) <= 61
    assert hosting.student("s2").submit() == "submitted"


def test_users_text_stays_text(homework):
    markup = "<script>alert(1)</script>\"><b x='"
    homework.write("roster.csv", 'student_id,name\ns1,"{}"\n'.format(markup.replace('"', '""')))
    homework.generate()
    hosting = Hosting(homework)
    s1 = hosting.student("s1")
    s1.submit(_1a="5")
    homework.override("s1,1a,1,<script>alert(2)</script>")
    pages = [s1.post("upload", file=(io.BytesIO(markup.encode()), "<script>.csv")).text]
    open_everything(homework)
    form = s1.fields | {"1a": markup, "1b": "5 <script>"}
    pages += [
        r.text
        for *_, r in every_response(hosting, form, token=token_of(s1))
        if r.mimetype == "text/html"
    ]
    assert sum("&lt;script&gt;" in page for page in pages) >= 6
    assert [page for page in pages if "<script>" in page or "<b x" in page] == []
