"""Reading an assignment file. docs/instructors/assignment-file.md explains its keys."""

import math
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from problemgen.course.assignment import Assignment, HandIn, Task, printed_date
from problemgen.course.online import Online
from problemgen.course.policy import Policy, read_policy
from problemgen.errors import AssignmentError, suggest
from problemgen.problems.examples import example_faults
from problemgen.problems.loading.kinds import check_direction_tolerance
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.model import Problem
from problemgen.problems.tolerance import (
    DEFAULT_TOLERANCE,
    Tolerance,
    parse_part_tolerance,
    parse_tolerance,
)
from problemgen.problems.toml_files import (
    NumberOrText,
    Real,
    Section,
    at,
    exactly_one,
    located,
    parse_section,
    parse_toml,
    read_text,
)

Points = Annotated[Real, Field(ge=0)]


def as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int) else value


def _capitalised(value: Any) -> Any:
    return value.capitalize() if isinstance(value, str) else value


class PartKeys(Section):
    points: Points | None = None
    tolerance: NumberOrText | None = None


class EntryKeys(Section):
    id: str | None = None
    path: str | None = None
    pick: Annotated[list[str], Field(min_length=1)] | None = None
    points: Points | None = None
    tolerance: NumberOrText | None = None
    parts: Annotated[list[str], Field(min_length=1)] | None = None
    part: dict[str, PartKeys] = {}


class AssignmentKeys(Section):
    title: Annotated[str, Field(min_length=1)]
    course: str = ""
    due: Any = ""
    instructions: str = ""
    paper: Annotated[Literal["A4", "Letter"], BeforeValidator(_capitalised)] = "A4"
    seed: Annotated[str, BeforeValidator(as_text), Field(min_length=1)] | None = None
    tolerance: NumberOrText | None = None
    hand_in: HandIn = "file"
    grading: dict[str, Any] = {}
    online: Online = Online()
    problems: Annotated[list[EntryKeys], Field(min_length=1, max_length=99)]


def load_assignment(
    path: Path,
    issued: Mapping[str, Problem] | None = None,
    *,
    is_kept: bool = False,
    from_format_1: bool = False,
) -> Assignment:
    """`issued` holds problems as they read when issued, which win over today's bank.

    The copy that `is_kept` in an issued folder has left its files behind, so they win there too.
    """
    with located(AssignmentError, str(path)):
        data = parse_toml(read_text(path, AssignmentError))
        if "step" in data and "problems" not in data:
            remedy = "Name it with `path` in an assignment; `problemgen init` makes one."
            raise AssignmentError("this is a problem, not an assignment", remedy=remedy)
        keys = parse_section(AssignmentKeys, data)
        with at("tolerance"):
            tolerance = _tolerance(keys.tolerance, DEFAULT_TOLERANCE)
        entries = []
        seen: set[str] = set()
        for number, entry in enumerate(keys.problems, start=1):
            with at(f"problems[{number}]"):
                references = _references(entry, path.parent)
                if is_kept:
                    references = [r.stem if isinstance(r, Path) else r for r in references]
                problems = [_problem(reference, issued or {}) for reference in references]
                for problem in problems:
                    if problem.id in seen:
                        remedy = "To set it twice, copy its file under another name."
                        raise AssignmentError(f"{problem.id} is set twice", remedy=remedy)
                    seen.add(problem.id)
                entries.append(_tasks(entry, problems, tolerance))
        return Assignment(
            title=keys.title.strip(),
            course=keys.course.strip(),
            due=printed_date(keys.due),
            instructions=keys.instructions.strip(),
            paper=keys.paper,
            tolerance=tolerance,
            policy=_policy(keys, from_format_1),
            entries=tuple(entries),
            seed=keys.seed,
            hand_in=keys.hand_in,
            online=keys.online,
        )


def _policy(keys: AssignmentKeys, from_format_1: bool) -> Policy:
    if isinstance(keys.due, datetime) and keys.due.tzinfo:
        remedy = "Give the local time, and set grading.timezone."
        raise AssignmentError("the time has an offset", place="due", remedy=remedy)
    with at("grading"):
        deadline = {"deadline": keys.due} if isinstance(keys.due, date) else {}
        return read_policy(keys.grading, deadline, from_format_1=from_format_1)


def _tolerance(text: str | float | None, default: Tolerance) -> Tolerance:
    return default if text is None else parse_tolerance(text)


def _references(entry: EntryKeys, folder: Path) -> list[str | Path]:
    exactly_one(entry, "id", "path", "pick")
    if entry.path is not None:
        return [folder / entry.path]
    return [folder / n if n.endswith(".toml") else n for n in entry.pick or [entry.id or ""]]


def _problem(reference: str | Path, issued: Mapping[str, Problem]) -> Problem:
    if isinstance(reference, str) and reference in issued:
        return issued[reference]
    problem = load_problem(reference)
    # The tests hold the bank to its examples.
    for fault in example_faults(problem) if isinstance(reference, Path) else ():
        raise fault
    return problem


def _tasks(entry: EntryKeys, problems: list[Problem], general: Tolerance) -> tuple[Task, ...]:
    known = [name for problem in problems for name in problem.parts]
    for name in [*(entry.parts or []), *entry.part]:
        if name not in known:
            raise AssignmentError(f"there is no part {name!r}", remedy=suggest(name, known))
    with at("tolerance"):
        general = _tolerance(entry.tolerance, general)
    stated = {name: part.points for name, part in entry.part.items() if part.points is not None}
    asked = [_asked_parts(problem, entry.parts) for problem in problems]
    total = entry.points
    if total is None:
        total = max(
            _count(problem, parts) + sum(stated.get(name, 1) - 1 for name in parts)
            for problem, parts in zip(problems, asked, strict=True)
        )
    return tuple(
        Task(problem, _points(problem, parts, stated, total), _tolerances(entry, problem, general))
        for problem, parts in zip(problems, asked, strict=True)
    )


def _asked_parts(problem: Problem, wanted: list[str] | None) -> list[str]:
    parts = [name for name in problem.parts if wanted is None or name in wanted]
    if not parts:
        raise AssignmentError(f"no part of {problem.id} is asked", place="parts")
    for name in parts:
        for source in sorted(problem.ancestors[name] & problem.steps.keys()):
            if problem.steps[source].reading and source not in parts:
                raise AssignmentError(
                    f"{name} rests on the chart reading {source}, and is graded from the "
                    "student's own reading",
                    place="parts",
                    remedy=f"Ask {source} too.",
                )
    return parts


def _count(problem: Problem, parts: list[str]) -> int:
    return min(len(parts), problem.pool or len(parts))


def _points(
    problem: Problem, parts: list[str], stated: Mapping[str, float], total: float
) -> dict[str, float]:
    """Parts without points of their own share what is left equally."""
    own = {name: stated[name] for name in parts if name in stated}
    if own and problem.pool:
        raise AssignmentError("the questions of a pool have equal points", place="part")
    left, sharing = total - sum(own.values()), _count(problem, parts) - len(own)
    if left < -1e-9 or not (sharing or math.isclose(left, 0, abs_tol=1e-9)):
        cause = f"the parts of {problem.id} have {total - left:g} points, not {total:g}"
        raise AssignmentError(cause, place="points", remedy="Make them agree.")
    return {name: own[name] if name in own else left / sharing for name in parts}


def _tolerances(entry: EntryKeys, problem: Problem, general: Tolerance) -> dict[str, Tolerance]:
    tolerances = problem.tolerances(general)
    for name, part in entry.part.items():
        if part.tolerance is not None and name in problem.parts:
            with at(f"part.{name}.tolerance"):
                if name not in tolerances:
                    cause = f"a {problem.steps[name].kind} has no tolerance"
                    raise AssignmentError(cause, remedy="Remove it.")
                tolerances[name] = parse_part_tolerance(part.tolerance, problem.steps[name].unit)
                if problem.steps[name].is_direction:
                    check_direction_tolerance(tolerances[name])
    return tolerances
