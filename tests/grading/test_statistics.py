import math
import statistics

import numpy as np
import pytest
from scipy.stats import pearsonr

from problemgen.course.students import Student
from problemgen.grading.results import PartResult, StudentResult
from problemgen.grading.statistics import part_figures, score_figures
from problemgen.grading.suspect_keys import suspect_keys
from tests.grading.suspect_trials import graded_class, issued, rates

OPTIONS = ("radial", "mixed", "axial")


def number(name, key, value, **changes):
    right = abs(value - key) <= 0.01 * abs(key)
    verdict = "correct" if right else "wrong"
    part = PartResult("1a", "pump", name, "", key, value, str(key), "kPa", verdict, right, 1)
    return part._replace(**changes)


def choice(key, value):
    cause = "" if key == value else f"Chose {OPTIONS[value]}."
    return number("kind", key, value, expected=OPTIONS[key], unit="", cause=cause)


def marked(name, points, **changes):
    return number(name, 1, 1, points=points, **changes)


def result(*parts, score=None):
    score = sum(part.points for part in parts) if parts else score
    status = "missing" if score is None else "graded"
    return StudentResult(Student("s"), "BCD", status, score, len(parts) or 10, parts)


def class_of(strong, weak=None):
    """The answers to one part, from those who get the other part right and those who do not."""
    weak = [number("p", 5, 5)] * len(strong) if weak is None else weak
    return [
        result(part, marked("other", points, label="1b"))
        for points, parts in ((1, strong), (0, weak))
        for part in parts
    ]


def answers(work, count=10, **changes):
    return [number("p", key, work(key), **changes) for key in range(100, 100 + 37 * count, 37)]


def test_scores_leave_out_the_missing_but_not_a_real_zero():
    scores = score_figures([result(score=score) for score in (None, 0, 5, 6, 10, None)])
    assert scores[:6] == (52.5, 0, 37.5, 55, 70, 100)
    assert scores.bands == (1, 0, 0, 0, 0, 1, 1, 0, 0, 1)


def test_bands_hold_rounding_errors_and_scores_set_beyond_the_scale():
    scores = score_figures([result(score=score) for score in (7 - 1e-14, 6.99, 12, -1)])
    assert scores.bands == (1, 0, 0, 0, 0, 0, 1, 1, 0, 1)


@pytest.mark.parametrize("results", [[], [result()]])
def test_a_class_with_no_work_has_no_figures(results):
    assert (score_figures(results), part_figures(results), suspect_keys(results)) == (None, [], [])


def test_discrimination_correlates_a_part_with_the_other_parts():
    rng = np.random.default_rng(1)
    table = (rng.random((40, 5)) < rng.random((40, 1))).astype(float)
    results = [result(*map(marked, "abcde", row)) for row in table]
    first = part_figures([*results, result()])[0]
    expected = pearsonr(table[:, 0], table[:, 1:].sum(axis=1))
    assert first.students == 40
    assert first.earned == pytest.approx(statistics.mean(table[:, 0]))
    assert first.discrimination == pytest.approx(
        (expected.statistic, *expected.confidence_interval()), abs=1e-4
    )


@pytest.mark.parametrize(
    ("rows", "can_tell"),
    [
        ([(0, 0), (1, 1)] * 10, True),
        ([(0, 0), (1, 1)] * 9 + [(0, 0)], False),
        ([(1, 0), (1, 1)] * 10, False),
        ([(0.1, 0.7), (0.9, 0.7)] * 10, False),
        ([(0,), (1,)] * 10, False),
    ],
)
def test_discrimination_needs_twenty_students_and_some_spread(rows, can_tell):
    first = part_figures([result(*map(marked, "ab", row)) for row in rows])[0]
    assert (first.discrimination is not None) == can_tell


def test_parts_are_grouped_by_step_and_not_by_label():
    results = [
        result(marked("x", 1), marked("y", 0, label="1b")),
        result(marked("y", 1), marked("z", 0, label="1b")),
        result(marked("x", 0, problem="fan")),
    ]
    assert [(p.problem, p.name, p.labels, p.earned) for p in part_figures(results)] == [
        ("pump", "x", ("1a",), 1),
        ("pump", "y", ("1a", "1b"), 0.5),
        ("pump", "z", ("1b",), 0),
        ("fan", "x", ("1a",), 0),
    ]


def test_verdicts_and_causes_are_counted():
    parts = [*answers(lambda key: -key, 2, cause="Sign."), *answers(math.sqrt, 1), marked("p", 1)]
    (figures,) = part_figures(list(map(result, parts)))
    assert figures.verdicts == {"wrong": 3, "correct": 1}
    assert figures.causes == {"Sign.": 2}


@pytest.mark.parametrize(
    ("strong", "said"),
    [
        (answers(lambda key: 4 * key), "10 of 10 stronger students gave about 4.00 times the key"),
        (answers(lambda key: -key), "about -1.00 times the key"),
        (answers(lambda key: key - 101.3), "about 101 kPa below the key"),
        ([number("p", 0, 2)] * 6, "about 2.00 kPa above the key"),
        (answers(lambda key: key**2), "10 of 10 stronger students were marked wrong"),
        (answers(lambda key: math.nan), "10 of 10 stronger students were marked wrong"),
        (answers(lambda key: key / 4, cause="Use Darcy's."), "known mistake (“Use Darcy's”)"),
        (
            [choice(1, 2)] * 6 + [choice(0, 0)] * 9,
            "key is “mixed”: 6 of 6 stronger students share another option (“Chose axial”)",
        ),
    ],
)
def test_strong_students_who_fail_alike_make_a_key_suspect(strong, said):
    weak = [strong[0]._replace(verdict="blank", value=math.nan)] * len(strong)
    (notice,) = suspect_keys(class_of(strong, weak))
    assert notice[:3] == ("suspect-key", "", "")
    assert not notice.affects_score
    assert f"part 1a ({strong[0].name} in pump)" in notice.message
    assert said in notice.message
    assert ("known mistake" in notice.message) == ("known mistake" in said)


@pytest.mark.parametrize(
    "results",
    [
        pytest.param(class_of(answers(float), answers(lambda key: 4 * key)), id="only the weak"),
        pytest.param(class_of(answers(lambda key: 4 * key, 4)), id="too few"),
        pytest.param(class_of(answers(lambda key: 4 * key) + answers(float, 4)), id="many right"),
        pytest.param(class_of(answers(math.sqrt) + answers(float, 2)), id="hard, not alike"),
        pytest.param(class_of(answers(math.sqrt, verdict="blank")), id="left blank"),
        pytest.param(class_of(answers(lambda key: 4 * key, max_points=0)), id="dropped"),
        pytest.param(class_of(answers(lambda key: 4 * key, overridden=True)), id="overridden"),
        pytest.param(
            class_of(answers(lambda key: 4 * key, 6) + answers(math.sqrt, verdict="carried")),
            id="most carried",
        ),
        pytest.param(
            class_of([choice(0, 1), choice(0, 2)] * 6 + [choice(0, 0)] * 3), id="options split"
        ),
    ],
)
def test_other_failures_leave_a_key_in_peace(results):
    assert suspect_keys(results) == []


def test_simulated_classes_are_flagged_for_a_wrong_key_and_not_for_slips():
    ordinary, trap, wrong_key = rates(size=30, classes=4)
    assert (ordinary, trap, wrong_key) == (0, 0, 1)


def test_an_ordinary_simulated_class_does_make_mistakes():
    assert 70 < score_figures(graded_class(issued(30), np.random.default_rng(0))).mean < 92
