"""A selection and a formula in Chromium: on the site, and on the class page."""

import pytest

import problemgen
from tests.browser import accessibility_faults, opened, overflows
from tests.grading.marking.test_kinds import ONE_JET
from tests.web.hosting import links_of, running


@pytest.fixture
def jets(course):
    course.write("jet.toml", ONE_JET)
    head = 'title = "Jets"\nseed = "s"\n'
    course.write("assignment.toml", f'{head}[[problems]]\npath = "jet.toml"\n')
    return course


def fill(page):
    page.fill("[name='1a']", "ρπd²V/4")
    for letter in "CA":
        page.check(f"[name='1g'][value={letter}]")


def ticked(page):
    return [box.get_attribute("value") for box in page.locator("[name='1g']:checked").all()]


def test_on_the_site(jets):
    jets.edit("assignment.toml", "[[problems]]", "[online]\nattempts = 2\n[[problems]]")
    jets.generate()
    with running(jets.out), opened(links_of(jets.out)["s1"], 375) as page:
        fill(page)
        page.get_by_text("Read as rho*pi*d^2*V/4").wait_for()
        with page.expect_navigation():
            page.click("button:text-is('Submit')")
        assert page.locator(".verdict.correct").count() == 2 and ticked(page) == ["A", "C"]
        assert accessibility_faults(page) == [] and not overflows(page)
        page.uncheck("[name='1g'][value=C]")
        assert page.locator(".verdict.earlier").count() == 1


def test_on_the_class_page(jets):
    jets.generate()
    problemgen.export(jets.out, "page")
    with opened((jets.out / "grades" / "sheets.html").as_uri(), 375) as page:

        def enter():
            page.get_by_label("Student ID").fill("s1")
            page.keyboard.press("Enter")
            page.wait_for_selector("[name='1g']")

        enter()
        fill(page)
        page.reload()
        enter()
        assert ticked(page) == ["A", "C"] and not overflows(page)
        jets.grade(jets.write("answers.csv", page.input_value("#file-text")))
    assert jets.scores()["s1"] == ("2", "graded")
