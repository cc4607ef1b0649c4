"""From a link to a second attempt in Chromium, by keyboard alone."""

import pytest

from tests.browser import accessibility_faults, opened, overflows
from tests.web.hosting import hours_from_now, links_of, right_answers, running


def tab_to(page, selector):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.locator(selector).and_(page.locator(":focus")).count():
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def press(page, selector):
    tab_to(page, selector)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def type_in(page, part, text):
    tab_to(page, f'[name="{part}"]')
    page.keyboard.type(text)


def assert_sound(page):
    assert accessibility_faults(page) == [] and not overflows(page)


@pytest.mark.parametrize("width", [375, 1280])
def test_from_a_link_to_a_second_attempt(homework, width):
    homework.generate()
    key, submit = right_answers(homework, "s1"), "button:text-is('Submit')"
    with running(homework.out), opened(links_of(homework.out)["s1"], width) as page:
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        type_in(page, "1a", "4590 cm2")
        type_in(page, "1b", "lots")
        page.keyboard.press("Enter")
        page.get_by_text("Read as 0.459 m²").wait_for()
        page.reload()
        press(page, submit)
        assert "no attempt was used" in page.inner_text("[role=alert]")
        assert_sound(page)

        type_in(page, "1b", key["1b"])
        tab_to(page, '[name="1c"]')
        for name in ["Space", *["ArrowDown"] * "ABC".index(key["1c"])]:
            page.keyboard.press(name)
        press(page, submit)
        assert (
            " ".join(page.inner_text(".standing").split()[:8]) == "Score 2 / 3 Attempts left 2 of"
        )
        assert_sound(page)

        type_in(page, "1a", key["1a"])
        assert "when submitted as 4590 cm2" in page.inner_text(".verdict.wrong")
        press(page, submit)
        assert "Attempt 2 is stored" in page.inner_text(".banner")

        homework.amend(f"[grading]\ndeadline = {hours_from_now(-1)}\n[online]\npractice = true")
        page.reload()
        for link in ("See the solutions", "Practise on new numbers"):
            press(page, f"a:text-is('{link}')")
            assert_sound(page)
        assert complaints == []
    homework.grade()
    assert homework.scores()["s1"] == ("3", "graded")
