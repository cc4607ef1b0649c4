import numpy as np
import pytest

from problemgen import ProblemError
from problemgen.problems.text import plain_text
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import stack_values
from tests.classroom import to_figures
from tests.problems.samples import BOX, box, problem_of, requiring

KEYS = [digest(number) for number in range(1000)]


def drawn(text, **options):
    return stack_values(draw_variants(problem_of(text), KEYS, **options).variants)


def test_givens_cover_their_grid_exactly():
    values = drawn(BOX)
    assert set(values["a"]) == {tenths / 10 for tenths in range(10, 91)}
    assert set(values["h"]) == {2, 3, 4}


def test_a_range_can_follow_earlier_givens():
    values = drawn(box("range = [50, 400]", 'range = ["a / 2", "a"]'))
    assert np.all(
        (values["b"] >= 50 * values["a"] - 1e-9) & (values["b"] <= 100 * values["a"] + 1e-9)
    )
    assert np.all(values["b"] % 5 == 0)


def test_a_row_of_a_table_is_drawn_whole():
    text = box(
        *("values = [2, 3, 4]", 'table = "kind"', "A box is", "A {{ kind.name }} box is"),
        extra='[table]\nkind = [{ name = "low", h = 2 }, { name = "tall", h = 7 }]',
    )
    variants = draw_variants(problem_of(text), KEYS[:20]).variants
    seen = {(plain_text(v.statement()).split()[1], v.values["h"]) for v in variants}
    assert seen == {("low", 2), ("tall", 7)}


def test_a_variant_depends_on_its_key_alone():
    problem = problem_of(requiring("area > 3 * h**2"))
    together = draw_variants(problem, KEYS).variants
    assert draw_variants(problem, KEYS[700:701]).variants[0].values == together[700].values
    assert all(v.values["area"] > 3 * v.values["h"] ** 2 for v in together)


def test_constraints_that_cannot_be_met_name_the_one_at_fault():
    with pytest.raises(ProblemError, match=r"box.toml: .*require `h > 100 \* a` fails"):
        drawn(requiring("a > b", "h > 100 * a"))


def test_a_given_that_is_shown_otherwise_is_drawn_alike_and_not_added():
    plain, shown = (
        draw_variants(problem_of(text), [1]).variants[0]
        for text in (BOX, BOX.replace("\nh = { ", "\nh = { shown = true, "))
    )
    assert shown.values == plain.values
    assert plain_text(shown.statement()) == plain_text(plain.statement()).partition(" Take")[0]


def test_the_statement_prints_every_given():
    variant = draw_variants(problem_of(BOX), [1]).variants[0]
    a, b, h = (variant.values[name] for name in "abh")
    assert plain_text(variant.statement()) == (
        f"A box is a = {a:g} m by b = {b:g} cm. Take h = {h:g} m."
    )


def test_no_variant_fails_a_student_who_keeps_four_figures():
    text = box('"area * h"', "\"(area / 7 - quantity(1, 'm^2')) * h\"", "a * b", "a * b * pi")
    values = drawn(text)
    by_hand = to_figures((to_figures(values["area"], 4) / 7 - 1) * values["h"], 3)
    assert np.all(np.abs(by_hand / values["volume"] - 1) <= 0.01)


def test_no_variant_lets_a_named_mistake_pass():
    mistake = 'mistakes = [{ formula = "a * a", says = "It is not square." }]\nask = "The area"'
    values = drawn(box('ask = "The area"', mistake))
    assert np.all(np.abs(100 * values["a"] / values["b"] - 1) > 0.015)


def test_a_tolerance_too_wide_for_a_mistake_is_reported_not_refused():
    mistake = 'mistakes = [{ formula = "area * 1.05", says = "Too much." }]\nask = "The area"'
    problem = problem_of(box('ask = "The area"', mistake))
    assert draw_variants(problem, KEYS[:5], problem.tolerances(Tolerance(0.1))).lenient == 5


def test_a_mistake_does_not_pass_because_only_some_parts_are_asked():
    mistake = 'mistakes = [{ formula = "2 * area", says = "Once." }]\nask = "The area"'
    text = box('ask = "The area"', mistake, '"area * h"', "\"(area + quantity(300, 'm^2')) * h\"")
    whole, some = drawn(text), drawn(text, parts=["volume"])
    # The mistake moves the volume by area / (area + 300).
    assert whole["area"].min() < 3 < some["area"].min()
    shows = whole["area"] > 6
    assert np.array_equal(some["a"][shows], whole["a"][shows])
    hopeless = problem_of(text.replace("quantity(300", "quantity(30000"))
    assert draw_variants(hopeless, KEYS[:5], parts=["volume"]).lenient == 5


def test_mistakes_on_a_given_may_cancel_out_of_a_later_part():
    mistakes = '[{ formula = "2 * a", says = "Two." }, { formula = "3 * a", says = "Three." }]'
    text = box("step = 0.1,", f"step = 0.1, mistakes = {mistakes},", "area * h", "area / a * h**2")
    assert np.array_equal(drawn(text)["a"], drawn(BOX)["a"])


def test_no_choice_is_near_its_boundary_and_no_answer_near_zero():
    steps = """
[step.long]
ask = "Is it long?"
options = [{ name = "yes", when = "a > h" }, { name = "no" }]
[step.gap]
formula = "a - b"
unit = "m"
ask = "The gap"
"""
    values = drawn(box(extra=steps))
    assert np.all(np.abs(values["a"] / values["h"] - 1) >= 0.0499)
    assert np.array_equal(values["long"] == 0, values["a"] > values["h"])
    assert np.all(np.abs(values["gap"]) >= 0.0199 * values["a"])


def test_a_pool_asks_each_student_some_questions_in_their_own_order():
    question = (
        '[step.q{}]\nask = "Which?"\nanswer = "one"\n'
        'options = [{{ name = "one" }}, {{ name = "two" }}, {{ name = "three" }}]\n'
    )
    text = 'title = "Pool"\nstatement = "Choose."\npool = 2\n' + "".join(
        map(question.format, "1234")
    )
    variants = draw_variants(problem_of(text), KEYS).variants
    assert len({variant.parts for variant in variants}) == 6
    orders = {tuple(o.name for _, o in v.options(v.parts[0])) for v in variants}
    assert len(orders) == 6
