"""overridden.json: the answers that each override was made for, so that new ones are noticed."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from problemgen.course.format_versions import refuse_newer
from problemgen.course.record import Record
from problemgen.course.submissions import Submission
from problemgen.errors import FolderError
from problemgen.exchange.submissions.inbox import Collected
from problemgen.grading.scoring.overrides import Override, Overrides, answers_under
from problemgen.grading.scoring.scores import score_students

FORMAT_VERSION = 1


def with_answers(
    path: Path, overrides: Overrides, record: Record, collected: Collected, graded_attempt: int
) -> Overrides:
    """Each override with its `made_for`. A new one predates the work that this run is first to see.

    That is the files that it took in, and the site's attempts after `graded_attempt`.
    """

    def is_earlier(work: Submission) -> bool:
        return (
            work.attempt_id <= graded_attempt if work.attempt_id else work.batch != collected.batch
        )

    known = _read(path) if overrides else {}
    new = {
        each
        for each, label, override in _rows(overrides)
        if _key(each, label, override) not in known
    }
    if new:
        work = [s for s in collected.submissions if s.student_id in new]
        seen_before = {s.student_id for s in work if is_earlier(s)}
        work = [s for s in work if is_earlier(s) or s.student_id not in seen_before]
        # A dropped student may come back.
        for result in score_students(replace(record, dropped=frozenset()), new, work, {})[0]:
            student_id = result.student.student_id
            for label, override in overrides[student_id].items():
                answers = answers_under(label, result.parts)
                known.setdefault(_key(student_id, label, override), answers)
    return {
        student_id: {
            label: override._replace(made_for=known[_key(student_id, label, override)])
            for label, override in own.items()
        }
        for student_id, own in overrides.items()
    }


def overridden_bytes(overrides: Overrides) -> bytes:
    answers = {_key(*row): row[2].made_for for row in _rows(overrides)}
    return json.dumps({"format": FORMAT_VERSION, "answers": answers}, indent=0).encode()


def _rows(overrides: Overrides) -> Iterator[tuple[str, str, Override]]:
    return ((each, *item) for each, own in overrides.items() for item in own.items())


def _key(student_id: str, label: str, override: Override) -> str:
    """Any change to a row is a new decision."""
    decision = override.action, f"{override.amount:g}", override.sheet, override.reason
    return "|".join((student_id, label, *decision))


def _read(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    try:
        data = json.loads(path.read_bytes())
        refuse_newer(data["format"], FORMAT_VERSION, path)
        return dict(data["answers"])
    except (ValueError, KeyError, TypeError):
        remedy = "Restore it; or delete it, and check that each override still suits its answer."
        raise FolderError("it is damaged", file=path, remedy=remedy) from None
