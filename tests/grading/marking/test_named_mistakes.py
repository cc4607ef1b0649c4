"""A mistake is named only if the student made it. The values are worked by hand."""

import pytest

from tests.grading.marking.test_follow_through import marker_for

HEAD = 'title = "T"\nstatement = "S"\n'


def step(name, formula, wrong="", says="", *, credit=0, more='ask = "?"'):
    mistake = f'mistakes = [{{ formula = "{wrong}", says = "{says}", credit = {credit} }}]\n'
    return f'[step.{name}]\nformula = "{formula}"\n{more}\n{mistake if wrong else ""}'


def given(name, value, wrong, says):
    mistake = f'{{ formula = "{wrong}", says = "{says}" }}'
    return f"given.{name} = {{ value = {value}, mistakes = [{mistake}] }}\n"


def said(parts):
    return [(part.diagnosis if part.verdict == "wrong" else part.verdict) for part in parts]


def test_an_answer_that_fits_two_mistakes_is_blamed_on_neither():
    first = step("a", "20", "a + 7", "First.")
    mark = marker_for(HEAD + first + step("b", "a + 50", "b + 7", "Second.", credit=0.25))
    assert said(mark("27,77")) == ["First.", "carried"]
    assert said(mark("20,77")) == ["correct", "Second."]
    assert said(mark(",77")) == ["blank", ""]
    assert mark(",77")[1].points == 0.25


def test_a_formula_that_fits_two_mistakes_is_blamed_on_neither():
    head = HEAD + "given.x = { range = [1, 9], step = 0.1 }\n"
    inner = step("a", "x**2", "a + x", "First.", more="")
    asked = 'ask = "?"\nin_terms_of = ["x"]'
    alone = marker_for(head + inner + step("b", "a + 1", more=asked))
    assert alone(["x^2 + x + 1"])[0].diagnosis.endswith("First.")
    middle = step("c", "a + 1", more='ask = "?"\nin_terms_of = ["x"]')
    both = marker_for(head + inner + middle + step("b", "c + 1", "b + x", "Second.", more=asked))
    assert both(["", "x^2 + x + 2"])[1].diagnosis == "It was read as x^2 + x + 2."


@pytest.fixture(scope="module")
def mark():
    """The key: a = 77, b = 21. Mistakes in x and y together make a 231, and that in z 232.5."""
    givens = given("x", 7, "1.5 * x", "In x.") + given("y", 11, "2 * y", "In y.")
    givens += given("z", 1, "3.02 * z", "In z.")
    return marker_for(HEAD + givens + step("a", "x * y * z") + step("b", "3 * x"))


def test_two_mistakes_together_are_not_taken_for_a_third(mark):
    assert said(mark("232.5,21")) == ["In z.", "correct"]
    assert said(mark("231.0"))[0] == ""


def test_two_mistakes_in_one_part_are_not_charged_again(mark):
    assert said(mark("231.0,31.5")) == ["", "carried"]


def test_a_second_mistake_that_cancels_out_of_the_first_part_costs_the_next():
    givens = given("x", 7, "1.5 * x", "In x.") + given("y", 11, "y + 2", "In y.")
    mark = marker_for(HEAD + givens + step("a", "x * y / x") + step("b", "3 * x"))
    assert said(mark("13,31.5")) == ["In y.", "In x."]


def test_no_lesser_cause_stands_in_for_mistakes_that_cannot_be_told_apart():
    first = step("a", "20", "10 * a", "First.")
    mark = marker_for(HEAD + first + step("b", "3 * a", "10 * b", "Second."))
    assert said(mark(",600")) == ["blank", ""]
