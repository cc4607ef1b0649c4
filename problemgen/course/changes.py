"""How an assignment file differs from what was issued: in its wording, or in what is marked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from problemgen.course.assignment import Assignment, Task
from problemgen.course.record import Record
from problemgen.course.record_file import PRINTED_FIELDS
from problemgen.problems.source import Source
from problemgen.problems.toml_files import parse_toml

# Keys of a problem file on which no given, key or part rests. `*` is any name, or any item.
_WORDING = (
    *("title", "topic", "statement", "data_table", "figure", "example", "given.*.symbol"),
    *("step.*.ask", "step.*.why", "step.*.symbol", "step.*.via", "step.*.mistakes.*.says"),
    *("step.*.options.*.text", "step.*.options.*.why", "chart.*.title"),
    *("chart.*.axis.label", "chart.*.axis.symbol", "chart.*.curve.*.label"),
    *("chart.*.curve.*.symbol", "meant", "given.*.meant", "step.*.meant", "step.*.hint"),
)
_NUMERAL = re.compile(r"[0-9]+(?:[.,][0-9]+)*")


def change_of_substance(record: Record, assignment: Assignment) -> str | None:
    """What would alter a given, a key or a part of an issued sheet, if anything."""
    issued = record.assignment
    if assignment.seed not in (None, record.seed):
        return "the seed"
    if assignment.tolerance != issued.tolerance:
        return "`tolerance`"
    if list(map(problem_ids, assignment.entries)) != list(map(problem_ids, issued.entries)):
        return "the list of problems"
    for task in assignment.tasks():
        before, name = record.tasks[task.problem.id], task.problem.id
        if _substance(before.problem.source) != _substance(task.problem.source):
            return f"the problem {name} (as issued: instructor/problems/{name}.toml)"
        if _marking(task) != _marking(before):
            return f"the parts, points or tolerances of {name}"
    return None


def changes_of_wording(record: Record, assignment: Assignment) -> list[str]:
    """For an assignment of the same substance. `due` is left out, since it may always change."""
    fields = (name for name in PRINTED_FIELDS if name != "due")
    changed = [f"`{n}`" for n in fields if getattr(assignment, n) != getattr(record.assignment, n)]
    for old, new in _sources(record, assignment):
        if parse_toml(old.text) != parse_toml(new.text) or old.attachments != new.attachments:
            changed.append(f"the wording of {new.id}")
    return changed


def retyped_numbers(record: Record, assignment: Assignment) -> Iterator[str]:
    """A number that is typed into a sentence is no given, so the key cannot follow it."""
    for old, new in _sources(record, assignment):
        if _numerals(old) != _numerals(new):
            yield (
                f"A number in the wording of {new.id} changed, and its key did not. Check that "
                "they still agree."
            )


def reworded(record: Record, assignment: Assignment) -> Record:
    """The same numbers, in the assignment's new words."""
    problems = {task.problem.id: task.problem for task in assignment.tasks()}
    sheets = {
        code: replace(
            sheet,
            variants=tuple(replace(v, problem=problems[v.problem.id]) for v in sheet.variants),
        )
        for code, sheet in record.sheets.items()
    }
    return replace(record, assignment=assignment, sheets=sheets)


def problem_ids(entry: Sequence[Task]) -> list[str]:
    return sorted(task.problem.id for task in entry)


def _sources(record: Record, assignment: Assignment) -> Iterator[tuple[Source, Source]]:
    for task in assignment.tasks():
        yield record.tasks[task.problem.id].problem.source, task.problem.source


def _marking(task: Task) -> object:
    return list(task.points.items()), task.tolerances


def _substance(source: Source) -> object:
    data = parse_toml(source.text)
    givens = data.get("given", {})
    captions = {key for rows in data.get("table", {}).values() for row in rows for key in row}
    for path in (*_WORDING, *(f"table.*.*.{key}" for key in captions - givens.keys())):
        _remove(data, path.split("."))
    charts = {
        name: text for name, text in source.attachments.items() if name.endswith(".chart.toml")
    }
    return data, charts


def _remove(data: Any, path: Sequence[str]) -> None:
    key, *rest = path
    if key == "*":
        for inner in data.values() if isinstance(data, dict) else data:
            _remove(inner, rest)
    elif not rest:
        data.pop(key, None)
    elif key in data:
        _remove(data[key], rest)


def _numerals(source: Source) -> list[str]:
    data = parse_toml(source.text)
    asks = [step.get("ask") for step in data["step"].values()]
    return sorted(_NUMERAL.findall(str([data["statement"], data.get("data_table"), asks])))
