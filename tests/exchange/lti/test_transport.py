import time

import pytest
from flask import Flask, redirect

from problemgen.exchange.lti import transport
from problemgen.exchange.lti.errors import LtiError, NoAnswerError, StatusError
from problemgen.exchange.lti.transport import fetch, origin
from tests.lti_platform import listening


@pytest.fixture(scope="module")
def server():
    def dribble():
        for _ in range(100):
            time.sleep(0.02)
            yield b"x"

    app = Flask(__name__)
    links = '<https://example.edu/1>; rel="prev", <https://example.edu/3?a=1,2>; rel="next"'
    app.add_url_rule("/page", "page", lambda: ("x" * 100, {"Link": links}))
    app.add_url_rule("/moved", "moved", lambda: redirect("/page"))
    app.add_url_rule("/slow", "slow", dribble)
    with listening(app) as url:
        yield url


def test_a_page_names_the_next(server):
    assert fetch(f"{server}/page", [server], {}) == (b"x" * 100, "https://example.edu/3?a=1,2")


def test_a_redirect_is_not_followed(server):
    with pytest.raises(StatusError, match="302"):
        fetch(f"{server}/moved", [server], {})


def test_size_and_time_are_limited(server, monkeypatch):
    monkeypatch.setattr(transport, "MOST_BYTES", 99)
    with pytest.raises(LtiError, match="over 99 bytes"):
        fetch(f"{server}/page", [server], {})
    monkeypatch.setattr(transport, "SECONDS", 0.1)
    with pytest.raises(NoAnswerError, match="timed out"):
        fetch(f"{server}/slow", [server], {})


@pytest.mark.parametrize(
    "url",
    [
        "http://lms.example.edu",
        "http://127.0.0.1.example.edu",
        "ftp://lms.example.edu",
        "javascript:alert(1)",
        "https://lms.example.edu@other.example.edu",
        "https://lms.example.edu:99999",
        "https://lms.example.edu; script-src *",
        "https://lms.example.edu/a\r\nb",
    ],
)
def test_an_unsafe_address_has_no_origin(url):
    with pytest.raises(LtiError):
        origin(url)
