"""One problem with every kind of step, and keys that can be worked in the head."""

import pytest

from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from tests.classroom import assignment_of, issue_class

# The key: a = 20, root = 8, reading = 84, b = 168, big = no, c = 22, d = 44.
PROBLEM = """
title = "A chain"
statement = "Work it through."
[given]
x = { value = 10 }
[chart.line]
axis = { name = "u", values = [0, 30.77] }
curve.v = { values = [100, 38.46] }
[step.a]
formula = "2 * x"
possible = [0, 1000]
ask = "a"
mistakes = [{ formula = "3 * x", says = "Not three.", credit = 0.25 }]
[step.unasked]
formula = "a + 44"
[step.root]
solve = "root**2 == unasked"
between = [0, 100]
ask = "root"
[step.reading]
formula = "line.v(root)"
reading = true
ask = "reading"
[step.b]
formula = "2 * reading"
ask = "b"
[step.big]
ask = "Is it big?"
options = [{ name = "yes", text = "It is big", when = "a > 50" }, { name = "no" }]
[step.shared]
formula = "x + 1"
mistakes = [{ formula = "x - 1", says = "Add one." }]
[step.c]
formula = "2 * shared if big == 'no' else shared"
ask = "c"
[step.d]
formula = "4 * shared"
ask = "d"
"""


def marker_for(problem):
    text = 'title = "T"\n[[problems]]\npath = "own.toml"\n[grading]\ncarried = "50%"'
    record = issue_class(assignment_of(text, own=problem), 1)

    def mark(answers):
        texts = answers.split(",") if isinstance(answers, str) else answers
        typed = {f"1{k}": Typed(v) for k, v in zip("abcdefg", texts, strict=False)}
        return mark_submissions(
            record, [Submission("S001", next(iter(record.sheets)), typed, "a.csv")]
        )[0]

    return mark


@pytest.fixture(scope="module")
def mark():
    return marker_for(PROBLEM)


@pytest.mark.parametrize(
    ("answers", "verdicts", "points"),
    [
        ("20,8,84,168,no,22,44", "correct " * 7, [1] * 7),
        # Through an unasked step, a root, a chart and a choice.
        ("100,12,76,152,yes,11,44", "wrong" + " carried" * 5 + " correct", [0, *[0.5] * 5, 1]),
        # A reading within its tolerance costs nothing, whatever the policy.
        ("20,8,86,172", "correct correct correct carried", [1, 1, 1, 1]),
        ("20,8,90,180", "correct correct wrong carried", [1, 1, 0, 0.5]),
        ("25,8.31,86,172", "wrong carried correct carried", [0, 0.5, 1, 1]),
        # A blank or unreadable part falls back to the key, or to what the student had.
        (",?,84,168", "blank unreadable correct correct", [0, 0, 1, 1]),
        ("100,,76,152", "wrong blank carried carried", [0, 0, 0.5, 0.5]),
        ("100,13,74,100", "wrong wrong carried wrong", [0, 0, 0.5, 0]),
        # Zeros, infinities and impossible values carry nothing.
        ("0,6.63", "wrong wrong", [0, 0]),
        ("1e999,1e499", "unreadable unreadable", [0, 0]),
        ("-19,5", "wrong wrong", [0, 0]),
        ("1556,40", "wrong wrong", [0, 0]),
        ("20,-8,116", "correct wrong wrong", [1, 0, 0]),
        # Rounded up, the root is just off the chart.
        ("900,30.8,38.5", "wrong carried carried", [0, 0.5, 0.5]),
        # A named mistake earns its credit, and is charged once.
        ("30,8.6", "wrong carried", [0.25, 0.5]),
        (",,,,no,18,36", "blank blank blank blank correct wrong carried", [0, 0, 0, 0, 1, 0, 0.5]),
    ],
)
def test_verdicts_and_points(mark, answers, verdicts, points):
    parts = mark(answers)[: len(points)]
    assert [part.verdict for part in parts] == verdicts.split()
    assert [part.points for part in parts] == points


def test_a_named_mistake_gets_its_message(mark):
    assert mark("30")[0].diagnosis == "Not three."
    assert mark(",,,,,,36")[6].diagnosis == "Add one."


def test_a_slip_is_diagnosed_against_the_students_own_work(mark):
    assert "10 times too large" in mark("100,120")[1].diagnosis


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        *(
            (text, "correct")
            for text in ("no", "No.", "NO", "n", "B", "b", "(b)", "B) no", "B - No")
        ),
        *((text, "wrong") for text in ("yes", "A", "y", "It is big", "option a")),
        *((text, "unreadable") for text in ("C", "A or B", "A) no", "maybe", "2")),
    ],
)
def test_a_choice_is_read_by_name_letter_or_text(mark, text, verdict):
    assert mark(f",,,,{text}")[4].verdict == verdict


def test_two_sound_answers_may_be_equal_by_chance():
    steps = 'step.a = { formula = "110", ask = "a" }\nstep.b = { formula = "1.001 * a", ask = "b" }'
    mark = marker_for(f'title = "T"\nstatement = "S"\n{steps}')
    assert mark("122,122")[1].verdict == "carried"
    assert mark("1,1")[1].verdict == "wrong"


def test_one_mistake_that_is_named_on_two_steps_is_charged_once():
    steps = "".join(
        f'[step.{name}]\nformula = "{key}"\nask = "?"\n'
        f'mistakes = [{{ formula = "4 * {name}", says = "Not 4f." }}]\n'
        for name, key in (("a", 3), ("b", 5))
    )
    parts = marker_for(f'title = "T"\nstatement = "S"\n{steps}')("12,20")
    assert [part.verdict for part in parts] == ["wrong", "carried"]


def test_a_difference_that_a_slip_makes_small_keeps_the_keys_margin():
    steps = 'step.a = { formula = "90", ask = "a" }\nstep.b = { formula = "100.04 - a", ask = "b" }'
    mark = marker_for(f'title = "T"\nstatement = "S"\n{steps}')
    assert [mark(f"99.800,{b}")[1].verdict for b in (0.2, 0.5)] == ["carried", "wrong"]


def test_an_options_sign_and_decimal_point_count():
    options = '[{ name = "up", text = "5 m" }, { name = "down", text = "-5 m" }]'
    step = f'step.a = {{ ask = "?", answer = "up", options = {options} }}'
    mark = marker_for(f'title = "T"\nstatement = "S"\n{step}')
    verdicts = [mark(text)[0].verdict for text in ("5m", "-5 m", ".5 m")]
    assert verdicts == ["correct", "wrong", "unreadable"]


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [("30.0,4", "carried"), ("30.0,3", "carried"), ("30.0,5", "wrong"), ("29.0,4", "wrong")],
)
def test_a_rounded_answer_may_lie_on_either_side_of_a_jump(answers, verdict):
    steps = '[step.a]\nformula = "x"\nask = "a"\n[step.n]\nformula = "ceil(a / 10)"\nask = "n"'
    mark = marker_for(f'title = "T"\nstatement = "."\n[given]\nx = {{ value = 75 }}\n{steps}')
    assert mark(answers)[1].verdict == verdict
