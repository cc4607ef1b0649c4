"""The real command, on this computer's loopback."""

import random
import socket
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from io import BytesIO
from itertools import count
from threading import Barrier
from urllib.parse import urlencode, urlsplit

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

import problemgen
from problemgen import ProblemgenError
from problemgen.cli.serve import _announce
from problemgen.workflow.site.site import Site
from tests.course_files import run
from tests.web.hosting import URL, Hosting, hidden_fields, links_of, outcome, running


def fetch(url, form=None):
    """The page, or for a form where it leads."""
    address = urlsplit(url)
    connection = HTTPConnection(address.netloc, timeout=20)
    try:
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        connection.request("POST" if form else "GET", address.path, form and urlencode(form), kind)
        response = connection.getresponse()
        return response.headers["Location"] or response.read().decode()
    finally:
        connection.close()


def test_every_acknowledged_attempt_survives_a_kill_once(homework):
    homework.enrol(*(f"s{n}" for n in range(12)))
    homework.generate()
    homework.amend("[online]\nattempts = 100")
    numbers, acknowledged, cut_off, chance = count(1), [], {}, random.Random(0)

    def submit_until_killed(student_id, url, fields):
        while True:
            # As a student would, they send again what got no reply.
            answer = cut_off.setdefault(student_id, str(next(numbers)))
            try:
                did = outcome(fetch(url, fields | {"1a": answer}))
            except (OSError, HTTPException):
                return
            del cut_off[student_id]
            if did != "closed":
                acknowledged.append((student_id, answer))

    for _ in range(3):
        with ThreadPoolExecutor(12) as students, running(homework.out):
            links, enough = links_of(homework.out), len(acknowledged) + chance.randrange(15, 40)
            forms = {each: hidden_fields(fetch(url)) for each, url in links.items()}
            runs = [students.submit(submit_until_killed, s, links[s], forms[s]) for s in links]
            while len(acknowledged) < enough and not any(each.done() for each in runs):
                time.sleep(chance.random() / 200)
        assert [each.result() for each in runs] == [None] * 12
    attempts = Site(homework.out).get("issued").attempts.all()
    stored = Counter((attempt.student_id, attempt.answers["1a"]) for attempt in attempts)
    assert len(acknowledged) >= 45 and set(stored.values()) == {1}
    assert set(acknowledged) <= stored.keys() <= {*acknowledged, *cut_off.items()}
    graded = {r.student.student_id for r in homework.grade().results if r.score is not None}
    assert graded == {student_id for student_id, _ in stored}


def test_submissions_at_one_moment_cannot_share_the_last_attempt(hosting):
    hosting.course.amend("[online]\nattempts = 1")
    # A second site has locks of its own, as a second process would.
    sites = [hosting, Hosting(hosting.course)] * 4
    for student_id in ("s1", "s2", "s3"):
        start = Barrier(len(sites))

        def submit(visitor, factor, start=start):
            answers = visitor.answers(_1a=factor)
            start.wait()
            return outcome(visitor.post(**answers).location)

        with ThreadPoolExecutor(len(sites)) as threads:
            visitors = [site.student(student_id) for site in sites]
            outcomes = Counter(threads.map(submit, visitors, count(2)))
        assert outcomes == {"submitted": 1, "closed": 7}


def test_only_an_instructor_can_send_a_large_request(homework):
    def reply_to(url, length, body=b""):
        with closing(HTTPConnection(urlsplit(url).netloc, timeout=20)) as connection:
            headers = {"Content-Length": length, "Content-Type": "multipart/form-data; boundary=x"}
            connection.request("POST", urlsplit(url).path, body, headers)
            response = connection.getresponse()
            return response.status, response.read().decode()

    homework.generate()
    with running(homework.out) as server:
        student, grade = links_of(homework.out)["s1"], f"{server.instructor_url}a/issued/grade/"
        for url in (f"{student}upload", grade.replace("/teach/", "/teach/0")):
            # The reply comes although none of the body was sent.
            assert reply_to(url, 11_000_000)[0] == 413
        assert "The limit is 1 MB" in reply_to(f"{student}upload", 2_000_000, bytes(2_000_000))[1]
        key = hidden_fields(fetch(grade))["csrf_token"]
        file = FileStorage(BytesIO(bytes(11_000_000)), "photo.jpg")
        _, body = encode_multipart({"csrf_token": key, "files": file}, boundary="x")
        assert reply_to(grade, len(body), body)[0] == 303


def test_behind_a_proxy_it_keeps_the_public_path_and_logs_no_link(homework):
    homework.generate()
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = str(free.getsockname()[1])
    with running(homework.root, "--url", "https://example.edu/hw/", "--port", port) as server:
        path = links_of(homework.out)["s1"].removeprefix("https://example.edu")
        assert path.startswith("/hw/a/issued/")
        assert f'action="{path}"' in fetch(f"http://127.0.0.1:{port}{path}")
        assert "no such page" in fetch(f"http://127.0.0.1:{port}{path}nothing")
        links = links_of(homework.out)
        assert "cannot listen" in run("serve", homework.out, "--port", port).output
        assert links_of(homework.out) == links
        server.terminate()
        assert path.split("/")[-2] not in server.stdout.read()


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({"host": "0.0.0.0"}, "--classroom"),
        ({"url": "http://example.edu"}, "--url https"),
        ({"host": "0.0.0.0", "classroom": True}, "this computer's address"),
        ({"url": "example.edu"}, "https://"),
        ({"url": "https://example.edu:port"}, "https://"),
    ],
)
def test_it_refuses_to_start_unsafely(tmp_path, options, remedy):
    with pytest.raises(ProblemgenError) as raised:
        problemgen.serve(tmp_path, **options)
    assert remedy in raised.value.remedy


@pytest.mark.parametrize(
    ("url", "links", "is_opened"),
    [("http://127.0.0.1:8000", (), True), ("https://example.edu", (), False), (URL, ("x",), False)],
)
def test_a_new_course_opens_in_this_computers_browser(monkeypatch, url, links, is_opened):
    launched = []
    monkeypatch.setattr("click.launch", launched.append)
    monkeypatch.setattr("gc.freeze", lambda: None)
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    _announce(problemgen.Serving(url, 8000, links, (), f"{url}/teach/secret/"))
    assert launched == [f"{url}/teach/secret/"] * is_opened
