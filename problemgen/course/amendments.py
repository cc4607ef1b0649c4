"""Corrections after issue: instructor/amendments.toml, applied over the issued record."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from problemgen.course.assignment import Assignment, Task, printed_date
from problemgen.course.assignment_file import Points, as_text
from problemgen.course.online import Online
from problemgen.course.paper import part_label
from problemgen.course.policy import read_policy
from problemgen.course.record import Record
from problemgen.course.students import folded_id
from problemgen.errors import AssignmentError, suggest
from problemgen.problems.checks.dimensions import check_dimension, dimension_faults
from problemgen.problems.evaluation import evaluate
from problemgen.problems.examples import read_inputs
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.model import Problem
from problemgen.problems.tolerance import Tolerance, parse_part_tolerance, parse_tolerance
from problemgen.problems.toml_files import (
    NumberOrText,
    Section,
    at,
    decode,
    located,
    parse_section,
    parse_toml,
    read_text,
)
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.problems.zeros import without_dust


class AmendKeys(Section):
    problem: str | None = None
    part: str | None = None
    tolerance: NumberOrText | None = None
    points: Points | None = None
    drop: bool = False
    accept: list[NumberOrText] | NumberOrText = []
    formula: str | None = None


class StudentsKeys(Section):
    dropped: list[Annotated[str, BeforeValidator(as_text)]] = []


class AmendmentsKeys(Section):
    students: StudentsKeys | None = None
    grading: dict[str, Any] = {}
    online: dict[str, Any] = {}
    amend: list[AmendKeys] = []


@dataclass(frozen=True)
class Amended:
    """`fingerprint` changes whenever the key, the tolerances or the points do."""

    record: Record
    fingerprint: int


def amend(record: Record, path: Path, data: bytes | None = None) -> Amended:
    """The record as it is to be graded. `data` stands in for the file's content."""
    with located(AssignmentError, str(path)):
        text = read_text(path, AssignmentError) if path.exists() else ""
        keys = parse_section(AmendmentsKeys, parse_toml(text if data is None else decode(data)))
        with at("grading"):
            record = replace(record, assignment=_with_grading(record, keys.grading))
        with at("online"):
            online = parse_section(Online, record.assignment.online.model_dump() | keys.online)
            record = replace(record, assignment=replace(record.assignment, online=online))
        with at("students.dropped"):
            record = replace(record, dropped=_dropped(record, keys.students or StudentsKeys()))
        for number, change in enumerate(keys.amend, start=1):
            with at(f"amend[{number}]"):
                record = _apply(record, change)
    return Amended(record, digest(*(change.model_dump_json() for change in keys.amend)))


def _with_grading(record: Record, changes: Mapping[str, Any]) -> Assignment:
    """An extension that is granted here leaves the assignment's own in place."""
    issued = record.assignment
    policy = read_policy(changes, issued.policy.model_dump(), from_format_1=record.from_format_1)
    granted = [*issued.policy.extensions.items(), *policy.extensions.items()]
    extensions = {_student_id(record, typed) or typed: time for typed, time in granted}
    due = printed_date(changes["deadline"]) if "deadline" in changes else issued.due
    return replace(issued, due=due, policy=policy.model_copy(update={"extensions": extensions}))


def _dropped(record: Record, keys: StudentsKeys) -> frozenset[str]:
    found = {typed: _student_id(record, typed) for typed in keys.dropped}
    for typed, student_id in found.items():
        if not student_id:
            remedy = suggest(typed, record.students) or "Use the id as it is in scores.csv."
            raise AssignmentError(
                f"{typed!r} does not name one student of this class", remedy=remedy
            )
    return frozenset(found.values())


def _student_id(record: Record, typed: str) -> str:
    if typed in record.students:
        return typed
    fits = [each for each in record.students if folded_id(each) == folded_id(typed)]
    return fits[0] if len(fits) == 1 else ""


def _apply(record: Record, change: AmendKeys) -> Record:
    if change.part is None and (change.formula is not None or change.accept != []):
        raise AssignmentError("`formula` and `accept` need a `part`", remedy="Add it.")
    if (
        change.part is None
        and change.problem is None
        and (change.drop or change.points is not None)
    ):
        raise AssignmentError("`drop` and `points` need a `problem` or a `part`", remedy="Add it.")
    for task, names in _targets(record, change):
        problem_id = task.problem.id
        if change.formula is not None:
            with at("formula"):
                formulas = {**task.problem.corrections, names[0]: change.formula}
                record = _rebuild_key(record, task, formulas)
        task = _amended_task(record, record.tasks[problem_id], names, change)
        record = _with_task(record, task)
    return record


def _targets(record: Record, change: AmendKeys) -> list[tuple[Task, list[str]]]:
    if change.problem is not None and change.problem not in record.tasks:
        remedy = suggest(change.problem, record.tasks)
        raise AssignmentError("this problem was not set", place="problem", remedy=remedy)
    tasks = [task for name, task in record.tasks.items() if change.problem in (None, name)]
    if change.part is None:
        return [(task, list(task.points)) for task in tasks]
    known: dict[str, tuple[Task, str]] = {}
    for number, (task, *others) in enumerate(record.assignment.entries, start=1):
        if task in tasks and not others and not task.problem.pool:
            for position, name in enumerate(task.points):
                known[part_label(number, position)] = task, name
    if change.problem is not None:
        steps = tasks[0].points if change.formula is None else tasks[0].problem.steps
        known |= {name: (tasks[0], name) for name in steps}
    if change.part not in known:
        raise AssignmentError(
            f"{change.part!r} does not name one part on every sheet",
            place="part",
            remedy=f"Use a label ({', '.join(list(known)[:3])}, ...), or give `problem` and the "
            "step's name as in key.csv.",
        )
    task, name = known[change.part]
    return [(task, [name])]


def _amended_task(record: Record, task: Task, names: list[str], change: AmendKeys) -> Task:
    if not task.points.keys() >= set(names):
        if change.model_fields_set - {"problem", "part", "formula"}:
            raise AssignmentError("this step is not asked, so only its `formula` can change")
        return task
    points, tolerances = dict(task.points), dict(task.tolerances)
    if change.points is not None and change.part is not None:
        points |= dict.fromkeys(names, change.points)
    elif change.points is not None:
        live = max(1, len(points) - len(task.dropped))
        count = min(live, task.problem.pool or live)
        total = sum(points.values()) * count / live
        points = {n: change.points * (p / total if total else 1 / count) for n, p in points.items()}
    dropped = task.dropped.union(names if change.drop else ())
    points |= dict.fromkeys(dropped, 0.0)
    if change.tolerance is not None:
        with at("tolerance"):
            if change.part is not None and not tolerances.keys() & names:
                raise AssignmentError("this part has no tolerance", remedy="Use `accept`.")
            for name in tolerances.keys() & names:
                tolerances[name] = _widened(record, task, name, change)
    accepted = dict(task.accepted)
    with at("accept"):
        for answer in change.accept if isinstance(change.accept, list) else [change.accept]:
            for name in names:
                accepted[name] = (*accepted.get(name, ()), _answer(task.problem, name, answer))
    return replace(task, points=points, tolerances=tolerances, accepted=accepted, dropped=dropped)


def _widened(record: Record, task: Task, name: str, change: AmendKeys) -> Tolerance:
    """A sheet promised its tolerance, so none is ever narrowed."""
    old = task.tolerances[name]
    if change.part is None:
        new = parse_tolerance(change.tolerance or 0)
        return old if old.absolute or old.amount > new.amount else new
    new = parse_part_tolerance(change.tolerance or 0, task.problem.steps[name].unit)
    key = np.array([variant.values[name] for variant in _variants_of(record, task.problem.id)])
    if np.all(new.width(key) >= old.width(key)):
        return new
    raise AssignmentError(
        "this is narrower than the tolerance that some sheets state", remedy="Widen it."
    )


def _answer(problem: Problem, name: str, answer: str | float) -> ex.Expression:
    step = problem.steps[name]
    if step.options:
        return ex.Number(read_inputs(problem, {name: answer})[name])
    if not isinstance(answer, str):
        return step.constant(answer)
    names = list(problem.variables)
    formula = parse_formula(answer, Vocabulary(names[: names.index(name) + 1], {}, problem.charts))
    check_dimension(problem, formula, step.unit.dimension)
    return formula


def _rebuild_key(record: Record, task: Task, formulas: Mapping[str, str]) -> Record:
    """Work the corrected steps, and all that follow from them, on the same givens."""
    # Without a file of its own, a fault in the formula is reported at the amendment.
    problem = build_problem(replace(task.problem.source, file=""), formulas)
    for fault in dimension_faults(problem):
        raise fault
    rebuilt: dict[Variant, Variant] = {}
    if old := _variants_of(record, problem.id):
        issued = stack_values(old)
        kept = {name: column for name, column in issued.items() if name not in formulas}
        values = without_dust(problem, evaluate(problem, kept or {"": np.zeros(len(old))}))
        for name in problem.steps:
            if count := np.count_nonzero(~np.isfinite(values[name])):
                cause = f"with this formula, {name} has no value on {count} sheets"
                raise AssignmentError(cause, remedy="Check it, or drop the part.")
        for row, variant in enumerate(old):
            numbers = {name: float(values[name][row]) for name in issued}
            rebuilt[variant] = replace(variant, problem=problem, values=numbers)
    sheets = {
        code: replace(sheet, variants=tuple(rebuilt.get(v, v) for v in sheet.variants))
        for code, sheet in record.sheets.items()
    }
    return _with_task(replace(record, sheets=sheets), replace(task, problem=problem))


def _variants_of(record: Record, problem_id: str) -> list[Variant]:
    sheets = record.sheets.values()
    return [v for sheet in sheets for v in sheet.variants if v.problem.id == problem_id]


def _with_task(record: Record, task: Task) -> Record:
    entries = tuple(
        tuple(task if old.problem.id == task.problem.id else old for old in entry)
        for entry in record.assignment.entries
    )
    return replace(record, assignment=replace(record.assignment, entries=entries))
