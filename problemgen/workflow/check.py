"""Testing problem files, from their formulas to their printed page."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from problemgen.course.assignment import Assignment
from problemgen.documents.figures.reading_tolerance import reading_warnings
from problemgen.errors import ProblemError, ProblemgenError
from problemgen.problems.checks.remarks import Remark, finding
from problemgen.problems.checks.review import review, unless_meant
from problemgen.problems.checks.self_test import Check, check_problem
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.formula.properties import INSTALL_COOLPROP
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.model import Problem
from problemgen.problems.source import Source, bank_files, find_source
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.render.pdf.page_faults import page_faults
from problemgen.resources import BANK
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.progress import Progress, no_progress

Warn = Callable[[str], None]

DRAWS = 10_000
_CHARTS_MEASURED = 100


def check(
    problems: Sequence[str | Path] = (), *, draws: int = DRAWS, progress: Progress = no_progress
) -> list[Check]:
    """A report on each problem, or on the whole bank. A fault in a file is one of its findings."""
    named = one_or_several(problems)
    sources = [find_source(name) for name in named or bank_files()]
    checks = []
    for source in sources:
        checks.append(check_source(source, draws, is_named=bool(named)))
        progress("Checking", len(checks), len(sources))
    return checks


def check_source(source: Source, draws: int = DRAWS, *, is_named: bool = True) -> Check:
    report = Check(source.id)
    try:
        problem = build_problem(source)
        if problem.lacks_coolprop and not is_named:
            return Check(source.id, notes=[f"Not tested: it needs CoolProp. {INSTALL_COOLPROP}"])
        report = check_problem(problem, draws)
        if report.ok:
            report.add(source, _chart_warnings(problem))
            report.add(source, (_page_fault(source, fault) for fault in page_faults(problem)))
    except ProblemgenError as error:
        report.add(source, [finding(error)])
    return report


def refuse_without_coolprop(assignment: Assignment) -> None:
    for task in assignment.tasks():
        if (problem := task.problem).lacks_coolprop:
            cause = f"the problem “{problem.title}” ({problem.id}) needs CoolProp"
            raise ProblemError(f"{cause}, which is not installed", remedy=INSTALL_COOLPROP)


def check_own_problems(assignment: Assignment, notices: list[str], warn: Warn) -> None:
    """Try the instructor's own problems, and say what is doubtful in them.

    Once issued, a problem whose solution cannot be typeset could never get its feedback.
    """
    for task in assignment.tasks():
        source = task.problem.source
        if source.folder and not Path(source.file).is_relative_to(BANK):
            for caution in cautions(task.problem):
                warn(caution)
            notices += page_faults(task.problem)


def cautions(problem: Problem) -> Iterator[str]:
    """What an instructor should read before a problem is issued: the likely slips in it."""
    yield from map(str, review(problem))
    yield from map(str, _chart_warnings(problem))


def _chart_warnings(problem: Problem) -> list[Remark]:
    if not any(isinstance(figure, ChartFigure) for figure in problem.figures):
        return []
    keys = [digest("readings", number) for number in range(_CHARTS_MEASURED)]
    return unless_meant(problem.source, reading_warnings(draw_variants(problem, keys).variants))


def _page_fault(source: Source, fault: str) -> Remark:
    """A fault in a figure opens with the path of its key."""
    fault = fault.removeprefix(f"{source.file}: ")
    placed = re.fullmatch(r"(figure\[\d+\][^:]*): (.*)", fault, re.DOTALL)
    return Remark(placed[1], placed[2]) if placed else Remark("", fault)
