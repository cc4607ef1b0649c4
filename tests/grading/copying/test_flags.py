import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from problemgen.course.submissions import Typed
from problemgen.grading.copying.flags import copy_flags
from tests.classroom import (
    SIX_PROBLEMS,
    assignment_of,
    assignment_text,
    copied,
    issue_class,
    realistic_submissions,
    results_of,
)
from tests.grading.copying.trials import copying_counts, honest_flags


@pytest.fixture(scope="module")
def assignment():
    return assignment_of(assignment_text(SIX_PROBLEMS))


@pytest.fixture(scope="module")
def small_class(assignment):
    record = issue_class(assignment, 12)
    return record, realistic_submissions(record, np.random.default_rng(0))


def test_copiers_are_flagged_with_their_source_and_score_little(assignment):
    counts = sum((copying_counts(assignment, 200, seed) for seed in range(6)), Counter())
    assert counts["whole flagged"] >= 0.95 * counts["whole"]
    assert counts["three flagged"] >= 0.9 * counts["three"]
    assert counts["whole percent"] / counts["whole"] < 25
    assert counts["others flagged"] == 0


def test_honest_classes_are_left_alone(assignment):
    assert not any(honest_flags(assignment, 200, seed) for seed in range(6))


def test_a_flag_names_the_classmate_the_parts_and_the_odds(small_class):
    record, submissions = small_class
    # The source hands in nothing, so only their key can be matched.
    handed_in = [copied(submissions[0], submissions[5], range(1, 7)), *submissions[6:]]
    (flag,) = copy_flags(record, results_of(record, handed_in))
    assert (flag.kind, flag.student_id, flag.affects_score) == ("copy", "S001", False)
    assert re.search(r"S006: .* key in [1-6][a-g], .* 1 in ", flag.message)


def test_students_who_fill_their_sheets_alike_have_not_copied(small_class):
    record, submissions = small_class
    ones = [replace(s, answers=dict.fromkeys(s.answers, Typed("1"))) for s in submissions[:2]]
    assert copy_flags(record, results_of(record, ones + submissions[2:])) == []
