"""Simulated classes, honest and not. `python -m benchmarks.copying` runs many of them."""

from collections import Counter

import numpy as np

from problemgen.grading.copying.flags import copy_flags
from tests.classroom import copied, issue_class, realistic_submissions, results_of


def honest_flags(assignment, size, seed):
    record = issue_class(assignment, size, seed=f"honest {seed}")
    submissions = realistic_submissions(record, np.random.default_rng(seed))
    return copy_flags(record, results_of(record, submissions))


def copying_counts(assignment, size, seed):
    """A twentieth of the class copies a whole sheet, and a twentieth three of its problems."""
    rng = np.random.default_rng(seed)
    record = issue_class(assignment, size, seed=f"copying {seed}")
    submissions = realistic_submissions(record, rng)
    numbers = range(1, len(assignment.entries) + 1)
    each = max(1, size // 20)
    sources = {}
    for student in range(2 * each):
        sources[student] = rng.integers(2 * each, size)
        taken = numbers if student < each else rng.choice(numbers, 3, replace=False)
        submissions[student] = copied(submissions[student], submissions[sources[student]], taken)
    results = results_of(record, submissions)
    flags = {flag.student_id: flag.message for flag in copy_flags(record, results)}
    counts = Counter()
    for student, source in sources.items():
        kind, result = "whole" if student < each else "three", results[student]
        message = flags.pop(result.student.student_id, "")
        counts[kind] += 1
        counts[f"{kind} flagged"] += f" {results[source].student.student_id}:" in message
        counts[f"{kind} percent"] += result.percent
    copied_from = {results[source].student.student_id for source in sources.values()}
    counts["sources flagged"] = len(flags.keys() & copied_from)
    counts["others flagged"] = len(flags.keys() - copied_from)
    return counts
