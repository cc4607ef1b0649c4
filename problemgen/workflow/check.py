"""Testing problem files, from their formulas to their printed page."""

from collections.abc import Sequence
from pathlib import Path

from problemgen.errors import ProblemgenError
from problemgen.problems.checks.self_test import Check, check_problem
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.source import Source, bank_files, find_source
from problemgen.render.pdf.page_faults import page_faults
from problemgen.workflow.progress import Progress, no_progress


def check(
    problems: Sequence[str | Path] = (), *, draws: int = 10_000, progress: Progress = no_progress
) -> list[Check]:
    """A report on each problem, or on the whole bank. A fault in a file is one of its findings."""
    named = [problems] if isinstance(problems, str | Path) else problems
    sources = [find_source(name) for name in named or bank_files()]
    checks = []
    for source in sources:
        checks.append(_check(source, draws))
        progress("Checking", len(checks), len(sources))
    return checks


def _check(source: Source, draws: int) -> Check:
    report = Check(source.id)
    try:
        problem = build_problem(source)
        report = check_problem(problem, draws)
        if report.ok:
            report.findings += page_faults(problem)
    except ProblemgenError as error:
        report.findings.append(str(error))
    return report
