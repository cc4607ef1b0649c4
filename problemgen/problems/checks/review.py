"""Looking for the slips that an author makes, which break no rule of the file."""

from collections.abc import Iterable, Iterator
from typing import get_args

import numpy as np

from problemgen.errors import suggest
from problemgen.problems.checks.brackets import bracket_findings
from problemgen.problems.checks.conditions import condition_findings
from problemgen.problems.checks.conversions import conversion_warnings, unit_warnings
from problemgen.problems.checks.degrees import degree_warnings
from problemgen.problems.checks.differences import temperature_warnings
from problemgen.problems.checks.dimensions import dimension_faults
from problemgen.problems.checks.draws import draw_warnings, order_warnings
from problemgen.problems.checks.garbling import text_remarks
from problemgen.problems.checks.pressures import pressure_warnings
from problemgen.problems.checks.remarks import Kind, Remark
from problemgen.problems.checks.turns import turn_warnings
from problemgen.problems.figures.model import Image
from problemgen.problems.model import Problem
from problemgen.problems.source import Source
from problemgen.problems.toml_files import parse_toml
from problemgen.problems.variants.draw import try_candidates
from problemgen.problems.variants.fairness import trial_streams

_DRAWS = 4000


def review(problem: Problem) -> list[Remark]:
    """The warnings that are not marked as meant, and the findings on text and draws."""
    with np.errstate(all="ignore"):
        return unless_meant(problem.source, [*_remarks(problem), *_unknown_kinds(problem.source)])


def unless_meant(source: Source, remarks: Iterable[Remark]) -> list[Remark]:
    meant = _meant(source)
    return [
        remark
        for remark in dict.fromkeys(each.within(source) for each in remarks)
        if remark.kind not in (*meant[""], *meant.get(remark.owner, ()))
    ]


def _remarks(problem: Problem) -> Iterator[Remark]:
    yield from text_remarks(problem.source)
    yield from unit_warnings(problem)
    yield from order_warnings(problem)
    for figure in problem.figures:
        if isinstance(figure, Image) and not figure.description:
            cause = "the image has no description, so a student who cannot see it learns nothing"
            remedy = "Add a `description` that says all that it shows."
            yield Remark(figure.place, cause, remedy, "description")
    if any(dimension_faults(problem)):
        return
    tolerances = problem.tolerances()
    trial = try_candidates(problem, trial_streams(problem, _DRAWS), tolerances, tolerances)
    # A slip may be the very reason that no draw passes.
    key = trial.survivors() if trial.passed.any() else trial.values
    yield from bracket_findings(problem, trial.values)
    if trial.passed.any():
        yield from condition_findings(problem, key)
    yield from temperature_warnings(problem, key)
    yield from turn_warnings(problem)
    yield from pressure_warnings(problem)
    yield from conversion_warnings(problem)
    yield from degree_warnings(problem, key)
    yield from draw_warnings(problem, trial)


def _meant(source: Source) -> dict[str, list[str]]:
    """The kinds that are marked, for each given and step, and under "" for the whole file."""
    data = parse_toml(source.text)
    return {"": data.get("meant", [])} | {
        f"{section}.{name}": keys.get("meant", [])
        for section in ("given", "step")
        for name, keys in data.get(section, {}).items()
    }


def _unknown_kinds(source: Source) -> Iterator[Remark]:
    for owner, kinds in _meant(source).items():
        for kind in kinds:
            if kind not in get_args(Kind):
                place, cause = f"{owner}.meant".lstrip("."), f"{kind!r} is not a kind of warning"
                yield Remark(place, cause, suggest(kind, get_args(Kind)))
