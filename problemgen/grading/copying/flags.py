"""Copy flags: answers that fit one classmate's sheet better than chance allows.

docs/instructors/copying.md gives the method, the measured rates and the limits.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from problemgen.course.assignment import Task
from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.grading.copying.similar_pairs import (
    AnswerTable,
    answer_table,
    likely_pairs,
    likeness,
    matches,
)
from problemgen.grading.results import StudentResult
from problemgen.problems.evaluation import Values
from problemgen.problems.formula.evaluate import Array
from problemgen.problems.variants.draw import try_candidates
from problemgen.problems.variants.randomness import branch, digest, streams_for

# The chance that an honest class gets any flag at all.
_FALSE_ALARM = 0.002
_REFERENCE_DRAWS = 20_000
# The quick search's weights are rough, so it passes on pairs that fall somewhat short.
_SEARCH_MARGIN = 0.75
_BINS_PER_LOG = 4
# One more matching part in one direction can be chance; two show who copied.
_CLEAR_LEAD = 1.5


def copy_flags(record: Record, results: Sequence[StudentResult]) -> list[Notice]:
    pair_count = sum(bool(result.parts) for result in results) * (len(results) - 1)
    table = answer_table(record, results)
    if not pair_count or not table.columns:
        return []
    if record.versions:
        return _version_flags(record, table, results)
    least = _SEARCH_MARGIN * math.log(pair_count / _FALSE_ALARM)
    flagged: dict[int, tuple[int, float, bool]] = {}
    for student, source in likely_pairs(table, least, math.log(_REFERENCE_DRAWS)):
        # A source's own slips match the copy too, but the copy has the source's right answers.
        forward = likeness(table, student, np.array([source]))[0]
        backward = likeness(table, source, np.array([student]))[0]
        if student in flagged or forward < backward:
            continue
        if (chance := _chance(record, table, student, source) * pair_count) <= _FALSE_ALARM:
            flagged[student] = source, chance, forward - backward < _CLEAR_LEAD
    return [
        _flag(table, results[student], student, source, _name(results[source]), chance, is_mutual)
        for student, (source, chance, is_mutual) in flagged.items()
    ]


def _version_flags(
    record: Record, table: AnswerTable, results: Sequence[StudentResult]
) -> list[Notice]:
    """Only another version's key is evidence: on the same numbers, honest slips agree too."""
    table = replace(table, typed=np.full_like(table.typed, np.nan))
    versions = [record.sheets[result.sheet].version for result in results]
    holders = np.array(list({version: row for row, version in enumerate(versions)}.values()))
    pair_count = sum(bool(result.parts) for result in results) * (len(holders) - 1)
    flags = []
    for student in map(int, np.flatnonzero(np.isfinite(table.missed).any(axis=1))):
        others = holders[[versions[row] != versions[student] for row in holders]]
        if not (counts := likeness(table, student, others)).any():
            continue
        source = int(others[counts.argmax()])
        if (chance := _chance(record, table, student, source) * pair_count) <= _FALSE_ALARM:
            name = f"version {versions[source]}"
            flags.append(_flag(table, results[student], student, source, name, chance, False))
    return flags


def _chance(record: Record, table: AnswerTable, student: int, source: int) -> float:
    """That one unrelated classmate's sheet would fit the student's answers this well."""
    missed = table.missed[student]
    on_key, on_typed = table.matching(student, source)
    # Two students who make the same slip agree about as often as their keys do.
    probe = np.where(on_typed, table.keys[source], missed)
    problem_of = table.problem_of
    tails, observed = [], []
    for problem in np.unique(problem_of[np.isfinite(missed)]):
        columns = np.flatnonzero((problem_of == problem) & np.isfinite(missed))
        count = int((on_key | on_typed)[columns].sum())
        tail = _reference_tail(record, table, columns.tolist(), probe)
        if on_typed[columns].any():
            tail = np.maximum(tail, _class_tail(table, columns.tolist(), student, source))
        tails.append(tail)
        observed.append(count)
    return _combined_tail(tails, observed)


def _reference_tail(record: Record, table: AnswerTable, columns: list[int], probe: Array) -> Array:
    """The chance of at least 0, 1, 2... matches on one problem, counted over whole variants."""
    reference = _reference_keys(record.tasks[table.columns[columns[0]][0]])
    counts = np.sum([matches(probe[c], reference[table.columns[c][1]]) for c in columns], axis=0)
    return (_at_least(counts, len(columns)) + 1) / (len(counts) + 1)


def _class_tail(table: AnswerTable, columns: list[int], student: int, source: int) -> Array:
    """The same among the class's own answers, which shows a wrong answer that many give."""
    counts = matches(table.missed[student, columns], table.typed[:, columns]).sum(axis=1)
    return _at_least(np.delete(counts, [student, source]), len(columns)) / len(counts)


def _at_least(counts: Array, most: int) -> Array:
    return np.bincount(counts.astype(int), minlength=most + 1)[::-1].cumsum()[::-1].astype(float)


def _combined_tail(tails: Sequence[Array], observed: Sequence[int]) -> float:
    """Problems are drawn independently, so their surprises add and their distributions convolve."""
    distribution, total = np.ones(1), 0
    for tail, count in zip(tails, observed, strict=True):
        surprise = np.rint(-np.log(tail) * _BINS_PER_LOG).astype(int)
        exactly = tail - np.append(tail[1:], 0)
        distribution = np.convolve(distribution, np.bincount(surprise, exactly))
        total += surprise[count]
    return float(distribution[total:].sum())


@lru_cache(maxsize=128)
def _reference_keys(task: Task) -> Values:
    """The keys of many variants that could have been issued. They are the same in every run."""
    streams = branch(streams_for([digest("reference")]), range(_REFERENCE_DRAWS)).ravel()
    tolerances = task.problem.tolerances()
    survivors = try_candidates(task.problem, streams, task.tolerances, tolerances).survivors()
    return {name: survivors[name] for name in task.tolerances}


def _name(result: StudentResult) -> str:
    return f"{result.student.student_id} ({result.student.name})".removesuffix(" ()")


def _flag(
    table: AnswerTable,
    result: StudentResult,
    student: int,
    source: int,
    source_name: str,
    chance: float,
    is_mutual: bool,
) -> Notice:
    on_key, on_typed = table.matching(student, source)
    labels = {(part.problem, part.name): part.label for part in result.parts}
    found = [
        f"their {what} in {', '.join(labels[table.columns[c]] for c in np.flatnonzero(mask))}"
        for what, mask in (("key", on_key), ("own answers", on_typed))
        if mask.any()
    ]
    odds = f"1 in {float(f'{1 / max(chance, 1e-9):.1g}'):,.0f}" + " or less" * (chance < 1e-9)
    message = (
        f"Resembles {source_name}: answers "
        f"that miss this student's own key match {' and '.join(found)}. The odds of so close a "
        f"match anywhere in an honest class of this size are {odds}."
    )
    if is_mutual:
        message += " Nothing shows who copied from whom."
    return Notice("copy", result.student.student_id, result.file, message, affects_score=False)
