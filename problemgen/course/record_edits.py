"""Noticing that record.json was changed by something other than problemgen."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.errors import FolderError
from problemgen.problems.evaluation import evaluate
from problemgen.problems.variants.variant import Variant, stack_values

_REMEDY = "Restore it from a backup, and make corrections in amendments.toml."


def edit_notices(record: Record) -> list[Notice]:
    """For a record as issued. Without a checksum that fits, its keys are worked out again."""
    if record.checksum == "fits":
        return []
    notices = list(_keys_that_do_not_follow(record))
    if record.checksum == "differs":
        message = (
            f"record.json was edited, so any score may be wrong. {_REMEDY} "
            'To keep the edit, delete the line that begins "checksum".'
        )
        notices += [Notice("record", each, "record.json", message) for each in record.students]
    return notices


def refuse_edited(record: Record, path: Path) -> None:
    """Writing the record again would give the edit a checksum, and so hide it."""
    if notices := edit_notices(record):
        raise FolderError(notices[-1].message, file=path)


def _keys_that_do_not_follow(record: Record) -> Iterator[Notice]:
    issued: dict[str, list[tuple[str, Variant]]] = defaultdict(list)
    for sheet in record.sheets.values():
        for variant in sheet.variants:
            issued[variant.problem.id].append((sheet.student_id, variant))
    for problem_id, pairs in issued.items():
        problem = record.tasks[problem_id].problem
        stored = stack_values([variant for _, variant in pairs])
        givens = {name: column for name, column in stored.items() if name not in problem.steps}
        worked = evaluate(problem, givens or {"": np.zeros(len(pairs))})
        for name in problem.steps:
            agrees = np.isclose(stored[name], worked[name], rtol=1e-6, atol=1e-15)
            for row in np.flatnonzero(~agrees):
                message = (
                    f"The key of {name} in {problem_id} is stored as {stored[name][row]:.6g}, but "
                    f"the givens lead to {worked[name][row]:.6g}. Was record.json edited? {_REMEDY}"
                )
                yield Notice("key", pairs[row][0], "record.json", message)
