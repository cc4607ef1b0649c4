"""One slip costs one part, and is named where the evidence is good."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.source import bank_files
from tests.grading.marking.slip_trials import Trial
from tests.grading.marking.test_follow_through import marker_for

# A sheet as the first release issued it, and slips on it whose labels are model-labelled.
DATA = Path(__file__).parents[2] / "data/slips"
SLIPS = json.loads((DATA / "slips.json").read_text(encoding="utf-8"))
# By the start of a slip's description, what its diagnosis must hold.
DIAGNOSES = {
    "specific gravity left out": "g_s was left out",
    "n in rad/s throughout": "rad/s",
    "density of water": "not water's",
    "C_P read on": "C_P was read against the axis of C_T",
    "area = pi D^2": "πD²/4",
    "condenser drop copied": "= 26 psi. Your sheet has 29 psi.",
    "radius 1.2 m": "the radius was used in place of the diameter D",
    "V^2/g for": "V²/g",
    "velocity heads V^2/g": "V²/g",
    "Q copied as 300": "Q = 300 m^3/h",
    "N copied": "It looks as though you used N = 1270 rpm. Your sheet has 1720 rpm.",
    "h0 copied": "h_0 = 112 m",
    "square root of Q": "square root of Q",
    "q0 copied": "q_0 = 430 gpm",
    "V copied as 35": "V = 35 m/s",
    "V copied as 34": "V = 34 km/h",
    "f2 copied": "f_2 = 0.023",
    "D copied": "D = 16.1 m",
    "source pressure turned to gauge": "gauge",
    "H copied as 28": "H = 28 m",
    "H copied as 6.4": "H = 6.4 m",
}

# The key: flow = 35.34 L/s, head = 2.039 m, spare = 4.961 m, enough = yes, power = 706.9 W.
PIPE = """
title = "A pipe"
statement = "Work it through."
[given]
D = { value = 150, unit = "mm" }
V = { value = 2, unit = "m/s" }
K = { value = 10 }
z = { value = 7, unit = "m" }
g = { value = 9.81, unit = "m/s^2" }
rho = { value = 1000, unit = "kg/m^3" }
[step.area]
formula = "pi / 4 * D**2"
unit = "m^2"
[step.flow]
formula = "V * area"
unit = "L/s"
ask = "?"
[step.head]
formula = "K * V**2 / (2 * g)"
unit = "m"
ask = "?"
[step.spare]
formula = "z - head"
unit = "m"
ask = "?"
[step.enough]
options = [{ name = "yes", when = "spare > 0" }, { name = "no" }]
ask = "?"
[step.power]
formula = "rho * area * K * V**3 / 2"
unit = "W"
ask = "?"
"""


@pytest.fixture(scope="module")
def marked_slips(tmp_path_factory):
    folder = CourseFolder(tmp_path_factory.mktemp("issued"))
    folder.record.parent.mkdir()
    shutil.copy(DATA / "record.json", folder.record)
    record = load_record(folder)
    (sheet,) = record.sheets.values()
    parts = {q.variant.problem.id: q.parts for q in record.questions(sheet)}
    submissions = []
    for slip in SLIPS:
        answers = ((p.label, *slip["answers"][p.name]) for p in parts[slip["problem"]])
        typed = {label: Typed(str(value), unit) for label, value, unit in answers}
        submissions.append(Submission(sheet.student_id, sheet.code, typed, "a.csv"))
    results = zip(SLIPS, mark_submissions(record, submissions), strict=True)
    return [
        (slip, [p for p in all_parts if p.problem == slip["problem"]])
        for slip, all_parts in results
    ]


def test_natural_slips_on_a_released_sheet_are_marked_as_labelled(marked_slips):
    for slip, parts in marked_slips:
        assert {p.name: p.points == p.max_points for p in parts} == slip["deserves"], slip["slip"]


def test_natural_slips_are_diagnosed_rightly_or_not_at_all(marked_slips):
    diagnosed = 0
    for slip, parts in marked_slips:
        (said,) = (part.diagnosis for part in parts if part.verdict == "wrong")
        expected = [words for start, words in DIAGNOSES.items() if slip["slip"].startswith(start)]
        assert all(words in said for words in expected), slip["slip"]
        assert expected or not said.startswith("It looks"), slip["slip"]
        diagnosed += bool(said)
    assert diagnosed >= 45


@pytest.fixture(scope="module")
def mark():
    return marker_for(PIPE)


@pytest.mark.parametrize(
    ("answers", "points", "says"),
    [
        ("17.32,2.039,4.961,yes,346.4", [0, 1, 1, 1, 0.5], "you used D = 105 mm"),
        ("141.4,2.039,4.961,yes,2827", [0, 1, 1, 1, 0.5], "πD²"),
        # No change that people make gives V = 2.371, but two more parts agree with it.
        ("41.90,2.865,4.135,yes,1178", [0, 0.5, 0.5, 1, 0.5], "you used V = 2.37 m/s"),
        # The area or the diameter: the credit is clear, but the cause is not.
        ("48.42,2.039,4.961,yes,968.4", [0, 1, 1, 1, 0.5], ""),
        # Any one number can be fitted.
        ("41.90,2.039,4.961,yes,706.9", [0, 1, 1, 1, 1], ""),
        ("41.90,2.039,4.961,yes,900", [0, 1, 1, 1, 0], ""),
        # The slip shows through a part that was left blank.
        (",2.865,4.135,yes,1178", [0, 0, 0.5, 1, 0.5], "you used V = 2.37 m/s"),
        # A difference that a slip has made negative still carries.
        ("35.34,2.039,-3.3,no,706.9", [1, 1, 0, 0.5, 1], ""),
        ("35.34,2.039,9.039,yes,706.9", [1, 1, 0, 1, 1], "head has the wrong sign"),
        ("36.00,2.039,4.961,yes,706.9", [0, 1, 1, 1, 1], "Early rounding"),
    ],
)
def test_points_and_diagnosis(mark, answers, points, says):
    parts = mark(answers)
    assert [part.points for part in parts] == points
    said = next(part.diagnosis for part in parts if part.verdict == "wrong")
    assert says in said if says else said == ""


def test_the_cause_holds_none_of_the_students_numbers(mark):
    assert mark("17.32,2.039,4.961,yes,346.4")[0].cause == "D was miscopied."


def test_a_mistake_on_a_given_is_named_once_and_charged_once():
    mistake = 'mistakes = [{ formula = "K + 1", says = "K has the exit in it." }]'
    mark = marker_for(PIPE.replace("{ value = 10 }", f"{{ value = 10, {mistake} }}"))
    parts = mark("35.34,2.243,4.757,yes,777.5")
    assert [part.points for part in parts] == [1, 0, 0.5, 1, 0.5]
    assert parts[1].diagnosis == "K has the exit in it."
    assert mark("35.34,2.039,4.961,yes,777.5")[4].diagnosis == "K has the exit in it."


def test_a_named_mistake_that_only_comes_near_gives_way_to_a_miscopy_that_fits():
    mistake = 'mistakes = [{ formula = "0.493 * area", says = "Not so." }]\n'
    mark = marker_for(PIPE.replace("[step.flow]", f"{mistake}[step.flow]"))
    assert mark("17.42")[0].diagnosis == "Not so."
    assert "D = 105 mm" in mark("17.32")[0].diagnosis


def test_another_sound_formula_carries():
    answers = "40,3,4,yes,1177"
    assert marker_for(PIPE)(answers)[4].verdict == "wrong"
    part = marker_for(PIPE + 'also = ["rho * g * flow * head"]')(answers)[4]
    assert (part.verdict, part.points) == ("carried", 0.5)


def test_a_choice_is_not_blamed_on_a_mistake_that_the_students_number_rules_out():
    mistake = 'possible = [0, 9]\nmistakes = [{ formula = "-head", says = "z is missing." }]\n'
    mark = marker_for(PIPE.replace("[step.enough]", f"{mistake}[step.enough]"))
    part = mark("35.34,2.039,12,no")[3]
    assert (part.verdict, part.diagnosis) == ("wrong", "")


def test_over_the_bank_a_slip_costs_one_part_and_a_guess_earns_little():
    counts = Counter()
    for problem_id in bank_files():
        trial = Trial(problem_id, 4)
        counts += trial.slips() + trial.guesses()
    assert counts["one part"] >= 0.98 * (counts["one part"] + counts["more parts"]) > 1000
    assert counts["told otherwise"] <= 0.02 * counts["miscopies"]
    assert counts["carried"] < 0.03 * counts["guesses"]
