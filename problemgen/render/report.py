"""report.html: the class's results as one page that needs no other file and no network."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple, get_args

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.grading import statistics
from problemgen.grading.results import StudentResult, Verdict
from problemgen.grading.statistics import PartFigures
from problemgen.grading.suspect_keys import SUSPECT_KEY
from problemgen.render.for_instructor import class_questions, notice_text
from problemgen.render.templates import html_templates

_MISTAKES_SHOWN = 10
# What many students' parts have in common, which the page stores once.
_OUTCOME = (
    "label",
    "problem",
    "name",
    "unit",
    "verdict",
    "points",
    "max_points",
    "overridden",
    "diagnosis",
)


class _Problem(NamedTuple):
    number: int
    title: str
    parts: list[PartFigures]


class _Mistake(NamedTuple):
    students: int
    cause: str
    part: PartFigures


def class_report(
    record: Record, results: Sequence[StudentResult], notices: Sequence[Notice], nonce: str = ""
) -> bytes:
    """The same inputs give the same bytes. A site allows the style and script by `nonce`."""
    problems = _problems(record, statistics.part_figures(results))
    parts = [part for problem in problems for part in problem.parts]
    # Suspect keys are shown from the figures, which tie each to its part.
    others = [notice for notice in notices if notice.kind != SUSPECT_KEY]
    suspected = {notice.part for notice in notices if notice.kind == SUSPECT_KEY}
    questions = class_questions(record)
    template = html_templates("report").get_template("report.html")
    page = template.render(
        assignment=record.assignment,
        nonce=nonce or None,
        titles={name: task.problem.title for name, task in record.tasks.items()},
        questions=questions,
        enrolled=len(results) - len(record.dropped),
        scored=sum(result.score is not None for result in results),
        statuses=Counter(result.status for result in results),
        scores=statistics.score_figures(results),
        problems=problems,
        suspects=[part for part in parts if f"{part.problem}.{part.name}" in suspected],
        mistakes=_commonest_mistakes(parts),
        notices=len(others),
        copies=sum(notice.kind == "copy" for notice in others),
        verdicts=get_args(Verdict),
        verdict_counts=sorted({count for part in parts for count in part.verdicts.values()}),
        fewest=statistics.FEWEST_TO_CORRELATE,
        data=_script_json(_page_data(results, others) | {"questions": questions}),
    )
    # A file's name can hold bytes that are no text at all.
    return page.encode(errors="replace")


def _problems(record: Record, parts: Iterable[PartFigures]) -> list[_Problem]:
    """In the assignment's order, without what no graded student was asked."""
    figures = {(part.problem, part.name): part for part in parts}
    problems = []
    for number, entry in enumerate(record.assignment.entries, start=1):
        for task in entry:
            steps = ((task.problem.id, name) for name in task.points)
            if asked := [figures[step] for step in steps if step in figures]:
                problems.append(_Problem(number, task.problem.title, asked))
    return problems


def _commonest_mistakes(parts: Iterable[PartFigures]) -> list[_Mistake]:
    found = [_Mistake(n, cause, part) for part in parts for cause, n in part.causes.items()]
    return sorted(found, key=attrgetter("students"), reverse=True)[:_MISTAKES_SHOWN]


def _page_data(results: Sequence[StudentResult], notices: Sequence[Notice]) -> dict[str, Any]:
    """Parts are columns over the whole class, in the students' order: small, and quick to make."""
    parts = [part for result in results for part in result.parts]
    return {
        "students": [
            {
                "id": result.student.student_id,
                "name": result.student.name,
                "sheet": result.sheet,
                "status": result.status,
                "score": result.score,
                "maximum": result.max_score,
                "percent": result.percent,
                "file": result.file,
                "notes": result.notes,
                "parts": len(result.parts),
            }
            for result in results
        ],
        "outcomeFields": _OUTCOME,
        "outcome": _shared(map(attrgetter(*_OUTCOME), parts)),
        "submitted": list(map(attrgetter("submitted"), parts)),
        "expected": list(map(attrgetter("expected"), parts)),
        "notices": [notice._asdict() | {"message": notice_text(notice)} for notice in notices],
    }


def _shared(column: Iterable[object]) -> dict[str, Any]:
    """Each distinct value once, and every row as its index."""
    indices: defaultdict[object, int] = defaultdict(count().__next__)
    rows = list(map(indices.__getitem__, column))
    return {"values": list(indices), "rows": rows}


def _script_json(data: object) -> str:
    """With no `<`, no text can close its script element or open a comment there."""
    return json.dumps(data, separators=(",", ":"), check_circular=False).replace("<", "\\u003c")
