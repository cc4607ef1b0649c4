"""Only someone with the folder can let an LMS in."""

import pytest

import problemgen
from tests.course_files import run
from tests.lti_platform import CLIENT_ID, LTI, TEACHER, key_pair


@pytest.fixture
def unregistered(lti):
    problemgen.lti_unregister(lti.root, CLIENT_ID)
    return lti


def register(lti, address, lms=None, token="sample-token"):
    offer = {"openid_configuration": f"{lms or lti.lms.url}/configuration"}
    return lti.client.get(address, query_string=offer | {"registration_token": token}).status_code


def test_an_invitation_registers_an_lms_once(unregistered):
    lti = unregistered
    invited = run("lti", "invite", lti.root, "--url", "http://localhost", "--lms", lti.lms.url)
    address = invited.stdout.strip()
    assert register(lti, address, token="stale") == 403
    assert [register(lti, address) for _ in range(2)] == [200, 403]
    assert lti.lms.description["redirect_uris"] == ["http://localhost/lti/launch"]
    assert lti.launch(TEACHER).status_code == 200


def test_without_an_invitation_for_that_lms_no_request_is_made(unregistered):
    lti = unregistered
    address = problemgen.lti_invite(lti.root, "http://localhost", lti.lms.url)
    assert register(lti, "/lti/register/guess") == 403
    assert register(lti, address, lti.lms.url.replace("127.0.0.1", "localhost")) == 403
    assert lti.client.get(address).status_code == 403
    assert (lti.lms.requests, problemgen.lti_status(lti.root).platforms) == ([], ())


def test_a_deployment_is_added_to_those_that_are_known(lti):
    added = run("lti", "register", lti.root, "--client-id", CLIENT_ID, "--deployment", "2")
    assert "deployment 1, 2" in added.output
    assert lti.launch(TEACHER, {LTI + "deployment_id": "2"}).status_code == 200


def test_the_same_course_id_in_another_deployment_is_another_course(linked):
    problemgen.lti_register(linked.root, CLIENT_ID, deployments="2")
    page = linked.launch(TEACHER, {LTI + "deployment_id": "2"}, assignment="hw1")
    assert "Homework" not in page.text


def test_the_settings_show_only_the_public_key(lti):
    shown = run("lti", "settings", lti.root, "--url", "https://example.edu/work/").output
    assert "https://example.edu/work/lti/login" in shown and key_pair("tool")[1] in shown
    (key,) = lti.client.get("/lti/keys").json["keys"]
    assert set(key) == {"kty", "n", "e", "kid", "alg", "use"}


def test_a_faulty_command_says_why(lti):
    moodle = "register --client-id c --deployment 1 --moodle --lms"
    faults = {
        "register --client-id c --deployment 1": "needs --lms, --issuer, --login-url",
        f"{moodle} http://moodle.example.edu": "does not use HTTPS",
        f"{moodle} moodle.example.edu": "is not a web address",
        "code": "name the assignments",
        "code hw9": "no assignment 'hw9'",
        "unregister other": "no LMS is registered with",
        "match hw1 u1 1001": "no linked course has a user 'u1'",
    }
    for command, cause in faults.items():
        name, *rest = command.split()
        result = run("lti", name, lti.root, *rest)
        assert result.exit_code == 1 and cause in result.output
