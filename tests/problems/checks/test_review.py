"""Warnings on draws, text and images, and the wording of faults in a file."""

import io

import pytest
from PIL import Image

from problemgen.errors import ProblemError, suggest
from problemgen.problems.checks.review import review
from problemgen.problems.checks.self_test import check_problem
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.source import Source
from tests.problems.samples import box, problem_of, requiring


def remarks(text):
    return [(remark.kind, remark.place) for remark in review(problem_of(text))]


def test_what_never_comes_up_is_named():
    choice = (
        '[step.size]\nask = "Size"\noptions = [{name = "A", when = "a > 9*h"}, {name = "12 mm"}]'
    )
    assert remarks(box(extra=choice)) == [("never-drawn", "step.size.options[1]")]
    text = requiring("h < quantity(3.5, 'm')")
    assert remarks(text) == [("never-drawn", "given.h.values[3]")]
    rows = "[[table.room]]\nh = 2\n[[table.room]]\nh = 4"
    text = text.replace("values = [2, 3, 4]", 'table = "room"') + rows
    assert remarks(text) == [("never-drawn", "table.room[2]")]


@pytest.mark.parametrize(
    ("options", "is_warned"),
    [
        ('{name = "a", text = "Up"}, {name = "b", text = "Down"}', True),
        ('{name = "a"}, {name = "b"}', False),
        ('{name = "a", text = "Up"}, {name = "down", text = "Down"}', False),
    ],
)
def test_options_that_keep_their_order_unseen_get_a_warning(options, is_warned):
    choice = f'[step.way]\nask = "Which way?"\nanswer = "a"\noptions = [{options}]'
    assert remarks(box(extra=choice)) == [("order", "step.way.options")] * is_warned


def test_draws_that_fairness_mostly_sets_aside_get_a_warning():
    mistake = '\nmistakes = [{ formula = "a * min(b, quantity(3.3, \'m\'))", says = "No." }]'
    assert remarks(box('"a * b"', f'"a * b"{mistake}')) == [("skewed", "given")]


def test_a_few_degrees_celsius_are_not_near_zero():
    problem = problem_of(
        'title = "T"\nstatement = "T"\ngiven.a = { range = [3, 8], step = 0.1, unit = "degC" }\n'
        'given.b = { value = 1.37, unit = "K" }\n'
        'step.T = { formula = "a - b", unit = "degC", ask = "It" }'
    )
    assert check_problem(problem, 500).rejected == 0


def test_a_pole_is_no_second_root():
    step = '[step.x]\nsolve = "tan(x) == a / h"\nbetween = [-1, 3]'
    assert all("several" not in r.cause for r in review(problem_of(box(extra=step))))


@pytest.mark.parametrize(
    ("typed", "kinds"),
    [
        (r'"$\rho$"', [None]),
        (r'"$\nu$ and $\beta$"', [None]),
        (r'"$\\rho$\nnext"', []),
        (r"'$\rho$ and $\text{head of the pump}$'", []),
        ("'in $/kg or in $/lb'", ["markup"]),
        (r"'an angle \theta'", ["markup"]),
        ("'H<sub>2</sub>O'", ["markup"]),
        ("'if $a < b$ and c_p > 2, pay $5 or $6'", []),
    ],
)
def test_text_that_would_be_garbled_is_named(typed, kinds):
    assert remarks(box('"The area"', typed)) == [(kind, "step.area.ask") for kind in kinds]


@pytest.mark.parametrize(("more", "kinds"), [("", ["description"]), ('description = "A box."', [])])
def test_an_image_needs_a_description(more, kinds):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    text = box(extra=f'[[figure]]\nkind = "image"\nfile = "a.png"\n{more}')
    problem = build_problem(Source("box", text, attachments={"a.png": picture.getvalue()}))
    assert [remark.kind for remark in review(problem)] == kinds


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[given]", "[given]\ng = 9.81", 'Write g = { value = 9.81, unit = "..." }.'),
        ("[given]", '[given]\ng = "9.81 m/s^2"', 'Write g = { value = 9.81, unit = "m/s^2" }.'),
        ("[1, 9]", "[1, 9, 3]", "it has 3 items, but may have at most 2"),
        ("[1, 9]", "4", "this must be a list"),
        ('"cm"', '"cm", measure = "delta"', "it must be 'gauge', 'absolute' or 'difference'"),
    ],
)
def test_a_wrong_kind_of_value_gets_plain_words(old, new, words):
    with pytest.raises(ProblemError) as caught:
        problem_of(box(old, new))
    assert words in str(caught.value)


def test_another_word_is_not_taken_for_a_slip_of_the_hand():
    assert "mean" not in suggest("tanh", ["tan", "sqrt"]) + suggest("asinh", ["asin", "sqrt"])
    assert suggest("rhoo", ["rho", "g"]) == "Did you mean 'rho'?"
