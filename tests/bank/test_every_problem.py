"""What each problem of the bank must meet."""

import json
from pathlib import Path

import numpy as np
import pytest

import problemgen
from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.checks.self_test import check_problem
from problemgen.problems.source import bank_files
from problemgen.problems.variants.fairness import first_parts_affected
from problemgen.workflow.check import cautions
from tests.classroom import assignment_of, assignment_text, issue_class, marked

CASES = json.loads((Path(__file__).parents[1] / "data/reference-cases.json").read_text())
# A system of equations that is not linear takes many times as long to mark.
USUAL_SIZE, CLASS_SIZES = 500, {"three-reservoirs": 100}


@pytest.fixture(scope="module", params=list(bank_files()))
def record(request):
    size = CLASS_SIZES.get(request.param, USUAL_SIZE)
    return issue_class(assignment_of(assignment_text([request.param])), size)


@pytest.fixture
def problem(record):
    return next(iter(record.tasks.values())).problem


@pytest.mark.parametrize("case", CASES, ids=[case["problem"] for case in CASES])
def test_solve_reproduces_the_reference_values(case):
    solution = problemgen.solve(case["problem"], case["inputs"])
    for name, text in case["inputs"].items():
        assert (solution.givens | solution.steps)[name].unit == text.partition(" ")[2]
    for name, text in case["answers"].items():
        value, _, unit = text.partition(" ")
        expected = value if value.isalpha() else pytest.approx(float(value), rel=case["tolerance"])
        assert (solution.steps[name].value, solution.steps[name].unit) == (expected, unit), name


def test_it_meets_the_standard_of_the_bank(problem):
    check = check_problem(problem, 10_000)
    assert check.findings == list(cautions(problem)) == []
    # A laminar flow has no roughness to find, so that problem's flow is always turbulent.
    assert [note for note in check.notes if "outcomes of regime" not in note] == []
    assert all(step.why for step in problem.steps.values())
    cases = [case for case in CASES if case["problem"] == problem.id]
    if problem.pool:
        assert len(problem.parts) >= 2 * problem.pool
    else:
        assert check.variants >= 10_000
        assert check.rejected < 0.75
        assert problem.mistakes
        assert len(problem.examples) >= len(cases) > 0
        assert cases[0]["answers"].keys() <= set(problem.parts)


def test_careful_students_lose_nothing(record, problem):
    rng = np.random.default_rng(1)
    readings = [name for name, step in problem.steps.items() if step.reading]
    # Each chart is read up to 0.7% off, so that readings that rest on readings stay within 3%.
    by_eye = {name: rng.uniform(0.993, 1.007, len(record.sheets)) for name in readings}
    for parts in marked(record, problem.id).values():
        assert {part.verdict for part in parts} == {"correct"}
    for parts in marked(record, problem.id, factors=by_eye).values():
        assert all(part.points == part.max_points for part in parts)


def test_one_slip_costs_that_part_alone(record, problem):
    factors = np.random.default_rng(2).choice([0.8, 0.9, 1.1, 1.25], len(record.sheets))
    for slipped in problem.tolerances():
        results = marked(record, problem.id, factors={slipped: factors})
        values = np.array([part.value for part in results[slipped]])
        low, high = problem.steps[slipped].possible or (-np.inf, np.inf)
        assert {part.verdict for part in results.pop(slipped)} == {"wrong"}, slipped
        for name, parts in results.items():
            for part, value in zip(parts, values, strict=True):
                # A slip can lead off a chart, or to the root of a negative number.
                if low <= value <= high and part.verdict != "blank":
                    assert part.points == part.max_points, (slipped, name, part)


def test_each_named_mistake_is_marked_wrong_and_diagnosed(record, problem):
    for mistake in problem.mistakes:
        results = marked(record, problem.id, mistakes=[mistake])
        rows = zip(*(results[name] for name in first_parts_affected(problem, mistake)), strict=True)
        answered = [row for row in rows if any(part.verdict != "blank" for part in row)]
        assert len(answered) > len(record.sheets) / 2, mistake.says
        for row in answered:
            found = [(part.verdict, part.diagnosis) for part in row]
            assert ("wrong", mistake.says) in found, row


@pytest.mark.parametrize("filler", ["0", "1"])
def test_a_row_of_one_number_earns_next_to_nothing(record, filler):
    submissions = []
    for sheet in record.sheets.values():
        parts = record.questions(sheet)[0].parts
        answers = {part.label: Typed(filler) for part in parts}
        submissions.append(Submission(sheet.student_id, sheet.code, answers, "answers.csv"))
    parts = [part for result in mark_submissions(record, submissions) for part in result]
    assert not any(part.verdict == "carried" for part in parts)
    assert sum(part.points for part in parts) <= 0.03 * len(parts)
