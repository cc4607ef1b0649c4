"""Problems and drafts, worked out for a page.

These run what an instructor typed, so the site calls them through `run_for_page`.
"""

from dataclasses import dataclass, field, replace
from pathlib import Path

from problemgen.course.assignment import Task
from problemgen.course.assignment_file import load_assignment
from problemgen.documents.catalogue import preview_document
from problemgen.errors import ProblemgenError
from problemgen.problems.checks.remarks import Remark, finding
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.source import Source
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.render.html.setter import set_sections
from problemgen.workflow.check import check_own_problems, check_source, refuse_without_coolprop


@dataclass
class ShownProblem:
    """`sheet` and `solution` are HTML, and are empty if the problem cannot be set."""

    sheet: str = ""
    solution: str = ""
    remarks: list[Remark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def show(source: Source, numbers: int, *, checked: bool = False) -> ShownProblem:
    """The variant that `preview` counts as `numbers`, and if `checked`, what `check` says."""
    shown = ShownProblem()
    try:
        problem = build_problem(source)
        variants = draw_variants(problem, [digest("preview", problem.id, numbers - 1)]).variants
        document = preview_document([variants], paper_size="A4")
        shown.sheet, shown.solution = (
            set_sections(replace(document, sections=(each,))) for each in document.sections
        )
    except ProblemgenError as error:
        shown.remarks = [finding(error).within(source)]
    if checked:
        report = check_source(source)
        shown.remarks, shown.notes = report.remarks or shown.remarks, report.notes
    return shown


@dataclass
class Outline:
    """Of an assignment file. `points` has each entry's total, and `shares` its points by part."""

    fault: ProblemgenError | None = None
    due: str = ""
    points: list[float] = field(default_factory=list)
    shares: list[dict[str, float]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def outline(path: Path, *, checked: bool = False) -> Outline:
    """If `checked`, it has the warnings that `generate` would give."""
    warnings: list[str] = []
    try:
        assignment = load_assignment(path)
        refuse_without_coolprop(assignment)
        if checked:
            check_own_problems(assignment, warnings, warnings.append)
    except ProblemgenError as error:
        return Outline(error)
    tasks = [entry[0] for entry in assignment.entries]
    shares = [dict(task.points) for task in tasks]
    return Outline(None, assignment.due, [*map(_total_points, tasks)], shares, warnings)


def _total_points(task: Task) -> float:
    """The parts of a pool have equal points, and a student gets only some of them."""
    return sum([*task.points.values()][: task.problem.pool])
