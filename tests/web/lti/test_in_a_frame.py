"""The whole way, in a browser that keeps no cookie, inside a frame of another site."""

import problemgen
from tests.browser import accessibility_faults, opened, overflows
from tests.lti_platform import TEACHER, listening, person
from tests.lti_site import ANA


def test_a_teacher_chooses_and_a_student_submits(lti):
    lms, cookies = lti.lms, []

    def site(environ, start_response):
        cookies.append(environ.pop("HTTP_COOKIE", None))
        return lti.app(environ, start_response)

    def open_activity(user, **place):
        page.goto(f"{lms.url}/course")
        page.frames[1].goto(lms.login_url(user, **place), wait_until="commit")
        page.frames[1].wait_for_selector("h1")
        return page.frames[1]

    def check(frame):
        frame.wait_for_load_state()
        assert (accessibility_faults(frame), overflows(frame)) == ([], False)

    with listening(site) as url, opened("about:blank", width=380) as page:
        lti.start(url.replace("127.0.0.1", "localhost"))
        frame = open_activity(TEACHER, choosing=True)
        frame.get_by_label("Code").fill(problemgen.lti_code(lti.root, every=True))
        frame.get_by_label("Code").press("Enter")
        frame.get_by_text("The code was accepted").wait_for()
        check(frame)
        frame.get_by_role("button", name="Choose Homework 1").click()
        frame.get_by_text("The activity was added").wait_for()
        place = lms.chosen[0]["custom"]

        frame = open_activity(ANA, **place)
        frame.fill("[name='1a']", lti.key("1001")["1a"])
        with frame.expect_navigation():
            frame.get_by_role("button", name="Submit").click()
        lms.outage = 503
        lti.send()
        lti.launch(person("u3", "Cy Specimen"), **place)

        frame = open_activity(TEACHER, **place)
        frame.get_by_text("See or change who is who", exact=True).click()
        check(frame)
        lms.outage = None
        with frame.expect_navigation():
            frame.get_by_role("button", name="Send again now").click()
        lti.send()
    assert lms.gradebook() == {"u1": 1} and not any(cookies)
