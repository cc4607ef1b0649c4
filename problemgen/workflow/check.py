"""Testing problem files, from their formulas to their printed page."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from problemgen.errors import ProblemgenError
from problemgen.problems.checking import Check, check_problem
from problemgen.problems.drawing import draw_variants
from problemgen.problems.load import build_problem
from problemgen.problems.model import Problem
from problemgen.problems.randomness import digest
from problemgen.problems.source import Source, bank_files, find_source
from problemgen.problems.variants import Variant, stack_values
from problemgen.render.catalogue import preview_document
from problemgen.render.figures import label_faults
from problemgen.workflow.progress import Progress, no_progress

_CANDIDATES_FOR_LAYOUT = 300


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
            report.findings += [f"{source.file}: {fault}" for fault in _page_faults(problem)]
    except ProblemgenError as error:
        report.findings.append(str(error) if error.file else f"{source.file}: {error}")
    return report


def _page_faults(problem: Problem) -> list[str]:
    variants = _extreme_variants(problem)
    faults = [fault for variant in variants for fault in label_faults(variant)]
    warnings = preview_document([variants], paper_size="A4").warnings
    return list(dict.fromkeys([*faults[:5], *warnings]))


def _extreme_variants(problem: Problem) -> list[Variant]:
    """Those with the least and the greatest of each value, and enough to show a whole pool."""
    keys = [digest("layout", number) for number in range(_CANDIDATES_FOR_LAYOUT)]
    variants = draw_variants(problem, keys).variants
    columns = stack_values(variants).values()
    rows = {int(end(column)) for column in columns for end in (np.argmin, np.argmax)}
    rows |= set({name: row for row, v in enumerate(variants) for name in v.parts}.values())
    return [variants[row] for row in sorted(rows)]
