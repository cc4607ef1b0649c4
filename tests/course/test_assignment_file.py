from datetime import datetime

import pytest

from problemgen import AssignmentError
from problemgen.problems.tolerance import Tolerance
from tests.classroom import assignment_of

PROPELLER = '[[problems]]\nid = "propeller-coefficients"\n'


def task_of(head="", entry=""):
    return next(assignment_of(f'title = "T"\n{head}\n{PROPELLER}{entry}').tasks())


@pytest.mark.parametrize(
    ("entry", "points"),
    [
        ("", [1, 1, 1, 1, 1]),
        ("points = 10", [2, 2, 2, 2, 2]),
        ("part.F.points = 3", [1, 1, 1, 3, 1]),
        ("points = 10\npart.F.points = 4", [1.5, 1.5, 1.5, 4, 1.5]),
        ('parts = ["F", "CT"]\npoints = 5', [2.5, 2.5]),
    ],
)
def test_points(entry, points):
    assert list(task_of(entry=entry).points.values()) == points


def test_the_most_specific_tolerance_wins_but_never_tightens_a_reading():
    task = task_of('tolerance = "0.5%"', 'tolerance = "2%"\npart.F.tolerance = "0.02 kN"')
    assert task.tolerances["J"] == Tolerance(0.02)
    assert task.tolerances["CT"] == Tolerance(0.06)
    assert task.tolerances["F"] == Tolerance(20, absolute=True)
    assert task_of('tolerance = "8%"').tolerances["CT"] == Tolerance(0.08)


def test_a_tight_tolerance_asks_for_more_figures():
    figures = [
        assignment_of(f'title = "T"\ntolerance = "{t}%"\n{PROPELLER}').figures
        for t in (5, 1, 0.5, 0.1)
    ]
    assert figures == [3, 3, 4, 4]


def test_a_due_date_is_printed_and_ends_with_its_day():
    assignment = assignment_of(f'title = "T"\ndue = 2027-03-01\n{PROPELLER}')
    assert assignment.due == "1 March 2027"
    assert assignment.policy.deadline == datetime(2027, 3, 1, 23, 59, 59)


@pytest.mark.parametrize(
    ("head", "entry", "place", "words"),
    [
        ('tolerence = "1%"', "", "tolerence", "Did you mean 'tolerance'?"),
        ("", "pionts = 1", "problems[1].pionts", "Did you mean 'points'?"),
        ("", "[grading]\ncaried = 1", "grading.caried", "Did you mean 'carried'?"),
        ("", "[grading]\ncarried = 50", "grading.carried", '"50%"'),
        ("tolerance = 0.01", "", "tolerance", "percentage"),
        ("", 'parts = ["thrust"]', "problems[1]", "no part 'thrust'"),
        ("", 'parts = ["F"]', "problems[1].parts", "Ask CT too"),
        ("", "points = 2\npart.F.points = 3", "problems[1].points", "Make them agree"),
        ("", 'path = "x.toml"', "problems[1]", "exactly one"),
        ("", PROPELLER, "problems[2]", "set twice"),
        ("", '[[problems]]\nid = "francis"', "problems[2]", "francis-turbine"),
        ('due = "Friday"', '[grading]\nlate_penalty = "5%"', "grading", "needs a due date"),
        ("", '[grading]\ntimezone = "Mars"', "grading.timezone", "not a time zone"),
    ],
)
def test_a_fault_names_its_file_key_and_cause(head, entry, place, words):
    with pytest.raises(AssignmentError) as caught:
        task_of(head, entry)
    assert caught.value.file.endswith("assignment.toml")
    assert caught.value.place == place
    assert words in str(caught.value)
