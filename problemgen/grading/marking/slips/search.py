"""Choosing the best account of each wrong part: what it carries, and whether to say it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np

from problemgen.grading.marking.slips.change import Change, amount_text
from problemgen.grading.marking.slips.evidence import Accounts, Rows, weigh
from problemgen.grading.marking.slips.fitting import fitted_values
from problemgen.grading.marking.slips.forms import wrong_forms
from problemgen.grading.marking.slips.values import common_values
from problemgen.grading.marking.slips.work import Case, Work
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Problem

_UNKNOWN = Change(prior=0.28)
_NAMED = 0.05
# A slip is told only if it has this share of the weight of all accounts.
_SURE = 0.93
# Work with more slips than this in one problem has no pattern worth looking for.
_MOST_SLIPS = 2
_FITTED_FIGURES = 3
_BATCH = 2000


class Told(NamedTuple):
    student: int
    says: str
    cause: str


class Found(NamedTuple):
    """The slips that first show in `part`, and the students for whom they carry later parts."""

    part: str
    told: list[Told]
    # Those whom no named mistake fits nearly as well as some other change does.
    overruled: Rows
    carried: dict[str, Rows]


def find_slips(work: Work) -> Iterator[Found]:
    """Nothing here depends on a student's classmates, although they are worked together."""
    unexplained = {name: part.wrong.copy() for name, part in work.parts.items()}
    slips = np.zeros(len(next(iter(unexplained.values()))), dtype=int)
    for name in filter(work.tolerances.__contains__, work.parts):
        slips += unexplained[name]
        students = np.flatnonzero(unexplained[name] & (slips <= _MOST_SLIPS))
        for rows, case in _cases(work, name, students):
            changes = [_UNKNOWN, *_changes(case)]
            accounts = weigh(case, changes)
            carried = {later: rows[mask] for later, mask in _carried(accounts).items()}
            for later, explained in carried.items():
                unexplained[later][explained] = False
            told = list(_told(case, changes, accounts, rows))
            yield Found(name, told, rows[_overruled(changes, accounts)], carried)


def _cases(work: Work, name: str, rows: Rows) -> Iterator[tuple[Rows, Case]]:
    """A slip can hide behind an earlier part that is blank, so such students are taken apart."""
    earlier = [part for part in work.parts if part in work.problem.ancestors[name]]
    usable = [np.isfinite(work.parts[part].usable[rows]).tolist() for part in earlier]
    groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, *has_value in zip(rows.tolist(), *usable, strict=True):
        groups[tuple(compress(earlier, has_value))].append(row)
    for answered, alike in groups.items():
        for batch in np.array_split(alike, 1 + len(alike) // _BATCH):
            yield batch, Case(work.of_students(batch), name, answered)


def _changes(case: Case) -> Iterator[Change]:
    problem = case.work.problem
    open_to_slips = set(case.working).difference(case.earlier)
    for form in (*_named_mistakes(problem), *wrong_forms(problem)):
        if any(rule.step in open_to_slips for rule in form.rules):
            yield form
    yield from _pairs([mistake for mistake in problem.mistakes if mistake.step in open_to_slips])
    yield from common_values(case)
    # An impossible answer gets no benefit of the doubt, and a fitted value needs a later witness.
    is_usable = np.isfinite(case.work.parts[case.part].usable)
    later = list(case.work.parts.values())[list(case.work.parts).index(case.part) + 1 :]
    can_confirm = np.any([np.zeros_like(is_usable), *(part.wrong for part in later)], axis=0)
    for change in fitted_values(case):
        assert change.value is not None
        is_open = is_usable & can_confirm if change.origin == "fitted" else is_usable
        yield change._replace(value=np.where(is_open, change.value, np.nan))


def _named_mistakes(problem: Problem) -> Iterator[Change]:
    """Each alone, and those that say the same made together."""
    for says in dict.fromkeys(mistake.says for mistake in problem.mistakes):
        alike = tuple(mistake for mistake in problem.mistakes if mistake.says == says)
        for rules in dict.fromkeys([*zip(alike), alike]):
            yield Change(_NAMED, says, origin="named", rules=rules)


def _pairs(mistakes: Sequence[Mistake]) -> Iterator[Change]:
    """Two named mistakes in one part are never told, but they keep a third from being blamed."""
    for first, second in combinations(mistakes, 2):
        if first.step != second.step and first.says != second.says:
            yield Change(_NAMED**2, origin="pair", rules=(first, second))


def _best(student: Rows, weight: Array) -> Rows:
    """For each student in order, the index of their weightiest account."""
    order = np.lexsort((-weight, student))
    return order[np.unique(student[order], return_index=True)[1]]


def _carried(accounts: Accounts) -> dict[str, Mask]:
    """Credit needs less than a diagnosis: an account that is likelier than an unknown slip."""
    student, weight = accounts.student, accounts.weight_for_credit
    explains_more = np.any([np.zeros(len(student)), *accounts.explains.values()], axis=0)
    counts = explains_more & (weight >= weight[student])
    best = _best(student, np.where(counts, weight, 0))
    return {name: (counts & mask)[best] for name, mask in accounts.explains.items()}


def _overruled(changes: Sequence[Change], accounts: Accounts) -> Mask:
    student, weight = accounts.student, accounts.weight
    origin = np.array([change.origin for change in changes])[accounts.change]
    named = np.bincount(student, weight * (origin == "named"))
    # A fitted value may be the named mistake itself, so it counts only where that does not fit.
    is_rival = (accounts.change > 0) & (np.isin(origin, ("common", "pair")) | (named[student] == 0))
    rivals = np.bincount(student, weight * is_rival)
    return np.asarray(rivals > np.maximum(_UNKNOWN.prior, named * _SURE / (1 - _SURE)))


def _told(case: Case, changes: Sequence[Change], accounts: Accounts, rows: Rows) -> Iterator[Told]:
    student, weight = accounts.student, accounts.weight
    best = _best(student, weight)
    # Changes of one variable that fit the same answer are the same value, so they are no rivals.
    subjects = np.unique([each.variable or each.cause for each in changes], return_inverse=True)[1]
    subject = subjects[accounts.change]
    support = np.bincount(student, weight * (subject == subject[best][student]))
    for row in np.flatnonzero(support >= _SURE * np.bincount(student, weight)).tolist():
        change = changes[accounts.change[best[row]]]
        if change.cause and change.origin != "named":
            yield Told(rows[row], _sentence(case, change, row), change.cause)


def _sentence(case: Case, change: Change, row: int) -> str:
    if not change.says or change.value is None:
        return change.cause
    variable = case.work.problem.variables[change.variable]
    figures = _FITTED_FIGURES if change.origin == "fitted" else None
    used = amount_text(change.value[row], variable, figures)
    printed = amount_text(case.sound[change.variable][row], variable)
    return change.says.replace("{used}", used).replace("{printed}", printed)
